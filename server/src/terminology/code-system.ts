// A CodeSystem's JSON, indexed on first use.
import { isObject } from '../fhir/assigned-values';
import type { CodeSystemJson, ConceptJson, ConceptPropertyJson, ExtensionJson } from '../fhir/resources';
import type { Code, Truth } from './code';
import { listOf } from './lists';

const CONCEPT_PROPERTIES = 'http://hl7.org/fhir/concept-properties#';
const STANDARDS_STATUS = 'http://hl7.org/fhir/StructureDefinition/structuredefinition-standards-status';
/** Names that have a meaning even where the system gives them no URI. */
const USUAL_NAMES: Readonly<Record<string, readonly string[]>> = {
  parent: ['parent', 'subsumedBy'],
  notSelectable: ['notSelectable', 'abstract'],
};

interface Hierarchy {
  readonly parents: Map<string, string[]>;
  readonly children: Map<string, string[]>;
}

/** A Coding is given as `system#code`. */
export function propertyText(property: ConceptPropertyJson): string | undefined {
  const [, value] = Object.entries(property).find(([name]) => name.startsWith('value')) ?? [];
  if (isObject(value)) return `${value.system ?? ''}#${value.code ?? ''}`;
  return value === undefined || value === null ? undefined : String(value);
}

export function standardsStatus(extensions: readonly ExtensionJson[] | undefined): unknown {
  return listOf(extensions).find(({ url }) => url === STANDARDS_STATUS)?.valueCode;
}

/** FHIR's copy of SPDX's list is years old and claims to be complete. The validator brings a newer one. */
const LICENCES = 'http://hl7.org/fhir/spdx-license';

export class CodeSystem {
  /** Whether a code that is not here does not exist. */
  readonly isComplete: boolean;
  private byCode: Map<string, ConceptJson> | undefined;
  private byLowerCode: Map<string, ConceptJson> | undefined;
  private described: readonly Code[] | undefined;
  private knownHierarchy: Hierarchy | undefined;
  private readonly namesByMeaning = new Map<string, readonly string[]>();

  /** `mayBeComplete` is false where there is reason to doubt what the resource says of its content. */
  constructor(
    readonly url: string,
    readonly json: CodeSystemJson,
    mayBeComplete: boolean,
  ) {
    this.isComplete =
      mayBeComplete && url !== LICENCES && json.content === 'complete' && listOf(json.concept).length > 0;
  }

  get name(): string {
    return this.json.name ?? this.json.title ?? this.url;
  }

  get size(): number {
    return this.concepts.size;
  }

  /** By code, in the order of the resource, each parent before its children. */
  get concepts(): ReadonlyMap<string, ConceptJson> {
    if (this.byCode) return this.byCode;
    const byCode = new Map<string, ConceptJson>();
    const pending = [...listOf(this.json.concept)].reverse();
    for (let concept; (concept = pending.pop());) {
      if (typeof concept.code === 'string' && !byCode.has(concept.code)) byCode.set(concept.code, concept);
      const children = listOf(concept.concept);
      for (let index = children.length - 1; index >= 0; index--) pending.push(children[index]);
    }
    return (this.byCode = byCode);
  }

  /** Case counts only where the system says so. */
  find(code: string): ConceptJson | undefined {
    const exact = this.concepts.get(code);
    if (exact || this.json.caseSensitive === true) return exact;
    this.byLowerCode ??= new Map([...this.concepts].map(([own, concept]) => [own.toLowerCase(), concept]));
    return this.byLowerCode.get(code.toLowerCase());
  }

  has(code: string): Truth {
    if (this.find(code)) return true;
    // HL7 v2's identifier types stand for a national identifier of any country with the one code NNxxx.
    if (/^NN[A-Z]{2,3}$/.test(code) && this.concepts.has('NNxxx')) return true;
    return this.isComplete ? false : undefined;
  }

  get(code: string): Code | undefined {
    const concept = this.find(code);
    return concept && this.describe(concept);
  }

  codes(): readonly Code[] {
    return (this.described ??= Array.from(this.concepts.values(), (concept) => this.describe(concept)));
  }

  describe(concept: ConceptJson): Code {
    const { code, display, definition } = concept;
    const isAbstract = this.valuesOf(concept, 'notSelectable').includes('true');
    const { url: system, json } = this;
    return {
      system,
      version: json.version,
      code,
      display,
      definition,
      isAbstract,
      status: this.statusOf(concept),
    };
  }

  /** The values of one of FHIR's own concept properties, whatever the system calls it. */
  valuesOf(concept: ConceptJson, meaning: string): string[] {
    if (!concept.property) return [];
    const names = this.namesOf(meaning);
    return listOf(concept.property).flatMap((property) =>
      names.includes(property.code) ? (propertyText(property) ?? []) : [],
    );
  }

  childrenOf(code: string): readonly string[] {
    return this.hierarchy.children.get(code) ?? [];
  }

  parentsOf(code: string): readonly string[] {
    return this.hierarchy.parents.get(code) ?? [];
  }

  private statusOf(concept: ConceptJson): Code['status'] {
    if (!concept.property && !concept.extension) return undefined;
    const [status = standardsStatus(concept.extension)] = this.valuesOf(concept, 'status');
    if (status === 'retired' || status === 'inactive' || this.valuesOf(concept, 'inactive').includes('true'))
      return 'inactive';
    return status === 'deprecated' || status === 'withdrawn' ? 'deprecated' : undefined;
  }

  private namesOf(meaning: string): readonly string[] {
    let names = this.namesByMeaning.get(meaning);
    if (!names) {
      const declared = listOf(this.json.property).filter(({ uri }) => uri === CONCEPT_PROPERTIES + meaning);
      names = [...declared.map(({ code }) => code), ...(USUAL_NAMES[meaning] ?? [meaning])];
      this.namesByMeaning.set(meaning, names);
    }
    return names;
  }

  /** Nesting and the properties for parents and children all count. */
  private get hierarchy(): Hierarchy {
    if (this.knownHierarchy) return this.knownHierarchy;
    const hierarchy: Hierarchy = { parents: new Map(), children: new Map() };
    const append = (links: Map<string, string[]>, from: string, to: string): void => {
      if (!links.get(from)?.push(to)) links.set(from, [to]);
    };
    const link = (parent: string, child: string): void => {
      append(hierarchy.children, parent, child);
      append(hierarchy.parents, child, parent);
    };
    for (const [code, concept] of this.concepts) {
      for (const child of listOf(concept.concept)) link(code, child.code);
      for (const child of this.valuesOf(concept, 'child')) link(code, child);
      for (const parent of this.valuesOf(concept, 'parent')) link(parent, code);
    }
    return (this.knownHierarchy = hierarchy);
  }
}
