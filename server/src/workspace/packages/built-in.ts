import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import type { Release } from '../../fhir/library';
import type { FhirResource, JsonObject } from '../../fhir/resources';
import {
  BUILT_IN_PACKAGES,
  CORE_PACKAGES,
  dataFileOf,
  labelOf,
  LENT_INDEX,
  type PackageRequest,
} from './catalog';
import { BLOCK_BYTES, DataFile } from './data-file';
import { PackageContent } from './indexed-package';
import type { Location } from './package-index';

const files = new Map<string, DataFile>();

function dataFile(name: string): DataFile {
  let file = files.get(name);
  if (!file) {
    // Beside the bundle, or in the checkout when run from source.
    const path = [join(__dirname, 'data', name), join(__dirname, '../../../../dist/data', name)].find(
      existsSync,
    );
    if (!path) {
      throw new Error(
        'The built-in FHIR definitions (dist/data) are missing. Install again, or run "npm run build" in a checkout.',
      );
    }
    file = new DataFile(readFileSync(path), (zlib, dictionary) =>
      inflateSync(zlib, { dictionary, chunkSize: BLOCK_BYTES + 1 }),
    );
    files.set(name, file);
  }
  return file;
}

function contentOf({ id, version }: PackageRequest, index: string): PackageContent {
  const name = dataFileOf(index);
  const read = (at: Location, isWhole: boolean): JsonObject | undefined =>
    typeof at === 'string' ? undefined : dataFile(name).definition(...at, isWhole);
  return new PackageContent(id, version, () => dataFile(name).index(index), {
    read: (at) => read(at, false) as unknown as FhirResource | undefined,
    readWhole: (at) => read(at, true),
  });
}

const CONTENTS = new Map(BUILT_IN_PACKAGES.map((each) => [labelOf(each), contentOf(each, each.id)]));

export const LENT_TYPES = contentOf(CORE_PACKAGES.r5, LENT_INDEX);

export function builtInPackage(request: PackageRequest): PackageContent | undefined {
  return CONTENTS.get(labelOf(request));
}

export function builtInCore(release: Release): PackageContent {
  return CONTENTS.get(labelOf(CORE_PACKAGES[release]))!;
}

export function builtInVersion(id: string): string | undefined {
  return BUILT_IN_PACKAGES.find((each) => each.id === id)?.version;
}
