// The preview's requests and answers. The client imports this file, so it holds only types.
import type { Position, TextDocumentIdentifier } from 'vscode-languageserver-types';

export interface PreviewParams {
  /** Any file of the guide. */
  readonly textDocument: TextDocumentIdentifier;
  readonly position: Position;
  /** Draw this page, wherever the cursor is: a file's name in the site, a canonical URL, or the `page` of an answer. */
  readonly page?: string;
  /** The page that stays where the cursor is in something that has none, such as a rule set. */
  readonly shown?: string;
  /** The ids of the elements whose children to draw, though no definition spells them out. */
  readonly unfolded?: readonly string[];
  /** `Key Elements`, `Differential` or `Snapshot`. Of a long structure, only this view is drawn. */
  readonly view?: string;
}

export interface Preview {
  /** A whole document, with no script. */
  readonly html: string;
  readonly page: string;
  readonly title: string;
  /** In a Markdown page, the id of the heading above the cursor. */
  readonly anchor?: string;
}

export interface PreviewSourceParams {
  readonly textDocument: TextDocumentIdentifier;
  readonly page: string;
  /** The `data-row` of a row. Without it, the answer is the source of the page. */
  readonly row?: string;
  /** The `data-line` of a finding. */
  readonly line?: number;
}
