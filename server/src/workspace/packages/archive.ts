// Reads a package's archive, which is a tar file with or without gzip. Load this module with import().
import { createTarDecoder, type ParsedTarEntry } from 'modern-tar';
import { bytesIn, chunksOf, concatenated, streamOf } from '../io/streams';

const GIGABYTE = 1024 ** 3;
const MOST_UNPACKED_BYTES = 4 * GIGABYTE;
const GZIP_MAGIC = [0x1f, 0x8b];
const DAMAGED = 'the archive is cut off or damaged';

export interface ArchiveFile {
  /** Relative, with forward slashes and no "..", such as `package/example/a.json`. */
  readonly path: string;
  /** It must be read before the next file is asked for. */
  readonly content: AsyncIterable<Uint8Array>;
}

/** Its message is a clause for the user. */
export class ArchiveError extends Error {}

/** Links are left out, since they could point outside the package. Throws an `ArchiveError`. */
export async function* readArchive(
  chunks: AsyncIterable<Uint8Array>,
  mostBytes = MOST_UNPACKED_BYTES,
): AsyncGenerator<ArchiveFile> {
  let entryCount = 0;
  let hasManifest = false;
  for await (const entry of entriesIn(chunks, mostBytes)) {
    entryCount++;
    const { type, name, size } = entry.header;
    if (size > mostBytes) throw tooLarge(mostBytes);
    if (type === 'file') {
      const path = safePath(name);
      hasManifest ||= path === 'package/package.json';
      yield { path, content: contentOf(entry) };
    }
    if (!entry.body.locked) await entry.body.cancel().catch(() => undefined);
  }
  if (!hasManifest)
    throw new ArchiveError(entryCount > 0 ? 'the archive has no package/package.json' : DAMAGED);
}

/** All the files of an archive that is in memory, by their paths. Throws an `ArchiveError`. */
export async function filesInArchive(
  bytes: Uint8Array,
  mostBytes = GIGABYTE,
): Promise<Map<string, Uint8Array>> {
  const files = new Map<string, Uint8Array>();
  for await (const { path, content } of readArchive(piecesOf(bytes), mostBytes))
    files.set(path, await bytesIn(content));
  return files;
}

/** A browser inflates each piece at once, so small ones let the limit act early. */
async function* piecesOf(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  const size = 64 * 1024;
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

async function* entriesIn(
  chunks: AsyncIterable<Uint8Array>,
  mostBytes: number,
): AsyncGenerator<ParsedTarEntry> {
  try {
    // Strict mode would refuse the archives of tools that leave out the end marker.
    yield* chunksOf(streamOf(limited(gunzipped(chunks), mostBytes)).pipeThrough(createTarDecoder()));
  } catch (error) {
    throw asArchiveError(error);
  }
}

async function* contentOf({ header, body }: ParsedTarEntry): AsyncGenerator<Uint8Array> {
  let size = 0;
  try {
    for await (const chunk of chunksOf(body)) {
      size += chunk.length;
      yield chunk;
    }
  } catch (error) {
    throw asArchiveError(error);
  }
  if (size !== header.size) throw new ArchiveError(DAMAGED);
}

async function* gunzipped(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const rest = chunks[Symbol.asyncIterator]();
  let head: Uint8Array = new Uint8Array();
  while (head.length < GZIP_MAGIC.length) {
    const next = await rest.next();
    if (next.done) break;
    head = concatenated([head, next.value]);
  }
  const whole = (async function* () {
    yield head;
    yield* { [Symbol.asyncIterator]: () => rest };
  })();
  const isZipped = GZIP_MAGIC.every((byte, at) => head[at] === byte);
  yield* isZipped
    ? chunksOf(streamOf(whole).pipeThrough<Uint8Array>(new DecompressionStream('gzip')))
    : whole;
}

async function* limited(chunks: AsyncIterable<Uint8Array>, mostBytes: number): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > mostBytes) throw tooLarge(mostBytes);
    yield chunk;
  }
}

/** A slash or a drive at the start is dropped, as tar does. */
function safePath(name: string): string {
  const parts = name
    .replace(/^[a-z]:/i, '')
    .split(/[/\\]/)
    .filter((part) => part !== '' && part !== '.');
  if (parts.length === 0 || parts.includes('..'))
    throw new ArchiveError(`the archive cannot be unpacked: the path "${name}" points outside the package`);
  return parts.join('/');
}

function tooLarge(mostBytes: number): ArchiveError {
  const limit =
    mostBytes >= GIGABYTE ? `${mostBytes / GIGABYTE} GB` : `${Math.round(mostBytes / 1024 ** 2)} MB`;
  return new ArchiveError(`the archive unpacks to more than ${limit}`);
}

function asArchiveError(error: unknown): ArchiveError {
  return error instanceof ArchiveError ? error : new ArchiveError(DAMAGED, { cause: error });
}
