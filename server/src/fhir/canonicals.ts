import type { Library, Release } from './library';

export const CORE_STRUCTURES = 'http://hl7.org/fhir/StructureDefinition/';
/** These hold for resources that do not name them as ancestors. */
export const CANONICAL_INTERFACES: readonly string[] = ['CanonicalResource', 'MetadataResource'];

const URI = /^[a-z][a-z0-9+.-]*:(?:[\w:/?#[\]@!$&'()*+,;=.~-]|%[0-9a-f]{2})*$/i;
const CROSS_VERSION = /^http:\/\/hl7\.org\/fhir\/(\d+)\.(\d+)\/StructureDefinition\/extension-([^/]+)$/;
const RELEASE_NUMBERS: Record<Release, string> = { r4: '4.0', r4b: '4.3', r5: '5.0' };

/** The releases that HL7 publishes cross-version packages for, by the number in their URLs. */
const SOURCES = new Map([
  ...Object.entries(RELEASE_NUMBERS).map(([release, number]) => [number, release] as const),
  ['3.0', 'r3'],
  ['1.0', 'r2'],
]);

export const CROSS_VERSION_SOURCES: readonly string[] = [...SOURCES.values()];

export const RELEASES = Object.keys(RELEASE_NUMBERS) as readonly Release[];

export function isUri(text: string): boolean {
  return URI.test(text);
}

export function splitVersion(canonical: string): [bare: string, version?: string] {
  const bar = canonical.indexOf('|');
  return bar < 0 ? [canonical] : [canonical.slice(0, bar), canonical.slice(bar + 1) || undefined];
}

export function withoutVersion(canonical: string): string {
  const bar = canonical.indexOf('|');
  return bar < 0 ? canonical : canonical.slice(0, bar);
}

export function lastPart(url: string): string {
  return withoutVersion(url.slice(url.lastIndexOf('/') + 1));
}

export function decodeBrackets(text: string): string {
  return text.replace(/%5B/gi, '[').replace(/%5D/gi, ']');
}

export function encodeBrackets(text: string): string {
  return text.replaceAll('[', '%5B').replaceAll(']', '%5D');
}

export interface CrossVersionUrl {
  /** Such as `r5`. */
  readonly source: string;
  /** The element of that version, with plain brackets. */
  readonly path: string;
}

export function parseCrossVersionUrl(url: string): CrossVersionUrl | undefined {
  const [, major, minor, path] = CROSS_VERSION.exec(url) ?? [];
  if (!path) return undefined;
  const source = major === '1' ? 'r2' : `${major}.${minor}` === RELEASE_NUMBERS.r4b ? 'r4b' : `r${major}`;
  return { source, path: decodeBrackets(path) };
}

/** The releases, such as `r3`, of the cross-version URLs in a text. A URL may be only begun. */
export function crossVersionSourcesIn(text: string): string[] {
  const starts = text.matchAll(/http:\/\/hl7\.org\/fhir\/(\d\.\d)\//g);
  return [...new Set([...starts].flatMap(([, number]) => SOURCES.get(number) ?? []))];
}

/** The packages leave a final `[x]` out of their URLs. */
export function crossVersionUrl(source: Release, path: string): string {
  const element = encodeBrackets(path.replace(/\[x\]$/, ''));
  return `http://hl7.org/fhir/${RELEASE_NUMBERS[source]}/StructureDefinition/extension-${element}`;
}

export function crossVersionPackage(source: string, target: Release): string {
  return `hl7.fhir.uv.xver-${source}.${target}`;
}

export function hasCrossVersionPackage({ packages, release }: Library, source: string): boolean {
  return packages.some(({ id }) => id === crossVersionPackage(source, release));
}
