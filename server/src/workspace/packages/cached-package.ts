// Indexes a package of the package cache, and reads it through its index.
import type { Files } from '../files/files';
import { joined } from '../files/uris';
import type { PackageCache } from './cache';
import type { PackageRequest } from './catalog';
import type { StoredIndex } from './index-store';
import { fileReader, PackageContent } from './indexed-package';
import { readOutline } from './outline';
import { encodeIndex, PackageIndex, type IndexRow } from './package-index';
import { isResourceFile, parseJson } from './resource-files';
import { summarize } from './summary';

export interface OpenPackage {
  /** Absent where the package is too damaged to load. */
  readonly content?: PackageContent;
  /** What is wrong with it, as a clause. */
  readonly damage?: string;
  readonly lacksSnapshots?: boolean;
}

/** Tools replace a package whole, or add and remove files. Either shows in the folder or in the manifest. */
export function stampOf(request: PackageRequest, cache: PackageCache): string | undefined {
  const folder = cache.contentFolderOf(request);
  const manifest = cache.files.stat(joined(folder, 'package.json'));
  return manifest && [folder, cache.files.stat(folder)?.stamp, manifest.stamp].join('|');
}

/** The files that SUSHI reads, in the order in which it loads them. Undefined where the folder cannot be read. */
function resourceFileNames(files: Files, folder: string): string[] | undefined {
  try {
    return files
      .list(folder)
      .flatMap(({ name, kind }) => (kind === 'file' && isResourceFile(name) ? name : []))
      .sort();
  } catch {
    return undefined;
  }
}

/** Undefined where the package's folder cannot be read. Yields where it may be paused. */
export function* indexPackage(
  request: PackageRequest,
  cache: PackageCache,
): Generator<void, StoredIndex | undefined> {
  const { files } = cache;
  const folder = cache.contentFolderOf(request);
  const stamp = stampOf(request, cache) ?? '';
  const names = resourceFileNames(files, folder);
  if (!names) return undefined;
  const rows: IndexRow[] = [];
  const unreadableFiles: string[] = [];
  const structures = { withSnapshot: 0, without: 0 };
  for (const name of names) {
    yield;
    try {
      const json = yield* readOutline(files.read(joined(folder, name)));
      const summary = summarize(json);
      if (summary?.resourceType === 'StructureDefinition')
        structures[(json as { snapshot?: unknown }).snapshot ? 'withSnapshot' : 'without']++;
      if (summary) rows.push({ ...summary, at: name });
    } catch {
      unreadableFiles.push(name);
    }
  }
  const lacksSnapshots = structures.without > structures.withSnapshot;
  const examples = resourceFileNames(files, joined(folder, 'example')) ?? [];
  const exampleFiles = examples.map((name) => `example/${name}`);
  return { stamp, unreadableFiles, lacksSnapshots, exampleFiles, bytes: yield* encodeIndex(rows) };
}

export function openIndexed(
  request: PackageRequest,
  cache: PackageCache,
  { bytes, unreadableFiles, lacksSnapshots, exampleFiles }: StoredIndex,
): OpenPackage {
  const folder = cache.contentFolderOf(request);
  const content = new PackageContent(
    request.id,
    request.version,
    () => new PackageIndex(bytes),
    fileReader((name) => parseJson(cache.files.read(joined(folder, name)))),
    { manifest: cache.manifestOf(request) ?? { dependencies: [] }, exampleFiles },
  );
  const [first, ...others] = unreadableFiles;
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  return { content, lacksSnapshots, damage: first && `${first}${more} cannot be read as JSON` };
}
