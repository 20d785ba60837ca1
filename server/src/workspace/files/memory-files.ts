import {
  FileError,
  type FileInfo,
  type Files,
  type FolderEntry,
  type Watcher,
  type WatchListener,
  type WriteOptions,
} from './files';
import { canonicalUri, contains, nameOf, parentOf } from './uris';

const missing = (): FileError => new FileError('missing', 'it does not exist');

/** Files that exist only in memory. A folder exists while it holds a file, and there are no links. */
export class MemoryFiles implements Files {
  private readonly contents = new Map<string, { bytes: Uint8Array; stamp: string }>();
  /** The URIs in each folder. */
  private readonly children = new Map<string, Set<string>>();
  private readonly watches = new Set<{ uris: readonly string[]; listener: WatchListener }>();
  private writeCount = 0;

  /** Like `write`, but done when it returns. */
  put(uri: string, content: string | Uint8Array): void {
    if (this.children.has(uri)) throw new FileError('other', 'it is a folder');
    const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
    this.contents.set(uri, { bytes, stamp: String(++this.writeCount) });
    for (let child = uri; parentOf(child) !== child; child = parentOf(child))
      this.children.set(
        parentOf(child),
        (this.children.get(parentOf(child)) ?? new Set<string>()).add(child),
      );
    this.tell(uri);
  }

  /** Removes a file, or a folder with all that is in it. */
  delete(uri: string): void {
    for (const child of [...(this.children.get(uri) ?? [])]) this.delete(child);
    if (!this.contents.delete(uri)) return;
    for (let child = uri; parentOf(child) !== child; child = parentOf(child)) {
      const siblings = this.children.get(parentOf(child))!;
      siblings.delete(child);
      if (siblings.size > 0) break;
      this.children.delete(parentOf(child));
    }
    this.tell(uri);
  }

  serves(uri: string): boolean {
    return /^[^:/]+:\/\//.test(uri);
  }

  stat(uri: string): FileInfo | undefined {
    const file = this.contents.get(uri);
    if (file) return { kind: 'file', size: file.bytes.length, stamp: file.stamp };
    return this.children.has(uri) ? { kind: 'folder', size: 0, stamp: '' } : undefined;
  }

  entryKind(uri: string): FolderEntry['kind'] | undefined {
    return this.stat(uri)?.kind;
  }

  list(folder: string): FolderEntry[] {
    const children = this.children.get(folder);
    if (!children)
      throw this.contents.has(folder) ? new FileError('not-a-folder', 'it is not a folder') : missing();
    return [...children].sort().map((uri) => ({ name: nameOf(uri), kind: this.stat(uri)!.kind }));
  }

  read(uri: string): Uint8Array {
    const file = this.contents.get(uri);
    if (!file) throw missing();
    return file.bytes;
  }

  realUri(uri: string): string {
    if (!this.stat(uri)) throw missing();
    return uri;
  }

  isWritable(uri: string): boolean {
    return this.stat(uri) !== undefined;
  }

  async write(uri: string, content: string | Uint8Array, { isNew }: WriteOptions = {}): Promise<void> {
    if (isNew && this.stat(uri)) throw new FileError('exists', 'it exists already');
    this.put(uri, content);
  }

  async remove(uri: string): Promise<void> {
    this.delete(uri);
  }

  async watch(uris: readonly string[], listener: WatchListener): Promise<Watcher> {
    const watch = { uris, listener };
    this.watches.add(watch);
    listener.onReady();
    return { close: async () => void this.watches.delete(watch) };
  }

  normalize(uri: string): string {
    return canonicalUri(uri);
  }

  forgetSpellings(): void {
    // Each file has only one spelling.
  }

  display(uri: string): string {
    return decodeURIComponent(uri.replace(/^[^:/]+:\/\/[^/]*\//, ''));
  }

  private tell(uri: string): void {
    for (const { uris, listener } of this.watches)
      if (uris.some((top) => contains(top, uri)) && listener.concerns(uri, false)) listener.onChange(uri);
  }
}
