import { CodeActionKind, type ServerCapabilities, TextDocumentSyncKind } from 'vscode-languageserver';
import { LEGEND } from '../workspace/service';
import type { ClientTraits } from './client-traits';

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.fsh`;

/** The server's command behind a code action or a completion. Its argument is a `WorkspaceEdit`. */
export const APPLY_EDIT = 'fsh.applyEdit';

export const REFACTORING_KINDS = [
  CodeActionKind.RefactorExtract,
  CodeActionKind.RefactorInline,
  CodeActionKind.RefactorRewrite,
];

export const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  workspace: {
    workspaceFolders: { supported: true, changeNotifications: true },
    fileOperations: { willRename: { filters: [{ pattern: { glob: '**/input/**' } }] } },
  },
  diagnosticProvider: { identifier: 'fsh', interFileDependencies: true, workspaceDiagnostics: false },
  completionProvider: {
    triggerCharacters: ['.', '[', '(', '{', '^', '#', '$', '/', ' ', "'"],
    resolveProvider: true,
  },
  hoverProvider: true,
  signatureHelpProvider: { triggerCharacters: ['(', ','] },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, ...REFACTORING_KINDS, FIX_ALL] },
  codeLensProvider: {},
  definitionProvider: true,
  documentLinkProvider: {},
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  typeHierarchyProvider: true,
  foldingRangeProvider: true,
  selectionRangeProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true, range: true },
  inlayHintProvider: true,
  documentFormattingProvider: true,
  documentRangeFormattingProvider: true,
  documentOnTypeFormattingProvider: { firstTriggerCharacter: '\n' },
};

export function capabilitiesFor(traits: ClientTraits): ServerCapabilities {
  return {
    ...CAPABILITIES,
    ...(traits.pullsWithoutRefresh && { diagnosticProvider: undefined }),
    ...(!traits.codeActionLiterals && { codeActionProvider: true }),
    ...((traits.appliesEdits || !traits.codeActionLiterals) && {
      executeCommandProvider: { commands: [APPLY_EDIT] },
    }),
  };
}
