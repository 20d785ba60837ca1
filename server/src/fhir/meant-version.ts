import type { PackageEntry, Summary } from './library';
import type { ResourceStore } from './resource-store';

/**
 * A canonical with no version, in a package's definition, means that package's own resource, or else that of its
 * dependencies. This adds the version where the guide itself would get another.
 */
export function asMeantBy(user: Summary, canonical: string, store: ResourceStore): string {
  const from = (user as Partial<PackageEntry>).source;
  // The newest of HL7's terminology always wins.
  if (from?.role !== 'dependency' || /\||^http:\/\/terminology\.hl7\.org\//.test(canonical)) return canonical;
  const all = store.withUrl(canonical);
  if (all.length < 2) return canonical;
  const [meant] = store.withUrl(canonical, undefined, from);
  const { version } = meant.summary;
  return meant === all[0] || version === undefined ? canonical : `${canonical}|${version}`;
}
