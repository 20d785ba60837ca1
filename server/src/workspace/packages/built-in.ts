import { existsSync, openSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import type { Release } from '../../fhir/library';
import type { FhirResource } from '../../fhir/resources';
import {
  BUILT_IN_PACKAGES,
  CORE_PACKAGES,
  DEFINITIONS_FILE,
  indexFileOf,
  labelOf,
  LENT_INDEX_FILE,
  type PackageRequest,
} from './catalog';
import { PackageContent } from './indexed-package';
import { PackageIndex, type Location } from './package-index';

let folder: string | undefined;
let definitions: number | undefined;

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

function readDefinition(at: Location): FhirResource | undefined {
  if (typeof at === 'string') return undefined;
  const [offset, length] = at;
  const bytes = Buffer.allocUnsafe(length);
  definitions ??= openSync(join(dataFolder(), DEFINITIONS_FILE), 'r');
  readSync(definitions, bytes, 0, length, offset);
  return JSON.parse(bytes.toString('utf8')) as FhirResource;
}

function contentOf({ id, version }: PackageRequest, indexFile: string): PackageContent {
  return new PackageContent(
    id,
    version,
    () => new PackageIndex(readFileSync(join(dataFolder(), indexFile))),
    readDefinition,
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
