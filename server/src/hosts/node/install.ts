// Puts a package into the shared package cache. It appears there by one rename, whole or not at all.
import fs, { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { ArchiveFile } from '../../workspace/packages/archive';
import type { Installation } from '../../workspace/packages/cache';
import { pathOf } from './paths';

// With no "#" in its name, no tool takes such a folder for a package.
const STAGING_PREFIX = '.partial-';
const ABANDONED_MS = 6 * 60 * 60 * 1000;
/** About ten seconds in all. */
const RENAME_PAUSES_MS = [20, 50, 100, 200, 500, 1000, 2000, 3000, 3000];
const REMOVAL = { recursive: true, force: true, maxRetries: 3 };

export async function install({ cacheFolder, folder, files, replaces, signal }: Installation): Promise<void> {
  const cache = pathOf(cacheFolder);
  await fs.promises.mkdir(cache, { recursive: true });
  await removeAbandoned(cache);
  // Inside the cache, since a rename cannot cross file systems and the cache is often a mounted volume.
  const staging = await fs.promises.mkdtemp(join(cache, STAGING_PREFIX));
  try {
    const unpacked = join(staging, 'new');
    await unpack(files, unpacked);
    signal?.throwIfAborted();
    await moveIntoPlace(unpacked, pathOf(folder), replaces ? join(staging, 'old') : undefined);
  } finally {
    await fs.promises.rm(staging, REMOVAL).catch(() => undefined);
  }
}

/** Removes the staging folders that killed processes left. */
async function removeAbandoned(cache: string): Promise<void> {
  for (const name of await fs.promises.readdir(cache)) {
    if (!name.startsWith(STAGING_PREFIX)) continue;
    const folder = join(cache, name);
    try {
      if (Date.now() - (await fs.promises.stat(folder)).mtimeMs > ABANDONED_MS)
        await fs.promises.rm(folder, REMOVAL);
    } catch {
      // Another process was quicker, or owns it.
    }
  }
}

async function unpack(files: AsyncIterable<ArchiveFile>, folder: string): Promise<void> {
  const made = new Set<string>();
  for await (const { path, content } of files) {
    const file = join(folder, path);
    if (!made.has(dirname(file))) await fs.promises.mkdir(dirname(file), { recursive: true });
    made.add(dirname(file));
    await fs.promises.writeFile(file, content, { mode: 0o644 });
  }
  const content = join(folder, 'package');
  // Some old packages have folders beside `package`. SUSHI and the IG Publisher move them into it.
  for (const name of await fs.promises.readdir(folder)) {
    if (name !== 'package' && !existsSync(join(content, name)))
      await renamePatiently(join(folder, name), join(content, name));
  }
}

/** A package that is there already stays, unless it is to be `displaced` to another folder. */
async function moveIntoPlace(from: string, to: string, displaced: string | undefined): Promise<void> {
  await fs.promises.mkdir(dirname(to), { recursive: true });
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
      return await fs.promises.rename(from, to);
    } catch (error) {
      const isBlocked = /^(EPERM|EACCES|EBUSY)$/.test((error as NodeJS.ErrnoException).code ?? '');
      if (!isBlocked || existsSync(to)) throw error;
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }
  return fs.promises.rename(from, to);
}
