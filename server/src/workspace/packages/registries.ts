// What can be asked of a package registry.
import maxSatisfying from 'semver/ranges/max-satisfying';
import type { JsonObject } from '../../fhir/resources';
import type { Network } from '../io/network';
import type { PackageRequest } from './catalog';
import { Exchange } from './exchange';
import type { PackageServers, Registry } from './servers';
import { isObject } from './trim';
import { isPatchWildcard } from './versions';

const USUAL_STALL_MS = 30_000;

/** The part of the host that reaches the package servers. */
export interface RegistryHost {
  readonly isOffline: boolean;
  readonly network: Network;
  readonly packageServers: PackageServers;
}

export interface Patience {
  readonly signal?: AbortSignal;
  /** How long a server may stay silent. */
  readonly stallMs?: number;
}

/** Runs some work against one server. Throws an error whose message gives the cause, as a clause. */
export function withServer<Result>(
  { network }: RegistryHost,
  { url, token }: Pick<Registry, 'url' | 'token'>,
  { signal, stallMs = USUAL_STALL_MS }: Patience,
  work: (exchange: Exchange) => Promise<Result>,
): Promise<Result> {
  const { username, password } = new URL(url);
  const login = new TextEncoder().encode(decodeURIComponent(`${username}:${password}`));
  const authorization = username
    ? `Basic ${btoa(String.fromCharCode(...login))}`
    : token && `Bearer ${token.trim()}`;
  const credentials = authorization ? { scope: url, authorization } : undefined;
  return Exchange.run({ network, signal, stallMs, credentials }, work);
}

export class RegistryClient {
  private readonly url: string;

  constructor(
    private readonly registry: Registry,
    private readonly exchange: Exchange,
  ) {
    this.url = registry.url.replace(/\/$/, '');
  }

  async versions(id: string): Promise<string[]> {
    return Object.keys(memberOf(await this.listing(id), 'versions'));
  }

  /** What `latest` or `1.2.x` means there. Any other version means itself. */
  async resolve({ id, version }: PackageRequest): Promise<string> {
    if (version !== 'latest' && !isPatchWildcard(version)) return version;
    const found =
      version === 'latest'
        ? memberOf(await this.listing(id), 'dist-tags').latest
        : maxSatisfying(await this.versions(id), version);
    if (typeof found !== 'string' || found === '') throw new Error(`it lists no version for "${version}"`);
    return found;
  }

  async archive({ id, version }: PackageRequest): Promise<AsyncIterable<Uint8Array>> {
    if (this.registry.archives) return this.exchange.bytes(`${this.registry.archives}/${id}-${version}.tgz`);
    if (this.registry.protocol === 'fhir')
      return this.exchange.bytes(`${this.url}/${id}/${version}`, 'application/octet-stream');
    // Some private registries have no listings, and keep archives at npm's usual address.
    const listing = await this.listing(id).catch(() => undefined);
    const { tarball } = memberOf(memberOf(memberOf(listing, 'versions'), version), 'dist');
    const isListed = typeof tarball === 'string' && tarball !== '';
    return this.exchange.bytes(isListed ? tarball : `${this.url}/${id}/-/${id}-${version}.tgz`);
  }

  async search(part: string): Promise<string[]> {
    const search = this.registry.protocol === 'npm' ? '-/v1/search?size=100&text=' : 'catalog?name=';
    const answer = await this.exchange.json(`${this.url}/${search}${encodeURIComponent(part)}`);
    const hits: unknown = isObject(answer) ? answer.objects : answer;
    // npm nests the name, and the two FHIR registries differ in its letter case.
    return (Array.isArray(hits) ? hits.filter(isObject) : [])
      .map((hit) => (isObject(hit.package) ? hit.package.name : (hit.name ?? hit.Name)))
      .filter((name) => typeof name === 'string');
  }

  private listing(id: string): Promise<unknown> {
    return this.exchange.json(`${this.url}/${id}`);
  }
}

function memberOf(json: unknown, name: string): JsonObject {
  const member = isObject(json) ? json[name] : undefined;
  return isObject(member) ? member : {};
}

export function publishedVersions(id: string, host: RegistryHost, patience: Patience): Promise<string[]> {
  return askFirst(host, patience, (client) => client.versions(id));
}

export function searchPackages(part: string, host: RegistryHost, patience: Patience): Promise<string[]> {
  return askFirst(host, patience, (client) => client.search(part));
}

/** The answer of the first registry that has one. */
async function askFirst(
  host: RegistryHost,
  patience: Patience,
  ask: (client: RegistryClient) => Promise<string[]>,
): Promise<string[]> {
  for (const registry of host.isOffline ? [] : host.packageServers.registries) {
    try {
      const answer = await withServer(host, registry, patience, (exchange) =>
        ask(new RegistryClient(registry, exchange)),
      );
      if (answer.length > 0) return answer;
    } catch {
      // Completion does without this registry.
    }
  }
  return [];
}
