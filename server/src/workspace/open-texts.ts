import type { Files } from './files/files';

interface OpenText {
  readonly text: string;
  /** The file was there when it was last looked for. */
  hasFile: boolean;
  isCounted: boolean;
}

/**
 * The texts that an editor has open. One whose file has been deleted does not count until it is edited or the file
 * is back: VS Code keeps documents open that have no tab, so an open text does not prove that its file exists.
 */
export class OpenTexts {
  private readonly byUri = new Map<string, OpenText>();

  constructor(private readonly files: Files) {}

  /** Undefined where the document is closed, or does not count. */
  get(uri: string): string | undefined {
    const open = this.byUri.get(uri);
    return open?.isCounted ? open.text : undefined;
  }

  uris(): string[] {
    return [...this.byUri.keys()].filter((uri) => this.get(uri) !== undefined);
  }

  /** `mayBeNew` says that this editor opens a new file under its name before it is first saved. */
  open(uri: string, text: string, mayBeNew: boolean): void {
    const hasFile = this.files.stat(uri) !== undefined;
    this.byUri.set(uri, { text, hasFile, isCounted: hasFile || mayBeNew || !this.files.serves(uri) });
  }

  edit(uri: string, text: string): void {
    const hasFile = this.byUri.get(uri)?.hasFile ?? this.files.stat(uri) !== undefined;
    this.byUri.set(uri, { text, hasFile, isCounted: true });
  }

  close(uri: string): void {
    this.byUri.delete(uri);
  }

  /** Looks for the files again, and gives the documents that have begun or ceased to count. */
  followDisk(): string[] {
    const changed: string[] = [];
    for (const [uri, open] of this.byUri) {
      const hasFile = this.files.stat(uri) !== undefined;
      if (hasFile === open.hasFile) continue;
      if (open.isCounted !== hasFile) changed.push(uri);
      open.isCounted = open.hasFile = hasFile;
    }
    return changed;
  }
}
