// Code systems by the OIDs among their identifiers.
import { oidsOf } from '../../fhir/oids';
import type { ResourceStore } from '../../fhir/resource-store';

/** The built-in code systems have their OIDs below HL7's, so no other OID makes their lists load. */
const HL7_ROOT = 'urn:oid:2.16.840.1.113883.';

/** The URL of the code system that has this `urn:oid:` as an identifier. */
export function systemWithOid(store: ResourceStore, oid: string): string | undefined {
  const own = store.allOwn('CodeSystem').find((resource) => oidsOf(resource.json())?.includes(oid));
  if (own) return own.summary.url;
  for (const source of store.library.packages) {
    if (source.role !== 'dependency' && !oid.startsWith(HL7_ROOT)) continue;
    const url = source.entries('codeSystem').findLast(({ oids }) => oids?.includes(oid))?.url;
    if (url !== undefined) return url;
  }
  return undefined;
}
