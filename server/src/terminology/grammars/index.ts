import { isUri } from '../../fhir/canonicals';
import { LANGUAGES, LOINC, MEDIA_TYPES, SNOMED_CT, UCUM, URIS } from '../../fhir/well-known-systems';
import { LOINC_GRAMMAR, SNOMED_GRAMMAR } from './check-digits';
import type { Grammar } from './grammar';
import { LANGUAGE_GRAMMAR } from './languages';
import { MEDIA_TYPE_GRAMMAR } from './media-types';
import { UNIT_GRAMMAR } from './units';

const URI_GRAMMAR: Grammar = {
  noun: 'a URI',
  isExhaustive: true,
  ignoresCase: false,
  faultOf: (code) =>
    isUri(code) || /^[a-z][\w+.-]*:\S+$/i.test(code)
      ? undefined
      : { reason: 'it does not start with a scheme, such as http: or urn:' },
};

const GRAMMARS: ReadonlyMap<string, Grammar> = new Map([
  [LOINC, LOINC_GRAMMAR],
  [SNOMED_CT, SNOMED_GRAMMAR],
  [UCUM, UNIT_GRAMMAR],
  [LANGUAGES, LANGUAGE_GRAMMAR],
  [MEDIA_TYPES, MEDIA_TYPE_GRAMMAR],
  [URIS, URI_GRAMMAR],
]);

export function grammarOf(system: string): Grammar | undefined {
  return GRAMMARS.get(system);
}

export function hasGrammar(system: string): boolean {
  return GRAMMARS.has(system);
}
