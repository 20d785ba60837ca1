import type { InitializeParams, MarkupKind } from 'vscode-languageserver';
import type { InitializationOptions } from './protocol';

/** What the client can do, of all that changes our answers. */
export interface ClientTraits {
  /** It pulls, and can be told to pull again. Without that it would keep errors that an edit elsewhere fixed. */
  readonly pullsDiagnostics: boolean;
  /** It would pull if the server offered that, and so show each pushed diagnostic twice. */
  readonly pullsWithoutRefresh: boolean;
  readonly refreshes: Record<'codeLenses' | 'diagnostics' | 'semanticTokens' | 'inlayHints', boolean>;
  readonly registersForDiagnostics: boolean;
  readonly watchesFiles: boolean;
  readonly givesSettings: boolean;
  readonly registersForSettings: boolean;
  readonly hasWorkspaceFolders: boolean;
  readonly snippets: boolean;
  readonly insertReplaceEdits: boolean;
  readonly markdownInHover: boolean;
  readonly markdownInCompletion: boolean;
  readonly nestedSymbols: boolean;
  readonly codeActionLiterals: boolean;
  readonly appliesEdits: boolean;
  readonly renamesFiles: boolean;
  readonly reportsCursor: boolean;
  readonly definitionScheme: boolean;
  readonly vsCode: boolean;
}

const prefersMarkdown = (formats: MarkupKind[] | undefined): boolean => formats?.[0] === 'markdown';

export function optionsOf(params: InitializeParams): InitializationOptions {
  return (params.initializationOptions as InitializationOptions | null | undefined) ?? {};
}

export function traitsOf(params: InitializeParams): ClientTraits {
  const { workspace, textDocument } = params.capabilities ?? {};
  const item = textDocument?.completion?.completionItem;
  return {
    pullsDiagnostics: !!textDocument?.diagnostic && !!workspace?.diagnostics?.refreshSupport,
    pullsWithoutRefresh: !!textDocument?.diagnostic && !workspace?.diagnostics?.refreshSupport,
    refreshes: {
      codeLenses: !!workspace?.codeLens?.refreshSupport,
      diagnostics: !!workspace?.diagnostics?.refreshSupport,
      semanticTokens: !!workspace?.semanticTokens?.refreshSupport,
      inlayHints: !!workspace?.inlayHint?.refreshSupport,
    },
    registersForDiagnostics: !!textDocument?.diagnostic?.dynamicRegistration,
    watchesFiles: !!workspace?.didChangeWatchedFiles?.dynamicRegistration,
    givesSettings: !!workspace?.configuration,
    registersForSettings: !!workspace?.didChangeConfiguration?.dynamicRegistration,
    hasWorkspaceFolders: !!workspace?.workspaceFolders,
    snippets: !!item?.snippetSupport,
    insertReplaceEdits: !!item?.insertReplaceSupport,
    markdownInHover: prefersMarkdown(textDocument?.hover?.contentFormat),
    markdownInCompletion: prefersMarkdown(item?.documentationFormat),
    nestedSymbols: !!textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport,
    codeActionLiterals: !!textDocument?.codeAction?.codeActionLiteralSupport,
    appliesEdits: !!workspace?.applyEdit,
    renamesFiles: !!workspace?.workspaceEdit?.resourceOperations?.includes('rename'),
    reportsCursor: !!optionsOf(params).reportsCursor,
    definitionScheme: !!optionsOf(params).definitionScheme,
    vsCode: !!optionsOf(params).vsCode,
  };
}
