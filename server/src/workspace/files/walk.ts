import { FileError, type Files, type FolderEntry } from './files';
import { joined, parentOf } from './uris';

export type Enters = (name: string, inFolder: string) => boolean;

export interface Listing {
  readonly folder: string;
  /** The names of all that is not a folder, broken links included. */
  readonly files: readonly string[];
  readonly folders: readonly string[];
  readonly brokenLinks: readonly string[];
  /** Why the folder cannot be read, as a clause. One that does not exist is just empty. */
  readonly fault?: string;
}

/** Lists each folder once, the shallow ones first, so a link that loops is harmless. */
export function* walk(files: Files, top: string, enters: Enters): Generator<Listing> {
  const seen = new Set<string>();
  const plain = [top];
  // Links wait, so that a folder which can be reached both ways goes by its own path.
  const linked: string[] = [];
  for (let folder; (folder = plain.shift() ?? linked.shift()) !== undefined;) {
    const [names, folders, brokenLinks]: string[][] = [[], [], []];
    const { entries = [], fault } = listOnce(files, folder, seen);
    for (const { name, kind } of entries) {
      const target = kind === 'link' ? files.stat(joined(folder, name))?.kind : kind;
      (target === 'folder' ? folders : names).push(name);
      if (target === undefined) brokenLinks.push(name);
      if (target === 'folder' && enters(name, folder))
        (kind === 'link' ? linked : plain).push(joined(folder, name));
    }
    yield { folder, files: names, folders, brokenLinks, fault };
  }
}

function listOnce(
  files: Files,
  folder: string,
  seen: Set<string>,
): { entries?: FolderEntry[]; fault?: string } {
  try {
    const real = files.realUri(folder);
    if (seen.has(real)) return {};
    seen.add(real);
    return { entries: files.list(folder) };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    if (error.reason !== 'missing' && error.reason !== 'not-a-folder') return { fault: error.message };
    const isBelowBrokenLink = files.entryKind(parentOf(folder)) && !files.stat(parentOf(folder));
    if (!files.entryKind(folder) && !isBelowBrokenLink) return {};
    return { fault: error.reason === 'missing' ? 'it is a broken link' : error.message };
  }
}
