import { deepEqual } from 'fast-equals';
import {
  FileError,
  type FileInfo,
  type Files,
  type FolderEntry,
  type Watcher,
  type WriteOptions,
} from '../../workspace/files/files';
import { canonicalUri, joined, nameOf, parentOf } from '../../workspace/files/uris';
import { readAhead } from '../../workspace/read-ahead';

interface Child {
  readonly name: string;
  /** Of a link's target. */
  readonly kind: FileInfo['kind'];
  readonly isLink: boolean;
}

export type Entry =
  /** A file that is too large has no content. */
  | {
      readonly kind: 'file';
      readonly size: number;
      readonly content?: Uint8Array;
      readonly isReadOnly: boolean;
    }
  | { readonly kind: 'folder'; readonly children: readonly Child[]; readonly isReadOnly: boolean }
  | { readonly kind: 'missing' }
  | { readonly kind: 'unreadable'; readonly cause: string };

type Refusal = { readonly reason: FileError['reason']; readonly cause: string } | null;

/** A file system that answers slowly. */
export interface FileSource {
  read(uri: string): Promise<Entry>;
  write(uri: string, content: Uint8Array, isNew: boolean): Promise<Refusal>;
  remove(uri: string): Promise<Refusal>;
}

interface Copied {
  readonly entry: Entry;
  readonly stamp: string;
  /** Of a folder, by name. */
  readonly children?: ReadonlyMap<string, Child>;
}

const missing = (): FileError => new FileError('missing', 'it does not exist');

function throwIfRefused(refusal: Refusal): void {
  if (refusal) throw new FileError(refusal.reason, refusal.cause);
}

/** The URI, and each folder above it. */
function* upwardsFrom(uri: string): Generator<string> {
  for (yield uri; parentOf(uri) !== uri; yield uri) uri = parentOf(uri);
}

/**
 * A copy in memory of as much of a slow file system as has been asked for. What is not copied yet counts as missing,
 * and starts to be fetched. It is among the changes once it has arrived.
 */
export class FileCopy implements Files {
  private readonly copied = new Map<string, Copied>();
  private readonly fetches = new Map<string, Promise<void>>();
  private readonly changes = new Set<string>();
  private stampCount = 0;

  constructor(
    private readonly source: FileSource,
    private readonly schemes: readonly string[],
    /** Is called when the last running fetch has ended. */
    private readonly onFetched: () => void,
  ) {}

  /** Whether the content of this file has been copied. */
  holds(uri: string): boolean {
    return this.copied.get(uri)?.entry.kind === 'file';
  }

  /** Fetches again what a change at these URIs may have outdated. `named` is fetched whatever its folder lists. */
  async refresh(uris: readonly string[], named: readonly string[] = []): Promise<void> {
    const changed = new Set(uris);
    const outdated = new Set(named);
    const known = new Set([...this.copied.keys(), ...this.fetches.keys()]);
    for (const uri of changed.size > 0 ? known : [])
      if ([...upwardsFrom(uri)].some((each) => changed.has(each))) outdated.add(uri);
    for (const uri of changed) {
      // A new file may be reported without the new folders above it.
      for (const folder of upwardsFrom(parentOf(uri))) {
        if (known.has(folder)) outdated.add(folder);
        if (this.copied.get(folder)?.children) break;
      }
    }
    await Promise.all([...outdated].map((uri) => this.fetch(uri)));
  }

  /** Copies all that the guides of these folders and documents need. Each round gets one level deeper. */
  async complete(folders: readonly string[], documents: readonly string[]): Promise<void> {
    for (;;) {
      readAhead(this, folders, documents);
      if (this.fetches.size === 0) return;
      await Promise.all(this.fetches.values());
    }
  }

  takeChanges(): string[] {
    const changes = [...this.changes];
    this.changes.clear();
    return changes;
  }

  /** A URI with a query names a revision or a view of a file, such as the old side of a diff. */
  serves(uri: string): boolean {
    const scheme = /^([^:/]+):\/[^?#]*$/.exec(uri)?.[1];
    return scheme !== undefined && this.schemes.includes(scheme);
  }

  stat(uri: string): FileInfo | undefined {
    const { entry, stamp = 'not copied' } = this.copied.get(uri) ?? {};
    if (entry?.kind === 'missing') return undefined;
    if (entry?.kind === 'file') return { kind: 'file', size: entry.size, stamp };
    const kind = entry?.kind === 'folder' ? 'folder' : this.childAt(uri)?.kind;
    return kind && { kind, size: 0, stamp };
  }

  entryKind(uri: string): FolderEntry['kind'] | undefined {
    const kind = this.stat(uri)?.kind;
    return kind && this.isLink(uri) ? 'link' : kind;
  }

  list(folder: string): FolderEntry[] {
    const entry = this.entryAt(folder);
    if (entry?.kind === 'file') throw new FileError('not-a-folder', 'it is not a folder');
    if (entry?.kind !== 'folder') throw missing();
    // Where a link leads is unknown, so only this rule keeps one from leading in a circle.
    const isLinked = [...upwardsFrom(folder)].some((each) => this.isLink(each));
    return entry.children
      .filter(({ kind, isLink }) => !(isLinked && isLink && kind === 'folder'))
      .map(({ name, kind, isLink }) => ({ name, kind: isLink ? 'link' : kind }));
  }

  read(uri: string): Uint8Array {
    const entry = this.entryAt(uri);
    if (entry?.kind === 'folder') throw new FileError('other', 'it is a folder');
    if (entry?.kind !== 'file') throw missing();
    if (!entry.content) throw new FileError('other', 'it is too large');
    return entry.content;
  }

  realUri(uri: string): string {
    if (!this.stat(uri)) throw missing();
    return uri;
  }

  isWritable(uri: string): boolean {
    const entry = this.copied.get(uri)?.entry;
    return (entry?.kind === 'file' || entry?.kind === 'folder') && !entry.isReadOnly;
  }

  async write(
    uri: string,
    content: string | Uint8Array,
    { isNew = false }: WriteOptions = {},
  ): Promise<void> {
    const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
    throwIfRefused(await this.source.write(uri, bytes, isNew));
    await this.refresh([uri], [uri]);
  }

  async remove(uri: string): Promise<void> {
    throwIfRefused(await this.source.remove(uri));
    await this.refresh([uri]);
  }

  /** The owner of the copy learns of changes, and calls `refresh`. */
  async watch(): Promise<Watcher> {
    return { close: async () => undefined };
  }

  normalize(uri: string): string {
    return canonicalUri(/^[^:/]+:\/\/[^/]*$/.test(uri) ? `${uri}/` : uri);
  }

  forgetSpellings(): void {
    // Each file has only one spelling.
  }

  display(uri: string): string {
    return decodeURIComponent(uri.replace(/^[^:/]+:\/\/[^/]*/, ''));
  }

  private entryAt(uri: string): Entry | undefined {
    const entry = this.copied.get(uri)?.entry;
    if (entry?.kind === 'unreadable') throw new FileError('other', entry.cause);
    if (!entry) this.want(uri);
    return entry;
  }

  private childAt(uri: string): Child | undefined {
    const folder = parentOf(uri);
    if (!this.copied.has(folder)) this.want(folder);
    return this.copied.get(folder)?.children?.get(nameOf(uri));
  }

  private isLink(uri: string): boolean {
    return this.copied.get(parentOf(uri))?.children?.get(nameOf(uri))?.isLink ?? false;
  }

  private want(uri: string): void {
    if (!this.fetches.has(uri) && this.mayExist(uri)) void this.fetch(uri);
  }

  /** As far as the nearest folder that has been copied shows. */
  private mayExist(uri: string): boolean {
    for (const each of upwardsFrom(uri)) {
      const above = this.copied.get(parentOf(each));
      if (above) return above.children?.has(nameOf(each)) ?? above.entry.kind === 'unreadable';
    }
    return true;
  }

  private fetch(uri: string): Promise<void> {
    const fetch: Promise<void> = this.source
      .read(uri)
      .catch((error: Error): Entry => ({ kind: 'unreadable', cause: error.message }))
      .then((entry) => {
        // A later fetch has the newer answer.
        if (this.fetches.get(uri) !== fetch) return this.fetches.get(uri);
        this.fetches.delete(uri);
        this.keep(uri, entry);
        if (this.fetches.size === 0) this.onFetched();
      });
    this.fetches.set(uri, fetch);
    return fetch;
  }

  private keep(uri: string, entry: Entry): void {
    const before = this.copied.get(uri);
    if (deepEqual(before?.entry, entry)) return;
    const children =
      entry.kind === 'folder' ? new Map(entry.children.map((each) => [each.name, each])) : undefined;
    this.copied.set(uri, { entry, children, stamp: String(++this.stampCount) });
    if (!before?.children || !children) this.changes.add(uri);
    for (const name of before?.children
      ? new Set([...before.children.keys(), ...(children?.keys() ?? [])])
      : []) {
      if (deepEqual(before?.children?.get(name), children?.get(name))) continue;
      const child = joined(uri, name);
      this.changes.add(child);
      if (this.copied.get(child)?.entry.kind !== children?.get(name)?.kind) this.forget(child);
    }
  }

  private forget(uri: string): void {
    for (const name of this.copied.get(uri)?.children?.keys() ?? []) this.forget(joined(uri, name));
    this.copied.delete(uri);
  }
}
