// Code systems by the OIDs among their identifiers.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import type { DefinitionPackage } from '../../fhir/library';
import type { ResourceStore } from '../../fhir/resource-store';
import type { JsonObject } from '../../fhir/resources';

/** The built-in code systems have their OIDs below HL7's. Reading them all takes long, so no other OID causes that. */
const HL7_ROOT = 'urn:oid:2.16.840.1.113883.';
const byPackage = new WeakMap<DefinitionPackage, Map<unknown, string | undefined>>();

/** R4 has one identifier, and later releases a list. */
function identifiersOf(system: object | undefined): unknown[] {
  return entriesOf((system as JsonObject | undefined)?.identifier).map((one) => isObject(one) && one.value);
}

function indexOf(source: DefinitionPackage): Map<unknown, string | undefined> {
  let index = byPackage.get(source);
  if (index) return index;
  const pairs = source
    .entries('codeSystem')
    .flatMap((entry) => identifiersOf(entry.read()).map((oid) => [oid, entry.url] as const));
  byPackage.set(source, (index = new Map(pairs)));
  return index;
}

/** The URL of the code system that has this `urn:oid:` as an identifier. */
export function systemWithOid(store: ResourceStore, oid: string): string | undefined {
  const own = store.allOwn('CodeSystem').find((resource) => identifiersOf(resource.json()).includes(oid));
  if (own) return own.summary.url;
  for (const source of store.library.packages) {
    const url =
      source.role === 'dependency' || oid.startsWith(HL7_ROOT) ? indexOf(source).get(oid) : undefined;
    if (url !== undefined) return url;
  }
  return undefined;
}
