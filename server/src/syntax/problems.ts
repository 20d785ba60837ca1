import type { Span } from './tree';

/** These are errors, except where SUSHI skips the rule or absorbs the slip. */
export const SYNTAX_CODES = [
  'missing-space',
  'missing-part',
  'unclosed',
  'invalid-literal',
  'invalid-path',
  'list-separator',
  'unknown-keyword',
  'unexpected-text',
  'stray-text',
  'limit-exceeded',
] as const;

export type SyntaxCode = (typeof SYNTAX_CODES)[number];

export type SyntaxEdit = Span & { readonly text: string };

export interface SyntaxFix {
  readonly title: string;
  readonly edits: readonly SyntaxEdit[];
  /** It can mean nothing else and loses nothing, so it may be applied unasked. */
  readonly certain?: boolean;
}

export interface SyntaxProblem extends Span {
  readonly code: SyntaxCode;
  readonly message: string;
  readonly fixes: readonly SyntaxFix[];
  /** The text was meant as a rule, which the item now lacks. */
  readonly losesRule?: boolean;
  /** SUSHI skips the rule without a word, so the build does not fail. */
  readonly isSkipped?: boolean;
  /** SUSHI reads the stray character as a part of the word, and builds that. */
  readonly isAbsorbed?: boolean;
}

export function problem(code: SyntaxCode, span: Span, message: string, ...fixes: SyntaxFix[]): SyntaxProblem {
  return { code, start: span.start, end: span.end, message, fixes };
}

export function replacement(title: string, span: Span, text: string): SyntaxFix {
  return { title, edits: [{ start: span.start, end: span.end, text }] };
}

export function insertion(title: string, offset: number, text: string): SyntaxFix {
  return replacement(title, { start: offset, end: offset }, text);
}

export function certain(fix: SyntaxFix, holds = true): SyntaxFix {
  return { ...fix, certain: holds };
}

const LONGEST_QUOTE = 60;

/** The author's text, on one line and short enough for a message. */
export function quote(text: string, span: Span): string {
  const [line] = text.slice(span.start, Math.min(span.end, span.start + LONGEST_QUOTE)).split(/[\r\n]/);
  const shown = line.length < span.end - span.start ? `${line}…` : line;
  return shown.startsWith('"') ? shown : `"${shown}"`;
}
