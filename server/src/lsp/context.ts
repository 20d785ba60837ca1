import type { CancellationToken } from 'vscode-languageserver';
import type { Host } from '../workspace/host';
import type { Service, Workspace } from '../workspace/service';
import type { ClientTraits } from './client-traits';
import type { Documents } from './documents';
import type { Faults } from './faults';
import type { Settings } from './protocol';
import type { Refresher } from './refresher';
import type { Scheduler } from './scheduler';

/** What the parts of a session share. They know the session only by this, and do not know each other. */
export interface SessionContext {
  readonly host: Host;
  readonly service: Service;
  readonly traits: ClientTraits;
  readonly documents: Documents;
  readonly workspace: Workspace;
  readonly scheduler: Scheduler;
  readonly faults: Faults;
  readonly refresher: Refresher;
  readonly isTrusted: boolean;
  readonly settings: Settings;
  readonly settingsKnown: Promise<unknown>;
  readonly isAwaitingSettings: boolean;
  /** Runs work whose faults must stop nothing else. */
  guard<T>(where: string, work: () => T | Promise<T>): Promise<T | null>;
  /** Makes a change to the workspace, after which the background catches up. */
  change(where: string, work: () => void): void;
  changed(): void;
  changedOnDisk(uris: readonly string[]): void;
  /** Resolves when the file is checked in full, against all of its packages. */
  check(uri: string, token: CancellationToken): Promise<void>;
  /** Resolves when the file is validated too, where validation is on. */
  validate(uri: string, token: CancellationToken): Promise<void>;
}
