// The guide's resources by the names that references use, indexed once for all validations.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import type { ResourceStore, StoredResource } from '../../fhir/resource-store';
import type { JsonObject } from '../../fhir/resources';
import { Memo } from '../../incremental/memo';
import { NameIndex, oncePer } from '../../wording/name-index';

const entriesByUrl = oncePer((bundle: JsonObject) =>
  entriesOf(bundle.entry)
    .filter(isObject)
    .flatMap(({ fullUrl, resource }) => {
      if (typeof fullUrl !== 'string' || !isObject(resource) || !resource.resourceType) return [];
      const id = typeof resource.id === 'string' ? resource.id : undefined;
      const stored: StoredResource = {
        summary: { kind: 'instance', resourceType: String(resource.resourceType), id },
        // It is only JSON, with no FSH item of its own.
        origin: 'predefined',
        json: () => resource,
        isWhole: () => true,
      };
      return [[fullUrl, stored] as const];
    }),
);

const bundledEntries = oncePer(
  (store: ResourceStore) =>
    new Memo(() => new Map(store.allOwn('Bundle').flatMap((bundle) => entriesByUrl(bundle.json() ?? {})))),
);

/** The entry with this full URL, in any of the guide's bundles. */
export function bundledAt(store: ResourceStore, url: string): StoredResource | undefined {
  return bundledEntries(store).get().get(url);
}

const referencesTo = oncePer((resources: readonly StoredResource[]) => {
  const byId = new Map<string | undefined, string[]>();
  for (const { resourceType, id } of resources.map(({ summary }) => summary))
    if (!byId.get(id)?.push(`${resourceType}/${id}`)) byId.set(id, [`${resourceType}/${id}`]);
  return { byId, index: new NameIndex([...byId.values()].flat()) };
});

/** The references that a wrong one may have been meant for. A bare id lacks only its type. */
export function nearReferences(store: ResourceStore, reference: string, type: string | undefined): string[] {
  const { byId, index } = referencesTo(store.allOwn(type));
  return byId.get(reference) ?? index.nearest(reference);
}
