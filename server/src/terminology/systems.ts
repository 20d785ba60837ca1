import { WELL_KNOWN_SYSTEMS } from '../fhir/well-known-systems';

export const LOINC = 'http://loinc.org';
export const SNOMED_CT = 'http://snomed.info/sct';
export const UCUM = 'http://unitsofmeasure.org';
export const LANGUAGES = 'urn:ietf:bcp:47';
export const MEDIA_TYPES = 'urn:ietf:bcp:13';
export const URIS = 'urn:ietf:rfc:3986';

const TITLES = new Map(WELL_KNOWN_SYSTEMS.map(({ url, title }) => [url, title]));

/** Such as "LOINC". Undefined for a system that is not widely known. */
export function wellKnownTitle(url: string): string | undefined {
  return TITLES.get(url);
}
