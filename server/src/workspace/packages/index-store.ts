// Keeps the indexes of cached packages between runs. Any fault here only costs the time to index again.
import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { ownCacheFolder } from './cache';
import { labelOf, type PackageRequest } from './catalog';

/** Raise this when package-index.ts or summary.ts would write something else. */
const FORMAT = 6;

export interface StoredIndex {
  /** Identifies the state of the package that was indexed. */
  readonly stamp: string;
  readonly unreadableFiles: readonly string[];
  /** Most of its structure definitions have only a differential. */
  readonly lacksSnapshots: boolean;
  readonly exampleFiles: readonly string[];
  readonly bytes: Uint8Array;
}

function indexFile(request: PackageRequest, home: string): string {
  return join(ownCacheFolder(home), `indexes-${FORMAT}`, `${labelOf(request)}.gz`);
}

export function loadIndex(request: PackageRequest, home: string, stamp: string): StoredIndex | undefined {
  try {
    // gzip is here for its checksum, which shows any damage.
    const content = gunzipSync(readFileSync(indexFile(request, home)));
    const headEnd = content.indexOf('\n');
    const head = JSON.parse(content.toString('utf8', 0, headEnd)) as Omit<StoredIndex, 'bytes'>;
    return head.stamp === stamp ? { ...head, bytes: content.subarray(headEnd + 1) } : undefined;
  } catch {
    return undefined;
  }
}

export function saveIndex(request: PackageRequest, home: string, { bytes, ...head }: StoredIndex): void {
  const content = Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), bytes]);
  saveInOwnCache(indexFile(request, home), gzipSync(content, { level: 0 }));
}

export function saveInOwnCache(file: string, content: Buffer | string): void {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most starts write nothing
  const writeFileAtomic = require('write-file-atomic') as typeof import('write-file-atomic');
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileAtomic.sync(file, content, { fsync: false });
  } catch {
    // The folder may be read-only or the disk full.
  }
}
