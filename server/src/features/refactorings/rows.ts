// An item's rules as they are written. Offsets count from the start of the item, whichever run they lie in.
import type { Project } from '../../project/project';
import type { Declaration } from '../../source/declaration';
import type { Edit } from '../../source/problem';
import { lastAtOrBefore, lineStart, skipSpaces, tailEnd } from '../../syntax/characters';
import { Lexer } from '../../syntax/lexer';
import type { SyntaxEdit } from '../../syntax/problems';
import type { Item, Rule, Span } from '../../syntax/tree';

export const INDENT = 2;

export interface Refactoring {
  readonly title: string;
  readonly kind: 'extract' | 'inline' | 'rewrite';
  readonly edits: readonly Edit[];
}

export interface Row extends Span {
  readonly rule: Rule;
  /** Where the rule's own spans count from. */
  readonly base: number;
}

/** The item at the cursor, and what is selected in it. */
export interface Selection extends Span {
  readonly project: Project;
  readonly declaration: Declaration;
  readonly text: string;
  readonly rows: readonly Row[];
  /** The rows that it touches, with the last one left out. */
  readonly from: number;
  readonly to: number;
}

const rowsOfItems = new WeakMap<Item, readonly Row[]>();

export function rowsOf(item: Item): readonly Row[] {
  const known = rowsOfItems.get(item);
  if (known) return known;
  const rows: Row[] = [];
  let base = 0;
  for (const { rules, text } of item.runs) {
    for (const rule of rules) rows.push({ rule, base, start: base + rule.start, end: base + rule.end });
    base += text.length;
  }
  rowsOfItems.set(item, rows);
  return rows;
}

/** A cursor touches the rule on whose lines it is. A selection must include some of the rule. */
export function touchedRows(
  text: string,
  rows: readonly Row[],
  { start, end }: Span,
): [from: number, to: number] {
  if (rows.length === 0) return [0, 0];
  const rowAt = (offset: number): number =>
    lastAtOrBefore(rows, offset, (row) => row.start - row.rule.indent);
  const first = rowAt(start);
  if (start === end) {
    const { rule, start: ruleStart, end: ruleEnd } = rows[first];
    return [first, first + Number(ruleStart - rule.indent <= start && start <= tailEnd(text, ruleEnd))];
  }
  const last = rowAt(end);
  const from = first + Number(rows[first].end <= start);
  return [from, Math.max(from, last + Number(rows[last].start < end))];
}

/** The first row after this one that is not indented below it. */
export function blockEnd(rows: readonly Row[], at: number): number {
  let end = at + 1;
  while (end < rows.length && rows[end].rule.indent > rows[at].rule.indent) end++;
  return end;
}

/** The rows that start the selected blocks. There are none unless these are siblings. */
export function selectedHeads({ rows, from, to }: Selection): number[] {
  const heads: number[] = [];
  for (let at = from; at < to; at = blockEnd(rows, at)) heads.push(at);
  return heads.every((at) => rows[at].rule.indent === rows[from].rule.indent) ? heads : [];
}

/** An instance counts a path rule even with nothing below it, and a rule set or any other item drops it. */
export function isLonePath(rows: readonly Row[], at: number): boolean {
  return rows[at].rule.kind === 'path' && (rows.at(at + 1)?.rule.indent ?? 0) <= rows[at].rule.indent;
}

export function linesOf(text: string, rows: readonly Row[], from: number, to: number): Span {
  return { start: lineStart(text, rows[from].start), end: tailEnd(text, rows[to - 1].end) };
}

/** Moves lines sideways, except those inside a string, an argument or a comment, whose spaces count. */
export function shifts(text: string, { start, end }: Span, by: number): SyntaxEdit[] {
  const edits: SyntaxEdit[] = [];
  const shift = (first: Span): void => {
    const line = lineStart(text, first.start);
    if (first.start >= end || line < start || skipSpaces(text, line) !== first.start) return;
    edits.push({
      start: line,
      end: Math.min(first.start, line + Math.max(0, -by)),
      text: ' '.repeat(Math.max(0, by)),
    });
  };
  const lexer = new Lexer(text, start, shift);
  for (let token = lexer.next(); token && token.start < end; token = lexer.next())
    if (token.first) shift(token);
  return edits;
}

/** The text of the span with the edits made. Edits at one offset keep their order. */
export function edited(text: string, { start, end }: Span, edits: readonly SyntaxEdit[]): string {
  let result = '';
  let copied = start;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied, end);
}

/** Takes the line along, unless a comment stays on it. */
export function removal(text: string, row: Row): SyntaxEdit {
  const next = skipSpaces(text, row.end);
  if (next < tailEnd(text, row.end)) return { start: row.start, end: next, text: '' };
  const above = lineStart(text, row.start) - 1;
  return { start: text[above - 1] === '\r' ? above - 1 : above, end: tailEnd(text, row.end), text: '' };
}

export function editOf({ declaration }: Selection, { start, end }: Span, text: string): Edit {
  return { run: declaration.item.runs[0], start, end, text };
}

/** The first rule that an `insert` yields takes the `[+]` of its context, so one that yields none cannot be moved. */
export function insertsNothing({ project, declaration }: Selection, rows: readonly Row[]): boolean {
  const idle = new Set<Rule>(rows.flatMap(({ rule }) => (rule.kind === 'insert' ? [rule] : [])));
  for (const { rules } of idle.size > 0 ? project.model.expansionsOf(declaration) : []) {
    for (const { rule, site } of rules) {
      if (rule.kind === 'path' || rule.kind === 'insert') continue;
      let { insert } = site;
      while (insert?.site.insert) insert = insert.site.insert;
      if (insert && idle.delete(insert.rule) && idle.size === 0) return false;
    }
  }
  return idle.size > 0;
}
