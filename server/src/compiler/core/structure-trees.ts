// The element tree of any structure definition.
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import type { Element, TypeSource } from '../../fhir/element';
import type { Library, PackageEntry, Release, Summary } from '../../fhir/library';
import { mergeDifferential } from '../../fhir/merge/differential';
import type { StructureDefinitionJson } from '../../fhir/resources';
import { snapshotOf } from '../../fhir/snapshots';
import { isLocal, type Definition } from './definitions';
import { Memo } from '../../incremental/memo';
import type { Queries } from './queries';
import { isOnlyIndirect } from './undeclared-packages';

/** A core type as any release has it. */
export function coreRoot(library: Library, release: Release, type: string): Element | undefined {
  const [entry] = library.core(release).find(CORE_STRUCTURES + type);
  return entry && snapshotOf(entry);
}

export class StructureTrees implements TypeSource {
  private readonly differentials = new Map<PackageEntry, Memo<Element | undefined>>();
  /** The tree under construction, since a structure may hold itself. */
  growing?: Element;
  /** Counts how often that was looked into. */
  readsOfGrowing = 0;

  constructor(private readonly model: Queries) {}

  rootOf(codeOrUrl: string): Element | undefined {
    const definition = this.model.definitions.type(codeOrUrl);
    return definition && this.sharedRoot(definition);
  }

  ancestryOf(code: string): readonly string[] {
    return this.model.definitions.ancestryOf(code);
  }

  ignoresProfile(url: string): boolean {
    return isOnlyIndirect(this.model, url);
  }

  /** A tree of the caller's own, to look into or to build on. Undefined where the definition is not known yet. */
  open(definition: Definition, owner: Summary = definition): Element | undefined {
    return this.sharedRoot(definition)?.overlay({ owner, types: this, sealed: false });
  }

  /** A new tree for a core type, such as the ElementDefinition that caret paths walk. */
  openType(code: string): Element | undefined {
    const definition = this.model.definitions.type(code);
    return definition && this.open(definition);
  }

  /** Not to be walked: it may belong to a package, and then cannot unfold. */
  sharedRoot(definition: Definition): Element | undefined {
    if (!isLocal(definition)) return snapshotOf(definition) ?? this.differentialOf(definition);
    if (this.growing?.tree.owner === definition) {
      this.readsOfGrowing++;
      return this.growing;
    }
    const record = this.model.buildOf(definition.declaration);
    if (definition.declaration.kind !== 'Instance') return record?.root;
    // A StructureDefinition written out as an instance.
    const json = record?.json?.() as StructureDefinitionJson | undefined;
    const root =
      json &&
      this.laidOverBase(definition, { resourceType: 'StructureDefinition', derivation: json.derivation });
    if (root) root.assume({ uncertain: true });
    return root;
  }

  private differentialOf(entry: PackageEntry): Element | undefined {
    let memo = this.differentials.get(entry);
    if (!memo) {
      memo = new Memo(() => {
        const json = entry.read();
        return json && this.laidOverBase(entry, json);
      });
      this.differentials.set(entry, memo);
    }
    return memo.getUnlessCyclic();
  }

  private laidOverBase(definition: Definition, json: StructureDefinitionJson): Element {
    const { line, end } = this.model.definitions.lineage(definition);
    const base = end !== 'circle' && line.length > 1 ? this.sharedRoot(line[1]) : undefined;
    return mergeDifferential(definition, json, base, this).root;
  }
}
