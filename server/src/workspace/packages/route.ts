// How a request reaches its server: past the proxy or through it, and trusting which authorities.
import https from 'node:https';
import { allAuthorities } from './certificates';

const UNKNOWN_AUTHORITY = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)|CERT_UNTRUSTED/;

export class Route {
  private authorities?: string[];

  /** The agent for a URL, given the proxy's where there is one. */
  agentFor(url: string, proxy: https.Agent | undefined): https.Agent | undefined {
    const agent = isExempt(new URL(url).hostname, process.env.NO_PROXY ?? process.env.no_proxy)
      ? undefined
      : proxy;
    if (!this.authorities) return agent;
    const trusting = agent ?? new https.Agent();
    trusting.options.ca = this.authorities;
    return trusting;
  }

  /** Whether another try may succeed. The system's store is slow to read, so that waits until it is needed. */
  async learnFrom(error: unknown): Promise<boolean> {
    const isUnknownAuthority = UNKNOWN_AUTHORITY.test((error as NodeJS.ErrnoException).code ?? '');
    if (!isUnknownAuthority || this.authorities || process.env.FSH_SYSTEM_CERTIFICATES === '0') return false;
    this.authorities = await allAuthorities(process.env);
    return true;
  }
}

function isExempt(host: string, list = ''): boolean {
  return list
    .toLowerCase()
    .split(/[\s,]+/)
    .map((entry) => entry.replace(/^\*?\.|:\d+$/g, ''))
    .some((domain) => domain === '*' || (domain !== '' && `.${host}`.endsWith(`.${domain}`)));
}
