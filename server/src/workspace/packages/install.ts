// Puts an archive into the shared package cache. A package appears there by one rename, whole or not at all.
import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline as connect, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { extract, type ReadEntry } from 'tar';
import { packageCacheFolder, packageFolder } from './cache';
import type { PackageRequest } from './catalog';
import { isCurrentBuild } from './versions';

// With no "#" in its name, no tool takes such a folder for a package.
const STAGING_PREFIX = '.partial-';
const ABANDONED_MS = 6 * 60 * 60 * 1000;
const MAX_UNPACKED_BYTES = 4 * 1024 ** 3;
const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);
const DAMAGED = 'the archive is cut off or damaged';
/** About ten seconds in all. */
const RENAME_PAUSES_MS = [20, 50, 100, 200, 500, 1000, 2000, 3000, 3000];
const REMOVAL = { recursive: true, force: true, maxRetries: 3 };

export interface InstallOptions {
  readonly home: string;
  readonly signal: AbortSignal;
  onData(bytes: number): void;
  onReceived(): void;
}

export async function install(
  request: PackageRequest,
  archive: Readable,
  options: InstallOptions,
): Promise<void> {
  // The connection may break before anything reads from it. The pipeline then reports that.
  archive.on('error', () => undefined);
  const cache = packageCacheFolder(options.home);
  await mkdir(cache, { recursive: true });
  await removeAbandoned(cache);
  // Inside the cache, since a rename cannot cross file systems and the cache is often a mounted volume.
  const staging = await mkdtemp(join(cache, STAGING_PREFIX));
  try {
    const [tarFile, unpacked] = [join(staging, 'archive.tar'), join(staging, 'new')];
    await receive(archive, tarFile, options);
    options.onReceived();
    await unpack(tarFile, unpacked);
    options.signal.throwIfAborted();
    const displaced = isCurrentBuild(request.version) ? join(staging, 'old') : undefined;
    await moveIntoPlace(unpacked, packageFolder(request, options.home), displaced);
  } finally {
    await rm(staging, REMOVAL).catch(() => undefined);
  }
}

/** Clears away what killed processes left. */
async function removeAbandoned(cache: string): Promise<void> {
  for (const name of await readdir(cache)) {
    if (!name.startsWith(STAGING_PREFIX)) continue;
    const folder = join(cache, name);
    try {
      if (Date.now() - (await stat(folder)).mtimeMs > ABANDONED_MS) await rm(folder, REMOVAL);
    } catch {
      // Another process was quicker, or owns it.
    }
  }
}

async function receive(
  archive: Readable,
  tarFile: string,
  { signal, onData }: InstallOptions,
): Promise<void> {
  let unpackedBytes = 0;
  const limit = (bytes: number): void => {
    if ((unpackedBytes += bytes) > MAX_UNPACKED_BYTES)
      throw new Error('the archive unpacks to more than 4 GB');
  };
  try {
    await pipeline(
      archive,
      counting(onData),
      gunzippedIfZipped,
      counting(limit),
      createWriteStream(tarFile),
      {
        signal,
      },
    );
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!/^Z_|ECONNRESET|PREMATURE_CLOSE/.test(code)) throw error;
    throw new Error(DAMAGED, { cause: error });
  }
}

/** A server may send a plain tar, and a `Content-Encoding` has been undone by now. */
async function* gunzippedIfZipped(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  const rest = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < GZIP_MAGIC.length) {
    const next = await rest.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  const whole = (async function* () {
    yield head;
    yield* { [Symbol.asyncIterator]: () => rest };
  })();
  const isZipped = GZIP_MAGIC.equals(head.subarray(0, GZIP_MAGIC.length));
  // A fault of either stream ends the reading of the last.
  yield* isZipped ? connect(Readable.from(whole), createGunzip(), () => undefined) : whole;
}

function counting(count: (bytes: number) => void): (chunks: AsyncIterable<Buffer>) => AsyncIterable<Buffer> {
  return async function* (chunks) {
    for await (const chunk of chunks) {
      count(chunk.length);
      yield chunk;
    }
  };
}

async function unpack(tarFile: string, folder: string): Promise<void> {
  await mkdir(folder);
  // In strict mode tar would give up while it is still writing files, so its warnings are gathered instead.
  const faults: string[] = [];
  await extract({
    file: tarFile,
    cwd: folder,
    preserveOwner: false,
    noMtime: true,
    onwarn(code, message) {
      // It only says that it took the slash off the start of a path.
      if (code === 'TAR_ENTRY_INFO') return;
      const isDamage = code === 'TAR_BAD_ARCHIVE' || code === 'TAR_ENTRY_INVALID';
      faults.push(isDamage ? DAMAGED : `the archive cannot be unpacked: ${message}`);
    },
    // A link could lead out of the cache. Folders are made as their files need them.
    filter: (_path, entry) => /^(Old|Contiguous)?File$/.test((entry as ReadEntry).type),
    onReadEntry: (entry) => (entry.mode = 0o644),
  }).catch((error: Error & { tarCode?: string }) =>
    faults.push(error.tarCode === 'TAR_BAD_ARCHIVE' ? DAMAGED : error.message),
  );
  if (faults.length > 0) throw new Error(faults[0]);

  const content = join(folder, 'package');
  if (!existsSync(join(content, 'package.json'))) throw new Error('the archive has no package/package.json');
  // Some old packages have folders beside `package`. SUSHI and the IG Publisher move them into it.
  for (const name of await readdir(folder)) {
    if (name !== 'package' && !existsSync(join(content, name)))
      await renamePatiently(join(folder, name), join(content, name));
  }
}

/** A package that is there already stays, unless it is to be `displaced` to another folder. */
async function moveIntoPlace(from: string, to: string, displaced: string | undefined): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  if (displaced && existsSync(to)) await renamePatiently(to, displaced);
  try {
    await renamePatiently(from, to);
  } catch (error) {
    // Another process installed it meanwhile.
    if (existsSync(to)) return;
    if (displaced && existsSync(displaced)) await renamePatiently(displaced, to);
    throw error;
  }
}

/** On Windows, a folder cannot be renamed while a virus scanner or the indexer has one of its files open. */
async function renamePatiently(from: string, to: string): Promise<void> {
  for (const pause of RENAME_PAUSES_MS) {
    try {
      return await rename(from, to);
    } catch (error) {
      const isBlocked = /^(EPERM|EACCES|EBUSY)$/.test((error as NodeJS.ErrnoException).code ?? '');
      if (!isBlocked || existsSync(to)) throw error;
      await delay(pause);
    }
  }
  return rename(from, to);
}
