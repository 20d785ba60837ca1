// How the VS Code client lends the server what it cannot reach itself: files that are not on a disk, and in a
// browser the extension's own data. The client imports this file.

export const HostMethod = {
  /** Server to client: `{ uri }` → `SentEntry`. */
  readEntry: 'fsh/readEntry',
  /** Server to client: `WriteFileParams` → `WriteFault | null`. */
  writeFile: 'fsh/writeFile',
  /** Server to client: `{ uri }` → `WriteFault | null`. */
  removeFile: 'fsh/removeFile',
  /** Worker to client: `{ name }` → the bytes of that file of dist/data. */
  readData: 'fsh/readData',
  /** Worker to client: `{ trouble }`, which is what the status item should say of the browser, or null. */
  browserTrouble: 'fsh/browserTrouble',
  /** Client to worker, with no parameters: deletes all that it keeps in the browser's storage. */
  clearStorage: 'fsh/clearStorage',
} as const;

/** A part of the initialization options. */
export interface HostOptions {
  /** The client reads and writes the files of these schemes for the server. */
  readonly fileSchemes?: readonly string[];
  /** For a worker, which has no FPL_REGISTRY. */
  readonly packageRegistry?: string;
}

export const hostOptionsOf = (params: { initializationOptions?: unknown }): HostOptions =>
  params.initializationOptions ?? {};

/** The server reads no source file that is larger. */
export const MOST_FILE_BYTES = 50 * 1024 * 1024;

export type SentEntry =
  | {
      readonly kind: 'file';
      readonly size: number;
      /** Absent where the file is too large. */
      readonly base64?: string;
      readonly isReadOnly: boolean;
    }
  | {
      readonly kind: 'folder';
      readonly children: readonly { name: string; kind: 'file' | 'folder' | 'other'; isLink: boolean }[];
      readonly isReadOnly: boolean;
    }
  | { readonly kind: 'missing' }
  | { readonly kind: 'unreadable'; readonly cause: string };

export interface WriteFileParams {
  readonly uri: string;
  readonly base64: string;
  /** Fail where the file exists. */
  readonly isNew: boolean;
}

export interface WriteFault {
  readonly reason: 'exists' | 'denied' | 'other';
  /** As a clause. */
  readonly cause: string;
}
