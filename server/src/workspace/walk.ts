import fs from 'node:fs';
import path from 'node:path';
import { isEntry } from './system/spelling';

export type Enters = (name: string, inFolder: string) => boolean;

export interface Listing {
  readonly folder: string;
  /** The names of all that is not a folder, broken links included. */
  readonly files: readonly string[];
  readonly folders: readonly string[];
  /** Why the folder cannot be read, as a clause. One that does not exist is just empty. */
  readonly fault?: string;
}

const CAUSES: Record<string, string | undefined> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ELOOP: 'it is a link that leads in a circle',
  ENOENT: 'it is a link that leads nowhere',
  ENOTDIR: 'it is not a folder',
};

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Lists each folder once, the shallow ones first, so a link that loops is harmless. */
export function* walk(top: string, enters: Enters): Generator<Listing> {
  const seen = new Set<string>();
  const plain = [top];
  // Links wait, so that a folder which can be reached both ways goes by its own path.
  const linked: string[] = [];
  for (let folder; (folder = plain.shift() ?? linked.shift()) !== undefined;) {
    const [files, folders]: string[][] = [[], []];
    const { entries = [], fault } = readOnce(folder, seen);
    for (const entry of entries) {
      const isLink = entry.isSymbolicLink();
      const isFolder = isLink ? statOf(path.join(folder, entry.name))?.isDirectory() : entry.isDirectory();
      (isFolder ? folders : files).push(entry.name);
      if (isFolder && enters(entry.name, folder))
        (isLink ? linked : plain).push(path.join(folder, entry.name));
    }
    yield { folder, files, folders, fault };
  }
}

function readOnce(folder: string, seen: Set<string>): { entries?: fs.Dirent[]; fault?: string } {
  try {
    const real = realPathOf(folder);
    if (seen.has(real)) return {};
    seen.add(real);
    return { entries: fs.readdirSync(folder, { withFileTypes: true }) };
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const isAbsent =
      (code === 'ENOENT' || code === 'ENOTDIR') && !isEntry(folder) && !isBelowBrokenLink(folder);
    return isAbsent ? {} : { fault: CAUSES[code] ?? message };
  }
}

function realPathOf(folder: string): string {
  try {
    return fs.realpathSync.native(folder);
  } catch {
    // Windows cannot resolve a path on some RAM disks and network drives, though it can read them.
    return fs.realpathSync(folder);
  }
}

function isBelowBrokenLink(folder: string): boolean {
  const parent = path.dirname(folder);
  return isEntry(parent) && !statOf(parent);
}
