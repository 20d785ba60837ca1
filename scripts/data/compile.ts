import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  BUILT_IN_PACKAGES,
  CORE_PACKAGES,
  indexFileOf,
  LENT_INDEX_FILE,
  R4_EXAMPLES,
} from '../../server/src/workspace/packages/catalog';
import { encodeIndex, type IndexRow } from '../../server/src/workspace/packages/package-index';
import { readJson, resourceFileNames } from '../../server/src/workspace/packages/resource-files';
import { runAtOnce } from '../../server/src/workspace/packages/steps';
import { summarize } from '../../server/src/workspace/packages/summary';
import { wholeResource } from '../../server/src/workspace/packages/trim';
import { fetchTarballs, withUnpacked } from './fetch';
import { DefinitionStore } from './store';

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

function rowsOf(folder: string, store: DefinitionStore): IndexRow[] {
  return resourceFileNames(folder).flatMap((name) => {
    const json = readJson(join(folder, name));
    const summary = summarize(json);
    if (!summary) return [];
    if (summary.kind === 'instance' && !KEPT_TYPES.has(summary.resourceType)) return summary;
    return { ...summary, at: store.add(wholeResource(json)!) };
  });
}

export function compileData(output: string, cache: string): void {
  const store = new DefinitionStore();
  const writeIndex = (file: string, rows: IndexRow[]): void =>
    writeFileSync(join(output, file), runAtOnce(encodeIndex(rows)));

  const published = BUILT_IN_PACKAGES.filter((each) => each !== CORE_PACKAGES.r4);
  fetchTarballs(published, cache);
  for (const request of published) {
    const rows = withUnpacked(request, cache, (folder) => rowsOf(folder, store));
    writeIndex(indexFileOf(request), rows);
    if (request === R4_EXAMPLES) {
      writeIndex(
        indexFileOf(CORE_PACKAGES.r4),
        rows.filter((row) => CONFORMANCE_TYPES.has(row.resourceType)),
      );
    } else if (request === CORE_PACKAGES.r5) {
      writeIndex(
        LENT_INDEX_FILE,
        rows.filter((row) => LENT_URLS.has(row.url)),
      );
    }
  }
  store.write(output);
}
