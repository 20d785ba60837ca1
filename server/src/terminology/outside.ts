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

/** Every read is tracked, so that an answer that comes later reaches the memo that asked. */
export interface OutsideCodes {
  /** Undefined until there is an answer, and for good where nobody knows. It never waits. */
  answer(question: Question): Answer | undefined;
  /** The codes of a system that past answers have named. */
  codesOf(system: string): Iterable<Code>;
}
