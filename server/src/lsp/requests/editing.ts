import type {
  CompletionItem,
  CompletionList,
  CompletionParams,
  DocumentDiagnosticParams,
  InlayHintParams,
  SemanticTokensParams,
  SemanticTokensRangeParams,
  TextDocumentPositionParams as AtPosition,
} from 'vscode-languageserver';
import { complete, describeCompletion } from '../../features/completion';
import { hover } from '../../features/hover';
import { inlayHints } from '../../features/inlay-hints';
import { semanticTokens } from '../../features/semantic-tokens';
import { signatureHelp } from '../../features/signature-help';
import { isConfiguration } from '../../workspace/layout';
import type { Session } from '../session';
import { completeInConfiguration, hoverInConfiguration } from './configuration';
import type { Requests } from './requests';

/** The requests that come with each keystroke. */
export function serveEditing(requests: Requests, session: Session): void {
  requests.on<DocumentDiagnosticParams>(
    'textDocument/diagnostic',
    async ({ textDocument, identifier }, token) => ({
      kind: 'full',
      items: await session.diagnostics.pull(session.documents.normalize(textDocument.uri), identifier, token),
    }),
  );
  serveCompletion(requests, session);
  requests.on<AtPosition>('textDocument/hover', ({ textDocument, position }, token) => {
    const uri = session.documents.normalize(textDocument.uri);
    if (isConfiguration(uri)) return hoverInConfiguration(session, uri, position);
    return session.terminology.withLookUp(() =>
      requests.inFsh(uri, 'names', token, ({ project }) =>
        hover(project, uri, position, { markdown: session.traits.markdownInHover }),
      ),
    );
  });
  requests.onFsh<AtPosition>('textDocument/signatureHelp', 'names', ({ project, uri }, { position }) =>
    signatureHelp(project, uri, position),
  );
  requests.onFsh<InlayHintParams>('textDocument/inlayHint', 'file', ({ project, uri }, { range }) =>
    inlayHints(project, uri, range, session.settings.inlayHints),
  );
  requests.onFsh<SemanticTokensParams>('textDocument/semanticTokens/full', 'file', ({ project, uri }) =>
    semanticTokens(project, uri),
  );
  requests.onFsh<SemanticTokensRangeParams>(
    'textDocument/semanticTokens/range',
    'file',
    ({ project, uri }, { range }) => semanticTokens(project, uri, range),
  );
}

function serveCompletion(requests: Requests, session: Session): void {
  const { snippets, markdownInCompletion: markdown, insertReplaceEdits, vsCode } = session.traits;
  // A client resolves only the items of the latest list.
  let latestUri = '';
  requests.on<CompletionParams>('textDocument/completion', async (params, token) => {
    latestUri = session.documents.normalize(params.textDocument.uri);
    session.terminology.completedAt = { textDocument: params.textDocument, position: params.position };
    if (isConfiguration(latestUri)) return completeInConfiguration(session, latestUri, params.position);
    return requests.inFsh(latestUri, 'names', token, ({ guide, project, uri }): CompletionList => {
      const trigger = params.context?.triggerCharacter;
      const list = complete(project, uri, params.position, { snippets, markdown, vsCode, trigger });
      const items = insertReplaceEdits ? list.items : list.items.map(withPlainEdit);
      return { ...list, items, isIncomplete: list.isIncomplete || guide.indexing !== undefined };
    });
  });
  requests.on<CompletionItem>('completionItem/resolve', (item) => {
    const project = session.workspace.guideOf(latestUri)?.project;
    return project?.file(latestUri) ? describeCompletion(project, item, { markdown }) : item;
  });
}

function withPlainEdit(item: CompletionItem): CompletionItem {
  const edit = item.textEdit;
  return edit && 'insert' in edit
    ? { ...item, textEdit: { range: edit.insert, newText: edit.newText } }
    : item;
}
