// Reads a regular expression in Java's syntax, which is what HL7's validator runs.
import {
  ANCHORS,
  ignoringCase,
  isLineBreak,
  isLineEnd,
  isLineStart,
  namedClass,
  not,
  remembered,
  SHORTHANDS,
  type Anchor,
  type CharacterTest,
} from './characters';

export type Term =
  | { readonly kind: 'character'; readonly test: CharacterTest }
  | { readonly kind: 'anchor'; readonly holds: Anchor }
  | { readonly kind: 'sequence' | 'choice'; readonly terms: readonly Term[] }
  | { readonly kind: 'capture'; readonly group: number; readonly body: Term }
  | { readonly kind: 'atomic'; readonly body: Term }
  | { readonly kind: 'look'; readonly body: Term; readonly isBehind: boolean; readonly isNegated: boolean }
  | { readonly kind: 'backreference'; readonly group: number; readonly ignoresCase: boolean }
  | Repeat;

export interface Repeat {
  readonly kind: 'repeat';
  readonly body: Term;
  readonly min: number;
  readonly max: number;
  readonly isLazy: boolean;
}

export interface RegexTree {
  readonly root: Term;
  /** The name of each group, or undefined. Group 0 is the whole match. */
  readonly groups: readonly (string | undefined)[];
}

/** The message is a phrase, such as `a "(" is never closed`. */
export class UnreadableRegex extends Error {
  /** `isInvalid` is false where Java may accept it, and only this reader does not. */
  constructor(
    message: string,
    readonly isInvalid = true,
  ) {
    super(message);
  }
}

const DEEPEST = 200;
const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, e: 27, a: 7 };
const QUANTIFIERS: Readonly<Record<string, [number, number]>> = {
  '*': [0, Infinity],
  '+': [1, Infinity],
  '?': [0, 1],
};

const unsupported = (what: string): Error => new UnreadableRegex(`${what} is not supported here`, false);

/** Java too resolves `\Q…\E` before it reads the rest. */
function withoutQuoting(pattern: string): string {
  return pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (found, quoted?: string) =>
    quoted === undefined
      ? found
      : [...quoted].map((one) => `\\x{${one.codePointAt(0)!.toString(16)}}`).join(''),
  );
}

class Reader {
  private at = 0;
  private depth = 0;
  private readonly groups: (string | undefined)[] = [undefined];

  constructor(
    private readonly text: string,
    private flags: string,
  ) {}

  whole(): RegexTree {
    const root = this.choice();
    if (this.at < this.text.length) throw new UnreadableRegex('a ")" has no "(" before it');
    return { root, groups: this.groups };
  }

  /** The pattern must be sticky. */
  private take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const found = token.exec(this.text);
    if (found) this.at = token.lastIndex;
    return found;
  }

  private skipComments(): void {
    if (this.flags.includes('x')) while (this.take(/[ \t-\r]+|#.*/y));
  }

  private nested<Result>(read: () => Result): Result {
    if (++this.depth > DEEPEST) throw unsupported(`nesting deeper than ${DEEPEST} levels`);
    const result = read();
    this.depth--;
    return result;
  }

  private choice(): Term {
    const terms = [this.sequence()];
    while (this.take(/\|/y)) terms.push(this.sequence());
    return terms.length === 1 ? terms[0] : { kind: 'choice', terms };
  }

  private sequence(): Term {
    const terms: Term[] = [];
    for (this.skipComments(); !this.take(/(?=[|)]|$)/y); this.skipComments())
      terms.push(this.repeated(this.atom()));
    return terms.length === 1 ? terms[0] : { kind: 'sequence', terms };
  }

  private repeated(body: Term): Term {
    this.skipComments();
    const found = this.take(/(?:([*+?])|\{(\d+)(?:,(\d*))?\})([?+]?)/y);
    if (!found) return body;
    const [written, sign, least, most = least, mode] = found;
    const [min, max] = QUANTIFIERS[sign] ?? [Number(least), most === '' ? Infinity : Number(most)];
    if (min > max) throw new UnreadableRegex(`the numbers in ${written} are out of order`);
    const repeat: Term = { kind: 'repeat', body, min, max, isLazy: mode === '?' };
    return mode === '+' ? { kind: 'atomic', body: repeat } : repeat;
  }

  private atom(): Term {
    const isMultiline = this.flags.includes('m');
    if (this.take(/\(/y)) return this.nested(() => this.group());
    if (this.take(/\[/y)) return { kind: 'character', test: remembered(this.characterClass()) };
    if (this.take(/\^/y)) return { kind: 'anchor', holds: isMultiline ? isLineStart : ANCHORS.A };
    if (this.take(/\$/y)) return { kind: 'anchor', holds: isMultiline ? isLineEnd : ANCHORS.Z };
    if (this.take(/\./y))
      return { kind: 'character', test: this.flags.includes('s') ? () => true : not(isLineBreak) };
    if (this.take(/\\R/y)) return new Reader('\\r\\n|\\v', '').choice();
    // Java takes a count that follows no character, or another count, to repeat nothing.
    if (this.take(/(?=\{\d+(,\d*)?\})/y)) return { kind: 'sequence', terms: [] };
    if (this.take(/\{/y)) throw new UnreadableRegex('a "{" must start a count such as {2,5}, or be escaped');
    const [stray] = this.take(/[*+?]/y) ?? [];
    if (stray) throw new UnreadableRegex(`a "${stray}" has nothing to repeat`);
    const [, anchor] = this.take(/\\([AzZbB])/y) ?? [];
    if (anchor) return { kind: 'anchor', holds: ANCHORS[anchor] };
    const [, digit, name] = this.take(/\\(?:([1-9])|k<(\w+)>)/y) ?? [];
    if (digit ?? name) return this.backreference(digit ? Number(digit) : this.groups.indexOf(name));
    const member = this.member();
    return { kind: 'character', test: typeof member === 'number' ? this.range(member, member) : member };
  }

  private backreference(first: number): Term {
    if (first < 0) throw new UnreadableRegex('a "\\k" names no group');
    let group = first;
    // Further digits belong to the number as long as there is such a group.
    while (/\d/.test(this.text.charAt(this.at)) && Number(group + this.text[this.at]) < this.groups.length)
      group = Number(group + this.text[this.at++]);
    return { kind: 'backreference', group, ignoresCase: this.flags.includes('i') };
  }

  private group(): Term {
    const outerFlags = this.flags;
    const [, set, unset = '', end] = this.take(/\?([a-zA-Z]*)(?:-([a-zA-Z]*))?([:)])/y) ?? [];
    if (end) {
      if (/[^imsux]/.test(set + unset)) throw unsupported(`one of the flags "${set + unset}"`);
      this.flags = [...(this.flags + set)].filter((flag) => !unset.includes(flag)).join('');
      if (end === ')') return { kind: 'sequence', terms: [] };
    }
    const [, mark, name] = (!end && this.take(/\?(?:(>|<?[=!])|<([a-zA-Z][a-zA-Z0-9]*)>)/y)) || [];
    const group = end || mark ? undefined : this.groups.push(name) - 1;
    const body = this.choice();
    if (!this.take(/\)/y)) throw new UnreadableRegex('a "(" is never closed');
    this.flags = outerFlags;
    if (group !== undefined) return { kind: 'capture', group, body };
    if (!mark) return body;
    if (mark === '>') return { kind: 'atomic', body };
    return { kind: 'look', body, isBehind: mark.startsWith('<'), isNegated: mark.endsWith('!') };
  }

  /** Reads from after the "[". Classes can be nested, and "&&" intersects them. */
  private characterClass(): CharacterTest {
    const isNegated = this.take(/\^/y) !== null;
    const unions: CharacterTest[][] = [[]];
    // A "]" that comes first is a plain character.
    for (let isFirst = true; isFirst || !this.take(/\]/y); isFirst = false) {
      if (this.at >= this.text.length) throw new UnreadableRegex('a "[" is never closed');
      if (this.take(/&&/y)) unions.push([]);
      else unions[unions.length - 1].push(this.classPart());
      this.skipComments();
    }
    const parts = unions.filter((union) => union.length > 0);
    return (code) => parts.every((union) => union.some((test) => test(code))) !== isNegated;
  }

  private classPart(): CharacterTest {
    if (this.take(/\[/y)) return this.nested(() => this.characterClass());
    const start = this.at;
    const low = this.member();
    if (typeof low !== 'number') return low;
    const high = this.take(/-(?=[^[\]])/y) ? this.member() : low;
    if (typeof high !== 'number' || high < low)
      throw new UnreadableRegex(`${this.text.slice(start, this.at)} is not a valid range`);
    return this.range(low, high);
  }

  private range(low: number, high: number): CharacterTest {
    const test: CharacterTest = (code) => code >= low && code <= high;
    return this.flags.includes('i') ? ignoringCase(test, this.flags.includes('u')) : test;
  }

  /** One character, or a predefined class. */
  private member(): number | CharacterTest {
    const [, plain] = this.take(/(?:\\(?=[^a-zA-Z0-9])|(?!\\))(.)/suy) ?? [];
    if (plain) return plain.codePointAt(0)!;
    const [units] = this.take(/\\ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}/iy) ?? [];
    if (units) return (JSON.parse(`"${units.toLowerCase()}"`) as string).codePointAt(0)!;
    const [hex] = this.take(/\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|x\{[\da-fA-F]+\})/y) ?? [];
    if (hex) return parseInt(hex.replace(/^\\.\{?/, ''), 16);
    const [, octal, control] = this.take(/\\(?:0([0-3]?[0-7]{1,2})|c(.))/y) ?? [];
    if (octal ?? control) return octal ? parseInt(octal, 8) : control.charCodeAt(0) ^ 64;
    const [written, letter] = this.take(/\\(?:([pP])(?:\{[^}]*\}|\w)|\w)/y) ?? [];
    if (!written) throw new UnreadableRegex('it ends with a backslash');
    if (written[1] in CONTROLS) return CONTROLS[written[1]];
    const test = letter
      ? namedClass(written.slice(2).replace(/[{}]/g, ''))
      : SHORTHANDS.get(written[1].toLowerCase());
    // XML Schema, whose syntax some terminology servers take, has escapes that Java lacks.
    if (!test) throw unsupported(written);
    const cased = letter && this.flags.includes('i') ? ignoringCase(test, true) : test;
    return /[A-Z]/.test(written[1]) ? not(cased) : cased;
  }
}

/** `flags` are letters as in `(?is)`. Throws `UnreadableRegex`. */
export function readRegex(pattern: string, flags = ''): RegexTree {
  return new Reader(withoutQuoting(pattern), flags).whole();
}

/** Why Java refuses the pattern, as a phrase. */
export function regexFault(pattern: string): string | undefined {
  try {
    readRegex(pattern);
    return undefined;
  } catch (error) {
    if (!(error instanceof UnreadableRegex)) throw error;
    return error.isInvalid ? error.message : undefined;
  }
}
