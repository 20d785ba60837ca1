import {
  FileError,
  type FileInfo,
  type Files,
  type FolderEntry,
  type Watcher,
  type WatchListener,
  type WriteOptions,
} from '../../workspace/files/files';
import { joined } from '../../workspace/files/uris';
import { MemoryFiles } from './files';

/** Another host's files, with texts in memory that replace or hide some of them. */
export class OverlayFiles implements Files {
  private readonly changed = new MemoryFiles();
  private readonly hidden = new Set<string>();

  constructor(private readonly base: Files) {}

  /** No content hides the file. The base is never changed. */
  set(uri: string, content: string | Uint8Array | undefined): void {
    if (content === undefined) {
      this.changed.delete(uri);
      this.hidden.add(uri);
    } else {
      this.changed.put(uri, content);
      this.hidden.delete(uri);
    }
  }

  serves(uri: string): boolean {
    return this.changed.serves(uri);
  }

  stat(uri: string): FileInfo | undefined {
    return this.holderOf(uri).stat(uri);
  }

  entryKind(uri: string): FolderEntry['kind'] | undefined {
    return this.holderOf(uri).entryKind(uri);
  }

  list(folder: string): FolderEntry[] {
    const added = this.changed.stat(folder) ? this.changed.list(folder) : [];
    if (added.length > 0 && !this.base.stat(folder)) return added;
    const isKept = ({ name }: FolderEntry): boolean =>
      !this.hidden.has(joined(folder, name)) && !this.changed.stat(joined(folder, name));
    return [...this.base.list(folder).filter(isKept), ...added];
  }

  read(uri: string): Uint8Array {
    return this.holderOf(uri).read(uri);
  }

  realUri(uri: string): string {
    return this.holderOf(uri).realUri(uri);
  }

  isWritable(uri: string): boolean {
    return this.base.isWritable(uri);
  }

  async write(uri: string, content: string | Uint8Array, options?: WriteOptions): Promise<void> {
    if (!this.base.serves(uri)) throw new FileError('other', 'it is not on a disk');
    await this.base.write(uri, content, options);
  }

  remove(uri: string): Promise<void> {
    return this.base.remove(uri);
  }

  watch(uris: readonly string[], listener: WatchListener): Promise<Watcher> {
    return this.base.watch(uris, listener);
  }

  normalize(uri: string): string {
    return this.base.normalize(uri);
  }

  forgetSpellings(): void {
    this.base.forgetSpellings();
  }

  display(uri: string): string {
    return (this.base.serves(uri) ? this.base : this.changed).display(uri);
  }

  private holderOf(uri: string): Files {
    const kind = this.changed.stat(uri)?.kind;
    const isOwn = this.hidden.has(uri) || kind === 'file' || (kind === 'folder' && !this.base.stat(uri));
    return isOwn ? this.changed : this.base;
  }
}
