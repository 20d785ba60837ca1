import {
  CodeLensRefreshRequest,
  type Connection,
  DiagnosticRefreshRequest,
  InlayHintRefreshRequest,
  SemanticTokensRefreshRequest,
} from 'vscode-languageserver';
import type { ClientTraits } from './client-traits';

const METHODS = {
  codeLenses: CodeLensRefreshRequest.method,
  diagnostics: DiagnosticRefreshRequest.method,
  semanticTokens: SemanticTokensRefreshRequest.method,
  inlayHints: InlayHintRefreshRequest.method,
};
const GATHER_MS = 20;

export type Refreshable = keyof typeof METHODS;

/** Tells the client to ask again for what it shows. Wishes that come close together make one request. */
export class Refresher {
  private readonly pending = new Set<Refreshable>();

  constructor(
    private readonly connection: Connection,
    private readonly traits: ClientTraits,
  ) {}

  request(...kinds: Refreshable[]): void {
    for (const kind of kinds) {
      if (!this.traits.refreshes[kind] || this.pending.has(kind)) continue;
      this.pending.add(kind);
      setTimeout(() => {
        this.pending.delete(kind);
        // A client that declines has nothing to refresh.
        this.connection.sendRequest(METHODS[kind]).catch(() => undefined);
      }, GATHER_MS);
    }
  }
}
