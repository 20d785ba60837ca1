// fhir-package-loader's clients take no signal and no time limit, hide why a request failed, and send the token
// to any URL that merely starts like the registry's. All their requests pass through one function, so it is
// wrapped here to add those things.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Agent } from 'node:https';
// eslint-disable-next-line @typescript-eslint/no-require-imports -- a namespace import could not be assigned to
import requests = require('fhir-package-loader/dist/utils/axiosUtils');
import { Route } from './route';

const LOADERS_BUILD_SERVER = 'https://build.fhir.org';

export interface ExchangeOptions {
  readonly signal?: AbortSignal;
  /** How long a server may stay silent. */
  readonly stallMs: number;
  readonly credentials?: { readonly registry: string; readonly token: string };
  readonly buildServer?: string;
}

/** The requests for one thing from one server. */
export class Exchange {
  readonly signal: AbortSignal;
  readonly route = new Route();
  /** Why the last request failed, as a clause. */
  fault: string | undefined;
  private readonly controller = new AbortController();
  private readonly timer: NodeJS.Timeout;
  private readonly cancel = (): void => this.controller.abort();

  private constructor(readonly options: ExchangeOptions) {
    this.signal = this.controller.signal;
    this.timer = setTimeout(() => {
      this.fault = 'it stopped answering';
      this.cancel();
    }, options.stallMs);
    options.signal?.addEventListener('abort', this.cancel);
    if (options.signal?.aborted) this.cancel();
  }

  /** Throws an error whose message gives the cause. No connection outlives the work. */
  static async run<Result>(
    options: ExchangeOptions,
    work: (exchange: Exchange) => Promise<Result>,
  ): Promise<Result> {
    const exchange = new Exchange(options);
    try {
      return await current.run(exchange, work, exchange);
    } catch (error) {
      // eslint-disable-next-line preserve-caught-error -- an error from axios holds the token
      throw new Error(exchange.fault ?? (error as Error).message);
    } finally {
      exchange.stopWatching();
      options.signal?.removeEventListener('abort', exchange.cancel);
      exchange.cancel();
    }
  }

  noteActivity(): void {
    this.timer.refresh();
  }

  stopWatching(): void {
    clearTimeout(this.timer);
  }
}

const current = new AsyncLocalStorage<Exchange>();
const plainGet = requests.axiosGet;

function isWithin(url: string, registry: string): boolean {
  const [target, base] = [new URL(url), new URL(registry)];
  return (
    target.origin === base.origin && `${target.pathname}/`.startsWith(base.pathname.replace(/\/?$/, '/'))
  );
}

function describeStatus(status: number): string {
  if (status === 404) return 'it has no such package or version (404)';
  if (status === 401 || status === 403) return `it refused access (${status}); check FPL_REGISTRY_TOKEN`;
  return `it answered with status ${status}`;
}

function describeError(error: unknown): string {
  const { response, message, code } = error as {
    response?: { status: number };
    message?: string;
    code?: string;
  };
  if (response && response.status >= 300) return describeStatus(response.status);
  const cause = message || code || 'the connection failed';
  return /certificate/.test(cause)
    ? `${cause}; behind a proxy that inspects TLS, set NODE_EXTRA_CA_CERTS`
    : cause;
}

export const get: typeof plainGet = async (address, options) => {
  const exchange = current.getStore();
  if (!exchange) return plainGet(address, options);
  const { credentials, buildServer = LOADERS_BUILD_SERVER } = exchange.options;
  const url = address.startsWith(`${LOADERS_BUILD_SERVER}/`)
    ? buildServer + address.slice(LOADERS_BUILD_SERVER.length)
    : address;
  try {
    // The build client asks for "undefined/…" when the server has no build of a package.
    if (!/^https?:\/\//i.test(url)) throw new Error('it gave no address for the package');
    const response = await plainGet(url, {
      ...options,
      signal: exchange.signal,
      onDownloadProgress: options?.responseType === 'stream' ? undefined : () => exchange.noteActivity(),
      transformRequest(_body, headers) {
        // Only by now has the loader put its proxy's agent in.
        this.httpsAgent = exchange.route.agentFor(url, this.httpsAgent as Agent | undefined);
        headers.delete('Authorization');
        if (credentials && isWithin(url, credentials.registry))
          headers.set('Authorization', `Bearer ${credentials.token}`);
      },
      beforeRedirect({ href, headers }) {
        if (credentials && !isWithin(href, credentials.registry)) delete headers.Authorization;
      },
    });
    exchange.noteActivity();
    exchange.fault = response.status === 200 ? undefined : describeStatus(response.status);
    return response;
  } catch (error) {
    if (await exchange.route.learnFrom(error)) return get(address, options);
    if (!exchange.signal.aborted) exchange.fault = describeError(error);
    throw error;
  }
};

Object.assign(requests, { axiosGet: get });
