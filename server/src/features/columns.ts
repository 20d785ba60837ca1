// Tells spaces that line words up over neighbouring lines from spaces that are only too many.
import type { TokenType } from '../syntax/chevrotain';
import type { SyntaxEdit } from '../syntax/problems';

/** One line that is too long for its table does not end the table. */
const LINES_IN_REACH = 2;

/** A token that could be in a column. */
export interface Cell {
  readonly column: number;
  readonly type: TokenType;
  /** The edit that would narrow the gap before it to one space. */
  readonly narrowing?: SyntaxEdit;
  /** How wide a tab is depends on the editor, so any two of these count as lined up. */
  readonly followsTab: boolean;
  /** It starts a later line of its statement. */
  readonly hangs: boolean;
}

export type Row = readonly Cell[];

function lineUp(a: Row, b: Row): boolean {
  const isPadded = (row: Row): boolean => row.some(({ narrowing }) => narrowing);
  if (!isPadded(a) && !isPadded(b)) return false;
  if ([a, b].every((row) => row.some(({ followsTab }) => followsTab))) return true;
  const places = new Map(b.map(({ column }, place) => [column, place]));
  return a.some((cell, place) => {
    const otherPlace = places.get(cell.column);
    if (otherPlace === undefined) return false;
    const other = b[otherPlace];
    const isMeant = cell.narrowing || other.narrowing || cell.hangs !== other.hangs;
    return isMeant && (place === otherPlace || cell.type === other.type);
  });
}

/** A line with one column keeps all its gaps, since narrowing an earlier one would move that column. */
export function narrowings(rows: readonly Row[]): SyntaxEdit[] {
  return rows.flatMap((row, at) => {
    const edits = row.flatMap(({ narrowing }) => narrowing ?? []);
    if (edits.length === 0) return [];
    const neighbours = rows.slice(Math.max(0, at - LINES_IN_REACH), at + LINES_IN_REACH + 1);
    return neighbours.some((other) => other !== row && lineUp(row, other)) ? [] : edits;
  });
}
