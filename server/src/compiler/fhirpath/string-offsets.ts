// Between the offsets in a string's value and those in the string as written, which has quotes, escapes and indents.
import type { Extent, PathFix } from '../../fhirpath/expression';
import { textAt, type Site } from '../../source/places';
import type { Repair } from '../../source/reporter';
import { escapeString } from '../../syntax/print-values';
import type { Span } from '../../syntax/tree';

export type WrittenString = Span & { readonly value: string };

const TRIPLE_QUOTES = '"""';

/** For each character of the value, and for its end, where it is written. */
export function writtenOffsets(site: Site, string: WrittenString): number[] {
  const written = textAt(site, string);
  const isMultiline = written.startsWith(TRIPLE_QUOTES);
  const escape = isMultiline ? /\\(u[\da-fA-F]{4}|[nrt])/y : /\\(u[\da-fA-F]{4}|[nrt"\\])/y;
  const offsets: number[] = [];
  let at = isMultiline ? TRIPLE_QUOTES.length : 1;
  for (let index = 0; index < string.value.length; index++) {
    while (isMultiline && written[at] !== string.value[index] && /\s/.test(written[at] ?? '')) at++;
    offsets.push(string.start + Math.min(at, written.length));
    escape.lastIndex = at;
    at += escape.exec(written)?.[0].length ?? 1;
  }
  return [...offsets, string.start + Math.min(at, written.length)];
}

/** Where a piece of the value is written. An empty piece means the whole string. */
export function spanIn(
  site: Site,
  string: WrittenString,
  { start, end }: Extent,
  offsets = writtenOffsets(site, string),
): Span {
  if (start >= end || end >= offsets.length) return { start: string.start, end: string.end };
  // The next character may be on the next line, after an indent that the value lacks.
  const gap = textAt(site, { start: offsets[end - 1], end: offsets[end] });
  return { start: offsets[start], end: offsets[end - 1] + Math.max(1, gap.trimEnd().length) };
}

export function repairIn(site: Site, string: WrittenString, { title, edits }: PathFix): Repair {
  const offsets = writtenOffsets(site, string);
  const isMultiline = textAt(site, string).startsWith(TRIPLE_QUOTES);
  const escaped = (text: string): string => (isMultiline ? text : escapeString(text));
  return {
    title,
    edits: edits.map((edit) => ({ ...spanIn(site, string, edit, offsets), text: escaped(edit.text) })),
  };
}
