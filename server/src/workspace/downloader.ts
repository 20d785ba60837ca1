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

  constructor(private readonly home: string) {}

  untried(setup: Setup): PackageRequest[] {
    return setup.downloadable.filter((request) => !this.tried.has(labelOf(request)));
  }

  forget(setup: Setup): void {
    for (const request of setup.downloadable) this.tried.delete(labelOf(request));
  }

  /** Downloads what the guide lacks, and puts it in force. */
  async fetch(setup: Setup, { signal, onProgress }: Fetching): Promise<readonly Failure[]> {
    const requests = this.untried(setup);
    if (requests.length === 0) return [];
    for (const request of requests) this.tried.add(labelOf(request));
    const { downloadPackages } = await import('./packages/download');
    const { failures } = await downloadPackages(requests, {
      home: this.home,
      signal,
      onProgress,
      env: process.env,
      stallMs: setup.lacksPackages ? undefined : UPDATE_STALL_MS,
    });
    setup.downloadEnded(requests, failures);
    return failures;
  }
}
