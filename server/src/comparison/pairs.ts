// Finds which of the old release's definitions each of the new one's continues.
import type { StoredResource } from '../fhir/resource-store';
import type { Release } from './core/release';

export interface Pair {
  readonly old: StoredResource;
  readonly now: StoredResource;
}

export interface Pairing {
  readonly pairs: readonly Pair[];
  readonly gone: readonly StoredResource[];
  readonly added: readonly StoredResource[];
  /** The new URLs of the definitions that have moved, by their old ones. */
  readonly moves: ReadonlyMap<string, string>;
}

/** A definition with a new URL is still known by its name or its id. */
const KEYS: readonly ((resource: StoredResource, release: Release) => string | undefined)[] = [
  (resource, release) => release.urlOf(resource),
  ({ summary }) => summary.name,
  ({ summary }) => summary.id,
];

const canBeNamed = (resource: StoredResource, release: Release): boolean =>
  resource.summary.resourceType === 'NamingSystem' || release.urlOf(resource) !== undefined;

export function pairDefinitions(old: Release, now: Release): Pairing {
  const [gone, added] = [old, now].map(
    (release) => new Set(release.resources().filter((one) => canBeNamed(one, release))),
  );
  const pairs: Pair[] = [];
  for (const keyOf of KEYS) {
    const typedKey = (one: StoredResource, release: Release): string | undefined =>
      keyOf(one, release) && `${one.summary.resourceType} ${keyOf(one, release)}`;
    const byKey = new Map([...gone].map((one) => [typedKey(one, old), one]));
    byKey.delete(undefined);
    for (const resource of added) {
      const partner = byKey.get(typedKey(resource, now));
      if (!partner || !gone.delete(partner)) continue;
      added.delete(resource);
      pairs.push({ old: partner, now: resource });
    }
  }
  const urls = pairs.map((pair) => [old.urlOf(pair.old) ?? '', now.urlOf(pair.now) ?? ''] as const);
  return {
    pairs: pairs.filter((pair) => !old.isExample(pair.old) && !now.isExample(pair.now)),
    gone: [...gone].filter((one) => !old.isExample(one)),
    added: [...added].filter((one) => !now.isExample(one)),
    moves: new Map(urls.filter(([from, to]) => from && to && from !== to)),
  };
}
