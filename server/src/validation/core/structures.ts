// The types and profiles that values are checked against, each compiled once.
import { isObject } from '../../fhir/assigned-values';
import { asMeantBy } from '../../fhir/meant-version';
import { CORE_STRUCTURES, withoutVersion } from '../../fhir/canonicals';
import type { Element, TypeSource } from '../../fhir/element';
import type { Library, PackageEntry, Summary } from '../../fhir/library';
import { mergeDifferential, type Merged } from '../../fhir/merge/differential';
import { withIds } from '../../fhir/element-ids';
import type { ResourceStore, StoredResource } from '../../fhir/resource-store';
import type { ElementJson, JsonObject, StructureDefinitionJson } from '../../fhir/resources';
import { snapshotOf } from '../../fhir/snapshots';
import { fromSnapshot } from '../../fhir/structure-json';
import { Basis, notingReads } from '../../incremental/basis';
import { Memo, runningMemo, type Signal } from '../../incremental/memo';
import { Nesting } from '../../incremental/nesting';
import { ElementRule } from './rule';

/** Compiling a structure compiles its base and the profiles that it looks into, and each takes some of the stack. */
const MOST_NESTED_STRUCTURES = 50;

export interface Structure {
  readonly resource: StoredResource;
  readonly root: ElementRule;
  readonly url: string;
  /** The type that it is, or constrains. */
  readonly type: string;
  /** Its URL and its bases', the nearest first. */
  readonly lineage: readonly string[];
  /** The codes of its type and that type's ancestors. */
  readonly ancestry: readonly string[];
  /** False where it or a base has errors or is not loaded, so that no value can be checked against it. */
  readonly isSound: boolean;
  /** The entries of its differential that name no element of its base. */
  readonly unplaced: readonly ElementJson[];
}

function isPackageEntry(summary: Summary): summary is PackageEntry {
  return 'source' in summary && 'read' in summary;
}

export class Structures implements TypeSource {
  /** Another object whenever a structure is replaced. */
  generation: object = {};
  private readonly memos = new WeakMap<StoredResource, Memo<Structure | undefined>>();
  private readonly owners = new WeakMap<Summary, StoredResource>();
  private readonly coreTypes = new WeakMap<Library, Map<string, Structure>>();
  private readonly nesting = new Nesting<StoredResource, Structure>(
    MOST_NESTED_STRUCTURES,
    (resource) => this.memoOf(resource).getUnlessCyclic(),
    (resource) => this.memoOf(resource).isFresh,
  );

  constructor(
    private readonly store: ResourceStore,
    private readonly jsonOf: (resource: StoredResource) => JsonObject | undefined = (one) => one.json(),
  ) {}

  /** A type by its code, or any structure by its canonical URL. */
  find(codeOrUrl: string): Structure | undefined {
    const { library } = this.store;
    let core = this.coreTypes.get(library);
    if (!core) this.coreTypes.set(library, (core = new Map()));
    const known = core.get(codeOrUrl);
    if (known) return known;
    const url = codeOrUrl.includes(':') ? codeOrUrl : CORE_STRUCTURES + codeOrUrl;
    const candidates = this.store.withUrl(url, 'StructureDefinition');
    const isCoreType = ({ origin, summary }: StoredResource): boolean =>
      origin === 'package' && url === CORE_STRUCTURES + summary.type;
    const coreType = candidates.find(isCoreType);
    const resource = coreType ?? candidates[0];
    const structure = resource && this.of(resource);
    // Nothing in the guide can change a core type, so there is no read to track.
    if (structure && coreType) core.set(codeOrUrl, structure);
    return structure;
  }

  of(resource: StoredResource): Structure | undefined {
    return this.nesting.get(resource);
  }

  private memoOf(resource: StoredResource): Memo<Structure | undefined> {
    let memo = this.memos.get(resource);
    if (!memo) this.memos.set(resource, (memo = new Memo(this.compilerOf(resource), { same: Object.is })));
    return memo;
  }

  /** Once a typo in a profile or its bases is gone, its last sound structure is given again. */
  private compilerOf(resource: StoredResource): () => Structure | undefined {
    let last: { readonly structure: Structure; readonly basis: Basis } | undefined;
    return () => {
      if (last?.basis.renew()) return last.structure;
      const reads = new Set<Signal>();
      const structure = notingReads(reads, () => this.compile(resource));
      if (structure?.isSound && resource.origin === 'built' && !runningMemo()?.isInCycle) {
        last?.basis.dispose();
        last = { structure, basis: new Basis(reads) };
      }
      return structure;
    };
  }

  /** The definition that an element's origin names. */
  resourceOf(owner: Summary): StoredResource | undefined {
    return this.owners.get(owner);
  }

  rootOf(codeOrUrl: string): Element | undefined {
    const structure = this.find(codeOrUrl);
    // Children that unfold from a faulty profile would bring its faults along.
    return (structure?.isSound === false ? this.find(structure.type) : structure)?.root.element;
  }

  ancestryOf(code: string): readonly string[] {
    return this.find(code)?.ancestry ?? [];
  }

  private compile(resource: StoredResource): Structure | undefined {
    const { summary } = resource;
    if (this.owners.has(summary)) this.generation = {};
    this.owners.set(summary, resource);
    const shared = resource.origin === 'package' && isPackageEntry(summary) ? snapshotOf(summary) : undefined;
    const json = (shared ? undefined : this.jsonOf(resource)) as StructureDefinitionJson | undefined;
    const { baseDefinition, type: statedType } = json ?? summary;
    const base =
      typeof baseDefinition === 'string'
        ? this.find(asMeantBy(summary, baseDefinition, this.store))
        : undefined;
    const merged = shared ? { root: shared, unplaced: [] } : json && this.treeOf(summary, json, base);
    if (!merged) return undefined;
    const { root, unplaced } = merged;
    const type = typeof statedType === 'string' ? statedType : (base?.type ?? root.name);
    const needsBase = root.tree.types !== undefined && baseDefinition !== undefined;
    return {
      resource,
      unplaced,
      root: ElementRule.of(root),
      url: withoutVersion(summary.url ?? ''),
      type,
      lineage: [summary.url ?? '', ...(base?.lineage ?? [])],
      ancestry: [...new Set([type, ...(base?.ancestry ?? [])])],
      isSound: resource.isWhole() && (!needsBase || base?.isSound === true),
    };
  }

  private treeOf(summary: Summary, json: StructureDefinitionJson, base?: Structure): Merged | undefined {
    const elementsOf = (list: unknown): readonly ElementJson[] =>
      withIds(
        (Array.isArray(list) ? list : []).filter((one) => isObject(one) && typeof one.path === 'string'),
      );
    try {
      const snapshot = elementsOf(json.snapshot?.element);
      const element = elementsOf(json.differential?.element);
      // The Publisher makes the snapshot anew where it can.
      if (snapshot.length > 0 && (element.length === 0 || !base))
        return { root: fromSnapshot(summary, snapshot), unplaced: [] };
      return mergeDifferential(summary, { ...json, differential: { element } }, base?.root.element, this);
    } catch (fault) {
      // A member has the wrong shape. That is reported where the definition itself is validated.
      if (fault instanceof TypeError) return undefined;
      throw fault;
    }
  }
}
