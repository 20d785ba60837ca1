// Writes the words and values of FSH, so that this parser and SUSHI both read back what was given.
import type { FlagName } from './tree';

export interface CodeParts {
  /** A URL, an alias or a name. */
  readonly system?: string;
  readonly version?: string;
  readonly code: string;
  readonly display?: string;
}

export interface QuantityParts {
  /** As text, which keeps the digits of `1.50`. */
  readonly number?: string;
  /** With no system, the code is a UCUM unit. */
  readonly unit?: Omit<CodeParts, 'display'>;
  readonly display?: string;
}

export interface TypeParts {
  readonly wrapper?: 'Reference' | 'Canonical' | 'CodeableReference';
  readonly names: readonly string[];
}

export interface SegmentParts {
  readonly name: string;
  /** Slice names, indexes, `+` and `=`. */
  readonly brackets?: readonly (string | number)[];
}

export interface CardinalityParts {
  readonly min?: number;
  /** `*` is Infinity. */
  readonly max?: number;
  readonly flags?: readonly FlagName[];
}

const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '"': '\\"',
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};
/** Characters that editors hide or change on saving: controls, line separators, a BOM, half a surrogate pair. */
const UNSAFE = String.raw`\p{Cc}\p{Cs}\u2028\u2029\ufeff`;
const NEEDS_ESCAPE = new RegExp(String.raw`["\\${UNSAFE}]`, 'gu');
/** Triple quotes have no escape for a backslash, and lose the spaces of a blank line. */
const UNFIT_FOR_TRIPLE_QUOTES = new RegExp(String.raw`"""|\\[nrtu]|[^\S\n]$|(?![\n\t])[${UNSAFE}]`, 'mu');
const WORDS = new RegExp(String.raw`^[^\s${UNSAFE}]+(?: [^\s${UNSAFE}]+)*$`, 'u');

/** The text as it is written between double quotes. */
export function escapeString(text: string): string {
  return text.replace(
    NEEDS_ESCAPE,
    (found) => SHORT_ESCAPES[found] ?? `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function printString(text: string): string {
  return `"${escapeString(text)}"`;
}

/** Several lines go in triple quotes, where those keep the text. Only for places where FSH takes them. */
export function printText(text: string, indent = ''): string {
  const fits = text.includes('\n') && /^\S/m.test(text) && !UNFIT_FOR_TRIPLE_QUOTES.test(text);
  if (!fits) return printString(text);
  const lines = [...text.split('\n'), '"""'].map((line) => line && `${indent}  ${line}`);
  return `"""\n${lines.join('\n')}`;
}

/** FSH has no way to write an empty code, or one with spaces other than single ones between words. */
export function canPrintCode(code: string): boolean {
  return WORDS.test(code);
}

/** Whether a URL or a name can be written with no quotes: as a system, an alias's value or a reference's target. */
export function canPrintWord(word: string): boolean {
  return WORDS.test(word) && !/ |^["'“”„‘’^*]|^\/|["),]$/.test(word);
}

/** What follows the `#`. */
export function escapeCode(code: string): string {
  return /[\s"]/.test(code) ? `"${code.replace(/["\\]/g, '\\$&')}"` : code;
}

/** What comes before the `#`. */
export function escapeSystem(system: string): string {
  return system.replace(/[\\#]/g, '\\$&');
}

/** `#code`, or `system|version#code "display"`. */
export function printCode(parts: CodeParts | string): string {
  if (typeof parts === 'string') return `#${escapeCode(parts)}`;
  const { system = '', version, code, display } = parts;
  const versioned = version === undefined ? system : `${system}|${version}`;
  return withDisplay(`${escapeSystem(versioned)}#${escapeCode(code)}`, display);
}

/** UCUM units with a quote or a backslash, such as `[in_i'H2O]`, need the form `system#code`. */
export function canPrintUnit(code: string): boolean {
  return WORDS.test(code) && !/['\\]/.test(code);
}

/** `5 'mg' "milligram"`, or `5 system#code`. A display needs a unit. */
export function printQuantity({ number, unit, display }: QuantityParts): string {
  const written = unit && (unit.system === undefined ? `'${unit.code}'` : printCode(unit));
  return withDisplay(joinWords(number, written), display);
}

export function printRatio(numerator: QuantityParts, denominator: QuantityParts): string {
  return `${printQuantity(numerator)} : ${printQuantity(denominator)}`;
}

export function printReference(target: string, display?: string): string {
  return withDisplay(`Reference(${target})`, display);
}

export function printCanonical(target: string, version?: string): string {
  return `Canonical(${version === undefined ? target : `${target}|${version}`})`;
}

/** `Quantity or Reference(Patient or Group)`. */
export function printTypes(types: readonly TypeParts[]): string {
  const lastWrapped = types.findLastIndex(({ wrapper }) => wrapper);
  // Without the space, SUSHI reads on into the next pair of parentheses.
  const written = types.map(({ wrapper, names }, at) =>
    wrapper ? `${wrapper}(${names.join(' or ')}${at < lastWrapped ? ' ' : ''})` : names.join(' or '),
  );
  return written.join(' or ');
}

/** With no segments it is `.`, the root. */
export function printPath(segments: readonly SegmentParts[]): string {
  const written = segments.map(
    ({ name, brackets = [] }) => name + brackets.map((one) => `[${one}]`).join(''),
  );
  return written.join('.') || '.';
}

/** `1..* MS`, `..0`, or flags alone. */
export function printCardinality({ min, max, flags = [] }: CardinalityParts): string {
  const hasBounds = min !== undefined || max !== undefined;
  return joinWords(hasBounds ? `${min ?? ''}..${max === Infinity ? '*' : (max ?? '')}` : undefined, ...flags);
}

/** An argument of `insert`. Double brackets keep outer spaces, and spare the escapes. */
export function printArgument(text: string): string {
  const isPlain = !/^\s|^\[\[|[\s\\]$|[,)\r\n]/.test(text);
  return isPlain ? text : `[[${text.replace(/\]\](\s*)([,)])/g, ']]$1\\$2')}]]`;
}

export function joinWords(...words: readonly (string | undefined | false)[]): string {
  return words.filter(Boolean).join(' ');
}

function withDisplay(written: string, display: string | undefined): string {
  return display === undefined ? written : `${written} ${printString(display)}`;
}
