// Load this module with import(): its libraries are too slow for start-up.
import { readArchive } from './archive';
import { buildFolder } from './builds';
import { isValidRequest } from './cache';
import { isBuiltIn, labelOf, type PackageRequest } from './catalog';
import type { Exchange } from './exchange';
import { RegistryClient, withServer, type Patience, type RegistryHost } from './registries';
import type { Registry } from './servers';
import type { PackageStore } from './store';
import { isObject } from './trim';
import { isCurrentBuild } from './versions';

const PROGRESS_STEP_BYTES = 1024 * 1024;

export interface DownloadProgress extends PackageRequest {
  /** How many packages are finished, of how many. */
  readonly done: number;
  readonly total: number;
  /** Such as "hl7.fhir.us.core#6.1.0 (2 MB)". */
  readonly message: string;
}

export interface DownloadHost extends RegistryHost {
  readonly packages: PackageStore;
}

export interface DownloadOptions extends Patience {
  readonly onProgress?: (progress: DownloadProgress) => void;
}

/** The version is the one that was asked for. */
export interface DownloadFailure extends PackageRequest {
  readonly message: string;
}

export interface DownloadResult {
  /** The requests that are now met by the cache, with the versions that they came to. */
  readonly installed: PackageRequest[];
  readonly failures: DownloadFailure[];
}

type Save = (found: PackageRequest, archive: AsyncIterable<Uint8Array>) => Promise<void>;

interface Source {
  readonly server: Pick<Registry, 'url' | 'token'>;
  fetch(exchange: Exchange, save: Save): Promise<PackageRequest>;
}

/** Never rejects. A package that was cancelled is neither installed nor a failure. */
export async function downloadPackages(
  wanted: readonly PackageRequest[],
  host: DownloadHost,
  options: DownloadOptions = {},
): Promise<DownloadResult> {
  const result: DownloadResult = { installed: [], failures: [] };
  for (const [done, { id, version }] of wanted.entries()) {
    if (options.signal?.aborted) break;
    const report = (megabytes: number): void => {
      const message = labelOf({ id, version }) + (megabytes > 0 ? ` (${megabytes} MB)` : '');
      options.onProgress?.({ id, version, done, total: wanted.length, message });
    };
    try {
      result.installed.push(await download({ id: id.toLowerCase(), version }, host, options, report));
    } catch (error) {
      if (!options.signal?.aborted) result.failures.push({ id, version, message: (error as Error).message });
    }
  }
  return result;
}

async function download(
  request: PackageRequest,
  host: DownloadHost,
  options: DownloadOptions,
  report: (megabytes: number) => void,
): Promise<PackageRequest> {
  const { cache } = host.packages;
  if (host.isOffline) throw new Error('FSH_OFFLINE is set.');
  if (!isValidRequest(request)) throw new Error('It is not a valid package name and version.');
  if (/^\d+\.x$/.test(request.version))
    throw new Error('Only the last of three numbers can be "x", as in 1.2.x.');
  if (request.version === 'dev' && cache.has(request)) return request;

  const save: Save = (found, archive) =>
    cache.install(found, readArchive(reported(archive, report)), options.signal);
  const faults: string[] = [];
  for (const { server, fetch } of sourcesOf(request, host)) {
    if (!URL.canParse(server.url)) throw new Error('FPL_REGISTRY is not a URL.');
    report(0);
    try {
      return await withServer(host, server, options, (exchange) => fetch(exchange, save));
    } catch (error) {
      // Only the host is named, since a URL may hold a password.
      faults.push(`${new URL(server.url).host}: ${(error as Error).message.replace(/\.$/, '')}.`);
    }
  }
  throw new Error(faults.join(' '));
}

async function* reported(
  chunks: AsyncIterable<Uint8Array>,
  report: (megabytes: number) => void,
): AsyncGenerator<Uint8Array> {
  let received = 0;
  const megabytes = (): number => Math.floor(received / PROGRESS_STEP_BYTES);
  for await (const chunk of chunks) {
    const before = megabytes();
    received += chunk.length;
    if (megabytes() > before) report(megabytes());
    yield chunk;
  }
}

function sourcesOf({ id, version }: PackageRequest, host: DownloadHost): Source[] {
  if (version === 'dev' || isCurrentBuild(version))
    return [buildSource({ id, version: version === 'dev' ? 'current' : version }, host)];
  return host.packageServers.registries.map((registry) => registrySource({ id, version }, registry, host));
}

function registrySource(request: PackageRequest, registry: Registry, { packages }: DownloadHost): Source {
  return {
    server: registry,
    async fetch(exchange, save) {
      const client = new RegistryClient(registry, exchange);
      const found = { id: request.id, version: await client.resolve(request) };
      if (!isValidRequest(found)) throw new Error('it named a version that is not valid');
      if (!packages.cache.has(found) && !isBuiltIn(found)) await save(found, await client.archive(found));
      return found;
    },
  };
}

function buildSource(request: PackageRequest, { packages, packageServers }: DownloadHost): Source {
  const dateIn = (manifest: unknown): unknown => (isObject(manifest) ? manifest.date : undefined);
  return {
    server: { url: packageServers.builds },
    async fetch(exchange, save) {
      const folder = await buildFolder(request, packageServers.builds, exchange);
      const cachedDate = dateIn(packages.cache.manifestJson(request));
      if (!cachedDate || cachedDate !== dateIn(await exchange.json(`${folder}/package.manifest.json`)))
        await save(request, await exchange.bytes(`${folder}/package.tgz`));
      return request;
    },
  };
}
