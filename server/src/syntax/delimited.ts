// Finds the end of strings, comments and argument lists. They may span lines, so one that is left open would
// swallow the rules below it: each scan tells such a runaway from a long one, and all of them stay linear.
import { isLineBreak, isSpace, lineEnd, matchEnd, skipSpaces, skipSpacesBack, trimSpan } from './characters';
import { startsStatement } from './keywords';
import type { Fault } from './tokens';
import type { Span } from './tree';

export interface Extent {
  readonly end: number;
  readonly fault?: Fault;
}

export interface ArgumentSpan extends Span {
  readonly bracketed: boolean;
}

const QUOTE = 34;
const BACKSLASH = 92;
export const STRING_ESCAPES = 'urnt"\\';
// Patterns skip long stretches faster than a loop that the engine has not yet compiled.
const STRING_TEXT = /[^"\\\r\n]*/y;
const QUOTES = /"+/y;
const ARGUMENT_TEXT = /[^,)\r\n]*/y;
const AFTER_STRING = /$|\/[/*]|[,:{(*]|#\S|(?:and|from)\s|[A-Za-z]+\s*:\s/y;
const BARE_WORD_LINE = /[A-Za-z]+[ \t]*(?:[\r\n]\s*(?:\*\s|[A-Za-z]+:\s|$)|$)/y;

export class DelimitedScanner {
  /** A scan failed after it had looked far ahead, so text anywhere below may change its outcome. */
  lookedFar = false;
  private noCommentEndFrom = Infinity;
  private noBracketEndBefore = 0;
  private nextClose = { from: Infinity, close: -1, open: -1 };

  constructor(private readonly text: string) {}

  /** The end of the block comment, or -1. */
  comment(start: number): number {
    const close = start < this.noCommentEndFrom ? this.text.indexOf('*/', start + 2) : -1;
    if (close >= 0) return close + 2;
    this.noCommentEndFrom = Math.min(start, this.noCommentEndFrom);
    this.lookedFar = true;
    return -1;
  }

  string(start: number): Extent {
    const { text } = this;
    let fault: Fault | undefined;
    let spansLines = false;
    for (let at = start + 1; (at = matchEnd(STRING_TEXT, text, at)) < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) {
        if (spansLines && this.ranAway(start, at + 1)) break;
        return { end: at + 1, fault };
      }
      if (code === BACKSLASH) {
        if (STRING_ESCAPES.includes(text[at + 1])) at++;
        else fault = 'escape';
      } else spansLines = true;
    }
    return this.unclosed(start, lineEnd(text, start));
  }

  tripleString(start: number): Extent {
    const close = this.text.indexOf('"""', start + 3);
    // Of more than three quotes in a row, the last three close it.
    const end = close < 0 ? -1 : matchEnd(QUOTES, this.text, close);
    if (end >= 0 && !this.ranAway(start, end)) return { end };
    return this.unclosed(start, this.nextStatement(start, this.text.length));
  }

  /** The end of the quoted part of `#"two words"`, or -1. Single spaces part its words. */
  quotedCode(start: number): number {
    const { text } = this;
    let afterSpace = true;
    for (let at = start + 1; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) return afterSpace ? -1 : at + 1;
      if (code === BACKSLASH && !'"\\'.includes(text[++at])) return -1;
      if (isLineBreak(code) || (afterSpace && isSpace(code))) return -1;
      afterSpace = isSpace(code);
    }
    return -1;
  }

  /** Scans from the `(`, and tells `found` of each argument. */
  argumentList(open: number, found?: (argument: ArgumentSpan) => void): Extent {
    const { text } = this;
    for (let start = open + 1; ;) {
      const first = skipSpaces(text, start);
      const brackets = text.startsWith('[[', first) ? this.closingBrackets(first) : -1;
      const end = brackets < 0 ? this.plainArgumentEnd(start) : skipSpaces(text, brackets + 2);
      if (brackets >= 0) found?.({ start: first + 2, end: brackets, bracketed: true });
      else found?.({ ...trimSpan(text, start, end), bracketed: false });
      if (text[end] === ')') return { end: end + 1 };
      if (text[end] !== ',') return { end, fault: 'unclosed' };
      start = end + 1;
    }
  }

  private unclosed(start: number, end: number): Extent {
    this.lookedFar = true;
    return { end: skipSpacesBack(this.text, end, start), fault: 'unclosed' };
  }

  /** It holds a statement's start, and what follows could not follow a string: its last quote opens another. */
  private ranAway(start: number, end: number): boolean {
    const { text } = this;
    if (this.nextStatement(start, end) === end) return false;
    const next = skipSpaces(text, end);
    if (text[next] === '"') return next === end && isSpace(text.charCodeAt(end - 2));
    if (next === end && next < text.length) return matchEnd(/\/[/*]\s|,\s|\(\s*exactly/y, text, next) < 0;
    if (matchEnd(AFTER_STRING, text, next) >= 0) return false;
    // The look at a keyword that is being typed may reach two lines on.
    this.lookedFar = true;
    return matchEnd(BARE_WORD_LINE, text, next) < 0;
  }

  /** Where the first statement on a later line starts, or the limit. */
  private nextStatement(from: number, limit: number): number {
    const { text } = this;
    for (let at = lineEnd(text, from, limit); at < limit; at = lineEnd(text, at, limit)) {
      at = skipSpaces(text, at);
      if (at < limit && startsStatement(text, at)) return at;
    }
    return limit;
  }

  /** The offset of the `]]` that comes before a comma or parenthesis, or -1. */
  private closingBrackets(open: number): number {
    const { text } = this;
    let passedStatement = false;
    let at = open + 2;
    while (open >= this.noBracketEndBefore && at < text.length) {
      if (isLineBreak(text.charCodeAt(at))) {
        at = skipSpaces(text, at);
        passedStatement ||= startsStatement(text, at);
      } else if (text.startsWith(']]', at)) {
        const next = skipSpaces(text, at + 2);
        if (text[next] !== ',' && text[next] !== ')') at = next + 1;
        else if (at > open + 2) return at;
        else break;
      } else if (
        passedStatement &&
        '(,'.includes(text[at]) &&
        text.startsWith('[[', skipSpaces(text, at + 1))
      ) {
        break;
      } else at++;
    }
    this.noBracketEndBefore = Math.max(this.noBracketEndBefore, at);
    this.lookedFar = true;
    return -1;
  }

  /** The offset of the comma or parenthesis that ends the argument, or of the line break where it gives out. */
  private plainArgumentEnd(start: number): number {
    const { text } = this;
    let firstBreak = -1;
    let escapedClose = -1;
    let at = start;
    while ((at = matchEnd(ARGUMENT_TEXT, text, at)) < text.length) {
      const character = text[at];
      if (character === ',' || character === ')') {
        if (text[at - 1] !== '\\') return at;
        if (character === ')') escapedClose = at;
        at++;
      } else {
        if (firstBreak < 0) firstBreak = at;
        at = skipSpaces(text, at);
        if (startsStatement(text, at) && !this.closesBelow(at)) break;
      }
    }
    this.lookedFar = true;
    // With no other end in sight, the parenthesis of `\\)` closes the list.
    if (escapedClose >= 0 && text[escapedClose - 2] === '\\') return escapedClose;
    return firstBreak < 0 ? at : firstBreak;
  }

  /** Whether the next `)` can be the list's own: none opens between here and there. */
  private closesBelow(offset: number): boolean {
    const { text } = this;
    const known = this.nextClose;
    if (offset < known.from || (known.close >= 0 && offset > known.close)) {
      const opens: number[] = [];
      let close = offset;
      for (; close < text.length; close++) {
        if (text[close] === '(') opens.push(close);
        else if (text[close] === ')' && text[close - 1] !== '\\') break;
        else if (text[close] === ')') opens.pop();
      }
      this.nextClose = { from: offset, close: close < text.length ? close : -1, open: opens.pop() ?? -1 };
    }
    this.lookedFar = true;
    return this.nextClose.close >= 0 && this.nextClose.open < offset;
  }
}
