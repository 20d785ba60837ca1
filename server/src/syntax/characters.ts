// Small scans over text. FSH's spaces are fewer than those of `\s`, and include the no-break space.
import type { Span } from './tree';

export function isLineBreak(code: number): boolean {
  return code === 10 || code === 13;
}

export function isSpace(code: number): boolean {
  return code <= 32 ? code === 32 || code === 10 || code === 13 || code === 9 || code === 12 : code === 160;
}

/** The end of the text counts as a space. */
export function isSpaceAt(text: string, offset: number): boolean {
  return offset >= text.length || isSpace(text.charCodeAt(offset));
}

export function skipSpaces(text: string, offset: number): number {
  while (offset < text.length && isSpace(text.charCodeAt(offset))) offset++;
  return offset;
}

export function skipSpacesBack(text: string, offset: number, limit = 0): number {
  while (offset > limit && isSpace(text.charCodeAt(offset - 1))) offset--;
  return offset;
}

export function wordEnd(text: string, offset: number, limit = text.length): number {
  while (offset < limit && !isSpace(text.charCodeAt(offset))) offset++;
  return offset;
}

export function lineEnd(text: string, offset: number, limit = text.length): number {
  while (offset < limit && !isLineBreak(text.charCodeAt(offset))) offset++;
  return offset;
}

export function lineStart(text: string, offset: number): number {
  while (offset > 0 && !isLineBreak(text.charCodeAt(offset - 1))) offset--;
  return offset;
}

/** The spaces that start the line on which the offset lies. */
export function indentAt(text: string, offset: number): string {
  const start = lineStart(text, offset);
  return text.slice(start, Math.min(offset, skipSpaces(text, start)));
}

/** The end of the line on which a statement ends at the offset, past any comment that starts on it. */
export function tailEnd(text: string, offset: number): number {
  for (;;) {
    const open = matchEnd(/[^\S\r\n]*\/\*/y, text, offset);
    const close = open < 0 ? -1 : text.indexOf('*/', open);
    if (close < 0) return lineEnd(text, offset);
    offset = close + 2;
  }
}

export function trimSpan(text: string, start: number, end: number): Span {
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  return { start, end: skipSpacesBack(text, end, start) };
}

/** The word, with whichever spaces it needs to replace the span. */
export function spacedOut(text: string, span: Span, word: string): string {
  return `${isSpaceAt(text, span.start - 1) ? '' : ' '}${word}${isSpaceAt(text, span.end) ? '' : ' '}`;
}

/** Where a sticky pattern's match at the offset ends, or -1. */
export function matchEnd(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** The index of the last of the ascending offsets that is not past the given one, or 0. */
export function lastAtOrBefore<T>(
  list: readonly T[],
  offset: number,
  offsetOf: (entry: T) => number,
): number {
  let low = 0;
  let high = list.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (offsetOf(list[middle]) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}
