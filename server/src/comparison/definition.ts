// Compares two releases of one definition.
import type { StoredResource } from '../fhir/resource-store';
import type { FhirResource, JsonObject, ValueSetJson } from '../fhir/resources';
import { indexedSystem } from '../terminology/sources';
import type { ValueSet } from '../terminology/value-set';
import { listed } from '../wording/phrases';
import { breaking, undecided, type Difference } from './core/difference';
import { wholeJsonOf, type Release, type Releases, type Use } from './core/release';
import { meaningOf, objectsIn } from './core/values';
import { compareByTable } from './resources/rules';
import { tableOf } from './resources/tables';
import { compareStructures } from './structures/structure';
import { compareCodeSystems } from './terminology/code-systems';
import { compareValueSets } from './terminology/value-sets';

export interface Compared {
  readonly differences: readonly Difference[];
  readonly uses: readonly Use[];
}

/** The property of the difference which says that a definition could not be compared in full. */
export const INCOMPLETE = 'incomplete';

function isSound(release: Release, resource: StoredResource): boolean {
  if (resource.summary.resourceType !== 'StructureDefinition') return resource.isWhole() && !!resource.json();
  return release.structures.of(resource)?.isSound === true;
}

function incompleteness(releases: Releases, old: StoredResource, now: StoredResource): Difference[] {
  const side = !isSound(releases.now, now) ? 'now' : !isSound(releases.old, old) ? 'old' : undefined;
  if (!side) return [];
  const { missing } = releases[side].store.library;
  const lack =
    missing.length > 0 ? `, or needs a package that is not loaded (${listed(missing, 'and')})` : '';
  const reason = `${side === 'old' ? 'in the old release ' : ''}it or something that it builds on has an error${lack}`;
  return [{ ...undecided('It could not be compared in full.', reason), property: INCOMPLETE }];
}

function valueSetOf(
  { terminology }: Release,
  resource: StoredResource,
  json: JsonObject,
): ValueSet | undefined {
  const { url, version } = resource.summary;
  const isPackaged = resource.origin === 'package' && url !== undefined;
  const found = isPackaged ? terminology.valueSet(version ? `${url}|${version}` : url) : undefined;
  return found ?? terminology.readValueSet(json as unknown as ValueSetJson);
}

/** A questionnaire may hold the value sets of its answers. */
function compareContained({ old, now }: Releases, before: JsonObject, after: JsonObject): Difference[] {
  const [was, is] = [objectsIn(before.contained), objectsIn(after.contained)];
  return is.flatMap((json, at) => {
    const partner = was.find(({ id, resourceType }) => id === json.id && resourceType === 'ValueSet');
    if (!partner || json.resourceType !== 'ValueSet') return [];
    const read = ({ terminology }: Release, one: JsonObject, all: JsonObject[]): ValueSet | undefined =>
      terminology.readValueSet(one as unknown as ValueSetJson, all as unknown as FhirResource[]);
    const [from, to] = [read(old, partner, was), read(now, json, is)];
    return (from && to ? compareValueSets(from, to) : []).map((one) => ({
      ...one,
      element: `value set #${String(json.id)}`,
      path: ['contained', at, ...(one.path ?? [])],
    }));
  });
}

function compareContent(releases: Releases, old: StoredResource, now: StoredResource): Compared {
  const [before, after] = [old.json()!, now.json()!];
  const { resourceType, url = '' } = now.summary;
  if (resourceType === 'StructureDefinition') {
    const [from, to] = [releases.old.structures.of(old), releases.now.structures.of(now)];
    if (from && to) return compareStructures(releases, from, to);
  } else if (resourceType === 'ValueSet') {
    const [from, to] = [valueSetOf(releases.old, old, before), valueSetOf(releases.now, now, after)];
    if (from && to) return { differences: compareValueSets(from, to), uses: [] };
  } else if (resourceType === 'CodeSystem') {
    const from = indexedSystem(old.summary.url ?? '', before, old.isWhole());
    return { differences: compareCodeSystems(from, indexedSystem(url, after, now.isWhole())), uses: [] };
  }
  return { differences: [], uses: [] };
}

export function compareDefinitions(releases: Releases, old: StoredResource, now: StoredResource): Compared {
  const incomplete = incompleteness(releases, old, now);
  const [before, after] = [wholeJsonOf(old), wholeJsonOf(now)];
  if (!before || !after || !old.json() || !now.json()) return { differences: incomplete, uses: [] };
  const [from, to] = [releases.old.urlOf(old), releases.now.urlOf(now)];
  const says = `Its URL changes from ${from} to ${to}. What names the old one no longer finds it.`;
  const moved =
    meaningOf(from) === meaningOf(to)
      ? []
      : [
          {
            ...breaking(says),
            property: 'url',
            old: from,
            new: to,
            path: [before.id === after.id ? 'url' : 'id'],
          },
        ];
  const { differences, uses } = compareContent(releases, old, now);
  const properties = compareByTable(releases, tableOf(now.summary.resourceType), before, after);
  return {
    differences: [
      ...incomplete,
      ...moved,
      ...differences,
      ...compareContained(releases, before, after),
      ...properties,
    ],
    uses,
  };
}
