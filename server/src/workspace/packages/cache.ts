// Where things lie: the package cache that SUSHI and the IG Publisher share, and our own cache of indexes.
import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { labelOf, type PackageRequest } from './catalog';

/** Ids and versions become folder names and parts of URLs, so only these forms are used at all. */
export function isValidRequest({ id, version }: PackageRequest): boolean {
  return /^(@\w[\w.-]*\/)?\w[\w.-]{0,149}$/.test(id) && /^\w[\w.+$-]{0,99}$/.test(version);
}

export function packageCacheFolder(home: string): string {
  return join(home, '.fhir', 'packages');
}

export function packageFolder(request: PackageRequest, home: string): string {
  return join(packageCacheFolder(home), labelOf(request));
}

export function isCached(request: PackageRequest, home: string): boolean {
  return isValidRequest(request) && existsSync(packageFolder(request, home));
}

export function cachedPackages(home: string): PackageRequest[] {
  const folder = packageCacheFolder(home);
  return foldersIn(folder)
    .flatMap((name) =>
      name.startsWith('@') ? foldersIn(join(folder, name)).map((inner) => `${name}/${inner}`) : name,
    )
    .flatMap((name) => {
      const [id, version, ...rest] = name.split('#');
      return version && rest.length === 0 && isValidRequest({ id, version }) ? { id, version } : [];
    });
}

/** The IG Publisher keeps an `id#version.lock` file beside each package. A package may be a link. */
function foldersIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => !entry.isFile())
      .map(({ name }) => name);
  } catch {
    return [];
  }
}

export function ownCacheFolder(home: string): string {
  // The environment describes the real home folder only.
  const variable = process.platform === 'win32' ? 'LOCALAPPDATA' : 'XDG_CACHE_HOME';
  const chosen = home === homedir() ? process.env[variable] : undefined;
  const usual =
    process.platform === 'win32'
      ? 'AppData/Local'
      : process.platform === 'darwin'
        ? 'Library/Caches'
        : '.cache';
  return join(chosen && isAbsolute(chosen) ? chosen : join(home, usual), 'fsh-language-server');
}
