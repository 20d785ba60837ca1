import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  BUILT_IN_PACKAGES,
  CORE_PACKAGES,
  DEFINITIONS_FILE,
  indexFileOf,
  LENT_INDEX_FILE,
  R4_EXAMPLES,
} from '../../server/src/workspace/packages/catalog';
import { encodeIndex, type IndexRow, type Location } from '../../server/src/workspace/packages/package-index';
import { readJson, resourceFileNames } from '../../server/src/workspace/packages/resource-files';
import { runAtOnce } from '../../server/src/workspace/packages/steps';
import { summarize } from '../../server/src/workspace/packages/summary';
import { trimResource } from '../../server/src/workspace/packages/trim';
import { fetchTarballs, withUnpacked } from './fetch';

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

/** One definition a line. The R4 and R5 forms of a package are much alike, so equal lines are kept once. */
class DefinitionStore {
  private readonly locations = new Map<string, Location>();
  private size = 0;

  add(definition: unknown): Location {
    const line = `${JSON.stringify(definition)}\n`;
    let location = this.locations.get(line);
    if (!location) {
      const length = Buffer.byteLength(line);
      this.locations.set(line, (location = [this.size, length]));
      this.size += length;
    }
    return location;
  }

  text(): string {
    return [...this.locations.keys()].join('');
  }
}

function rowsOf(folder: string, store: DefinitionStore): IndexRow[] {
  return resourceFileNames(folder).flatMap((name) => {
    const json = readJson(join(folder, name));
    const summary = summarize(json);
    if (!summary) return [];
    return summary.kind === 'instance' ? summary : { ...summary, at: store.add(trimResource(json)) };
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
  writeFileSync(join(output, DEFINITIONS_FILE), store.text());
}
