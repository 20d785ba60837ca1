import type { Files } from './files/files';
import type { Network } from './io/network';
import type { RevisionReader } from './io/revisions';
import type { Zlib } from './io/zlib';
import type { PackageServers } from './packages/servers';
import type { PackageStore } from './packages/store';

/** All that the service needs from the place where it runs: a computer, a browser tab or a test. */
export interface Host {
  readonly files: Files;
  readonly packages: PackageStore;
  /** The folder for all that we keep between runs and can make again. */
  readonly cacheFolder: string;
  /** The folder of the product's own manual, where the host has it. */
  readonly manualFolder?: string;
  /** Nothing may be downloaded or asked of a server. */
  readonly isOffline: boolean;
  readonly network: Network;
  readonly packageServers: PackageServers;
  readonly zlib: Zlib;
  readonly clock: Clock;
  /** Absent where git cannot be run. */
  readonly readRevision?: RevisionReader;
}

export interface Clock {
  /** The date and time, in milliseconds since 1970. */
  now(): number;
  /** Calls back as soon as waiting messages and events have had their turn. */
  nextTurn(callback: () => void): void;
}
