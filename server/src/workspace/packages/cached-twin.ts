// We read a built-in package from our own data, but SUSHI reads its copy in the package cache.
import type { Files } from '../files/files';
import { joined } from '../files/uris';
import type { PackageCache } from './cache';
import type { PackageRequest } from './catalog';

/** SUSHI builds no structure or terminology without these. Looking at all of a core's 4,000 files would slow each start. */
const VITAL_TYPES = ['StructureDefinition', 'ElementDefinition', 'Extension', 'ValueSet', 'CodeSystem'];
const TAIL_BYTES = 64;

/** What is wrong with the cached copy, as a clause. One that is absent is fine, since SUSHI downloads it. */
export function damageOfTwin(
  request: PackageRequest,
  isCore: boolean,
  cache: PackageCache,
): string | undefined {
  if (!cache.has(request)) return undefined;
  const folder = cache.contentFolderOf(request);
  if (!cache.files.stat(joined(folder, 'package.json'))) return 'it has no readable package/package.json';
  const lost = (isCore ? VITAL_TYPES : [])
    .map((type) => `StructureDefinition-${type}.json`)
    .find((name) => !endsLikeJson(cache.files, joined(folder, name)));
  return lost && `${lost} is missing or cut off`;
}

function endsLikeJson(files: Files, uri: string): boolean {
  try {
    return String.fromCharCode(...files.read(uri).subarray(-TAIL_BYTES))
      .trimEnd()
      .endsWith('}');
  } catch {
    return false;
  }
}
