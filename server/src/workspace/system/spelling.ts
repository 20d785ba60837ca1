// On Windows and macOS, `Q.fsh` and `q.fsh` are one file, and on macOS so are the two Unicode forms of `é.fsh`.
// Whether that holds is a matter of the disk, not of the system, so the disk is asked.
import fs from 'node:fs';
import path from 'node:path';

const spellings = new Map<string, string>();
/** For each folder, its names by themselves and by their folded forms. */
const listings = new Map<string, Map<string, string>>();

/** Each message names a URI several times, so its spelling is kept for as long as the paths' are. */
export const spelledUris = new Map<string, string>();

/** The same for all the names that some disk takes for one. */
export const folded = (name: string): string => name.normalize('NFC').toLowerCase();

/** The path with each name as its folder lists it. Links are not followed, and what does not exist stays as given. */
export function asOnDisk(file: string): string {
  let spelling = spellings.get(file);
  if (spelling === undefined) {
    const parent = path.dirname(file);
    const folder = parent === file ? undefined : asOnDisk(parent);
    spelling = folder === undefined ? file : path.join(folder, nameOnDisk(folder, path.basename(file)));
    spellings.set(file, spelling);
  }
  return spelling;
}

/** Answers stay the same until this is called, so that they can serve as keys. */
export function forgetSpellings(): void {
  spellings.clear();
  listings.clear();
  spelledUris.clear();
}

/** Whether a folder has such an entry, even if it is a link that leads nowhere. */
export function isEntry(file: string): boolean {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

/** None for a folder that cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

function nameOnDisk(folder: string, name: string): string {
  const others = [name.toUpperCase(), name.toLowerCase(), name.normalize('NFC'), name.normalize('NFD')];
  const leadsSomewhere = (each: string): boolean => isEntry(path.join(folder, each));
  // A disk that tells all spellings apart needs no listing.
  if (!others.some((other) => other !== name && leadsSomewhere(other)) || !leadsSomewhere(name)) return name;
  const listing = listings.get(folder) ?? list(folder);
  return listing.get(`/${name}`) ?? listing.get(folded(name)) ?? name;
}

function list(folder: string): Map<string, string> {
  const listing = new Map<string, string>();
  // No name holds a slash, so an exact name never meets a folded one.
  for (const name of namesIn(folder)) listing.set(`/${name}`, name).set(folded(name), name);
  listings.set(folder, listing);
  return listing;
}
