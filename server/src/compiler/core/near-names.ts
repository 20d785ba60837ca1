// What an unknown name may have been meant to be: a name with a typo corrected, or one that completion would find.
import { distance } from 'fastest-levenshtein';
import { isUri, lastPart } from '../../fhir/canonicals';
import { nearest } from '../../source/suggestions';
import { isLocal, type Definition } from './definitions';

const MOST_SUGGESTIONS = 3;
/** Fewer letters are inside too many names to mean anything. */
const SHORTEST_PART = 5;
const SHORTEST_MISSPELT_START = 10;
const WORD = /[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g;
/** Some packages give names with spaces, which FSH cannot write. */
const WRITABLE = /^[\w.-]+$/;

enum Match {
  Start,
  Inside,
  AllWords,
  MisspeltStart,
  Title,
  None,
}

interface Letters {
  readonly name: string;
  readonly id: string;
  readonly urlEnd: string;
  readonly title: string;
}

const knownLetters = new WeakMap<Definition, Letters>();

function lettersIn(text = ''): string {
  // The Unicode classes are several times slower, and this runs for thousands of names.
  return text.toLowerCase().replace(/[^ -~]/.test(text) ? /[^\p{L}\p{N}]/gu : /[^a-z\d]+/g, '');
}

function lettersOf(definition: Definition): Letters {
  let letters = knownLetters.get(definition);
  if (!letters) {
    const { name, id, url = '', title } = definition;
    letters = {
      name: lettersIn(name),
      id: lettersIn(id),
      urlEnd: lettersIn(lastPart(url)),
      title: lettersIn(title),
    };
    knownLetters.set(definition, letters);
  }
  return letters;
}

function hasInOrder(name: string, words: readonly string[]): boolean {
  let end = 0;
  for (const word of words) {
    const start = name.indexOf(word, end);
    if (start < 0) return false;
    end = start + word.length;
  }
  return true;
}

function matcher(text: string): (name: string) => Match {
  const typed = lettersIn(text);
  const words = (text.match(WORD) ?? []).map(lettersIn);
  const startsAlmost = (name: string): boolean =>
    typed.length >= SHORTEST_MISSPELT_START &&
    name.startsWith(typed.slice(0, 2)) &&
    [-1, 0, 1].some((more) => distance(typed, name.slice(0, typed.length + more)) <= 1);
  return (name) => {
    if (name.includes(typed)) return name.startsWith(typed) ? Match.Start : Match.Inside;
    if (words.length > 1 && name.startsWith(words[0]) && hasInOrder(name, words)) return Match.AllWords;
    return startsAlmost(name) ? Match.MisspeltStart : Match.None;
  };
}

/** The definitions whose name, id or title has the text in it. The guide's own come first, then its dependencies'. */
function containing(text: string, definitions: readonly Definition[]): string[] {
  const typed = lettersIn(text);
  if (typed.length < SHORTEST_PART) return [];
  const matchOf = matcher(text);
  const found = definitions.flatMap((definition) => {
    const { name, id, urlEnd, title } = lettersOf(definition);
    const [byName, byId] = [
      matchOf(name),
      Math.min(matchOf(id), urlEnd === id ? Match.None : matchOf(urlEnd)),
    ];
    const match = Math.min(byName, byId, title.includes(typed) ? Match.Title : Match.None);
    if (match === Match.None) return [];
    const prefersId = byId < byName || (byId === byName && text.includes('-'));
    const spellings = prefersId ? [definition.id, definition.name] : [definition.name, definition.id];
    const written = spellings.find((one) => one !== undefined && WRITABLE.test(one));
    const origin = isLocal(definition) ? 0 : /^(dependency|predefined)$/.test(definition.source.role) ? 1 : 2;
    return written === undefined || written === text ? [] : [{ written, match, origin }];
  });
  found.sort((a, b) => a.match - b.match || a.origin - b.origin || a.written.length - b.written.length);
  const best = found.filter(({ match, origin }) => match === found[0].match && origin === found[0].origin);
  return [...new Set(best.map(({ written }) => written))].slice(0, MOST_SUGGESTIONS);
}

/** The names, ids, aliases or URLs that are a few edits away. */
export function misspeltAs(
  text: string,
  definitions: readonly Definition[],
  aliases: readonly string[],
): string[] {
  if (isUri(text))
    return nearest(
      text,
      definitions.flatMap(({ url }) => url ?? []),
    );
  const names = [...definitions.flatMap(({ name, id }) => [name ?? '', id ?? '']), ...aliases];
  const typed = lettersIn(text);
  // Among thousands of names, some always end like the text. Several edits at the start make another name.
  return nearest(text, names).filter(
    (name) => lettersIn(name).startsWith(typed.slice(0, 2)) || distance(typed, lettersIn(name)) <= 2,
  );
}

export function suggestionsFor(
  text: string,
  definitions: readonly Definition[],
  aliases: readonly string[],
): string[] {
  const misspelt = misspeltAs(text, definitions, aliases);
  if (isUri(text) || (misspelt.length > 0 && distance(lettersIn(text), lettersIn(misspelt[0])) <= 2))
    return misspelt;
  const found = containing(text, definitions);
  return found.length > 0 ? found : misspelt;
}
