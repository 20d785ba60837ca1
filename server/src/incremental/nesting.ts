// Lets results depend on each other in chains of any length, without a call stack of that length.

/** Unwinds the stack to the outermost computation. Whatever catches errors on the way must throw this on. */
export class TooDeep extends Error {}

export class Nesting<Key, Value> {
  private depth = 0;
  /** Keys that were put off. Each waits for the one after it. */
  private readonly waiting: Key[] = [];

  constructor(
    private readonly mostDepth: number,
    /** It must keep its results, so that a second try gets further. */
    private readonly compute: (key: Key) => Value | undefined,
    private readonly isKept: (key: Key) => boolean,
  ) {}

  /** Undefined for a key that waits for this very computation. */
  get(key: Key): Value | undefined {
    if (this.depth === 0) return this.outermost(key);
    if (this.isKept(key)) return this.compute(key);
    const place = this.waiting.indexOf(key);
    if (place >= 0 && place < this.waiting.length - 1) return undefined;
    if (this.depth < this.mostDepth || place >= 0) return this.nested(key);
    this.waiting.push(key);
    throw new TooDeep();
  }

  /** Computes the key ahead of a caller that would read it directly, since that one could not be unwound. */
  prepare(key: Key): void {
    if (this.depth === 0 && !this.isKept(key)) this.outermost(key);
  }

  private nested(key: Key): Value | undefined {
    this.depth++;
    try {
      return this.compute(key);
    } finally {
      this.depth--;
    }
  }

  private outermost(key: Key): Value | undefined {
    const { waiting } = this;
    waiting.push(key);
    for (;;) {
      try {
        const value = this.nested(waiting[waiting.length - 1]);
        waiting.pop();
        if (waiting.length === 0) return value;
      } catch (error) {
        if (error instanceof TooDeep) continue;
        waiting.length = 0;
        throw error;
      }
    }
  }
}
