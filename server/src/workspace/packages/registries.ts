import { FHIRRegistryClient } from 'fhir-package-loader/dist/registry/FHIRRegistryClient';
import { NPMRegistryClient } from 'fhir-package-loader/dist/registry/NPMRegistryClient';
import { isOffline } from '../system/offline';
import { Exchange, get, type ExchangeOptions } from './transport';
import { isObject } from './trim';

const PUBLIC_REGISTRIES = ['https://packages.fhir.org', 'https://packages2.fhir.org/packages'];
export const PUBLIC_BUILD_SERVER = 'https://build.fhir.org';

export type Registry = FHIRRegistryClient | NPMRegistryClient;

export interface NetworkOptions {
  /** For `FSH_OFFLINE`, `FPL_REGISTRY` and `FPL_REGISTRY_TOKEN`. The process's own by default. */
  readonly env?: NodeJS.ProcessEnv;
  readonly signal?: AbortSignal;
  /** In place of the public ones. */
  readonly servers?: { readonly registries: readonly string[]; readonly builds: string };
  /** How long a server may stay silent. */
  readonly stallMs?: number;
}

/** In the order in which they are tried. A private registry has no fallback. */
export function registriesOf({ env = process.env, servers }: NetworkOptions): Registry[] {
  if (env.FPL_REGISTRY) return [new NPMRegistryClient(env.FPL_REGISTRY, {})];
  return (servers?.registries ?? PUBLIC_REGISTRIES).map((url) => new FHIRRegistryClient(url, {}));
}

export function exchangeOptions({
  env = process.env,
  signal,
  servers,
  stallMs = 30_000,
}: NetworkOptions): ExchangeOptions {
  const { FPL_REGISTRY: registry, FPL_REGISTRY_TOKEN: token } = env;
  return {
    signal,
    stallMs,
    buildServer: servers?.builds,
    credentials: registry && token ? { registry, token } : undefined,
  };
}

export function publishedVersions(id: string, options: NetworkOptions): Promise<string[]> {
  return askFirst(options, async ({ endpoint }) => {
    const { data } = await get(`${endpoint}/${id}`);
    return isObject(data) && isObject(data.versions) ? Object.keys(data.versions) : [];
  });
}

export function searchPackages(part: string, options: NetworkOptions): Promise<string[]> {
  return askFirst(options, async (registry) => {
    const search = registry instanceof NPMRegistryClient ? '-/v1/search?size=100&text=' : 'catalog?name=';
    const { data } = await get(`${registry.endpoint}/${search}${encodeURIComponent(part)}`);
    const hits: unknown = isObject(data) ? data.objects : data;
    // npm nests the name, and the two FHIR registries differ in its letter case.
    return (Array.isArray(hits) ? hits.filter(isObject) : [])
      .map((hit) => (isObject(hit.package) ? hit.package.name : (hit.name ?? hit.Name)))
      .filter((name) => typeof name === 'string');
  });
}

/** The answer of the first registry that has one. */
async function askFirst(
  options: NetworkOptions,
  ask: (registry: Registry) => Promise<string[]>,
): Promise<string[]> {
  for (const registry of isOffline(options.env) ? [] : registriesOf(options)) {
    const answer = await Exchange.run(exchangeOptions(options), () => ask(registry)).catch(() => []);
    if (answer.length > 0) return answer;
  }
  return [];
}
