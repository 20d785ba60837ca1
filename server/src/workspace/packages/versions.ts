import compare from 'semver/functions/compare';
import valid from 'semver/functions/valid';
import { builtInVersion } from './built-in';
import { cachedPackages, isCached } from './cache';
import type { PackageRequest } from './catalog';

const LOOSE = { loose: true };

/** Oldest first. Versions that are not numbers, such as `current`, come before all that are. */
export function compareVersions(left: string, right: string): number {
  const [a, b] = [valid(left, LOOSE), valid(right, LOOSE)];
  return a && b ? compare(a, b) : Number(a !== null) - Number(b !== null);
}

/** The numbered versions of a package that are cached or built in, newest first. */
export function versionsAtHand(id: string, home: string): string[] {
  const cached = cachedPackages(home).filter((each) => each.id === id && valid(each.version, LOOSE));
  const versions = new Set([...cached.map(({ version }) => version), builtInVersion(id) ?? []].flat());
  return [...versions].sort((a, b) => compareVersions(b, a));
}

export function isCurrentBuild(version: string): boolean {
  return /^current(\$.+)?$/.test(version);
}

function isPatchWildcard(version: string): boolean {
  return /^\d+\.\d+\.x$/.test(version);
}

/** Whether a version may come to mean another package than it does today. */
export function isFloating(version: string): boolean {
  return version === 'latest' || version === 'dev' || isPatchWildcard(version) || isCurrentBuild(version);
}

/** The version that a request means, going by what is on this machine. */
export function resolveLocally(request: PackageRequest, home: string): PackageRequest {
  const { id, version } = request;
  if (version === 'dev') return isCached(request, home) ? request : { id, version: 'current' };
  if (version === 'latest') return { id, version: versionsAtHand(id, home)[0] ?? version };
  if (!isPatchWildcard(version)) return { id, version };
  const patch = versionsAtHand(id, home).find(
    (each) => each.startsWith(version.slice(0, -1)) && !each.includes('-'),
  );
  return { id, version: patch ?? version };
}

/** The version to write for a cross-version package: the newest at hand, else `latest`. */
export function xverVersion(id: string, { home }: { home: string }): string {
  return resolveLocally({ id, version: 'latest' }, home).version;
}
