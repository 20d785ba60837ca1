// The hints of the setting `compareWith`: each guide stays compared with the release that it names.
import { deepEqual } from 'fast-equals';
import type { CancellationToken, Diagnostic } from 'vscode-languageserver';
import { type Guide, UserError } from '../workspace/service';
import type { ReleaseHints } from '../workspace/compare/hints';
import type { SessionContext } from './context';

interface Watched {
  /** All that decides which release is opened, and whether it can be. */
  readonly key: string;
  opened?: Promise<unknown>;
  hints?: ReleaseHints;
  shown: ReadonlyMap<string, Diagnostic[]>;
  isCurrent: boolean;
}

export function mayDownload({ isTrusted, settings, host }: SessionContext): boolean {
  return isTrusted && settings.downloadPackages && !host.isOffline;
}

export class WatchedReleases {
  private readonly byGuide = new Map<Guide, Watched>();

  /** `onChange` gets the files whose hints are no longer those that were last given. */
  constructor(
    private readonly session: SessionContext,
    private readonly onChange: (uris: readonly string[]) => void,
  ) {}

  /** Something in some guide has changed. */
  markMayBeStale(): void {
    for (const watched of this.byGuide.values()) watched.isCurrent = false;
  }

  /** Compares until the deadline, and says whether it is done. */
  advance(guide: Guide, deadline: number): boolean {
    const watched = this.watch(guide);
    return !watched?.hints || watched.isCurrent || watched.hints.advance(deadline);
  }

  /** Resolves when the hints of this file can be given at once. */
  async settle(uri: string, token: CancellationToken): Promise<void> {
    const guide = this.session.workspace.guideOf(uri);
    const watched = guide && this.watch(guide);
    if (!watched) return;
    await watched.opened;
    watched.isCurrent = false;
    await this.session.scheduler.runWhenIdle((deadline) => this.advance(guide, deadline), {
      urgent: false,
      token,
    });
  }

  diagnostics(guide: Guide, uri: string): Diagnostic[] {
    const watched = this.watch(guide);
    if (watched?.hints && !watched.isCurrent) {
      // The setting is one for all guides, and a package is a release of only one of them.
      const applies =
        watched.hints.isOfGuide || this.session.workspace.guides().filter(({ root }) => root).length === 1;
      watched.isCurrent = true;
      this.show(watched, applies ? watched.hints.diagnostics() : new Map());
    }
    return watched?.shown.get(uri) ?? [];
  }

  private show(watched: Watched, shown: Watched['shown']): void {
    const before = watched.shown;
    watched.shown = shown;
    const uris = [...before.keys(), ...shown.keys()].filter(
      (uri) => !deepEqual(before.get(uri), shown.get(uri)),
    );
    if (uris.length > 0) this.onChange(uris);
  }

  private watch(guide: Guide): Watched | undefined {
    const { settings, isTrusted, workspace } = this.session;
    const key = JSON.stringify([settings.compareWith, isTrusted, mayDownload(this.session)]);
    for (const [each, watched] of this.byGuide) {
      if (watched.key === key && workspace.guides().includes(each)) continue;
      this.byGuide.delete(each);
      watched.hints?.close();
      this.show(watched, new Map());
    }
    if (settings.compareWith === undefined || !guide.setup.isConfigured) return undefined;
    if (!this.byGuide.has(guide)) {
      const watched: Watched = { key, shown: new Map(), isCurrent: false };
      this.byGuide.set(guide, watched);
      const name = settings.compareWith;
      watched.opened = this.session.guard('opening the release', () => this.open(guide, name, watched));
    }
    return this.byGuide.get(guide);
  }

  private async open(guide: Guide, name: string, watched: Watched): Promise<void> {
    const { service, isTrusted } = this.session;
    const releases = await service.releases();
    try {
      const options = { downloads: mayDownload(this.session), mayRunGit: isTrusted, onNote: () => undefined };
      watched.hints = await releases.hints(guide, name, options);
      if (this.byGuide.get(guide) !== watched) watched.hints.close();
      this.onChange(guide.uris());
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.show(watched, releases.unreadable(guide, error));
    }
    this.session.changed();
  }
}
