// The one HTTP client. It goes through the proxy that the environment names, and trusts the system's authorities.
import { isIP, Socket } from 'node:net';
import { getProxyForUrl } from 'proxy-from-env';
import { Agent, buildConnector, fetch, Pool, ProxyAgent, type Dispatcher } from 'undici';
import type { ConnectOptions, HttpRequest, HttpResponse } from '../../workspace/io/network';
import { allAuthorities } from './certificates';

const UNKNOWN_AUTHORITY = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)|CERT_UNTRUSTED/;
/** Longer than any caller waits, so that the caller's own limit applies. */
const CONNECT_TIMEOUT_MS = 60_000;

export class Connections {
  /** By the proxy's URL, which is empty for a direct connection. */
  private readonly agents = new Map<string, Dispatcher>();
  private readonly sockets = new Set<Socket>();
  private authorities?: string[];

  constructor(private readonly options: ConnectOptions) {
    options.closed.addEventListener('abort', () => {
      for (const socket of this.sockets) socket.destroy(new Error('the connection was closed'));
    });
  }

  async fetch(url: string, request: HttpRequest): Promise<HttpResponse> {
    const trustedSystem = this.authorities !== undefined;
    try {
      const headers = { 'user-agent': 'fsh-language-server', ...request.headers };
      // Each redirect may need another route.
      const dispatcher = new Agent().compose(
        () => (options, handler) => this.agentFor(new URL(options.origin!)).dispatch(options, handler),
      );
      return (await fetch(url, { ...request, headers, dispatcher })) as HttpResponse;
    } catch (error) {
      const cause = causeOf(error as Error);
      const isUnknownAuthority = UNKNOWN_AUTHORITY.test(String(cause.code));
      if (!isUnknownAuthority) throw cause;
      if (trustedSystem || process.env.FSH_SYSTEM_CERTIFICATES === '0')
        throw new Error(`${cause.message}; behind a proxy that inspects TLS, set NODE_EXTRA_CA_CERTS`, {
          cause: error,
        });
      // The system's store is slow to read, so that waits until it is needed.
      this.authorities = await allAuthorities(process.env);
      this.agents.clear();
      return this.fetch(url, request);
    }
  }

  private agentFor(url: URL): Dispatcher {
    const proxy = url.protocol === 'http:' && this.options.isHttpDirect ? '' : proxyFor(url);
    let agent = this.agents.get(proxy);
    if (!agent) {
      const tls = { ca: this.authorities, timeout: CONNECT_TIMEOUT_MS };
      const factory = (origin: string | URL, options: object): Pool => this.poolFor(origin, options);
      agent = proxy
        ? new ProxyAgent({
            uri: proxy,
            proxyTunnel: false,
            proxyTls: tls,
            requestTls: tls,
            factory,
            clientFactory: factory,
          })
        : new Agent({ connect: buildConnector(tls), factory });
      this.agents.set(proxy, agent);
    }
    return agent;
  }

  /** undici cannot end a socket that is still connecting, which would keep the process alive behind a firewall. */
  private poolFor(origin: string | URL, options: Pool.Options): Pool {
    const connect: buildConnector.connector = (target, callback) => {
      const socket: unknown = (options.connect as buildConnector.connector)(target, callback);
      if (socket instanceof Socket) this.sockets.add(socket.once('close', () => this.sockets.delete(socket)));
    };
    return new Pool(origin, { ...options, connect });
  }
}

/**
 * In NO_PROXY, `example.org` and `.example.org` each mean the domain and all below it, as they do for curl. The library
 * takes the first for the domain alone, and the second for its subdomains alone, so it is asked about those names too.
 */
export function proxyFor(url: URL): string {
  const labels = isIP(url.hostname.replace(/^\[|\]$/g, '')) ? [] : ['_', ...url.hostname.split('.')];
  const names = labels.map((_, at) => labels.slice(at).join('.'));
  const isExempt = names.some((hostname) => !getProxyForUrl(Object.assign(new URL(url), { hostname }).href));
  const found = isExempt ? '' : getProxyForUrl(url.href);
  // SUSHI reads the upper-case variable, and the editor's setting arrives in it, so it wins over the lower-case one.
  const proxy = (found && url.protocol === 'https:' && process.env.HTTPS_PROXY) || found;
  // ALL_PROXY often names a SOCKS proxy, which is meant for other programs.
  return /^socks/i.test(proxy) ? '' : proxy;
}

/** fetch says only "fetch failed". Where a host has several addresses, the cause has a code and no message. */
function causeOf(error: NodeJS.ErrnoException): NodeJS.ErrnoException {
  if (error.cause instanceof Error) return causeOf(error.cause);
  return error.message
    ? error
    : Object.assign(new Error(error.code ?? 'the connection failed'), { code: error.code });
}
