import type { TextDocumentContentChangeEvent, TextDocumentItem, WorkspaceEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Files } from '../workspace/files/files';
import { canonicalUri } from '../workspace/files/uris';

/** The documents that are open in the editor, by the workspace's spelling of their URIs. */
export class Documents {
  /** A file may be open under two spellings. The one that was edited last comes last, and counts. */
  private open = new Map<string, TextDocument[]>();
  /** The client's spellings of its folders, where they are not the disk's. */
  private readonly folders = new Map<string, string>();

  constructor(private readonly files: Files) {}

  /** The workspace's spelling of a client's URI. */
  normalize(clientUri: string): string {
    return this.files.normalize(clientUri);
  }

  get(uri: string): TextDocument | undefined {
    return this.open.get(uri)?.at(-1);
  }

  uris(): Iterable<string> {
    return this.open.keys();
  }

  didOpen({ uri, languageId, version, text }: TextDocumentItem): void {
    this.add(TextDocument.create(uri, languageId, version, text));
  }

  didChange(
    clientUri: string,
    changes: TextDocumentContentChangeEvent[],
    version: number,
  ): string | undefined {
    const document = this.find(clientUri);
    if (document) this.add(TextDocument.update(document, changes, version));
    return document?.getText();
  }

  didClose(clientUri: string): void {
    const [uri, document] = [this.normalize(clientUri), this.find(clientUri)];
    const others = this.open.get(uri)?.filter((each) => each !== document) ?? [];
    if (others.length > 0) this.open.set(uri, others);
    else this.open.delete(uri);
  }

  /** After a file's name has changed its spelling on disk: gives the keys that went, and those that came. */
  respell(): string[] {
    const before = this.open;
    this.open = new Map();
    for (const document of [...before.values()].flat()) this.add(document);
    const uris = new Set([...before.keys(), ...this.open.keys()]);
    return [...uris].filter((uri) => before.get(uri)?.at(-1) !== this.get(uri));
  }

  noteFolder(clientUri: string): void {
    const uri = this.normalize(clientUri);
    if (uri !== canonicalUri(clientUri)) this.folders.set(uri, clientUri.replace(/\/$/, ''));
  }

  /** The URI as the client wrote it, since some clients compare URIs as text. */
  spell(uri: string): string {
    const document = this.get(uri);
    if (document) return document.uri;
    for (const [folder, spelling] of this.folders)
      if (`${uri}/`.startsWith(`${folder}/`)) return spelling + uri.slice(folder.length);
    return uri;
  }

  spellIn<T extends { uri: string }>(place: T): T {
    return { ...place, uri: this.spell(place.uri) };
  }

  spellInEdit({ changes = {} }: WorkspaceEdit): WorkspaceEdit {
    const entries = Object.entries(changes).map(([uri, edits]) => [this.spell(uri), edits]);
    return { changes: Object.fromEntries(entries) };
  }

  private find(clientUri: string): TextDocument | undefined {
    const documents = this.open.get(this.normalize(clientUri));
    return documents?.find(({ uri }) => uri === clientUri) ?? documents?.at(-1);
  }

  private add(document: TextDocument): void {
    const key = this.normalize(document.uri);
    const others = this.open.get(key)?.filter(({ uri }) => uri !== document.uri) ?? [];
    this.open.set(key, [...others, document]);
  }
}
