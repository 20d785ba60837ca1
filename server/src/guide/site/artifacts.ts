// The guide's resources, and the addresses that the Publisher gives each.
import type { LocalDefinition } from '../../compiler/core/identity';
import { DEFINITION_KINDS, type DefinitionKind, type PackageEntry } from '../../fhir/library';
import { predefinedSources } from '../../fhir/package-views';
import type { Model } from '../../project/model';
import type { Declaration } from '../../source/declaration';

export interface Artifact {
  readonly type: string;
  readonly id: string;
  /** `Type-id`, with which the names of all its pages start. */
  readonly stem: string;
  readonly kind: DefinitionKind;
  readonly name?: string;
  readonly url: string;
  /** Its FSH item, or else its predefined file. */
  readonly declaration?: Declaration;
  readonly entry?: PackageEntry;
}

const INSTANCE_PAGES = ['.html', '.json.html', '.xml.html', '.ttl.html', '.change.history.html'];
const STRUCTURE_PAGES = [
  ...['.html', '-definitions.html', '-mappings.html', '-examples.html', '-testing.html'],
  ...['json', 'xml', 'ttl', 'history'].map((format) => `.profile.${format}.html`),
];
const TESTED_TYPE =
  /^(\w+Definition|CodeSystem|ValueSet|CapabilityStatement|ConceptMap|ExampleScenario|Library|Measure|NamingSystem|Questionnaire|Requirements|SearchParameter|StructureMap|TerminologyCapabilities|TestPlan|TestScript)$/;
/** Their attachments and diagrams become files with any ending. */
const TYPE_WITH_FILES =
  /^(Binary|Library|DocumentReference|Media|StructureMap|ExampleScenario|Questionnaire)$/;
const DATA_ENDING =
  /^(\.(json|xml|ttl|md|csv|xlsx?|sch|shex|schema\.json|canonical\.json|escaped\.json)|[.-][\w.]+\.md)$/;
const STEM_END = /[._-]/g;

/** What follows the stem in the names of the artifact's pages. */
export function pageEndingsOf({ type, kind }: Artifact): readonly string[] {
  if (type === 'ImplementationGuide') return [];
  if (type !== 'StructureDefinition')
    return TESTED_TYPE.test(type) ? [...INSTANCE_PAGES, '-testing.html'] : INSTANCE_PAGES;
  return kind === 'extension'
    ? STRUCTURE_PAGES.filter((ending) => ending !== '-examples.html')
    : STRUCTURE_PAGES;
}

export function hasEnding(artifact: Artifact, ending: string): boolean {
  if (pageEndingsOf(artifact).includes(ending) || DATA_ENDING.test(ending)) return true;
  // A contained resource has pages of its own.
  if (ending.startsWith('_')) return true;
  return TYPE_WITH_FILES.test(artifact.type) && /^\.(?!html?$)\w+$/.test(ending);
}

/** SUSHI makes an id from a name by replacing its underscores. */
const idOf = ({ id, exportedId }: LocalDefinition): string => exportedId ?? id.replaceAll('_', '-');

export class Artifacts {
  readonly all: Artifact[] = [];
  /** The ids of the instances whose type is not known, as when their profile is in a missing package. */
  readonly untypedIds = new Set<string>();
  private readonly byStem = new Map<string, Artifact>();
  private labels?: Map<string, Artifact[]>;
  private items?: Map<Declaration | undefined, Artifact>;
  private urls?: Map<string, Artifact>;

  /** `omitted` holds `Type/id`. */
  constructor(model: Model, guideId: string | undefined, omitted: ReadonlySet<string>) {
    const { definitions, library, settings } = model;
    const add = (artifact: Omit<Artifact, 'stem' | 'url'> & { url?: string }): void => {
      const { type, id, url = `${settings.canonical}/${type}/${id}` } = artifact;
      const stem = `${type}-${id}`;
      if (this.byStem.has(stem) || omitted.has(`${type}/${id}`)) return;
      this.all.push({ ...artifact, stem, url });
      this.byStem.set(stem, this.all.at(-1)!);
    };
    for (const definition of definitions.local.all()) {
      const { declaration, kind, name, url, usage } = definition;
      const [type, id] = [definitions.resourceTypeOf(definition), idOf(definition)];
      if (usage === 'inline') continue;
      if (!type) this.untypedIds.add(id);
      // An instance of a logical model is published as a Binary.
      else if (type.includes(':') || definitions.type(type)?.kind === 'logical')
        add({ type: 'Binary', id, kind, name, declaration });
      else add({ type, id, kind, name, url, declaration });
    }
    const entries = predefinedSources(library).flatMap((source) =>
      DEFINITION_KINDS.flatMap((kind) => source.entries(kind)),
    );
    for (const entry of entries) {
      const { resourceType: type, id, kind, name, url } = entry;
      if (id !== undefined) add({ type, id, kind, name, url, entry });
    }
    if (guideId !== undefined) add({ type: 'ImplementationGuide', id: guideId, kind: 'instance' });
  }

  withStem(stem: string): Artifact | undefined {
    return this.byStem.get(stem);
  }

  of(declaration: Declaration): Artifact | undefined {
    return (this.items ??= new Map(this.all.map((one) => [one.declaration, one]))).get(declaration);
  }

  /** By `Type/id`. */
  referenced(reference: string): Artifact | undefined {
    return reference.includes('/') ? this.byStem.get(reference.replace('/', '-')) : undefined;
  }

  /** Those with this name or id, in any letter case. */
  withLabel(label: string): readonly Artifact[] {
    if (!this.labels) {
      this.labels = new Map();
      for (const one of this.all)
        for (const word of new Set([one.id, one.name ?? one.id].map((each) => each.toLowerCase())))
          this.labels.set(word, [...(this.labels.get(word) ?? []), one]);
    }
    return this.labels.get(label.toLowerCase()) ?? [];
  }

  withUrl(url: string): Artifact | undefined {
    return (this.urls ??= new Map(this.all.map((artifact) => [artifact.url, artifact]))).get(url);
  }

  /** The artifacts whose stem the name starts with, the longest first, each with the rest of the name. */
  *startOf(name: string): Generator<{ artifact: Artifact; ending: string }> {
    // An id has at most 64 characters.
    for (const { index } of [...name.slice(0, 200).matchAll(STEM_END)].reverse()) {
      const artifact = this.byStem.get(name.slice(0, index));
      if (artifact) yield { artifact, ending: name.slice(index) };
    }
  }
}
