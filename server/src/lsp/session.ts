import { type CancellationToken, type Connection, ResponseError } from 'vscode-languageserver';
import type { Host } from '../workspace/host';
import { type Guide, Service, type Workspace } from '../workspace/service';
import type { ClientTraits } from './client-traits';
import type { SessionContext } from './context';
import { delay } from './delay';
import { Diagnostics } from './diagnostics';
import { Documents } from './documents';
import { Downloads } from './downloads';
import { Faults } from './faults';
import type { Settings } from './protocol';
import { Refresher } from './refresher';
import { Scheduler } from './scheduler';
import { readSettings } from './settings';
import { Status } from './status';
import { TerminologyUse } from './terminology';
import { Watching } from './watching';

/** The background waits this long after a change, so that it never competes with a keystroke's requests. */
const QUIET_MS = 100;
/** How long diagnostics wait for a client that is slow to give its settings. */
const SETTINGS_PATIENCE_MS = 1000;

/** All that the server holds for one editor. */
export class Session implements SessionContext {
  readonly documents: Documents;
  readonly service: Service;
  readonly workspace: Workspace;
  readonly scheduler: Scheduler;
  readonly faults: Faults;
  readonly refresher: Refresher;
  readonly diagnostics: Diagnostics;
  readonly watching: Watching;
  readonly downloads: Downloads;
  readonly terminology: TerminologyUse;
  readonly status: Status;
  settings: Settings = readSettings(undefined);
  settingsKnown: Promise<unknown> = Promise.resolve();
  isAwaitingSettings = false;
  /** Downloads and the status have followed the last change. */
  private hasCaughtUp = false;

  constructor(
    connection: Connection,
    readonly host: Host,
    readonly traits: ClientTraits,
    public isTrusted: boolean,
  ) {
    this.documents = new Documents(host.files);
    this.scheduler = new Scheduler((deadline) => this.workInBackground(deadline), host.clock.nextTurn);
    this.faults = new Faults(connection);
    this.refresher = new Refresher(connection, traits);
    this.diagnostics = new Diagnostics(connection, this);
    this.watching = new Watching(connection, this);
    this.downloads = new Downloads(connection, this, () => this.status.send());
    this.terminology = new TerminologyUse(connection, this);
    this.status = new Status(connection, this, this.downloads, this.terminology);
    this.service = new Service({
      host,
      onFault: (error, where) => this.faults.report(error, where),
      onTerminologyChange: () => this.terminology.serverChanged(),
      onCodesFound: () => this.terminology.codesFound(),
      onIndexed: () => this.changed(),
    });
    this.workspace = this.service.workspace;
  }

  async guard<T>(where: string, work: () => T | Promise<T>): Promise<T | null> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof ResponseError) throw error;
      this.faults.report(error, where);
      return null;
    }
  }

  change(where: string, work: () => void): void {
    void this.guard(where, work);
    this.changed();
  }

  changed(): void {
    this.hasCaughtUp = false;
    this.watching.postpone();
    this.scheduler.resumeBackgroundAfter(QUIET_MS);
  }

  changedOnDisk(uris: readonly string[]): void {
    this.change('reading changed files', () => {
      this.respell();
      this.workspace.changedOnDisk(uris.map((uri) => this.documents.normalize(uri)));
    });
  }

  /** A file that is renamed from `Q.fsh` to `q.fsh` may stay open under its old name, and is still one file. */
  respell(): void {
    this.host.files.forgetSpellings();
    for (const uri of this.documents.respell()) this.followDocument(uri);
  }

  /** Tells the workspace that a document has opened or closed. */
  followDocument(uri: string): void {
    const document = this.documents.get(uri);
    if (document) {
      // VS Code names a new file "untitled:" until it is saved.
      this.workspace.open(uri, document.getText(), !this.traits.vsCode);
      this.workspace.guideOf(uri)?.refreshFile(uri);
      this.diagnostics.opened(uri);
    } else {
      this.workspace.close(uri);
      this.diagnostics.closed(uri);
    }
  }

  expectSettings(section: Promise<unknown>): void {
    this.isAwaitingSettings = true;
    const arrival = section
      .catch(() => undefined)
      .then((value) => {
        this.isAwaitingSettings = false;
        this.setSettings(value);
      });
    this.settingsKnown = Promise.race([arrival, delay(SETTINGS_PATIENCE_MS)]);
  }

  followTerminologySetting(): void {
    void this.guard('choosing the terminology server', () => this.terminology.update());
  }

  setSettings(section: unknown): void {
    const before = this.settings;
    this.settings = readSettings(section);
    this.change('applying the settings', () => {
      if (!this.settings.downloadPackages) this.downloads.cancel();
      this.followTerminologySetting();
      if (JSON.stringify(before) === JSON.stringify(this.settings)) return;
      this.diagnostics.markStale(this.workspace.guides().flatMap((guide) => guide.uris()));
      this.refresher.request('inlayHints', 'codeLenses');
    });
  }

  async check(uri: string, token: CancellationToken): Promise<void> {
    const urgent = this.documents.get(uri) !== undefined;
    // The guide is looked up at each step, since it may be replaced in between.
    const step = (deadline: number): boolean => this.workspace.guideOf(uri)?.advance(uri, deadline) ?? true;
    do {
      await this.workspace.guideOf(uri)?.setup.indexingDeclared;
      await this.scheduler.run(step, { urgent, token });
    } while (this.workspace.guideOf(uri)?.setup.indexingDeclared);
  }

  async validate(uri: string, token: CancellationToken): Promise<void> {
    const urgent = this.documents.get(uri) !== undefined;
    const step = (deadline: number): boolean => this.workspace.guideOf(uri)?.validate(uri, deadline) ?? true;
    do {
      await this.workspace.guideOf(uri)?.indexing;
      await this.check(uri, token);
      if (this.settings.validate) await this.scheduler.runWhenIdle(step, { urgent, token });
    } while (this.workspace.guideOf(uri)?.indexing);
  }

  /** Resolves when each file of the guide has been checked, so that a search through it is quick. */
  async checkAll(guide: Guide, token: CancellationToken): Promise<void> {
    await guide.setup.indexingDeclared;
    const uris = guide.uris();
    let done = 0;
    const step = (deadline: number): boolean => {
      while (done < uris.length && guide.advance(uris[done], deadline)) {
        if (++done < uris.length && performance.now() >= deadline) break;
      }
      return done === uris.length;
    };
    await this.scheduler.run(step, { urgent: false, token });
  }

  private workInBackground(deadline: number): boolean {
    try {
      if (!this.hasCaughtUp) {
        this.downloads.startWanted();
        this.status.send();
        this.hasCaughtUp = true;
      }
      if (!this.diagnostics.advance(deadline)) return false;
      this.status.send();
      // The check may have met a name that a newer package defines.
      this.downloads.startWanted();
    } catch (error) {
      this.faults.report(error, 'the background check');
    }
    this.watching.updateLater();
    return true;
  }
}
