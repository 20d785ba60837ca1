import type { TextDocumentContentChangeEvent, TextDocumentItem, WorkspaceEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { normalizeUri } from '../workspace/uris';

/** The documents that are open in the editor, by the workspace's spelling of their URIs. */
export class Documents {
  private readonly open = new Map<string, TextDocument>();

  get(uri: string): TextDocument | undefined {
    return this.open.get(uri);
  }

  uris(): Iterable<string> {
    return this.open.keys();
  }

  didOpen({ uri, languageId, version, text }: TextDocumentItem): void {
    this.open.set(normalizeUri(uri), TextDocument.create(uri, languageId, version, text));
  }

  didChange(uri: string, changes: TextDocumentContentChangeEvent[], version: number): string | undefined {
    const document = this.open.get(uri);
    return document && TextDocument.update(document, changes, version).getText();
  }

  didClose(uri: string): void {
    this.open.delete(uri);
  }

  /** The URI as the client wrote it, since some clients compare URIs as text. */
  spell(uri: string): string {
    return this.open.get(uri)?.uri ?? uri;
  }

  spellIn<T extends { uri: string }>(place: T): T {
    return { ...place, uri: this.spell(place.uri) };
  }

  spellInEdit({ changes = {} }: WorkspaceEdit): WorkspaceEdit {
    const entries = Object.entries(changes).map(([uri, edits]) => [this.spell(uri), edits]);
    return { changes: Object.fromEntries(entries) };
  }
}
