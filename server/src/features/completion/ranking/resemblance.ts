// Authors name things after what they are about: `WardPatient` is a `Patient`, and `method` takes `WardMethods`.

const WORD = /[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g;
/** They say what kind of item it is, and not what it is about. */
const EMPTY_WORDS = new Set(['vs', 'cs', 'example', 'profile', 'ext', 'x', 'fsh', 'of', 'the', 'for', 'a']);

function wordsOf(text: string): string[] {
  const words = (text.match(WORD) ?? []).map((word) => word.toLowerCase());
  return words.filter((word) => !EMPTY_WORDS.has(word)).map((word) => word.replace(/(?<=...)s$/, ''));
}

/**
 * For each name, from 0 to 1, how much of it the texts hold. A word that many of the names have, such as a guide's
 * prefix, counts for little.
 */
export function resemblances(names: readonly string[], texts: readonly string[]): number[] {
  const wanted = new Set(texts.flatMap(wordsOf));
  const split = names.map((name) => wordsOf(name.slice(name.lastIndexOf('/') + 1)));
  const counts = new Map<string, number>();
  for (const words of split) for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return split.map((words) => {
    let [all, shared, sharedCount] = [0, 0, 0];
    for (const word of words) {
      const weight = counts.get(word)! ** -0.3;
      all += weight;
      if (!wanted.has(word)) continue;
      shared += weight;
      sharedCount++;
    }
    // Of two names that are held whole, the longer one says more.
    return shared === 0 ? 0 : (shared / all) ** 1.5 * (1 - 0.3 / sharedCount);
  });
}
