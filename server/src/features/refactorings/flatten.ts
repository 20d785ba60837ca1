// Writes indented rules with their whole paths.
import { skipSpaces } from '../../syntax/characters';
import type { SyntaxEdit } from '../../syntax/problems';
import {
  blockEnd,
  edited,
  editOf,
  insertsNothing,
  isLonePath,
  linesOf,
  removal,
  shifts,
  type Refactoring,
  type Row,
  type Selection,
} from './rows';
import { hasOddPath, repeated, subjectsOf } from './subjects';

/** From the cursor alone, a larger block is left alone, since this runs at each move. */
const MOST_RULES_AT_CURSOR = 500;

/** The selected blocks, or else the block that the cursor's rule starts or is in. */
function blocksOf({ rows, from, to }: Selection): { first: number; end: number } {
  const indent = rows.slice(from, to).reduce((least, { rule }) => Math.min(least, rule.indent), Infinity);
  const isFlat = rows.slice(from, to + 1).every(({ rule }) => rule.indent <= indent);
  const level = isFlat && indent > 0 ? indent - 1 : indent;
  let first = from;
  while (first > 0 && rows[first].rule.indent > level) first--;
  let end = first;
  while (end < to) end = blockEnd(rows, end);
  return { first, end };
}

class Flattener {
  readonly edits: SyntaxEdit[] = [];
  /** The rules above that give a context, each with its whole path. */
  private readonly open: { indent: number; path: string }[] = [];

  constructor(
    private readonly text: string,
    private readonly joint: string,
  ) {}

  /** A path rule that only gives a context goes, and leaves its `[+]` to the first rule below it. */
  add(row: Row, isContextOnly: boolean): void {
    const { text, open, joint } = this;
    const { indent } = row.rule;
    while (open.length > 0 && open[open.length - 1].indent >= indent) open.pop();
    let path = '';
    for (const parts of subjectsOf(row)) {
      const context = open.at(-1)?.path ?? '';
      const own = parts.length > 0 ? text.slice(parts[0].start, parts[parts.length - 1].end) : '';
      path = [context, own].filter(Boolean).join(joint);
      if (isContextOnly) break;
      const start = parts.at(0)?.start ?? skipSpaces(text, row.start + 1);
      if (context) this.edits.push({ start, end: start, text: context + (own ? joint : ' ') });
      for (const level of open) level.path = repeated(level.path);
      path = repeated(path);
    }
    open.push({ indent, path });
  }
}

export function flattenRules(selection: Selection): Refactoring | undefined {
  const { text, rows, declaration } = selection;
  const { first, end } = blocksOf(selection);
  if (selection.start === selection.end && end - first > MOST_RULES_AT_CURSOR) return undefined;
  const all = rows.slice(first, end);
  const level = all[0].rule.indent;
  const isNested = (at: number): boolean =>
    all[at].rule.indent > level || (all.at(at + 1)?.rule.indent ?? 0) > level;
  if (!all.some((_, at) => isNested(at))) return undefined;
  const isCodeSystem = declaration.kind === 'CodeSystem';
  const isUnsafe = (row: Row, at: number): boolean =>
    hasOddPath(row) ||
    (declaration.kind !== 'Instance' && isLonePath(rows, first + at)) ||
    (!isCodeSystem && !row.rule.path && subjectsOf(row)[0].length > 0) ||
    row.rule.kind === 'component';
  if (all.some((row, at) => isNested(at) && isUnsafe(row, at)) || insertsNothing(selection, all))
    return undefined;

  const flattener = new Flattener(text, isCodeSystem ? ' ' : '.');
  const { edits } = flattener;
  const lines = linesOf(text, rows, first, end);
  let start = lines.start;
  for (const [at, row] of all.entries()) {
    const isContextOnly = row.rule.kind === 'path' && !isLonePath(rows, first + at);
    const own = linesOf(text, rows, first + at, first + at + 1);
    const gone = isContextOnly ? removal(text, row) : undefined;
    // Each rule takes along the comments between it and the rule above.
    const moves = shifts(text, { start, end: own.end }, level - row.rule.indent);
    edits.push(...moves.filter((move) => !gone || move.start < gone.start), ...(gone ? [gone] : []));
    flattener.add(row, isContextOnly);
    start = own.end;
  }
  const span = {
    start: edits.reduce((least, edit) => Math.min(least, edit.start), lines.start),
    end: lines.end,
  };
  return {
    title: 'Flatten the indented rules',
    kind: 'rewrite',
    edits: [editOf(selection, span, edited(text, span, edits))],
  };
}
