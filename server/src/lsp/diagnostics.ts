// Each file's diagnostics reach the editor by one route, so that none shows twice: a client that pulls
// gets those of its open files that way, and all others are pushed.
import { isDeepStrictEqual } from 'node:util';
import type { CancellationToken, Connection, Diagnostic } from 'vscode-languageserver';
import { DIAGNOSTICS_PAGE } from '../workspace/product';
import { withoutDisabled } from '../workspace/warnings';
import type { SessionContext } from './context';

/** VS Code opens documents that it shows in no tab, and never pulls for them. */
const FIRST_PULL_MS = 2000;

export class Diagnostics {
  /** The files to check in the background. */
  private readonly stale = new Set<string>();
  /** What the editor shows from pushes. A file with none is left out. */
  private readonly pushed = new Map<string, Diagnostic[]>();
  /** The open files that the client pulls for, with our last answer. */
  private readonly pulled = new Map<string, Diagnostic[] | undefined>();
  private readonly awaitingPush = new Set<string>();
  private lastEdited?: string;

  constructor(
    private readonly connection: Connection,
    private readonly session: SessionContext,
  ) {}

  async pull(uri: string, token: CancellationToken): Promise<Diagnostic[]> {
    const { documents, workspace, traits } = this.session;
    const isOpen = documents.get(uri) !== undefined;
    if (isOpen && traits.pullsDiagnostics) this.stopPushing(uri, this.pulled.get(uri) ?? []);
    await this.session.settingsKnown;
    if (!isOpen && workspace.guideOf(uri)?.refreshFile(uri)) this.session.changed();
    await this.session.check(uri, token);
    const diagnostics = this.current(uri);
    if (this.pulled.has(uri)) this.pulled.set(uri, diagnostics);
    return diagnostics;
  }

  opened(uri: string): void {
    if (!this.session.traits.pullsDiagnostics) {
      // An editor may have dropped what was pushed while the file was closed.
      if (this.pushed.has(uri)) this.pushed.set(uri, []);
      this.edited(uri);
      return;
    }
    this.stopPushing(uri, undefined);
    const pushIfNeverPulled = (): void => {
      if (this.pulled.get(uri) !== undefined || !this.pulled.delete(uri)) return;
      this.markStale([uri]);
      this.session.changed();
    };
    setTimeout(pushIfNeverPulled, FIRST_PULL_MS).unref();
  }

  edited(uri: string): void {
    this.lastEdited = uri;
    this.stale.add(uri);
    if (this.pulled.has(uri) || this.awaitingPush.has(uri)) return;
    this.awaitingPush.add(uri);
    // One turn's wait lets edits that are already queued be checked together.
    setImmediate(() => void this.session.guard('pushing diagnostics', () => this.pushSoon(uri)));
  }

  closed(uri: string): void {
    this.pulled.delete(uri);
    this.stale.add(uri);
  }

  markStale(uris: Iterable<string>): void {
    for (const uri of uris) this.stale.add(uri);
  }

  /** The background's step: checks the stale files, the open ones first. */
  advance(deadline: number): boolean {
    this.takeStale();
    for (const uri of this.queue()) {
      const guide = this.session.workspace.guideOf(uri);
      // Closed files wait for the packages, since they would only be checked again.
      if (guide?.indexing && !this.session.documents.get(uri)) continue;
      try {
        if (guide && !guide.advance(uri, deadline)) return false;
        this.deliver(uri);
      } catch (error) {
        this.session.faults.report(error, `checking ${uri}`);
      }
      this.stale.delete(uri);
      if (performance.now() >= deadline) return false;
    }
    // Checking one file can make another stale.
    return !this.takeStale();
  }

  private takeStale(): boolean {
    const uris = this.session.workspace.takeStale();
    this.markStale(uris);
    const isOtherOpenFile = (uri: string): boolean =>
      uri !== this.lastEdited && !!this.session.documents.get(uri);
    if (uris.some(isOtherOpenFile)) this.session.refresher.request('semanticTokens', 'inlayHints');
    return uris.length > 0;
  }

  private *queue(): Generator<string> {
    for (const uri of this.session.documents.uris()) if (this.stale.has(uri)) yield uri;
    yield* this.stale;
  }

  private async pushSoon(uri: string): Promise<void> {
    const { workspace, scheduler } = this.session;
    try {
      await this.session.settingsKnown;
      await scheduler.run((deadline) => workspace.guideOf(uri)?.advance(uri, deadline) ?? true, {
        urgent: true,
      });
    } finally {
      this.awaitingPush.delete(uri);
    }
    // A client may wait for an answer to each edit, even one that changes nothing.
    if (!this.pulled.has(uri)) this.push(uri, this.current(uri));
  }

  private deliver(uri: string): void {
    const diagnostics = this.current(uri);
    if (this.pulled.has(uri)) {
      const answered = this.pulled.get(uri);
      if (answered && !isDeepStrictEqual(answered, diagnostics))
        this.session.refresher.request('diagnostics');
    } else if (!isDeepStrictEqual(this.pushed.get(uri) ?? [], diagnostics)) {
      this.push(uri, diagnostics);
    }
  }

  private stopPushing(uri: string, lastAnswer: Diagnostic[] | undefined): void {
    this.pulled.set(uri, lastAnswer);
    if (this.pushed.has(uri)) this.push(uri, []);
  }

  private push(uri: string, diagnostics: Diagnostic[]): void {
    if (diagnostics.length > 0) this.pushed.set(uri, diagnostics);
    else this.pushed.delete(uri);
    const document = this.session.documents.get(uri);
    void this.connection.sendDiagnostics({
      uri: document?.uri ?? uri,
      version: document?.version,
      diagnostics,
    });
  }

  private current(uri: string): Diagnostic[] {
    const all = this.session.workspace.guideOf(uri)?.diagnostics(uri) ?? [];
    return withoutDisabled(all, this.session.settings.disabledWarnings).map(forEditor);
  }
}

export function forEditor(diagnostic: Diagnostic): Diagnostic {
  return {
    source: 'fsh',
    ...diagnostic,
    codeDescription: { href: `${DIAGNOSTICS_PAGE}#${diagnostic.code}` },
  };
}
