// Paths repeat a few names many times. With one string for each, a check reads less memory and hashes less.

/** Half-typed names would pile up. Later names are not shared, which costs less than an LRU cache's look-up at each segment. */
const MOST_NAMES = 20_000;
const LONGEST_NAME = 200;

const names = new Map<string, string>();

/** A slice keeps its whole source alive, and so each edit would keep one more version of the file. */
export function detached(slice: string): string {
  return ` ${slice}`.slice(1);
}

export function sharedName(text: string): string {
  if (text.length > LONGEST_NAME) return text;
  let name = names.get(text);
  if (name !== undefined) return name;
  name = detached(text);
  if (names.size < MOST_NAMES) names.set(name, name);
  return name;
}
