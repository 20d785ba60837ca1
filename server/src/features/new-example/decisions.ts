// An example is written from a set of decisions, so that one can be changed where the checks find fault with it.

/** A point at which the example could be written in several ways. The first way is the usual one. */
export interface Decision {
  readonly key: string;
  /** `keep` leaves a must-support element out, `add` puts an optional one in, and `vary` takes another value or type. */
  readonly kind: 'keep' | 'add' | 'vary';
  readonly ways: number;
  /** The element's name without its `[x]`, then its slice's. */
  readonly names: readonly string[];
}

/** The way that is taken at each decision, where that is not the first. */
export type Ways = ReadonlyMap<string, number>;

/** Text that the author is to replace, or to pick from `options`. */
export interface TabStop {
  readonly text: string;
  readonly options?: readonly string[];
}

export type Literal = readonly (string | TabStop)[];

/** An element that the example has. */
export interface Part {
  readonly parent: Part | undefined;
  /** Those about the element itself, and about the children that it does not have. */
  readonly decisions: Decision[];
  readonly parts: Part[];
}

export interface Line {
  readonly text: Literal;
  readonly part: Part;
}

export function partIn(parent: Part | undefined): Part {
  const part = { parent, decisions: [], parts: [] };
  parent?.parts.push(part);
  return part;
}

export function plainText({ text }: Line): string {
  return text.map((piece) => (typeof piece === 'string' ? piece : piece.text)).join('');
}

/** In LSP's snippet syntax. */
export function snippetLines(lines: readonly Line[]): string[] {
  let count = 0;
  const escaped = (text: string): string => text.replace(/[\\$}]/g, '\\$&');
  const tabStop = ({ text, options = [] }: TabStop): string =>
    options.length > 1
      ? `\${${++count}|${[...new Set([text, ...options])].map((one) => one.replace(/[\\,|]/g, '\\$&')).join(',')}|}`
      : `\${${++count}:${escaped(text)}}`;
  return lines.map(({ text }) =>
    text.map((piece) => (typeof piece === 'string' ? escaped(piece) : tabStop(piece))).join(''),
  );
}
