// Authors name things after what they are about: `WardPatient` is a `Patient`, and `method` takes `WardMethods`.
import { LRUCache } from 'lru-cache';

const WORD = /[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g;
/** They say what kind of item it is, and not what it is about. */
const EMPTY_WORDS = new Set(['vs', 'cs', 'example', 'profile', 'ext', 'x', 'fsh', 'of', 'the', 'for', 'a']);

function wordsOf(text: string): string[] {
  const words = (text.match(WORD) ?? []).map((word) => word.toLowerCase());
  return words.filter((word) => !EMPTY_WORDS.has(word)).map((word) => word.replace(/(?<=...)s$/, ''));
}

const MOST_KEPT = 50_000;
/** The same names come again with each key. */
const splitNames = new LRUCache<string, readonly string[]>({ maxSize: MOST_KEPT, sizeCalculation: () => 1 });

function wordsOfName(name: string): readonly string[] {
  let words = splitNames.get(name);
  if (!words) {
    splitNames.set(name, (words = wordsOf(name.slice(name.lastIndexOf('/') + 1))));
  }
  return words;
}

/** The names of one list. A word that many of them have, such as a guide's prefix, counts for little. */
export class Names {
  private readonly split: (readonly string[])[];
  private readonly weights = new Map<string, number>();

  constructor(names: readonly string[]) {
    const { weights } = this;
    this.split = names.map(wordsOfName);
    for (const words of this.split) for (const word of words) weights.set(word, (weights.get(word) ?? 0) + 1);
    for (const [word, count] of weights) weights.set(word, count ** -0.3);
  }

  /** For each name, from 0 to 1, how much of it the texts hold. */
  sharesIn(texts: readonly string[]): number[] {
    const wanted = new Set(texts.flatMap(wordsOf));
    return this.split.map((words) => {
      const shared = words.filter((word) => wanted.has(word));
      if (shared.length === 0) return 0;
      // Of two names that are held whole, the longer one says more.
      return (this.weightOf(shared) / this.weightOf(words)) ** 1.5 * (1 - 0.3 / shared.length);
    });
  }

  private weightOf(words: readonly string[]): number {
    return words.reduce((sum, word) => sum + this.weights.get(word)!, 0);
  }
}
