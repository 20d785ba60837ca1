// The messages that the Publisher's QA gives for our hints, as far as a line of ignoreWarnings.txt can be matched to
// them. Our warnings are its errors, which that file cannot hide.
import { entriesOf, isObject } from '../fhir/assigned-values';
import { valueAtPath } from '../fhir/json-path';
import type { Json, JsonObject } from '../fhir/resources';
import { VALIDATION_CODES, type ValidationCode } from './core/codes';
import type { Finding } from './core/finding';
import type { QaMessage, Suppressions } from './suppressions';

interface Found {
  readonly finding: Finding;
  readonly json: JsonObject;
  /** The value that the finding is on. */
  readonly value: Json | undefined;
}

const message = (id: string, start: string, ...has: string[]): QaMessage => ({ ids: [id], start, has });

function codesIn(value: Json | undefined): string[] {
  const codings = isObject(value) ? entriesOf(value.coding ?? value) : [];
  return codings.filter(isObject).map(({ system, code }) => `${system}#${code}`);
}

const MESSAGES: Partial<Record<ValidationCode, (found: Found) => QaMessage[]>> = {
  'unresolved-canonical': ({ value }) => [
    message('Type_Specific_Checks_DT_URL_Resolve', `No definition could be found for URL value '${value}'`),
    message(
      'Type_Specific_Checks_DT_Canonical_Resolve',
      `A definition could not be found for Canonical URL '${value}'`,
    ),
  ],
  'wrong-system': ({ value }) => [
    message('Unknown_CodeSystem', `A definition for CodeSystem '${value}' could not`),
  ],
  'code-outside-extensible-binding': ({ value }) => [
    message(
      'Terminology_TX_NoValid_2_CC',
      'None of the codings provided are in the value set',
      'should come',
      ...codesIn(value),
    ),
    message(
      'Terminology_TX_NoValid_5',
      `The Coding provided (${codesIn(value)[0]}) was not found in the value set`,
    ),
  ],
  'retired-code': ({ value }) => [
    message('Inactive_Concept_Found', `The concept '${value}' has a status of`),
    message('Deprecated_Concept_Found', `The concept '${value}' is `),
    message('Status_Code_Warning_Code', `The code '${value}' is valid but`),
  ],
  'code-not-in-system': ({ value }) => [
    message('ValueSet_Include_Invalid_Concept_Code', `The code '${value}' is not valid in the system`),
  ],
  'code-without-system': () => [message('Coding_has_no_system__cannot_validate', 'Coding has no system')],
  'wrong-display': ({ value }) => [
    message('Display_Name_for__should_be_one_of__instead_of', `Wrong Display Name '${value}' for`),
  ],
  'unmatched-slice': ({ finding: { cause } }) => [
    message(
      'This_element_does_not_match_any_known_slice_',
      'This element does not match any known slice',
      cause?.resource.summary.url ?? '',
    ),
  ],
  'unlimited-context': ({ json }) => [
    message('SD_Context_Should_Not_Be_Element', `Review the extension type for ${json.id}:`),
  ],
  'missing-metadata': ({ json }) => {
    const kinds = String(json.resourceType).replace(/\B[A-Z]/, ' $&');
    const missing = ['title', 'description', 'experimental'].filter((name) => json[name] === undefined);
    const names = missing.map((name) => `${json.resourceType}.${name}`);
    return [
      message(`${json.resourceType}_Shareable_Missing`, `Published ${kinds}s SHOULD conform to`, ...names),
    ];
  },
  'failed-invariant': ({ finding: { invariant, cause } }) => [
    message(`${cause?.resource.summary.url}#${invariant}`, `Constraint failed: ${invariant}:`),
  ],
  'invalid-property': ({ value }) => [
    message('CodeSystem_Property_Undefined', `The property '${value}' has no definition`),
  ],
  'invalid-filter': ({ value }) => [
    message('ValueSet_Unknown_Filter_Property', `The property '${value}' is not known for the system`),
  ],
  'invalid-include': () => [
    message('ValueSet_Import_Union_Intersection', 'This value set has a single include with multiple'),
  ],
};

/** Whether the guide's ignoreWarnings.txt could hide the finding. */
export function isSuppressible({ code, isHint }: Finding): boolean {
  return (isHint === true || VALIDATION_CODES[code] === 'hint') && code in MESSAGES;
}

export function isSuppressed(finding: Finding, json: JsonObject, suppressions: Suppressions): boolean {
  if (!isSuppressible(finding)) return false;
  const { code, path } = finding;
  const resource = `${json.resourceType}/${json.id}`;
  const messages = MESSAGES[code]?.({ finding, json, value: valueAtPath(json, path) }) ?? [];
  return messages.some((one) => suppressions.hides({ ...one, resource, path }));
}
