// There are two providers, so that the FSH verdict never waits for validation. Each one's diagnostics for a file
// reach the editor by one route, so that none shows twice: pulled where the client pulls them, and else pushed.
import { deepEqual } from 'fast-equals';
import type { CancellationToken, Connection, Diagnostic } from 'vscode-languageserver';
import { type Guide, isResourceFile, type Service, withoutDisabled } from '../workspace/service';
import type { SessionContext } from './context';
import { HeldDiagnostics } from './held-diagnostics';
import { type CursorParams, Method, type PositionParams } from './protocol';
import { WatchedReleases } from './release-hints';
import { followLocalBuilds } from './watching';

/** VS Code opens documents that it shows in no tab, and never pulls for them. */
const FIRST_PULL_MS = 2000;

class Provider {
  /** The files to check in the background. */
  readonly stale = new Set<string>();
  /** What the editor shows from pushes. A file with none is left out. */
  readonly pushed = new Map<string, Diagnostic[]>();
  /** The open files that the client pulls for, with our last answer. */
  readonly pulled = new Map<string, Diagnostic[] | undefined>();

  constructor(
    readonly identifier: string,
    readonly advance: (guide: Guide, uri: string, deadline: number) => boolean,
    readonly diagnostics: (guide: Guide, uri: string) => Diagnostic[],
  ) {}
}

export class Diagnostics {
  private readonly fsh = new Provider(
    'fsh',
    (guide, uri, deadline) => guide.advance(uri, deadline),
    (guide, uri) => guide.acceptance.shown(uri, 'verdict'),
  );
  private readonly validation = new Provider(
    'validation',
    (guide, uri, deadline) =>
      (!this.session.settings.validate || guide.validate(uri, deadline)) &&
      this.releases.advance(guide, deadline),
    (guide, uri) => [
      ...(this.session.settings.validate ? guide.acceptance.shown(uri, 'findings') : []),
      ...this.releases.diagnostics(guide, uri),
    ],
  );
  private readonly providers = [this.fsh, this.validation];
  private readonly awaitingPush = new Set<string>();
  private readonly held: HeldDiagnostics;
  private readonly releases: WatchedReleases;
  private lastEdited?: string;
  private hasValidated = false;

  constructor(
    private readonly connection: Connection,
    private readonly session: SessionContext,
  ) {
    this.releases = new WatchedReleases(session, (uris) =>
      uris.forEach((uri) => this.validation.stale.add(uri)),
    );
    this.held = new HeldDiagnostics((uri) => this.showAgain(uri), session.traits.reportsCursor);
    connection.onNotification(Method.cursorMoved, (params: CursorParams) => this.cursorMoved(params));
    connection.onNotification(Method.tabClosed, ({ uri }: { uri: string }) =>
      session.change('closing a tab', () => this.pushInstead(session.documents.normalize(uri))),
    );
  }

  /** A pull that names no provider gets the diagnostics of both. */
  async pull(uri: string, identifier: string | undefined, token: CancellationToken): Promise<Diagnostic[]> {
    const { documents, workspace, traits } = this.session;
    const named = this.providers.filter((provider) => provider.identifier === identifier);
    const providers = named.length > 0 ? named : this.providers;
    const isOpen = documents.get(uri) !== undefined;
    if (isOpen && traits.pullsDiagnostics)
      for (const provider of providers) this.stopPushing(provider, uri, provider.pulled.get(uri) ?? []);
    await this.session.settingsKnown;
    followLocalBuilds(this.session);
    if (!isOpen && workspace.guideOf(uri)?.refreshFile(uri)) this.session.changed();
    if (providers.includes(this.validation)) await this.session.validate(uri, token);
    else await this.session.check(uri, token);
    if (providers.includes(this.validation)) await this.releases.settle(uri, token);
    const all = providers.flatMap((provider) => {
      const diagnostics = this.current(provider, uri);
      if (provider.pulled.has(uri)) provider.pulled.set(uri, diagnostics);
      return diagnostics;
    });
    return traits.reportsCursor ? this.held.shown(uri, all) : all;
  }

  opened(uri: string): void {
    const { pullsDiagnostics, registersForDiagnostics } = this.session.traits;
    if (!pullsDiagnostics || this.isAlwaysPushed(uri)) {
      // An editor may have dropped what was pushed while the file was closed.
      if (this.pushedFor(uri).length > 0) this.send(uri);
      this.edited(uri);
      return;
    }
    if (this.session.traits.reportsCursor) this.followKeys(uri);
    for (const provider of registersForDiagnostics ? this.providers : [this.fsh]) {
      this.stopPushing(provider, uri, undefined);
      const pushIfNeverPulled = (): void => {
        if (provider.pulled.get(uri) !== undefined || !provider.pulled.delete(uri)) return;
        provider.stale.add(uri);
        this.session.changed();
      };
      setTimeout(pushIfNeverPulled, FIRST_PULL_MS);
    }
  }

  edited(uri: string): void {
    this.lastEdited = uri;
    this.markStale([uri]);
    // Following the keys costs a pass over the text, and most clients that pull get complete answers.
    const isPulled = this.providers.every(({ pulled }) => pulled.has(uri));
    if (isPulled && !this.session.traits.reportsCursor) this.held.forget(uri);
    else this.followKeys(uri);
    if (this.fsh.pulled.has(uri) || this.awaitingPush.has(uri)) return;
    this.awaitingPush.add(uri);
    // One turn's wait lets edits that are already queued be checked together.
    this.session.host.clock.nextTurn(
      () => void this.session.guard('pushing diagnostics', () => this.pushSoon(uri)),
    );
  }

  closed(uri: string): void {
    this.pushInstead(uri);
    this.held.forget(uri);
  }

  markStale(uris: Iterable<string>): void {
    for (const uri of uris) {
      for (const { stale } of this.providers) stale.add(uri);
      this.releases.markMayBeStale();
    }
  }

  /** The background's step: checks and validates the stale files, the open ones first. */
  advance(deadline: number): boolean {
    this.takeStale();
    for (const [provider, uri] of this.queue()) {
      const guide = this.session.workspace.guideOf(uri);
      // Closed files and validation wait for the packages, since they would only be done again.
      const isValidation = provider === this.validation;
      if (isValidation ? guide?.indexing : guide?.setup.indexingDeclared && !this.session.documents.get(uri))
        continue;
      try {
        if (guide && !provider.advance(guide, uri, deadline)) return false;
        this.deliver(provider, uri);
      } catch (error) {
        this.session.faults.report(error, `checking ${uri}`);
      }
      provider.stale.delete(uri);
      this.hasValidated ||= provider === this.validation;
      if (performance.now() >= deadline) return false;
    }
    // Checking one file can make another stale.
    if (this.takeStale()) return false;
    if (this.hasValidated) this.session.refresher.request('codeLenses');
    if (this.hasValidated && this.session.traits.vsCode)
      void this.connection.sendNotification(Method.checked);
    this.hasValidated = false;
    return true;
  }

  private pushInstead(uri: string): void {
    for (const { pulled } of this.providers) pulled.delete(uri);
    this.markStale([uri]);
  }

  /** Clients are not asked to pull for these, whose language is another server's. */
  private isAlwaysPushed(uri: string): boolean {
    return isResourceFile(uri) || this.session.service.editing.links.mayBePageFile(uri);
  }

  private followKeys(uri: string): void {
    const document = this.session.documents.get(uri);
    if (!document || this.isAlwaysPushed(uri)) return;
    const pulled = this.providers.flatMap((provider) => provider.pulled.get(uri) ?? []);
    this.held.edited(uri, document, [...this.pushedFor(uri), ...pulled]);
  }

  private cursorMoved({ cursor }: CursorParams): void {
    const uri = cursor && this.session.documents.normalize(cursor.uri);
    const document = uri && this.session.documents.get(uri);
    if (!document) return this.held.cursorLeft();
    // The edit that came in between is followed by another report.
    if (cursor.version !== document.version || !this.held.cursorMoved(uri, document, cursor.selection))
      return;
    const gap: PositionParams = { textDocument: { uri: cursor.uri }, position: cursor.selection.end };
    void this.connection.sendNotification(Method.gapReached, gap);
  }

  private showAgain(uri: string): void {
    if (this.pushedFor(uri).length > 0) this.send(uri);
    if (this.session.traits.reportsCursor) this.session.refresher.request('diagnostics');
  }

  private takeStale(): boolean {
    const uris = this.session.workspace.takeStale();
    this.markStale(uris);
    const isOtherOpenFile = (uri: string): boolean =>
      uri !== this.lastEdited && !!this.session.documents.get(uri);
    if (uris.some(isOtherOpenFile)) this.session.refresher.request('semanticTokens', 'inlayHints');
    return uris.length > 0;
  }

  private *queue(): Generator<[Provider, string]> {
    for (const provider of this.providers)
      for (const uri of this.session.documents.uris()) if (provider.stale.has(uri)) yield [provider, uri];
    for (const provider of this.providers) for (const uri of provider.stale) yield [provider, uri];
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
    if (!this.fsh.pulled.has(uri)) this.push(this.fsh, uri, this.current(this.fsh, uri));
  }

  private deliver(provider: Provider, uri: string): void {
    const diagnostics = this.current(provider, uri);
    if (provider.pulled.has(uri)) {
      const answered = provider.pulled.get(uri);
      if (answered && !deepEqual(answered, diagnostics)) this.session.refresher.request('diagnostics');
    } else if (!deepEqual(provider.pushed.get(uri) ?? [], diagnostics)) {
      this.push(provider, uri, diagnostics);
    }
  }

  private stopPushing(provider: Provider, uri: string, lastAnswer: Diagnostic[] | undefined): void {
    provider.pulled.set(uri, lastAnswer);
    if (provider.pushed.has(uri)) this.push(provider, uri, []);
  }

  private push({ pushed }: Provider, uri: string, diagnostics: Diagnostic[]): void {
    if (diagnostics.length > 0) pushed.set(uri, diagnostics);
    else pushed.delete(uri);
    this.send(uri);
  }

  private pushedFor(uri: string): Diagnostic[] {
    return this.providers.flatMap(({ pushed }) => pushed.get(uri) ?? []);
  }

  private send(uri: string): void {
    const { documents } = this.session;
    void this.connection.sendDiagnostics({
      uri: documents.spell(uri),
      version: documents.get(uri)?.version,
      diagnostics: this.held.shown(uri, this.pushedFor(uri)),
    });
  }

  private current(provider: Provider, uri: string): Diagnostic[] {
    const guide = this.session.workspace.guideOf(uri);
    const all = guide && !guide.setup.awaitsDefinitions ? provider.diagnostics(guide, uri) : [];
    return withoutDisabled(all, this.session.settings.disabledWarnings).map((each) =>
      forEditor(this.session.service, each),
    );
  }
}

export function forEditor(service: Service, diagnostic: Diagnostic): Diagnostic {
  const href = service.explanationOf(String(diagnostic.code))?.uri;
  return { source: 'fsh', ...diagnostic, ...(href !== undefined && { codeDescription: { href } }) };
}
