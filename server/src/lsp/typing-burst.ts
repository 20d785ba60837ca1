// Which diagnostics wait while the author types.
import type { Diagnostic, Position } from 'vscode-languageserver-types';

/** Longer than the gaps between the words of a rule, and short enough to feel like an answer. */
export const TYPING_PAUSE_MS = 1200;

/** Authors continue in the next line after these. */
const ASKS_FOR_MORE = /(?:\s(?:contains|and|or|only|named|=)|[,(:])\s*$/;
const STARTS_STATEMENT = /^\s*(?:\*|\w+:)/;
/** The word at the cursor and the one before it, whose meaning the next word may still change. */
const LAST_WORDS = /(?<!\S)(?:\S+\s+)?\S*$/;
/** Until its type is typed, a new element reads as a constraint on one that is unknown. */
const MAY_ADD_ELEMENT = /^\s*\* \S+ +\d+\.\.\S+(?: +(?:SU|TU|N|D|\?!))* +(?!MS)\S*$/;
/** A string or an item that is still being written has these, some lines above the cursor. */
const OPEN_ENDED: readonly unknown[] = ['unclosed', 'missing-keyword'];

/** Whether an edit is a key, a pair that the editor closed, or an accepted entry. A pasted rule is none. */
export function isTyping(removed: number, inserted: string): boolean {
  if (/[\r\n]/.test(inserted)) return removed === 0 && /^\r?\n[ \t]*$/.test(inserted);
  const isWord = removed === 0 && !inserted.includes(' ');
  return isWord || (removed <= 2 && inserted.length <= 2) || /(?:[ #^]|\(\))$/.test(inserted);
}

/** A diagnostic is recognised by its message or by its line, since typing may change one of the two. */
function keysOf({ code, message, range }: Diagnostic): string[] {
  return [`${String(code)} ${String(message)}`, `${String(code)} ${range.start.line}`];
}

/** The keys that an author types in one document with no pause between them. */
export class TypingBurst {
  private readonly shownBefore: ReadonlySet<string>;
  private firstLine = Infinity;
  private lastLine = -1;
  private lastWordsStart = 0;
  private continuesLineAbove = false;
  /** The line of the cursor. */
  line = -1;

  constructor(shown: readonly Diagnostic[]) {
    this.shownBefore = new Set(shown.flatMap(keysOf));
  }

  typedTo({ line, character }: Position, lineText: (line: number) => string): void {
    const before = lineText(line).slice(0, character);
    const above = line > 0 ? lineText(line - 1) : '';
    this.line = line;
    // Enter leaves a line that was typed in, even as the first key.
    this.firstLine = Math.min(this.firstLine, before.trim() === '' ? line - 1 : line);
    this.lastLine = Math.max(this.lastLine, line);
    this.lastWordsStart = MAY_ADD_ELEMENT.test(before) ? 0 : before.search(LAST_WORDS);
    this.continuesLineAbove = ASKS_FOR_MORE.test(above) && !STARTS_STATEMENT.test(before);
  }

  /** Whether the next keys are likely to fix it. */
  holds(mark: Diagnostic): boolean {
    const { start, end } = mark.range;
    const { line } = this;
    if (start.line <= line && line <= end.line && (end.line > line || end.character >= this.lastWordsStart))
      return true;
    if (keysOf(mark).some((key) => this.shownBefore.has(key))) return false;
    if (OPEN_ENDED.includes(mark.code)) return true;
    if (this.continuesLineAbove && end.line === line - 1) return true;
    // What is new in a line that was not typed in follows from the half-typed one.
    return end.line < this.firstLine || start.line > this.lastLine;
  }
}
