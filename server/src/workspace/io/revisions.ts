export interface Revision {
  /** By their paths from the folder. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** The paths of the links and submodules, whose content the revision does not hold. */
  readonly unread: readonly string[];
}

/** Reads the wanted files of a folder as a git revision has them, and changes nothing. Throws a `UserError`. */
export type RevisionReader = (
  folder: string,
  ref: string,
  isWanted: (path: string) => boolean,
) => Promise<Revision>;
