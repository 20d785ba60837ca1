import { existsSync, openSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import type { Release } from '../../fhir/library';
import type { FhirResource, Json, JsonObject } from '../../fhir/resources';
import {
  BUILT_IN_PACKAGES,
  CORE_PACKAGES,
  DEFINITIONS_FILE,
  indexFileOf,
  labelOf,
  LENT_INDEX_FILE,
  PARTS_INDEX_FILE,
  SHARED_PARTS,
  type PackageRequest,
} from './catalog';
import { PackageContent, type ResourceReader } from './indexed-package';
import { PackageIndex, type Location } from './package-index';

let folder: string | undefined;
let definitions: number | undefined;
let partStarts: Buffer | undefined;
const sharedParts = new Map<number, Json>();

function dataFolder(): string {
  // Beside the bundle, or in the checkout when run from source.
  folder ??= [join(__dirname, 'data'), join(__dirname, '../../../../dist/data')].find((candidate) =>
    existsSync(join(candidate, DEFINITIONS_FILE)),
  );
  if (!folder) {
    throw new Error(
      'The built-in FHIR definitions (dist/data) are missing. Install again, or run "npm run build" in a checkout.',
    );
  }
  return folder;
}

function readText(offset: number, length: number): string {
  const bytes = Buffer.allocUnsafe(length);
  definitions ??= openSync(join(dataFolder(), DEFINITIONS_FILE), 'r');
  readSync(definitions, bytes, 0, length, offset);
  return bytes.toString('utf8');
}

function readPart(number: number): Json {
  partStarts ??= readFileSync(join(dataFolder(), PARTS_INDEX_FILE));
  const start = partStarts.readUInt32LE(number * 4);
  return JSON.parse(readText(start, partStarts.readUInt32LE(number * 4 + 4) - start)) as Json;
}

function sharedPart(number: number): Json {
  let part = sharedParts.get(number);
  if (part === undefined) sharedParts.set(number, (part = readPart(number)));
  return part;
}

function readDefinition(at: Location, whole: boolean): JsonObject | undefined {
  if (typeof at === 'string') return undefined;
  const json = JSON.parse(readText(...at)) as JsonObject;
  if (json.resourceType !== 'StructureDefinition') return json;
  const { element: elements = [] } = (json.snapshot ?? json.differential ?? {}) as { element?: JsonObject[] };
  for (const element of elements) {
    for (const name of SHARED_PARTS) {
      const number = element[name];
      if (typeof number !== 'number') continue;
      element[name] = whole ? readPart(number) : name === 'constraint' ? sharedPart(number) : undefined;
    }
  }
  return json;
}

const READER: ResourceReader = {
  read: (at) => readDefinition(at, false) as unknown as FhirResource | undefined,
  readWhole: (at) => readDefinition(at, true),
};

function contentOf({ id, version }: PackageRequest, indexFile: string): PackageContent {
  return new PackageContent(
    id,
    version,
    () => new PackageIndex(readFileSync(join(dataFolder(), indexFile))),
    READER,
  );
}

const CONTENTS = new Map(
  BUILT_IN_PACKAGES.map((each) => [labelOf(each), contentOf(each, indexFileOf(each))]),
);

export const LENT_TYPES = contentOf(CORE_PACKAGES.r5, LENT_INDEX_FILE);

export function builtInPackage(request: PackageRequest): PackageContent | undefined {
  return CONTENTS.get(labelOf(request));
}

export function builtInCore(release: Release): PackageContent {
  return CONTENTS.get(labelOf(CORE_PACKAGES[release]))!;
}

export function builtInVersion(id: string): string | undefined {
  return BUILT_IN_PACKAGES.find((each) => each.id === id)?.version;
}
