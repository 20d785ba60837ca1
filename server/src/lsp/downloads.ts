import type { Connection } from 'vscode-languageserver';
import { type Guide, labelOf, type Service } from '../workspace/service';
import type { SessionContext } from './context';

const TITLE = 'Downloading FHIR packages';

/** Downloads for one guide at a time, with progress that the user can cancel. */
export class Downloads {
  private running?: { guide: Guide; controller: AbortController; done: Promise<unknown> };

  constructor(
    private readonly connection: Connection,
    private readonly session: SessionContext,
    private readonly onStart: () => void,
  ) {}

  private get downloader(): Service['downloader'] {
    return this.session.service.downloader;
  }

  get isAllowed(): boolean {
    return !this.session.isAwaitingSettings && this.obstacle() === undefined;
  }

  activityOf(guide: Guide): string | undefined {
    return this.running?.guide === guide ? 'Downloading packages' : undefined;
  }

  cancel(): void {
    this.running?.controller.abort();
  }

  startWanted(): void {
    if (this.running || !this.isAllowed) return;
    // A name in an unsaved configuration may be only half typed.
    const guide = this.session.workspace
      .guides()
      .find(({ setup }) => setup.file?.isSaved && this.downloader.untried(setup).length > 0);
    if (guide) void this.start(guide);
  }

  /** Tries again what has failed, and gives the outcome in words for the user. */
  async onCommand(uri: string | undefined): Promise<string> {
    const { workspace } = this.session;
    await this.session.settingsKnown;
    const chosen = uri ? workspace.guideOf(this.session.documents.normalize(uri)) : undefined;
    const guides = chosen ? [chosen] : workspace.guides();
    this.session.change('looking for packages', () =>
      guides.forEach(({ setup }) => setup.lookForMissingPackages()),
    );
    for (const guide of guides) {
      while (this.running) await this.running.done;
      this.downloader.forget(guide.setup);
      const hasWork = this.downloader.untried(guide.setup).length > 0;
      if (hasWork && this.isAllowed && (await this.start(guide)).aborted)
        return 'The download was cancelled.';
      await guide.indexing;
    }
    const lacking = guides
      .flatMap(({ setup }) => setup.packages)
      .filter(({ state }) => state === 'missing' || state === 'damaged');
    if (lacking.length === 0) return 'All dependencies are loaded.';
    const cause = this.obstacle() ?? 'The warnings in sushi-config.yaml say why.';
    return `Not loaded: ${[...new Set(lacking.map(labelOf))].join(', ')}. ${cause}`;
  }

  private obstacle(): string | undefined {
    if (this.session.host.isOffline) return 'FSH_OFFLINE is set, so nothing is downloaded.';
    if (!this.session.isTrusted) return 'Nothing is downloaded in an untrusted workspace.';
    if (!this.session.settings.downloadPackages)
      return 'The setting fshLanguageServer.downloadPackages is off.';
    return undefined;
  }

  private async start(guide: Guide): Promise<AbortSignal> {
    const { session } = this;
    const controller = new AbortController();
    const done = session
      .guard('downloading packages', () => this.download(guide, controller))
      .finally(() => {
        this.running = undefined;
        // Other guides may have waited for the same packages.
        const others = session.workspace.guides().filter((other) => other !== guide);
        session.change('loading packages', () =>
          others.forEach(({ setup }) => setup.lookForMissingPackages()),
        );
      });
    this.running = { guide, controller, done };
    this.onStart();
    await done;
    return controller.signal;
  }

  private async download({ setup }: Guide, controller: AbortController): Promise<void> {
    // A client that declines to show progress still gets its packages.
    const progress = await this.connection.window.createWorkDoneProgress().catch(() => undefined);
    progress?.token.onCancellationRequested(() => controller.abort());
    progress?.begin(TITLE, undefined, undefined, true);
    try {
      const failures = await this.downloader.fetch(setup, {
        signal: controller.signal,
        onProgress: ({ message }) => progress?.report(message),
      });
      for (const failure of failures) this.connection.console.warn(`${labelOf(failure)}: ${failure.message}`);
    } finally {
      progress?.done();
    }
  }
}
