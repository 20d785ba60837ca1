// Paths repeat a few names many times. With one string for each, a check reads less memory and hashes less.
import { LRUCache } from 'lru-cache';

/** Half-typed names would pile up. */
const MOST_NAMES = 20_000;
const LONGEST_NAME = 200;

const names = new LRUCache<string, string>({ max: MOST_NAMES });

/** A slice keeps its whole source alive, and so each edit would keep one more version of the file. */
export function detached(slice: string): string {
  return ` ${slice}`.slice(1);
}

export function sharedName(text: string): string {
  if (text.length > LONGEST_NAME) return text;
  // `get` would reorder the cache at each path segment, which slows parsing by a tenth.
  let name = names.peek(text);
  if (name !== undefined) return name;
  name = detached(text);
  names.set(name, name);
  return name;
}
