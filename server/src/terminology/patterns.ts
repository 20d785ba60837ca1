// The regular expressions of a value set's filters.
import { UnreadableRegex } from '../fhir/regex/read';
import { Regexes, RegexTooSlow } from '../fhir/regex/regexes';

export type Obstacle = 'too-costly' | 'unsupported' | 'invalid';

/** The texts that match as a whole. */
export function wholeMatches(pattern: string, texts: readonly string[]): ReadonlySet<string> | Obstacle {
  // To a server that reads XML Schema's syntax these are a POSIX class and a subtraction, and to Java they are not.
  if (/\[\[:|\[[^\]]*-\[/.test(pattern)) return 'unsupported';
  const regexes = new Regexes();
  try {
    return new Set(texts.filter((text) => regexes.matchesWhole(pattern, text)));
  } catch (error) {
    if (error instanceof RegexTooSlow) return 'too-costly';
    if (error instanceof UnreadableRegex) return error.isInvalid ? 'invalid' : 'unsupported';
    throw error;
  }
}
