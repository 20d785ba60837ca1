// The requests for one thing from one package server, with a time limit and plain causes of failure.
import type { Fetch, HttpResponse, Network } from '../io/network';
import { chunksOf, jsonIn, textIn } from '../io/streams';

const MOST_JSON_BYTES = 128 * 1024 * 1024;
const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];

export interface ExchangeOptions {
  readonly network: Network;
  readonly signal?: AbortSignal;
  /** How long a server may stay silent. */
  readonly stallMs: number;
  /** The `Authorization` header for URLs under `scope`. No other URL gets it, even by a redirect. */
  readonly credentials?: { readonly scope: string; readonly authorization: string };
}

export class Exchange {
  private readonly controller = new AbortController();
  private readonly fetch: Fetch;
  private hasStalled = false;

  private constructor(private readonly options: ExchangeOptions) {
    this.fetch = options.network.connect({ closed: this.controller.signal });
  }

  /** Throws an error whose message gives the cause, as a clause. No connection outlives the work. */
  static async run<Result>(
    options: ExchangeOptions,
    work: (exchange: Exchange) => Promise<Result>,
  ): Promise<Result> {
    options.signal?.throwIfAborted();
    const exchange = new Exchange(options);
    const cancel = (): void => exchange.controller.abort();
    options.signal?.addEventListener('abort', cancel);
    try {
      return await work(exchange);
    } catch (error) {
      throw exchange.hasStalled ? new Error('it stopped answering', { cause: error }) : error;
    } finally {
      options.signal?.removeEventListener('abort', cancel);
      cancel();
    }
  }

  /** Undefined where the answer is not JSON. */
  async json(url: string): Promise<unknown> {
    return jsonIn(await textIn(await this.bytes(url, 'application/json, */*'), MOST_JSON_BYTES));
  }

  async bytes(url: string, accept = '*/*'): Promise<AsyncIterable<Uint8Array>> {
    const { status, body } = await this.get(url, accept);
    if (status !== 200) throw new Error(describeStatus(status));
    const chunks = chunksOf(body);
    return { [Symbol.asyncIterator]: () => ({ next: () => this.unlessStalled(chunks.next()) }) };
  }

  private async get(url: string, accept: string, redirects = 0): Promise<HttpResponse> {
    if (!/^https?:\/\//i.test(url) || !URL.canParse(url))
      throw new Error('it gave no address for the package');
    const { credentials } = this.options;
    const isInScope = credentials && isWithin(url, credentials.scope);
    const response = await this.unlessStalled(
      this.fetch(withoutLogin(url), {
        headers: { accept, ...(isInScope && { authorization: credentials.authorization }) },
        // fetch would keep the header for any path of the same server.
        redirect: credentials ? 'manual' : 'follow',
        signal: this.controller.signal,
      }),
    );
    const location = REDIRECTS.includes(response.status) && response.headers.get('location');
    if (!location) return response;
    if (redirects === MOST_REDIRECTS) throw new Error('it redirects too often');
    return this.get(new URL(location, url).href, accept, redirects + 1);
  }

  /** Only waiting for the server counts, so a slow disk is no stall. */
  private async unlessStalled<Result>(answer: Promise<Result>): Promise<Result> {
    const timer = setTimeout(() => {
      this.hasStalled = true;
      this.controller.abort();
    }, this.options.stallMs);
    try {
      return await answer;
    } finally {
      clearTimeout(timer);
    }
  }
}

/** fetch refuses a URL with a password, and would quote it in the error. */
function withoutLogin(url: string): string {
  return Object.assign(new URL(url), { username: '', password: '' }).href;
}

function isWithin(url: string, scope: string): boolean {
  const [target, base] = [new URL(url), new URL(scope)];
  return (
    target.origin === base.origin && `${target.pathname}/`.startsWith(base.pathname.replace(/\/?$/, '/'))
  );
}

function describeStatus(status: number): string {
  if (status === 404) return 'it has no such package or version (404)';
  if (status === 401 || status === 403) return `it refused access (${status}); check FPL_REGISTRY_TOKEN`;
  return `it answered with status ${status}`;
}
