import type { CachePlace } from '../io/cache-file';
import type { Network } from '../io/network';

/** The part of the host that asks a terminology server, and keeps its answers. */
export interface TerminologyHost extends CachePlace {
  readonly isOffline: boolean;
  readonly network: Network;
  readonly clock: { now(): number };
}
