import { FileError, type FileInfo, type WriteOptions } from '../../workspace/files/files';
import { joined } from '../../workspace/files/uris';
import { bytesIn } from '../../workspace/io/streams';
import type { Installation } from '../../workspace/packages/cache';
import { MemoryFiles } from '../memory/files';
import { type Database, storageError, type Stored } from './storage';

export const STORED_HOME = 'fsh-storage://home/';

const NO_CONTENT = new Uint8Array();
/** The browser takes a package over in pieces of this size, so that the worker never holds all of it. */
const PIECE_BYTES = 8 * 1024 * 1024;

/** Each read of a `Blob` waits for another process, and indexing reads a package's files one after the other. */
const READ_AHEAD_BYTES = 512 * 1024;

export interface StoredFilesOptions {
  readonly database: Database;
  /** Only a worker can read a `Blob` without waiting. */
  readonly readBlob: (blob: Blob) => Uint8Array;
  /** Is told why the storage fails, as a clause, and with no cause that it works again. */
  readonly onTrouble: (cause: string | undefined) => void;
}

/** The package cache and our own cache, in the browser's storage. Only the names of the files are in memory. */
export class StoredFiles extends MemoryFiles {
  private readonly places = new Map<string, { stored: Stored; start: number; size: number }>();
  private lastRead?: { blob: Blob; start: number; bytes: Uint8Array };

  constructor(private readonly options: StoredFilesOptions) {
    super();
  }

  /** Finds what earlier visits have kept. */
  async open(): Promise<void> {
    const all = await this.using((database) => database.all()).catch(() => []);
    for (const [uri, stored] of all) this.add(uri, stored);
  }

  override serves(uri: string): boolean {
    return uri.startsWith(STORED_HOME);
  }

  override stat(uri: string): FileInfo | undefined {
    const [info, place] = [super.stat(uri), this.places.get(uri)];
    return info && place ? { ...info, size: place.size, stamp: place.stored.stamp } : info;
  }

  override read(uri: string): Uint8Array {
    const [content, place] = [super.read(uri), this.places.get(uri)];
    try {
      return place ? this.bytesAt(place.stored.blob, place.start, place.size) : content;
    } catch {
      throw new FileError('other', 'the browser no longer has it');
    }
  }

  /** A file that cannot be kept is still there until the tab closes. */
  override async write(uri: string, content: string | Uint8Array, options?: WriteOptions): Promise<void> {
    await super.write(uri, content, options);
    this.places.delete(uri);
    const blob = new Blob([content as Uint8Array<ArrayBuffer>]);
    await this.using((database) =>
      database.set(uri, { stamp: crypto.randomUUID(), blob, files: [['', blob.size]] }),
    );
  }

  override async remove(uri: string): Promise<void> {
    this.delete(uri);
    await this.using((database) => database.delete(uri));
  }

  /** A user cannot delete one of these files, so a message names the command. */
  override display(): string {
    return 'the stored packages (run "FSH: Delete the Stored Packages")';
  }

  /** One record holds the whole package, so the browser keeps all of it or nothing. */
  async install({ folder, files, replaces, signal }: Installation): Promise<void> {
    const sizes: [string, number][] = [];
    const pieces: Blob[] = [];
    let [waiting, waitingBytes] = [[] as Uint8Array<ArrayBuffer>[], 0];
    for await (const { path, content } of files) {
      const bytes = (await bytesIn(content)) as Uint8Array<ArrayBuffer>;
      // Some old packages have folders beside `package`. SUSHI and the IG Publisher move them into it.
      sizes.push([path.startsWith('package/') ? path : `package/${path}`, bytes.length]);
      waiting.push(bytes);
      if ((waitingBytes += bytes.length) < PIECE_BYTES) continue;
      pieces.push(new Blob(waiting));
      [waiting, waitingBytes] = [[], 0];
    }
    signal?.throwIfAborted();
    if (this.stat(folder) && !replaces) return;
    const stored = { stamp: crypto.randomUUID(), blob: new Blob([...pieces, ...waiting]), files: sizes };
    await this.using((database) => database.set(folder, stored));
    this.delete(folder);
    this.add(folder, stored);
    this.options.onTrouble(undefined);
  }

  /** The files stay listed, so the server must be started again. */
  async clear(): Promise<void> {
    await this.using((database) => database.clear());
    this.options.onTrouble(undefined);
  }

  private bytesAt(blob: Blob, start: number, size: number): Uint8Array {
    if (size >= READ_AHEAD_BYTES) return this.options.readBlob(blob.slice(start, start + size));
    let last = this.lastRead;
    if (last?.blob !== blob || start < last.start || start + size > last.start + last.bytes.length) {
      const bytes = this.options.readBlob(blob.slice(start, start + READ_AHEAD_BYTES));
      last = this.lastRead = { blob, start, bytes };
    }
    return last.bytes.slice(start - last.start, start - last.start + size);
  }

  private add(uri: string, stored: Stored): void {
    let start = 0;
    for (const [path, size] of stored.files) {
      const file = joined(uri, path);
      // An archive may use one path for a folder and for a file.
      if (super.stat(file)?.kind !== 'folder') this.put(file, NO_CONTENT);
      this.places.set(file, { stored, start, size });
      start += size;
    }
  }

  private async using<Result>(work: (database: Database) => Promise<Result>): Promise<Result> {
    try {
      return await work(this.options.database);
    } catch (cause) {
      const error = storageError(cause);
      this.options.onTrouble(error.message);
      throw error;
    }
  }
}
