// The files of a host. Each is named by its URI, in the form that `canonicalUri` gives.

/** Starts the name of the file that a write with `replacesLink` fills first. A killed process leaves it behind. */
export const DRAFT_PREFIX = '.fsh-export-';

export interface FileInfo {
  /** `other` is a pipe or a device, and reading one might never end. */
  readonly kind: 'file' | 'folder' | 'other';
  readonly size: number;
  /** Changes whenever the content does. */
  readonly stamp: string;
}

export interface FolderEntry {
  readonly name: string;
  /** Of the entry itself: a link is not followed. */
  readonly kind: FileInfo['kind'] | 'link';
}

export interface WriteOptions {
  /** Replace a link itself, where the default writes to the file that it points to. */
  readonly replacesLink?: boolean;
  /** Fail where the file exists. */
  readonly isNew?: boolean;
  readonly isReadOnly?: boolean;
}

export interface WatchListener {
  concerns(uri: string, isFolder: boolean): boolean;
  onChange(uri: string): void;
  /** From now on no change is missed. It is called again after any gap in the watching. */
  onReady(): void;
  onError(error: unknown): void;
}

export interface Watcher {
  close(): Promise<void>;
}

/** Its message is a clause for the user, such as "permission is denied". */
export class FileError extends Error {
  constructor(
    readonly reason: 'missing' | 'exists' | 'not-a-folder' | 'link-loop' | 'denied' | 'other',
    message: string,
  ) {
    super(message);
  }
}

/** Reading is synchronous, so a host whose files arrive slowly keeps a copy of them in memory. */
export interface Files {
  /** Whether a URI of this kind can name a file here. That of an untitled document cannot. */
  serves(uri: string): boolean;
  /** Follows links. Undefined where there is nothing, or nothing can be learnt. */
  stat(uri: string): FileInfo | undefined;
  /** Does not follow a link, so a broken one is found too. */
  entryKind(uri: string): FolderEntry['kind'] | undefined;
  /** Throws a `FileError`. */
  list(folder: string): FolderEntry[];
  /** Throws a `FileError`. */
  read(uri: string): Uint8Array;
  /** With all links resolved. Throws a `FileError`. */
  realUri(uri: string): string;
  isWritable(uri: string): boolean;
  /** Makes the folders that are missing, and writes the whole file or nothing. Throws a `FileError`. */
  write(uri: string, content: string | Uint8Array, options?: WriteOptions): Promise<void>;
  /** Removes a file, if it is there. Throws a `FileError`. */
  remove(uri: string): Promise<void>;
  watch(uris: readonly string[], listener: WatchListener): Promise<Watcher>;
  /** The one URI of a file that a client or a disk can spell in several ways. It takes any URI. */
  normalize(uri: string): string;
  /** `normalize` gives the same answers until this is called, so that they can serve as keys. */
  forgetSpellings(): void;
  /** How a message names the file: by its path, where it has one. */
  display(uri: string): string;
}

/** None for a folder that cannot be read. */
export function namesIn(files: Files, folder: string): string[] {
  try {
    return files.list(folder).map(({ name }) => name);
  } catch {
    return [];
  }
}
