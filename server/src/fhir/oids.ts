import { entriesOf, isObject } from './assigned-values';
import type { JsonObject } from './resources';

/** The OIDs among a definition's identifiers, if it has any. R4 has one identifier, and later releases a list. */
export function oidsOf(definition: JsonObject | undefined): string[] | undefined {
  const oids = entriesOf(definition?.identifier).flatMap((one) =>
    isObject(one) && typeof one.value === 'string' && one.value.startsWith('urn:oid:') ? one.value : [],
  );
  return oids.length > 0 ? oids : undefined;
}
