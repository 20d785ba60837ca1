// Whether a display is one of a concept's, by the rules of HL7's validator: case does not count, and spacing does.
import type { ConceptJson } from '../fhir/resources';
import type { CodeSystem } from './code-system';
import { listOf } from './lists';

export interface Name {
  readonly value: string;
  readonly language?: string;
}

export interface DisplayFault {
  /** The right ones, the preferred one first. None where the concept has no display. */
  readonly allowed: readonly string[];
  /** The right one that differs only in its spaces. */
  readonly respaced?: string;
  /** The language that the display is right in. */
  readonly otherLanguage?: string;
}

/** A name with no language suits any, and `de` suits `de-CH` and the reverse. */
function suits({ language }: Name, wanted: readonly string[]): boolean {
  if (typeof language !== 'string') return true;
  const primary = (tag: string): string => tag.toLowerCase().split(/[-_]/)[0];
  return wanted.some((tag) => tag === '*' || primary(tag) === primary(language));
}

function plain(text: string): string {
  return text.trim().replace(/\s+/g, ' ').toLowerCase();
}

export function namesOf({ json }: CodeSystem, concept: ConceptJson | undefined): Name[] {
  if (!concept) return [];
  const names = [{ value: concept.display, language: json.language }, ...listOf(concept.designation)];
  return names.filter((name): name is Name => typeof name.value === 'string');
}

/** Where the concept has no name in the wanted languages, those in the system's own will do. */
export function namesIn(
  names: readonly Name[],
  languages: readonly string[],
  own: string | undefined,
): Name[] {
  const suited = names.filter((name) => suits(name, languages));
  const isExact = ({ language }: Name): number => Number(languages[0] === language);
  const found = suited.length > 0 ? suited : names.filter(({ language }) => language === own);
  // The display is the preferred name of the system's own language.
  return found[0] === names[0] && /^en\b/.test(languages[0])
    ? found
    : found.sort((a, b) => isExact(b) - isExact(a));
}

export function displayFault(
  display: string,
  all: readonly Name[],
  allowed: readonly Name[],
): DisplayFault | undefined {
  const lower = display.toLowerCase();
  if (allowed.some(({ value }) => value.toLowerCase() === lower)) return undefined;
  return {
    allowed: [...new Set(allowed.map(({ value }) => value))],
    respaced: allowed.find(({ value }) => plain(value) === plain(display))?.value,
    otherLanguage: all.find(({ value }) => value.toLowerCase() === lower)?.language,
  };
}
