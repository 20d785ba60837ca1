// What the browser keeps for us between visits, in IndexedDB.
import { clear, createStore, del, entries, set } from 'idb-keyval';
import { FileError } from '../../workspace/files/files';

/** A package, or a single file. A `Blob` stays on the browser's disk until a part of it is read. */
export interface Stored {
  readonly stamp: string;
  /** The contents of the files, one after the other. */
  readonly blob: Blob;
  /** The path of a single file is empty. */
  readonly files: readonly (readonly [path: string, size: number])[];
}

/** By URI. Each method rejects with the browser's own error. */
export interface Database {
  all(): Promise<[string, Stored][]>;
  set(uri: string, stored: Stored): Promise<void>;
  delete(uri: string): Promise<void>;
  clear(): Promise<void>;
}

/** Raise the number when `Stored` changes. */
const NAME = 'fsh-language-server-1';

export function indexedDatabase(): Database {
  const store = createStore(NAME, 'files');
  return {
    all: async () => entries(store),
    set: async (uri, stored) => set(uri, stored, store),
    delete: async (uri) => del(uri, store),
    clear: async () => clear(store),
  };
}

export function storageError(error: unknown): FileError {
  const isFull = (error as Error | null)?.name === 'QuotaExceededError';
  return new FileError('other', `the browser's storage is ${isFull ? 'full' : 'off or not working'}`);
}
