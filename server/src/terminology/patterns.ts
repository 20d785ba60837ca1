// The regular expressions of a value set's filters.
import { UnreadableRegex } from '../fhir/regex/read';
import { Regexes, RegexTooSlow } from '../fhir/regex/regexes';

/** The texts that match as a whole. Undefined where the pattern cannot be read. */
export function wholeMatches(
  pattern: string,
  texts: readonly string[],
): ReadonlySet<string> | 'too-costly' | undefined {
  // To a server that reads XML Schema's syntax these are a POSIX class and a subtraction, and to Java they are not.
  if (/\[\[:|\[[^\]]*-\[/.test(pattern)) return undefined;
  const regexes = new Regexes();
  try {
    return new Set(texts.filter((text) => regexes.matchesWhole(pattern, text)));
  } catch (error) {
    if (error instanceof RegexTooSlow) return 'too-costly';
    if (error instanceof UnreadableRegex) return undefined;
    throw error;
  }
}
