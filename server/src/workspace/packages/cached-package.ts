import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { PackageManifest } from '../../fhir/library';
import { isCached, packageFolder } from './cache';
import type { PackageRequest } from './catalog';
import { loadIndex, saveIndex, type StoredIndex } from './index-store';
import { fileReader, PackageContent } from './indexed-package';
import { parseManifest } from './manifest';
import { readOutline } from './outline';
import { encodeIndex, PackageIndex, type IndexRow } from './package-index';
import { readJson, resourceFileNames } from './resource-files';
import { summarize } from './summary';

export interface CachedPackage {
  /** Absent where the package is too damaged to load. */
  readonly content?: PackageContent;
  /** What is wrong with it, as a clause. */
  readonly damage?: string;
  readonly lacksSnapshots?: boolean;
}

const opened = new Map<string, { stamp: string; cached: CachedPackage }>();

/** Undefined where the cache lacks the package. */
export function openCached(request: PackageRequest, home: string): CachedPackage | 'unindexed' | undefined {
  if (!isCached(request, home)) return undefined;
  const folder = contentFolder(request, home);
  const stamp = stampOf(folder);
  if (!stamp) return { damage: 'it has no readable package/package.json' };
  const known = opened.get(folder);
  if (known?.stamp === stamp) return known.cached;
  const stored = loadIndex(request, home, stamp);
  return stored ? remember(request, folder, stored) : 'unindexed';
}

/** Needs no index. Undefined where the cache lacks the package, or its package.json cannot be read. */
export function cachedManifest(request: PackageRequest, home: string): PackageManifest | undefined {
  return isCached(request, home) ? manifestIn(contentFolder(request, home)) : undefined;
}

function manifestIn(folder: string): PackageManifest | undefined {
  try {
    return parseManifest(readJson(join(folder, 'package.json')));
  } catch {
    return undefined;
  }
}

function exampleFilesIn(folder: string): string[] {
  try {
    return resourceFileNames(join(folder, 'example')).map((name) => `example/${name}`);
  } catch {
    // Many packages have no such folder.
    return [];
  }
}

export function* indexCached(request: PackageRequest, home: string): Generator<void, CachedPackage> {
  const folder = contentFolder(request, home);
  const stamp = stampOf(folder) ?? '';
  let names: string[];
  try {
    names = resourceFileNames(folder);
  } catch {
    return { damage: 'its folder cannot be read' };
  }
  const rows: IndexRow[] = [];
  const unreadableFiles: string[] = [];
  const structures = { withSnapshot: 0, without: 0 };
  for (const name of names) {
    yield;
    try {
      const json = yield* readOutline(join(folder, name));
      const summary = summarize(json);
      if (summary?.resourceType === 'StructureDefinition')
        structures[(json as { snapshot?: unknown }).snapshot ? 'withSnapshot' : 'without']++;
      if (summary) rows.push({ ...summary, at: name });
    } catch {
      unreadableFiles.push(name);
    }
  }
  const lacksSnapshots = structures.without > structures.withSnapshot;
  const exampleFiles = exampleFilesIn(folder);
  const stored = { stamp, unreadableFiles, lacksSnapshots, exampleFiles, bytes: yield* encodeIndex(rows) };
  yield;
  saveIndex(request, home, stored);
  return remember(request, folder, stored);
}

function contentFolder(request: PackageRequest, home: string): string {
  return join(packageFolder(request, home), 'package');
}

// Tools replace a package whole, or add and remove files. Either shows in the folder or in the manifest.
function stampOf(folder: string): string | undefined {
  try {
    const stats = [statSync(folder), statSync(join(folder, 'package.json'))];
    return [folder, ...stats.flatMap(({ ino, mtimeMs, size }) => [ino, mtimeMs, size])].join('|');
  } catch {
    return undefined;
  }
}

function remember(
  { id, version }: PackageRequest,
  folder: string,
  { stamp, bytes, unreadableFiles, lacksSnapshots, exampleFiles }: StoredIndex,
): CachedPackage {
  const known = opened.get(folder);
  if (known?.stamp === stamp) return known.cached;
  const content = new PackageContent(
    id,
    version,
    () => new PackageIndex(bytes),
    fileReader((name) => readJson(join(folder, name))),
    { manifest: manifestIn(folder) ?? { dependencies: [] }, exampleFiles },
  );
  const [first, ...others] = unreadableFiles;
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  const cached = { content, lacksSnapshots, damage: first && `${first}${more} cannot be read as JSON` };
  opened.set(folder, { stamp, cached });
  return cached;
}
