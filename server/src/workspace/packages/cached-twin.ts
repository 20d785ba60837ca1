// We read a built-in package from our own data, but SUSHI reads its twin in the package cache.
import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { isCached, packageFolder } from './cache';
import type { PackageRequest } from './catalog';

/** SUSHI builds no structure or terminology without these. Looking at all of a core's 4,000 files would slow each start. */
const VITAL_TYPES = ['StructureDefinition', 'ElementDefinition', 'Extension', 'ValueSet', 'CodeSystem'];
const TAIL_BYTES = 64;

/** What is wrong with the cached copy, as a clause. One that is absent is fine, since SUSHI downloads it. */
export function damageOfTwin(request: PackageRequest, isCore: boolean, home: string): string | undefined {
  if (!isCached(request, home)) return undefined;
  const folder = join(packageFolder(request, home), 'package');
  if (!existsSync(join(folder, 'package.json'))) return 'it has no readable package/package.json';
  const lost = (isCore ? VITAL_TYPES : [])
    .map((type) => `StructureDefinition-${type}.json`)
    .find((name) => !endsLikeJson(join(folder, name)));
  return lost && `${lost} is missing or cut off`;
}

function endsLikeJson(file: string): boolean {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    const tail = Buffer.alloc(TAIL_BYTES);
    const length = readSync(
      descriptor,
      tail,
      0,
      TAIL_BYTES,
      Math.max(0, fstatSync(descriptor).size - TAIL_BYTES),
    );
    return tail.toString('latin1', 0, length).trimEnd().endsWith('}');
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
