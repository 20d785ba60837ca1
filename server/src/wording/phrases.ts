// The pieces that the messages of every room are made of.
import { distance } from 'fastest-levenshtein';

const MOST_SUGGESTIONS = 3;
const MOST_LISTED = 12;
const LONGEST_QUOTE = 200;

export function plain(name: string): string {
  return name.toLowerCase().replace(/\[x\]$/, '');
}

/** URLs share long beginnings, which cost time and add nothing to the distance. */
function editsBetween(a: string, b: string): number {
  let shared = 0;
  while (shared < a.length && a.charCodeAt(shared) === b.charCodeAt(shared)) shared++;
  return distance(a.slice(shared), b.slice(shared));
}

function piecesOf(text: string, count: number): string[] {
  const cut = (index: number): number => Math.floor((index * text.length) / count);
  return Array.from({ length: count }, (_, index) => text.slice(cut(index), cut(index + 1)));
}

/** The names that the text could be a slip for: the nearest, and those that are as near. */
export function nearest(text: string, names: Iterable<string>): string[] {
  const typed = plain(text);
  // Two edits cover a swap. What URLs share says nothing of how alike they are.
  const length = typed.length - typed.lastIndexOf('/') - 1;
  let best = length < 4 ? Math.min(1, length - 1) : Math.min(4, Math.max(2, Math.floor(length / 4)));
  // The edits leave one of these whole, which rules out most of a package's thousands of URLs at little cost.
  const pieces = piecesOf(typed.slice(typed.length - length), best + 1);
  let found = new Set<string>();
  for (const name of names) {
    if (Math.abs(name.length - text.length) > best + '[x]'.length || name === text) continue;
    const other = plain(name);
    if (!pieces.some((piece) => other.includes(piece))) continue;
    const edits = editsBetween(typed, other);
    if (edits < best) [best, found] = [edits, new Set()];
    if (edits === best) found.add(name);
  }
  const asWritten = (name: string): number => distance(text, name);
  return [...found].sort((a, b) => asWritten(a) - asWritten(b)).slice(0, MOST_SUGGESTIONS);
}

export function quote(text: string): string {
  return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;
}

export function withArticle(noun: string, a = 'A'): string {
  return `${a}${/^(?!U(R[IL]|UID|S))[AEIOU]/i.test(noun) ? 'n' : ''} ${noun}`;
}

export function listed(names: readonly string[], conjunction = 'or'): string {
  if (names.length === 0) return 'none';
  if (names.length > MOST_LISTED)
    return `${names.slice(0, MOST_LISTED).join(', ')} ${conjunction} ${names.length - MOST_LISTED} more`;
  return names.length < 2
    ? names.join('')
    : `${names.slice(0, -1).join(', ')} ${conjunction} ${names.at(-1)}`;
}

/** A sentence to append to a message, or nothing. */
export function didYouMean(names: readonly string[]): string {
  return names.length > 0 ? ` Did you mean ${listed(names.map(quote))}?` : '';
}

/** `1,000,000`. The first `toLocaleString` would load the locale's data, which slows each start. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
