import type { Files } from './files/files';

/** All that the service needs from the place where it runs: a computer, a browser tab or a test. */
export interface Host {
  readonly files: Files;
  /** The path of the folder that holds `.fhir/packages`. */
  readonly home: string;
  /** The folder for all that we keep between runs and can make again. */
  readonly cacheFolder: string;
  /** The folder of the product's own manual, where the host has it. */
  readonly manualFolder?: string;
  /** Nothing may be downloaded or asked of a server. */
  readonly isOffline: boolean;
  readonly clock: Clock;
}

export interface Clock {
  /** The date and time, in milliseconds since 1970. */
  now(): number;
  /** Calls back as soon as waiting messages and events have had their turn. */
  nextTurn(callback: () => void): void;
}
