// What terminology servers have said of the codes that no package holds. workspace/ asks them and keeps the answers.
import type { ComponentJson } from '../fhir/resources';
import type { Code, SystemCoding } from './code';

export interface Question extends SystemCoding {
  /** The language that the display should be in. */
  readonly language?: string;
  /** A value set's URL, or one include. With it, the question is whether the code is a member. */
  readonly within?: string | ComponentJson;
}

export interface Answer {
  /** The code exists, or is a member. */
  readonly isValid: boolean;
  readonly isDisplayWrong?: boolean;
  readonly display?: string;
  readonly isInactive?: boolean;
}

export interface Search {
  readonly system: string;
  readonly words: string;
  readonly language: string;
  /** A value set's URL, or the parts of one that are about the system. Without it, the whole system. */
  readonly within?:
    string | { readonly include: readonly ComponentJson[]; readonly exclude?: readonly ComponentJson[] };
}

export interface Found {
  readonly codes: readonly Code[];
  /** False while the search is under way. The codes are then those found for fewer letters. */
  readonly isFinal: boolean;
}

/** Nothing here waits: what is not known yet is asked in the background. */
export interface OutsideCodes {
  /** Undefined until there is an answer, and for good where nobody knows. A memo that asked hears of the answer. */
  answer(question: Question): Answer | undefined;
  /** Undefined where there is no server to search. A new search ends the last one. */
  search(search: Search): Found | undefined;
  lookUp(coding: SystemCoding, language: string): Code | undefined;
  /** The codes of a system that the Publisher's last run has met. */
  codesOf(system: string): Iterable<Code>;
  /** The language that the guide's expansion parameters ask for. */
  displayLanguage(): string | undefined;
}
