import type { Release } from '../../fhir/library';

export type ReleaseName = Release | 'r2' | 'r3' | 'r6';

/** The release that a FHIR version belongs to. Ballots carry the numbers between two releases. */
export function releaseOfVersion(version: string): ReleaseName | undefined {
  if (/^(dev|current(\$\S+)?)$/.test(version)) return 'r5';
  const [, major, minor] = /^(\d)\.(\d+)\.\d+(-\S+)?$/.exec(version) ?? [];
  switch (major) {
    case '1':
      return minor === '0' ? 'r2' : 'r3';
    case '3':
      return 'r3';
    case '4':
      return minor === '0' ? 'r4' : minor === '1' || minor === '3' ? 'r4b' : 'r5';
    case '5':
      return 'r5';
    case '6':
      return 'r6';
    default:
      return undefined;
  }
}

/** The built-in release that stands in for a release, or undefined if FSH does not support it. */
export function nearestBuiltIn(name: ReleaseName | undefined): Release | undefined {
  if (name === 'r2' || name === 'r3') return undefined;
  return name === 'r6' ? 'r5' : name;
}

/** SUSHI wants at least one such version in the list, though it then builds on the first that it can load. */
export function isAcceptedVersion(version: string): boolean {
  return version === 'current' || (version !== '4.0.0' && /^[456]\.\d+\.\d+(-\S+)?$/.test(version));
}
