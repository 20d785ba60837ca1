// What a stretch of text without spaces is. In FSH the longest match wins, so a word is one token as a rule.
import type { TokenType } from './chevrotain';
import { isLineBreak, matchEnd } from './characters';
import * as T from './tokens';

const TIME = String.raw`\d\d(?::\d\d(?::\d\d(?:\.\d+)?)?)?(?:Z|[+-]\d\d:\d\d)?`;
const NUMBER = /^[+-]?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const DATE_TIME = new RegExp(String.raw`^(?:\d{4}(?:-\d\d(?:-\d\d(?:T${TIME})?)?)?|${TIME})$`);
const CARDINALITY = /^\d*\.\.(?:\d+|\*)?$/;
const LONGEST_KEYWORD = 'contentReference'.length;

export function typeOfWord(word: string): TokenType {
  const hash = word.indexOf('#');
  if (hash >= 0) return hash < word.length - 1 ? T.Code : T.EmptyCode;
  const known = word.length <= LONGEST_KEYWORD ? T.WORD_TYPES.get(word) : undefined;
  if (known) return known;
  if (word[0] === '^') return T.Caret;
  if (word[0] > '9') return T.Word;
  if (CARDINALITY.test(word)) return T.Cardinality;
  if (NUMBER.test(word)) return T.Numeral;
  return DATE_TIME.test(word) ? T.DateTime : T.Word;
}

/** The offset of an `=` or `->` that touches the path or name which the word begins with, or -1. */
export function gluedOperator(word: string): number {
  if (!/(?<!\[)=|->/.test(word)) return -1;
  let depth = 0;
  for (let at = 0; at < word.length; at++) {
    const character = word[at];
    if (character === '[') depth++;
    else if (character === ']') depth--;
    else if (depth > 0) continue;
    else if (character === '=' || (character === '-' && word[at + 1] === '>')) return at;
    else if (character === '#' || character === ':') return -1;
  }
  return -1;
}

/** Whether the word is a path whose first `#` is inside brackets. */
export function hasHashInBrackets(word: string): boolean {
  return matchEnd(/\^?[\w.]+\[/y, word, 0) >= 0 && /^[^#]*\[[^#[\]]*#[^#[\]]*\]/.test(word.slice(0, 2000));
}

/** The end of `'mg'`, or -1. */
export function unitEnd(text: string, start: number): number {
  return matchEnd(/'[^'\\\r\n]*'/y, text, start);
}

/** The end of `/regex/`, or -1. With no plain slash on the line, the last escaped one closes it. */
export function regexEnd(text: string, start: number): number {
  let end = -1;
  for (let at = start + 1; at < text.length && !isLineBreak(text.charCodeAt(at)); at++) {
    if (text[at] !== '/') continue;
    end = at + 1;
    if (text[at - 1] !== '\\') break;
  }
  return end;
}
