// On Windows and macOS, `Q.fsh` and `q.fsh` are one file, and on macOS so are the two Unicode forms of `é.fsh`.
// Whether that holds is a matter of the disk, not of the system, so the disk is asked.
import { type Files, namesIn } from '../../workspace/files/files';
import { folded, joined, nameOf, parentOf } from '../../workspace/files/uris';

export class Spellings {
  private readonly spellings = new Map<string, string>();
  /** For each folder, its names by themselves and by their folded forms. */
  private readonly listings = new Map<string, Map<string, string>>();

  constructor(private readonly files: Files) {}

  /** The URI with each name as its folder lists it. Links are not followed, and what does not exist stays as given. */
  of(uri: string): string {
    let spelling = this.spellings.get(uri);
    if (spelling === undefined) {
      const folder = parentOf(uri) === uri ? undefined : this.of(parentOf(uri));
      spelling = folder === undefined ? uri : joined(folder, this.nameOnDisk(folder, nameOf(uri)));
      this.spellings.set(uri, spelling);
    }
    return spelling;
  }

  private nameOnDisk(folder: string, name: string): string {
    const others = [name.toUpperCase(), name.toLowerCase(), name.normalize('NFC'), name.normalize('NFD')];
    const exists = (each: string): boolean => this.files.entryKind(joined(folder, each)) !== undefined;
    // A disk that tells all spellings apart needs no listing.
    if (!others.some((other) => other !== name && exists(other)) || !exists(name)) return name;
    const listing = this.listings.get(folder) ?? this.list(folder);
    return listing.get(`/${name}`) ?? listing.get(folded(name)) ?? name;
  }

  private list(folder: string): Map<string, string> {
    const listing = new Map<string, string>();
    // No name holds a slash, so an exact name never meets a folded one.
    for (const name of namesIn(this.files, folder)) listing.set(`/${name}`, name).set(folded(name), name);
    this.listings.set(folder, listing);
    return listing;
  }
}
