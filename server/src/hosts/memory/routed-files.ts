import type {
  FileInfo,
  Files,
  FolderEntry,
  Watcher,
  WatchListener,
  WriteOptions,
} from '../../workspace/files/files';

/** Two sets of files as one. The second gets each URI that the first does not serve. */
export class RoutedFiles implements Files {
  constructor(
    private readonly first: Files,
    private readonly second: Files,
  ) {}

  serves(uri: string): boolean {
    return this.holderOf(uri).serves(uri);
  }

  stat(uri: string): FileInfo | undefined {
    return this.holderOf(uri).stat(uri);
  }

  entryKind(uri: string): FolderEntry['kind'] | undefined {
    return this.holderOf(uri).entryKind(uri);
  }

  list(folder: string): FolderEntry[] {
    return this.holderOf(folder).list(folder);
  }

  read(uri: string): Uint8Array {
    return this.holderOf(uri).read(uri);
  }

  realUri(uri: string): string {
    return this.holderOf(uri).realUri(uri);
  }

  isWritable(uri: string): boolean {
    return this.holderOf(uri).isWritable(uri);
  }

  write(uri: string, content: string | Uint8Array, options?: WriteOptions): Promise<void> {
    return this.holderOf(uri).write(uri, content, options);
  }

  remove(uri: string): Promise<void> {
    return this.holderOf(uri).remove(uri);
  }

  async watch(uris: readonly string[], listener: WatchListener): Promise<Watcher> {
    const watchers = await Promise.all(
      [this.first, this.second].flatMap((files) => {
        const own = uris.filter((uri) => this.holderOf(uri) === files);
        return own.length > 0 ? [files.watch(own, listener)] : [];
      }),
    );
    return { close: async () => void (await Promise.all(watchers.map((watcher) => watcher.close()))) };
  }

  normalize(uri: string): string {
    return this.holderOf(uri).normalize(uri);
  }

  forgetSpellings(): void {
    this.first.forgetSpellings();
    this.second.forgetSpellings();
  }

  display(uri: string): string {
    return this.holderOf(uri).display(uri);
  }

  private holderOf(uri: string): Files {
    return this.first.serves(uri) ? this.first : this.second;
  }
}
