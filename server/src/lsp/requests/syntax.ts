import type {
  DocumentOnTypeFormattingParams,
  DocumentRangeFormattingParams,
  DocumentSymbol,
  SelectionRangeParams,
  SymbolInformation,
  TextDocumentIdentifier,
} from 'vscode-languageserver';
import type { GuideFile } from '../../workspace/service';
import type { Session } from '../session';
import type { Requests } from './requests';

/** The requests that need only a file's syntax. */
export function serveSyntax(requests: Requests, session: Session): void {
  const { editing } = session.service;
  function on<P extends { textDocument: TextDocumentIdentifier }>(
    name: string,
    answer: (file: GuideFile, params: P) => unknown,
  ): void {
    requests.onFsh<P>(`textDocument/${name}`, 'syntax', answer);
  }

  on('formatting', (file) => editing.format(file));
  on<DocumentRangeFormattingParams>('rangeFormatting', (file, { range }) => editing.format(file, range));
  on<DocumentOnTypeFormattingParams>('onTypeFormatting', (file, { position }) =>
    editing.formatOnEnter(file, position),
  );
  on('foldingRange', (file) => editing.foldingRanges(file));
  on<SelectionRangeParams>('selectionRange', (file, { positions }) =>
    editing.selectionRanges(file, positions),
  );
  on('documentSymbol', (file, { textDocument }) => {
    const symbols = editing.outline(file);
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
