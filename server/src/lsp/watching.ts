// Changes on disk come from the client's watchers where it has them, and from our own elsewhere.
import { deepEqual } from 'fast-equals';
import { type Connection, DidChangeWatchedFilesNotification, WatchKind } from 'vscode-languageserver';
import type { Watcher } from '../workspace/files/files';
import { contains } from '../workspace/files/uris';
import { BASELINE_NAME } from '../workspace/service';
import type { SessionContext } from './context';

/** Our own watcher is costly to start, so it waits for a pause in the typing. */
const START_AFTER_MS = 750;
/** Gathers the changes of a branch switch. It outlasts the 50 ms in which chokidar drops a repeated change. */
const GATHER_MS = 70;

/** The package cache may not exist yet, and a package arrives by a rename, so a watcher would miss it. */
const POLL_LOCAL_BUILDS_MS = 1000;

/** Loads the `dev` packages that have changed. */
export function followLocalBuilds(session: SessionContext): void {
  for (const { setup } of session.workspace.guides())
    if (setup.hasNewLocalBuild) session.change('loading a local build', () => setup.reload());
}

const CLIENT_WATCHERS = [
  { globPattern: '**/*.{fsh,yaml,yml,json,xml,ini}' },
  { globPattern: '**/input/**/*.{md,markdown,html,xhtml,svg,txt,liquid,plantuml}' },
  { globPattern: `**/${BASELINE_NAME}` },
  // A folder that is moved or deleted is reported alone, without its files.
  { globPattern: '**/*', kind: WatchKind.Create | WatchKind.Delete },
];

export class Watching {
  private byClient = false;
  private own?: { uris: string[]; watcher: Promise<Watcher> };
  private startTimer?: ReturnType<typeof setTimeout>;
  private gatherTimer?: ReturnType<typeof setTimeout>;
  private pollTimer?: ReturnType<typeof setTimeout>;
  private readonly changes = new Set<string>();
  private hasWarned = false;

  constructor(
    private readonly connection: Connection,
    private readonly session: SessionContext,
  ) {}

  registerWithClient(): void {
    if (!this.session.traits.watchesFiles) return;
    this.byClient = true;
    this.connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers: CLIENT_WATCHERS })
      .catch(() => {
        this.byClient = false;
        this.updateLater();
      });
  }

  postpone(): void {
    clearTimeout(this.startTimer);
  }

  updateLater(): void {
    this.postpone();
    this.pollLocalBuilds();
    this.startTimer = setTimeout(
      () => void this.session.guard('watching', () => this.update()),
      START_AFTER_MS,
    );
  }

  private pollLocalBuilds(): void {
    if (!this.session.workspace.guides().some(({ setup }) => setup.localBuilds.length > 0)) return;
    this.pollTimer ??= setTimeout(() => {
      this.pollTimer = undefined;
      followLocalBuilds(this.session);
      this.pollLocalBuilds();
    }, POLL_LOCAL_BUILDS_MS);
  }

  private async update(): Promise<void> {
    const { workspace } = this.session;
    const outside = workspace
      .guides()
      .flatMap((guide) => guide.root ?? [])
      .filter((root) => !workspace.folders.some((folder) => contains(folder, root)));
    const uris = this.byClient ? outside : [...workspace.folders, ...outside];
    if (deepEqual(uris, this.own?.uris ?? [])) return;
    const previous = this.own?.watcher;
    this.own = uris.length > 0 ? { uris, watcher: this.start(uris) } : undefined;
    await Promise.all([this.own?.watcher, previous?.then((watcher) => watcher.close())]);
  }

  private start(uris: string[]): Promise<Watcher> {
    const { workspace } = this.session;
    return this.session.host.files.watch(uris, {
      concerns: (file, isFolder) => workspace.concerns(file, isFolder),
      onChange: (file) => this.gather(file),
      onReady: () => this.session.change('reading the workspace', () => workspace.refresh()),
      onError: (error) => {
        if (!this.hasWarned) this.connection.console.warn(`Some files cannot be watched: ${String(error)}`);
        this.hasWarned = true;
      },
    });
  }

  private gather(file: string): void {
    this.changes.add(file);
    this.gatherTimer ??= setTimeout(() => {
      const files = [...this.changes];
      this.changes.clear();
      this.gatherTimer = undefined;
      this.session.changedOnDisk(files);
    }, GATHER_MS);
  }
}
