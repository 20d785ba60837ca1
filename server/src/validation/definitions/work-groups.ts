import { CORE_STRUCTURES } from '../../fhir/canonicals';

export const WORK_GROUP = `${CORE_STRUCTURES}structuredefinition-wg`;

/** What is published there must belong to one of HL7's work groups. */
export function isHl7Url(url: string): boolean {
  return url.startsWith('http://hl7.org/fhir/');
}
