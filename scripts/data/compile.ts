import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFINITION_KINDS, type DefinitionKind, type Summary } from '../../server/src/fhir/library';
import type { JsonObject, StructureDefinitionJson } from '../../server/src/fhir/resources';
import {
  BUILT_IN_PACKAGES,
  CORE_PACKAGES,
  DATA_FILES,
  dataFileOf,
  LENT_INDEX,
  R4_EXAMPLES,
} from '../../server/src/workspace/packages/catalog';
import type { Location } from '../../server/src/workspace/packages/package-index';
import { isResourceFile, parseJson } from '../../server/src/workspace/packages/resource-files';
import { summarize } from '../../server/src/workspace/packages/summary';
import { wholeResource } from '../../server/src/workspace/packages/trim';
import { elementNamesOf } from './element-names';
import { fetchTarballs, withUnpacked } from './fetch';
import { DataWriter } from './writer';

/** npm has no R4 core package. It is the resources of these types in the R4 examples. */
const CONFORMANCE_TYPES = new Set([
  'CapabilityStatement',
  'CodeSystem',
  'CompartmentDefinition',
  'ConceptMap',
  'NamingSystem',
  'OperationDefinition',
  'SearchParameter',
  'StructureDefinition',
  'StructureMap',
  'ValueSet',
]);

/** The R5 types that SUSHI lends to R4 and R4B projects. */
const LENT_URLS = new Set<string | undefined>(
  [
    'ActorDefinition',
    'Base',
    'CodeableReference',
    'DataType',
    'Requirements',
    'SubscriptionTopic',
    'TestPlan',
  ].map((name) => `http://hl7.org/fhir/StructureDefinition/${name}`),
);

/** Beside structures and terminology, these are kept whole. Of other resources there is only a summary. */
const KEPT_TYPES = new Set([
  'CapabilityStatement',
  'CompartmentDefinition',
  'ConceptMap',
  'NamingSystem',
  'OperationDefinition',
  'Questionnaire',
  'SearchParameter',
]);

/** A guide reads most of the data types, so they come first, where they share their blocks. */
const STORAGE_ORDER: readonly DefinitionKind[] = [
  'type',
  ...DEFINITION_KINDS.filter((kind) => kind !== 'type'),
];

interface Source {
  readonly summary: Summary;
  /** Absent where only the summary is kept. */
  readonly resource?: JsonObject;
}

/** In the order in which SUSHI loads them. */
function sourcesIn(folder: string): Source[] {
  return readdirSync(folder)
    .filter(isResourceFile)
    .sort()
    .flatMap((name) => {
      const json = parseJson(readFileSync(join(folder, name)));
      const summary = summarize(json);
      if (!summary) return [];
      const isKept = summary.kind !== 'instance' || KEPT_TYPES.has(summary.resourceType);
      return { summary, resource: isKept ? wholeResource(json) : undefined };
    });
}

function addPackage(writer: DataWriter, name: string, sources: readonly Source[]): void {
  const locations = new Map<Source, Location>();
  for (const kind of STORAGE_ORDER) {
    for (const source of sources)
      if (source.resource && source.summary.kind === kind)
        locations.set(source, writer.addDefinition(source.resource));
  }
  writer.addIndex(
    name,
    sources.map((source) => ({ ...source.summary, at: locations.get(source) })),
  );
}

export function compileData(output: string, cache: string): void {
  const writers = new Map(Object.keys(DATA_FILES).map((file) => [file, new DataWriter()]));
  const coreStructures: StructureDefinitionJson[] = [];
  const add = (name: string, sources: readonly Source[]): void => {
    addPackage(writers.get(dataFileOf(name))!, name, sources);
    if (!Object.values(CORE_PACKAGES).some(({ id }) => id === name)) return;
    for (const { resource } of sources)
      if (resource?.resourceType === 'StructureDefinition')
        coreStructures.push(resource as unknown as StructureDefinitionJson);
  };

  const published = BUILT_IN_PACKAGES.filter((each) => each !== CORE_PACKAGES.r4);
  fetchTarballs(published, cache);
  for (const request of published) {
    const sources = withUnpacked(request, cache, sourcesIn);
    add(request.id, sources);
    if (request === R4_EXAMPLES) {
      add(
        CORE_PACKAGES.r4.id,
        sources.filter(({ summary }) => CONFORMANCE_TYPES.has(summary.resourceType)),
      );
    } else if (request === CORE_PACKAGES.r5) {
      add(
        LENT_INDEX,
        sources.filter(({ summary }) => LENT_URLS.has(summary.url)),
      );
    }
  }
  for (const [file, writer] of writers) writeFileSync(join(output, file), writer.finish());
  writeFileSync(join(output, 'element-names.json'), JSON.stringify(elementNamesOf(coreStructures)));
  writeFileSync(join(output, 'packages.json'), JSON.stringify(BUILT_IN_PACKAGES));
}
