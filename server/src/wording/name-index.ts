// Finds near misses among many names without a pass over all of them, so that many faults take linear time.
import { nearest } from './phrases';

/** How many names are compared on each side of a text, in each of the two orders. */
const NEIGHBOURS = 25;

const reversed = (text: string): string => [...text].reverse().join('');

class Order {
  private readonly keys: string[];
  private readonly names: string[];

  constructor(
    names: readonly string[],
    private readonly keyOf: (name: string) => string,
  ) {
    const keyed = names.map((name) => ({ name, key: keyOf(name) }));
    keyed.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)));
    this.keys = keyed.map(({ key }) => key);
    this.names = keyed.map(({ name }) => name);
  }

  around(text: string): string[] {
    const key = this.keyOf(text);
    let [low, high] = [0, this.keys.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.keys[middle] < key) low = middle + 1;
      else high = middle;
    }
    return this.names.slice(Math.max(0, low - NEIGHBOURS), low + NEIGHBOURS);
  }
}

/** A typo leaves either the start or the end of a name as it was, so the name sorts close by in one direction. */
export class NameIndex {
  private readonly names: readonly string[];
  private orders: readonly Order[] | undefined;

  constructor(names: Iterable<string>) {
    this.names = [...new Set(names)];
  }

  /** The names that are worth comparing with the text. In a short list, all of them. */
  candidates(text: string): readonly string[] {
    if (this.names.length <= 4 * NEIGHBOURS) return this.names;
    this.orders ??= [
      new Order(this.names, (name) => name.toLowerCase()),
      new Order(this.names, (name) => reversed(name.toLowerCase())),
    ];
    return this.orders.flatMap((order) => order.around(text));
  }

  nearest(text: string): string[] {
    return nearest(text, this.candidates(text));
  }
}

/** Wraps a function of a list or another object that never changes, so that it runs once for each. */
export function oncePer<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key) => {
    if (!values.has(key)) values.set(key, compute(key));
    return values.get(key) as Value;
  };
}
