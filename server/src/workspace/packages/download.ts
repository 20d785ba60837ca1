// Load this module with import(): its libraries are too slow for start-up.
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { BuildDotFhirDotOrgClient } from 'fhir-package-loader/dist/current/BuildDotFhirDotOrgClient';
import { isOffline } from '../system/offline';
import { builtInPackage } from './built-in';
import { isCached, isValidRequest, packageFolder } from './cache';
import { labelOf, type PackageRequest } from './catalog';
import { install } from './install';
import {
  exchangeOptions,
  PUBLIC_BUILD_SERVER,
  registriesOf,
  type NetworkOptions,
  type Registry,
} from './registries';
import { readJson } from './resource-files';
import { Exchange } from './transport';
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

export interface DownloadOptions extends NetworkOptions {
  readonly home: string;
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

type Save = (found: PackageRequest, archive: Readable) => Promise<void>;

interface Source {
  readonly url: string;
  fetch(save: Save): Promise<PackageRequest>;
}

/** Never rejects. A package that was cancelled is neither installed nor a failure. */
export async function downloadPackages(
  wanted: readonly PackageRequest[],
  options: DownloadOptions,
): Promise<DownloadResult> {
  const result: DownloadResult = { installed: [], failures: [] };
  for (const [done, { id, version }] of wanted.entries()) {
    if (options.signal?.aborted) break;
    const report = (megabytes: number): void => {
      const message = labelOf({ id, version }) + (megabytes > 0 ? ` (${megabytes} MB)` : '');
      options.onProgress?.({ id, version, done, total: wanted.length, message });
    };
    try {
      result.installed.push(await download({ id: id.toLowerCase(), version }, options, report));
    } catch (error) {
      if (!options.signal?.aborted) result.failures.push({ id, version, message: (error as Error).message });
    }
  }
  return result;
}

async function download(
  request: PackageRequest,
  options: DownloadOptions,
  report: (megabytes: number) => void,
): Promise<PackageRequest> {
  if (isOffline(options.env)) throw new Error('FSH_OFFLINE is set.');
  if (!isValidRequest(request)) throw new Error('It is not a valid package name and version.');
  if (/^\d+\.x$/.test(request.version))
    throw new Error('Only the last of three numbers can be "x", as in 1.2.x.');
  if (request.version === 'dev' && isCached(request, options.home)) return request;

  const faults: string[] = [];
  for (const source of sourcesOf(request, options)) {
    report(0);
    try {
      return await Exchange.run(exchangeOptions(options), (exchange) =>
        source.fetch(saver(exchange, options.home, report)),
      );
    } catch (error) {
      // Only the host is named, since a URL may hold a password.
      const server = URL.canParse(source.url) ? new URL(source.url).host : '';
      faults.push(
        server ? `${server}: ${(error as Error).message.replace(/\.$/, '')}.` : 'FPL_REGISTRY is not a URL.',
      );
    }
  }
  throw new Error(faults.join(' '));
}

function saver(exchange: Exchange, home: string, report: (megabytes: number) => void): Save {
  let received = 0;
  const megabytes = (): number => Math.floor(received / PROGRESS_STEP_BYTES);
  return (found, archive) =>
    install(found, archive, {
      home,
      signal: exchange.signal,
      onData(bytes) {
        exchange.noteActivity();
        const before = megabytes();
        received += bytes;
        if (megabytes() > before) report(megabytes());
      },
      onReceived: () => exchange.stopWatching(),
    });
}

function sourcesOf({ id, version }: PackageRequest, options: DownloadOptions): Source[] {
  const { home, servers } = options;
  if (version === 'dev' || isCurrentBuild(version)) {
    const build = { id, version: version === 'dev' ? 'current' : version };
    return [{ url: servers?.builds ?? PUBLIC_BUILD_SERVER, fetch: (save) => fetchBuild(build, home, save) }];
  }
  return registriesOf(options).map((registry) => ({
    url: registry.endpoint,
    fetch: (save) => fetchPublished({ id, version }, registry, home, save),
  }));
}

async function fetchPublished(
  { id, version }: PackageRequest,
  registry: Registry,
  home: string,
  save: Save,
): Promise<PackageRequest> {
  const found = { id, version: await registry.resolveVersion(id, version) };
  if (typeof found.version !== 'string' || !isValidRequest(found))
    throw new Error('it named a version that is not valid');
  if (!isCached(found, home) && !builtInPackage(found))
    await save(found, await registry.download(id, found.version));
  return found;
}

async function fetchBuild(request: PackageRequest, home: string, save: Save): Promise<PackageRequest> {
  const client = new BuildDotFhirDotOrgClient();
  const branch: string | undefined = request.version.split('$')[1];
  const cachedDate = buildDateOf(request, home);
  if (!cachedDate || cachedDate !== (await client.getCurrentBuildDate(request.id, branch))) {
    await save(request, await client.downloadCurrentBuild(request.id, branch));
  }
  return request;
}

function buildDateOf(request: PackageRequest, home: string): unknown {
  try {
    const manifest = readJson(join(packageFolder(request, home), 'package', 'package.json'));
    return isObject(manifest) ? manifest.date : undefined;
  } catch {
    return undefined;
  }
}
