import type { Host } from './host';
import type { PackageRequest } from './library';
import { labelOf } from './packages/catalog';
import type { DownloadOptions } from './packages/download';
import type { Failure, Setup } from './setup';

export type Fetching = Pick<DownloadOptions, 'signal' | 'onProgress'>;

/** Behind a firewall that drops requests, nobody should wait long for what is only an update. */
const UPDATE_STALL_MS = 5000;

/** Asks for each package once, so that one which does not exist is not asked for at every change. */
export class Downloader {
  private readonly tried = new Set<string>();

  constructor(private readonly host: Host) {}

  /** The declared packages come first, so that the FSH is checked with them while the others download. */
  untried(setup: Setup): PackageRequest[] {
    const isNew = (request: PackageRequest): boolean => !this.tried.has(labelOf(request));
    const declared = setup.downloadable.filter(isNew);
    return declared.length > 0 ? declared : setup.downloadableLater.filter(isNew);
  }

  forget(setup: Setup): void {
    for (const request of [...setup.downloadable, ...setup.downloadableLater])
      this.tried.delete(labelOf(request));
  }

  /** Downloads what the guide lacks, and loads it. A new package may name more, so this goes in rounds. */
  async fetch(setup: Setup, fetching: Fetching): Promise<readonly Failure[]> {
    const failures: Failure[] = [];
    while (this.untried(setup).length > 0 && !fetching.signal?.aborted)
      failures.push(...(await this.fetchRound(setup, fetching)));
    // After a cancellation, the rest is not started unasked.
    for (const request of setup.downloadableLater) this.tried.add(labelOf(request));
    return failures;
  }

  private async fetchRound(setup: Setup, { signal, onProgress }: Fetching): Promise<readonly Failure[]> {
    const requests = this.untried(setup);
    for (const request of requests) this.tried.add(labelOf(request));
    const { downloadPackages } = await import('./packages/download');
    const { failures } = await downloadPackages(requests, this.host, {
      signal,
      onProgress,
      stallMs: setup.lacksPackages ? undefined : UPDATE_STALL_MS,
    });
    setup.downloadEnded(requests, failures);
    return failures;
  }
}
