// Reads JSON of any shape for its meaning, and shows it in a message.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { lastPart, withoutVersion } from '../../fhir/canonicals';
import type { Json, JsonObject } from '../../fhir/resources';
import { wellKnownTitle } from '../../fhir/well-known-systems';

const LONGEST_SHOWN = 200;
const LONGEST_PROSE = 60;
const PINNED_CANONICAL = /^https?:\/\/[^\s|]+\|\w[\w.+-]*$/;

export const objectsIn = (value: unknown): JsonObject[] => entriesOf(value as Json).filter(isObject);

export const textsIn = (value: unknown): string[] =>
  entriesOf(value as Json).filter((one) => typeof one === 'string');

export function extensionsIn(holder: unknown, url: string): JsonObject[] {
  return objectsIn((holder as JsonObject | undefined)?.extension).filter(
    (one) => withoutVersion(String(one.url)) === url,
  );
}

/** The key and value of a choice, such as `valueCode` for the stem `value`. */
export function choiceIn(holder: object | undefined, stem: string): [key?: string, value?: Json] {
  const isChoice = (key: string): boolean => key.startsWith(stem) && /^[A-Z]/.test(key.slice(stem.length));
  return Object.entries(holder ?? {}).find(([key, value]) => isChoice(key) && value !== undefined) ?? [];
}

/** The same for values that differ only in the order of keys and entries, or in a canonical's version. */
export function meaningOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(meaningOf).sort().join()}]`;
  if (typeof value === 'string' && PINNED_CANONICAL.test(value)) return JSON.stringify(withoutVersion(value));
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? '';
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{${members
    .map(([key, member]) => `${key}:${meaningOf(member)}`)
    .sort()
    .join()}}`;
}

/** Without its layout, and without the site's address, which the Publisher puts before a relative link. */
export function wordsOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(wordsOf).sort().join('\n');
  if (typeof value !== 'string') return meaningOf(value);
  return value
    .replace(/\]\([^\s()]*\/(?=[^\s()/]*\))/g, '](')
    .replace(/\s+/g, ' ')
    .trim();
}

/** The entries of the first list that the second lacks. */
export function lacking<Item>(
  items: readonly Item[],
  others: readonly Item[],
  keyOf: (item: Item) => string = meaningOf,
): Item[] {
  const known = new Set(others.map(keyOf));
  return items.filter((item) => !known.has(keyOf(item)));
}

export const systemName = (url: string): string => wellKnownTitle(url) ?? (lastPart(url) || url);

function spelled(value: Json): string {
  if (Array.isArray(value)) return value.map(spelled).join(', ');
  if (!isObject(value)) return JSON.stringify(value);
  const { system, code, display, coding, ...rest } = value;
  if (coding && !code && Object.keys(rest).length === 0) return spelled(coding);
  if (typeof code !== 'string' || Object.keys(rest).length > 0) return JSON.stringify(value);
  return `${typeof system === 'string' ? systemName(system) : ''}#${code}${display ? ` ${spelled(display)}` : ''}`;
}

export function shown(value: Json | undefined): string {
  const text = value === undefined ? 'none' : spelled(typeof value === 'string' ? wordsOf(value) : value);
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…${text[0] === '"' ? '"' : ''}` : text;
}

/** A sentence on a value that came, went or changed. */
export function changed(noun: string, old: Json | undefined, now: Json | undefined): string {
  if (old === undefined) return `The ${noun} is now ${shown(now)}.`;
  if (now === undefined) return `The ${noun} ${shown(old)} is removed.`;
  return shown(old) === shown(now)
    ? `The ${noun} is changed.`
    : `The ${noun} changes from ${shown(old)} to ${shown(now)}.`;
}

/** The same for prose, which is quoted only where it is short. */
export function reworded(noun: string, old: Json | undefined, now: Json | undefined): string {
  const isShort = (value: Json | undefined): boolean =>
    value === undefined || (typeof value === 'string' && value.length <= LONGEST_PROSE);
  if (isShort(old) && isShort(now)) return changed(noun, old, now);
  return `The ${noun} is ${old === undefined ? 'added' : now === undefined ? 'removed' : 'changed'}.`;
}
