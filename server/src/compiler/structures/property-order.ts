// The properties that SUSHI writes, in its order. They are R4's, whatever the FHIR version.
import { propertyOfKey } from '../../fhir/element-json';
import type { JsonObject } from '../../fhir/resources';

function words(text: string): readonly string[] {
  return text.trim().split(/\s+/);
}

export const STRUCTURE_PROPERTIES = words(`
  resourceType id meta implicitRules language text contained extension modifierExtension url identifier version
  name title status experimental date publisher contact description useContext jurisdiction purpose copyright
  keyword fhirVersion mapping kind abstract context contextInvariant type baseDefinition derivation differential`);

export const ELEMENT_PROPERTIES = words(`
  id extension modifierExtension path representation sliceName sliceIsConstraining label code slicing short
  definition comment requirements alias min max base contentReference type defaultValue[x] meaningWhenMissing
  orderMeaning fixed[x] pattern[x] example minValue[x] maxValue[x] maxLength condition constraint mustSupport
  isModifier isModifierReason isSummary binding mapping`);

export const TYPE_PROPERTIES = words('code profile targetProfile aggregation versioning extension id');

/** Other properties are left out. `_name` follows `name`, and comes last where it is alone. */
export function inOrder(json: JsonObject, properties: readonly string[]): JsonObject {
  const rankOf = (key: string): number => {
    const at = properties.indexOf(propertyOfKey(key));
    if (at < 0 || !key.startsWith('_')) return at;
    return json[key.slice(1)] === undefined ? properties.length + at : at + 0.5;
  };
  const ranked = Object.keys(json).map((key) => ({ key, rank: json[key] === undefined ? -1 : rankOf(key) }));
  const ordered: JsonObject = {};
  for (const { key, rank } of ranked.sort((a, b) => a.rank - b.rank)) if (rank >= 0) ordered[key] = json[key];
  return ordered;
}
