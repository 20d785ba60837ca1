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
import { isConfiguration } from '../../workspace/service';
import { APPLY_EDIT } from '../capabilities';
import type { Session } from '../session';
import { completeInConfiguration, hoverInConfiguration } from './configuration';
import type { Requests } from './requests';

/** The requests that come with each keystroke. */
export function serveEditing(requests: Requests, session: Session): void {
  const { editing } = session.service;
  requests.on<DocumentDiagnosticParams>(
    'textDocument/diagnostic',
    async ({ textDocument, identifier }, token) => ({
      kind: 'full',
      items: await session.diagnostics.pull(session.documents.normalize(textDocument.uri), identifier, token),
    }),
  );
  serveCompletion(requests, session);
  requests.on<AtPosition>('textDocument/hover', async ({ textDocument, position }, token) => {
    const uri = session.documents.normalize(textDocument.uri);
    const guide = session.workspace.guideOf(uri);
    const onLink = guide && editing.links.hover({ guide, uri }, position, session.traits.markdownInHover);
    if (onLink) return onLink;
    if (isConfiguration(uri)) return hoverInConfiguration(session, uri, position);
    await prepareCrossVersion(session, uri, position, false);
    return session.terminology.withLookUp(() =>
      requests.inFsh(uri, 'names', token, (file) =>
        editing.hover(file, position, { markdown: session.traits.markdownInHover }),
      ),
    );
  });
  requests.onFsh<AtPosition>('textDocument/signatureHelp', 'names', (file, { position }) =>
    editing.signatureHelp(file, position),
  );
  requests.onFsh<InlayHintParams>('textDocument/inlayHint', 'file', (file, { range }) =>
    editing.inlayHints(file, range, session.settings.inlayHints),
  );
  requests.onFsh<SemanticTokensParams>('textDocument/semanticTokens/full', 'file', (file) =>
    editing.semanticTokens(file),
  );
  requests.onFsh<SemanticTokensRangeParams>('textDocument/semanticTokens/range', 'file', (file, { range }) =>
    editing.semanticTokens(file, range),
  );
}

function serveCompletion(requests: Requests, session: Session): void {
  const { editing } = session.service;
  const { snippets, markdownInCompletion: markdown, insertReplaceEdits, vsCode } = session.traits;
  // A client resolves only the items of the latest list.
  let latestUri = '';
  requests.on<CompletionParams>('textDocument/completion', async (params, token) => {
    latestUri = session.documents.normalize(params.textDocument.uri);
    session.terminology.completedAt = { textDocument: params.textDocument, position: params.position };
    const owner = session.workspace.guideOf(latestUri);
    const targets = owner && editing.links.complete({ guide: owner, uri: latestUri }, params.position);
    if (targets) return targets;
    if (isConfiguration(latestUri)) return completeInConfiguration(session, latestUri, params.position);
    const asked = latestUri;
    await prepareCrossVersion(session, asked, params.position, true);
    return requests.inFsh(asked, 'names', token, ({ guide, uri }): CompletionList => {
      const trigger = params.context?.triggerCharacter;
      const list = editing.withCrossVersionPackages(
        guide,
        () => editing.complete({ guide, uri }, params.position, { snippets, markdown, vsCode, trigger }),
        session.traits.appliesEdits ? APPLY_EDIT : undefined,
      );
      const items = insertReplaceEdits ? list.items : list.items.map(withPlainEdit);
      return {
        ...list,
        items,
        isIncomplete: list.isIncomplete || guide.setup.indexingDeclared !== undefined,
      };
    });
  });
  requests.on<CompletionItem>('completionItem/resolve', (item) => {
    const guide = session.workspace.guideOf(latestUri);
    return guide?.project.file(latestUri) ? editing.describeCompletion(guide, item, { markdown }) : item;
  });
}

export async function prepareCrossVersion(
  session: Session,
  uri: string,
  position: AtPosition['position'],
  isTyping: boolean,
): Promise<void> {
  const guide = session.workspace.guideOf(uri);
  if (!guide) return;
  const { library } = guide.setup;
  await session.service.editing.prepareCrossVersion(guide, uri, position, isTyping);
  // The background work then starts the download, and checks again with the new library.
  if (guide.setup.library !== library) session.changed();
}

function withPlainEdit(item: CompletionItem): CompletionItem {
  const edit = item.textEdit;
  return edit && 'insert' in edit
    ? { ...item, textEdit: { range: edit.insert, newText: edit.newText } }
    : item;
}
