// Indents neighbouring rules below the path that they share.
import { indentAt, skipSpaces } from '../../syntax/characters';
import type { SyntaxEdit } from '../../syntax/problems';
import { lineBreakOf } from '../../syntax/token-problems';
import type { Rule } from '../../syntax/tree';
import {
  blockEnd,
  edited,
  editOf,
  INDENT,
  insertsNothing,
  isLonePath,
  linesOf,
  selectedHeads,
  shifts,
  type Refactoring,
  type Row,
  type Selection,
} from './rows';
import { hasOddPath, repeated, subjectsOf } from './subjects';

/** From the cursor alone, no more siblings than this are looked at in each direction. */
const MOST_NEIGHBOURS = 200;
const NEED_NO_PATH: readonly Rule['kind'][] = ['caret', 'obeys', 'insert', 'mapping'];
/** A path cannot start with one of these, or with what would be a number or a keyword. */
const UNFIT_START = /^(?:insert$|obeys$|[^A-Za-z_])/;

function partsOf(text: string, row: Row): string[][] {
  return subjectsOf(row).map((subject) => subject.map(({ start, end }) => text.slice(start, end)));
}

/** How many parts of a later rule's path mean the same entries as those of the first rule's. */
function sharedLength(first: readonly string[], later: readonly string[]): number {
  const isSame = (part: string, at: number): boolean =>
    later[at] === repeated(part) ||
    (part[0] !== '#' && later[at] === repeated(part).replace(/\[\d+\]$/, '[=]'));
  const length = first.findIndex((part, at) => !isSame(part, at));
  return length < 0 ? first.length : length;
}

/** The siblings around the cursor whose paths start with the same entry. */
function neighbours({ text, rows, from }: Selection): number[] {
  const { indent } = rows[from].rule;
  const follows = (first: number, later: number): boolean =>
    rows[later]?.rule.indent === indent &&
    rows[first].rule.indent === indent &&
    partsOf(text, rows[later]).every((parts) => sharedLength(partsOf(text, rows[first])[0], parts) > 0);
  const heads = [from];
  for (let at = from - 1; at >= 0 && heads.length < MOST_NEIGHBOURS; at--) {
    if (rows[at].rule.indent > indent) continue;
    if (!follows(at, heads[0])) break;
    heads.unshift(at);
  }
  for (
    let at = blockEnd(rows, from);
    follows(heads[0], at) && heads.length < 2 * MOST_NEIGHBOURS;
    at = blockEnd(rows, at)
  )
    heads.push(at);
  return heads;
}

/** SUSHI rejects an indented insert with arguments in a code system, unless a code comes before it. */
function needsItsCodes(rule: Rule): boolean {
  return rule.kind === 'insert' && rule.codes.length > 0 && rule.argumentList !== undefined;
}

/** Whether the rule can do without the first parts of its path. */
function canLose(text: string, row: Row, length: number): boolean {
  return partsOf(text, row).every((parts) =>
    parts.length === length
      ? NEED_NO_PATH.includes(row.rule.kind) && !needsItsCodes(row.rule)
      : !row.rule.path || !UNFIT_START.test(parts[length]),
  );
}

/** The longest path that the rules can be nested below, and whether the first of them is about just that. */
function contextOf(text: string, heads: readonly Row[]): { length: number; firstLeads: boolean } | undefined {
  const [first, ...later] = heads.flatMap((row) => partsOf(text, row));
  const shared = later.reduce((least, parts) => Math.min(least, sharedLength(first, parts)), first.length);
  for (let length = shared; length > 0; length--) {
    const firstLeads = first.length === length && subjectsOf(heads[0]).length === 1;
    // A code alone would declare a concept, so only a path can get a rule of its own.
    if (!firstLeads && !heads[0].rule.path) continue;
    if (heads.slice(Number(firstLeads)).every((row) => canLose(text, row, length)))
      return { length, firstLeads };
  }
  return undefined;
}

function shortenings(text: string, row: Row, length: number): SyntaxEdit[] {
  return subjectsOf(row).map((parts) => ({
    start: parts[0].start,
    end: parts.at(length)?.start ?? skipSpaces(text, parts[length - 1].end),
    text: '',
  }));
}

export function nestRules(selection: Selection): Refactoring | undefined {
  const { text, rows, from, to } = selection;
  const places = to - from > 1 ? selectedHeads(selection) : neighbours(selection);
  const heads = places.map((at) => rows[at]);
  const context = heads.length > 1 && !heads.some(hasOddPath) && contextOf(text, heads);
  if (!context) return undefined;
  const end = blockEnd(rows, places[places.length - 1]);
  const all = rows.slice(places[0], end);
  const isCodeSystem = selection.declaration.kind === 'CodeSystem';
  if (heads.some(({ rule }) => (rule.path === undefined) !== isCodeSystem)) return undefined;
  const dropsPaths = selection.declaration.kind !== 'Instance';
  if (dropsPaths && all.some((_, at) => isLonePath(rows, places[0] + at))) return undefined;
  if (insertsNothing(selection, all)) return undefined;

  const { length, firstLeads } = context;
  const [parts] = subjectsOf(heads[0]);
  const path = text.slice(parts[0].start, parts[length - 1].end);
  const moved = heads.slice(Number(firstLeads));
  const lines = linesOf(text, rows, places[0], end);
  // The comments between the leading rule and the next go with the next.
  const start = firstLeads ? linesOf(text, rows, places[0], places[1]).end : lines.start;
  const span = { start, end: lines.end };
  const lead = firstLeads ? '' : `${indentAt(text, heads[0].start)}* ${path}${lineBreakOf(text)}`;
  const edits = [...shifts(text, span, INDENT), ...moved.flatMap((row) => shortenings(text, row, length))];
  return {
    title: `Nest ${moved.length === 1 ? 'the rule' : `${moved.length} rules`} under ${path}`,
    kind: 'rewrite',
    edits: [editOf(selection, span, lead + edited(text, span, edits))],
  };
}
