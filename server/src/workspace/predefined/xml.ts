import { readResource } from '../../fhir/formats/read';
import type { DefinitionPackage } from '../../fhir/library';
import type { JsonObject } from '../../fhir/resources';

/** Undefined where the XML is not a FHIR resource. Throws where it does not parse. */
export function resourceFromXml(text: string, core: DefinitionPackage): JsonObject | undefined {
  const { json, faults } = readResource(text, 'xml', core);
  if (!json && faults.length > 0) throw new Error(faults[0].message);
  return json;
}
