// Which terminology server is in use, if any. All the guides of a session or a run share it.
import { Signal } from '../../incremental/memo';
import type { ServerOptions, TerminologyServer } from './server';

/** The address without a final slash. Undefined where it is none that may be used. */
export function serverAddress(text: string): string | undefined {
  const url = URL.canParse(text.trim()) ? new URL(text.trim()) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash)
    return undefined;
  return url.origin + url.pathname.replace(/\/+$/, '');
}

export const ADDRESS_FORM = 'an http or https URL with no password or query, such as https://tx.fhir.org/r4';

export class ServerChoice {
  private current: TerminologyServer | undefined;
  private readonly changed = new Signal();

  constructor(private readonly options: ServerOptions) {}

  /** A memo that reads this hears of another choice. */
  get server(): TerminologyServer | undefined {
    this.changed.track();
    return this.current;
  }

  /** With FSH_OFFLINE none is used, whatever is asked for. */
  use(wanted: string | undefined): void {
    const address = this.options.host.isOffline ? undefined : wanted;
    if (address === this.current?.address) return;
    void this.current?.close();
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- most starts need no HTTP
    const load = (): typeof import('./server') => require('./server') as typeof import('./server');
    this.current = address === undefined ? undefined : new (load().TerminologyServer)(address, this.options);
    this.changed.notify();
  }

  /** Resolves when the server's answers are saved. */
  async close(): Promise<void> {
    const closed = this.current?.close();
    this.use(undefined);
    await closed;
  }
}
