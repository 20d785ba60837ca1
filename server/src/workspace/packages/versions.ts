import compare from 'semver/functions/compare';
import valid from 'semver/functions/valid';

const LOOSE = { loose: true };

/** Oldest first. Versions that are not numbers, such as `current`, come before all that are. */
export function compareVersions(left: string, right: string): number {
  const [a, b] = [valid(left, LOOSE), valid(right, LOOSE)];
  return a && b ? compare(a, b) : Number(a !== null) - Number(b !== null);
}

export function isNumbered(version: string): boolean {
  return valid(version, LOOSE) !== null;
}

export function isCurrentBuild(version: string): boolean {
  return /^current(\$.+)?$/.test(version);
}

export function isPatchWildcard(version: string): boolean {
  return /^\d+\.\d+\.x$/.test(version);
}

/** Whether a version may come to mean another package than it does today. */
export function isFloating(version: string): boolean {
  return version === 'latest' || version === 'dev' || isPatchWildcard(version) || isCurrentBuild(version);
}
