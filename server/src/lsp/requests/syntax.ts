import type {
  DocumentOnTypeFormattingParams,
  DocumentRangeFormattingParams,
  DocumentSymbol,
  SelectionRangeParams,
  SymbolInformation,
  TextDocumentIdentifier,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { foldingRanges } from '../../features/folding';
import { formatEdits, onEnter } from '../../features/format';
import { outline } from '../../features/common/outline';
import { selectionRanges } from '../../features/selection';
import type { SyntaxTree } from '../../syntax/tree';
import type { Session } from '../session';
import type { Requests } from './requests';

/** The requests that need only a file's syntax. */
export function serveSyntax(requests: Requests, session: Session): void {
  function on<P extends { textDocument: TextDocumentIdentifier }>(
    name: string,
    answer: (tree: SyntaxTree, document: TextDocument, params: P) => unknown,
  ): void {
    requests.onFsh<P>(`textDocument/${name}`, 'syntax', ({ project, uri }, params) => {
      const file = project.file(uri);
      return file && answer(file.tree, file.document, params);
    });
  }

  on('formatting', (tree, document) => formatEdits(tree, document));
  on<DocumentRangeFormattingParams>('rangeFormatting', (tree, document, { range }) =>
    formatEdits(tree, document, range),
  );
  on<DocumentOnTypeFormattingParams>('onTypeFormatting', (tree, document, { position }) =>
    onEnter(tree, document, position),
  );
  on('foldingRange', (tree, document) => foldingRanges(tree, document));
  on<SelectionRangeParams>('selectionRange', (tree, document, { positions }) =>
    selectionRanges(tree, document, positions),
  );
  on('documentSymbol', (tree, document, { textDocument }) => {
    const symbols = outline(tree, document);
    return session.traits.nestedSymbols ? symbols : flatten(symbols, textDocument.uri);
  });
}

function flatten(
  symbols: readonly DocumentSymbol[],
  uri: string,
  containerName?: string,
): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flatten(children, uri, name),
  ]);
}
