// Keeps the indexes of cached packages between runs.
import { CacheFile, type CachePlace } from '../io/cache-file';
import { concatenated } from '../io/streams';
import { labelOf, type PackageRequest } from './catalog';

/** Raise this when package-index.ts or summary.ts would write something else. */
const FORMAT = 7;

export interface StoredIndex {
  /** Identifies the state of the package that was indexed. */
  readonly stamp: string;
  readonly unreadableFiles: readonly string[];
  /** Most of its structure definitions have only a differential. */
  readonly lacksSnapshots: boolean;
  readonly exampleFiles: readonly string[];
  readonly bytes: Uint8Array;
}

const NEWLINE = 0x0a;

function indexFile(request: PackageRequest, place: CachePlace): CacheFile {
  return new CacheFile(place, `indexes-${FORMAT}/${labelOf(request)}`);
}

export function loadIndex(
  request: PackageRequest,
  place: CachePlace,
  stamp: string,
): StoredIndex | undefined {
  const content = indexFile(request, place).read();
  if (!content) return undefined;
  const headEnd = content.indexOf(NEWLINE);
  const head = JSON.parse(new TextDecoder().decode(content.subarray(0, headEnd))) as Omit<
    StoredIndex,
    'bytes'
  >;
  return head.stamp === stamp ? { ...head, bytes: content.subarray(headEnd + 1) } : undefined;
}

export function saveIndex(
  request: PackageRequest,
  place: CachePlace,
  { bytes, ...head }: StoredIndex,
): Promise<void> {
  const content = concatenated([new TextEncoder().encode(`${JSON.stringify(head)}\n`), bytes]);
  // It is read at each start, so it is not compressed.
  return indexFile(request, place).write(content, 0);
}
