// Formatting changes only the spaces between tokens. It never adds, removes or joins lines, and it never
// changes how deep a rule is indented, since that carries meaning. Columns that the author lined up stay.
import { TextDocument } from 'vscode-languageserver-textdocument';
import { TextEdit, type Position, type Range } from 'vscode-languageserver-types';
import {
  lastAtOrBefore,
  lineEnd,
  lineStart,
  matchEnd,
  skipSpaces,
  skipSpacesBack,
} from '../syntax/characters';
import { startsStatement } from '../syntax/keywords';
import { Lexer } from '../syntax/lexer';
import { runAt, runsOf, type PlacedRun } from '../syntax/locate';
import { parse } from '../syntax/parse';
import type { SyntaxEdit } from '../syntax/problems';
import * as T from '../syntax/tokens';
import type { Token } from '../syntax/tokens';
import type { Item, Span, SyntaxTree } from '../syntax/tree';
import { narrowings, type Cell, type Row } from './columns';

const INDENT_STEP = 2;
const CONTINUATION_INDENT = 4;
/** A range is lined up with the lines around it, and each alias is a run of its own. */
const RUNS_IN_REACH = 4;
const LONGEST_JOINT = 200;
const ASKS_FOR_MORE = /(?:\s(?:and|or|contains|only|obeys|where|named|from|=)|,)$/;

/** With a range, only the lines that it touches. An item with a syntax error is left alone. */
export function formatEdits(tree: SyntaxTree, document: TextDocument, range?: Range): TextEdit[] {
  const { start, end } = range ? linesOf(range, tree, document) : { start: 0, end: tree.text.length };
  const runs = runsOf(tree);
  const [first, last] = [start, end].map((offset) =>
    lastAtOrBefore(runs, offset, ({ runStart }) => runStart),
  );
  const formatted: Formatted[] = [];
  let checked: { item: Item; broken: boolean } | undefined;
  for (const placed of runs.slice(Math.max(0, first - RUNS_IN_REACH), last + RUNS_IN_REACH + 1)) {
    const { item } = placed;
    if (checked?.item !== item)
      checked = { item, broken: item.runs.some(({ problems }) => problems.length > 0) };
    if (!checked.broken) formatted.push(new RunFormatter(tree.text, placed).format());
  }
  return [...formatted.flatMap(({ edits }) => edits), ...narrowings(formatted.flatMap(({ rows }) => rows))]
    .filter((edit) => edit.start >= start && edit.end <= end)
    .sort((a, b) => a.start - b.start)
    .map((edit) => toTextEdit(edit, document));
}

export function formatText(text: string): string {
  const document = TextDocument.create('', 'fsh', 0, text);
  return TextDocument.applyEdits(document, formatEdits(parse(text), document));
}

/** Indents the line that Enter has just begun, at the position, like the rule above it. */
export function onEnter(tree: SyntaxTree, document: TextDocument, position: Position): TextEdit[] {
  const { text } = tree;
  if (position.line === 0) return [];
  const start = document.offsetAt({ line: position.line, character: 0 });
  const above = document.offsetAt({ line: position.line - 1, character: 0 });
  const aboveEnd = skipSpacesBack(text, start, above);
  const placed = aboveEnd > above ? runAt(tree, aboveEnd - 1) : undefined;
  if (!placed) return [];
  const { run, runStart } = placed;
  const rule = run.rules.findLast((candidate) => runStart + candidate.start < aboveEnd);
  // A rule that goes on below may be in a string or among arguments, where spaces count.
  if (!rule || runStart + rule.end <= above || runStart + rule.end > aboveEnd) return [];
  const isOpen = (span: Span): boolean => runStart + span.start < start && start < runStart + span.end;
  if (
    run.comments.some(isOpen) ||
    run.problems.some(({ code, start }) => code === 'unclosed' && start >= rule.start && start < rule.end)
  ) {
    return [];
  }
  const end = Math.min(skipSpaces(text, start), lineEnd(text, start));
  if (startsStatement(text, end)) return [];
  const goesOn = rule.broken && ASKS_FOR_MORE.test(run.text.slice(rule.start, rule.end));
  const indent = ' '.repeat(rule.indent + (goesOn ? CONTINUATION_INDENT : 0));
  return text.slice(start, end) === indent ? [] : [toTextEdit({ start, end, text: indent }, document)];
}

function toTextEdit({ start, end, text }: SyntaxEdit, document: TextDocument): TextEdit {
  return TextEdit.replace({ start: document.positionAt(start), end: document.positionAt(end) }, text);
}

function linesOf(range: Range, { text }: SyntaxTree, document: TextDocument): Span {
  const start = document.offsetAt(range.start);
  const end = document.offsetAt(range.end);
  // A selection of whole lines ends at the start of the next one.
  const last = range.end.character === 0 && end > start ? end - 1 : end;
  return { start: lineStart(text, start), end: lineEnd(text, last) };
}

/** Offsets count from the start of the file. */
interface Formatted {
  readonly edits: readonly SyntaxEdit[];
  /** The lines, with the gaps that are narrowed unless they make a column. */
  readonly rows: readonly Row[];
}

class RunFormatter {
  private readonly rows: Cell[][] = [];
  /** Where the current line would start if everything on it kept its offset through the edits. */
  private margin = 0;
  private readonly edits: SyntaxEdit[] = [];
  private readonly text: string;
  private ruleIndent = 0;

  constructor(
    private readonly fileText: string,
    private readonly placed: PlacedRun,
  ) {
    this.text = placed.run.text;
  }

  format(): Formatted {
    const { text, placed } = this;
    const comments: Span[] = [];
    const lexer = new Lexer(text, 0, (comment) => comments.push(comment));
    let previous: Token | undefined;
    let end = text.startsWith('\ufeff') ? 1 : 0;
    this.unindentKeyword();
    for (;;) {
      const token = lexer.next();
      // A template's faults go unreported, but it is as unclear there where an unclosed string ends.
      if (token?.fault === 'unclosed') return { edits: [], rows: [] };
      for (const comment of comments.splice(0)) {
        this.trimLineEnds(end, comment.start);
        previous = undefined;
        end = comment.end;
      }
      const gapEnd = token?.start ?? text.length;
      const lastLine = this.trimLineEnds(end, gapEnd);
      if (!token) {
        if (placed.runStart + gapEnd === this.fileText.length) this.replace(lastLine, gapEnd, '');
        return { edits: this.edits, rows: this.rows };
      }
      const startsLine = lastLine > end || (end === 0 && token.tokenType === T.Star && placed.runStart > 0);
      if (startsLine || this.rows.length === 0) this.startLine(startsLine ? lastLine : token.start, token);
      else if (previous) this.space(previous, token);
      if (token.tokenType === T.Star) this.ruleIndent = token.start - lineStart(text, token.start);
      else if (T.beginsStatement(token)) this.ruleIndent = 0;
      previous = token;
      // The space after a `*` is part of it, even at the end of a line.
      const isLastOnLine = token.tokenType === T.Star && matchEnd(/[^\S\r\n]*[\r\n]/y, text, token.end) >= 0;
      end = isLastOnLine && !token.fault ? token.end + 1 : token.end;
    }
  }

  private replace(start: number, end: number, text: string): void {
    const { runStart } = this.placed;
    if (this.fileText.slice(runStart + start, runStart + end) === text) return;
    this.edits.push({ start: runStart + start, end: runStart + end, text });
    this.margin += end - start - text.length;
  }

  private startLine(start: number, token: Token): void {
    this.margin = start;
    this.indent(start, token);
    const cell = { column: token.start - this.margin, type: token.tokenType, followsTab: false, hangs: true };
    this.rows.push(T.beginsStatement(token) ? [] : [cell]);
  }

  private space(left: Token, right: Token): void {
    const wanted = this.spaceBetween(left, right);
    const gap = this.text.slice(left.end, right.start);
    const isWide = wanted === ' ' && left.tokenType !== T.Star && /^[ \t]+$/.test(gap) && gap !== ' ';
    if (!isWide) this.replace(left.end, right.start, wanted);
    if (wanted === '' || left.tokenType === T.Star) return;
    const { runStart } = this.placed;
    this.rows[this.rows.length - 1].push({
      column: right.start - this.margin,
      type: right.tokenType,
      narrowing: isWide ? { start: runStart + left.end, end: runStart + right.start, text: ' ' } : undefined,
      followsTab: isWide && gap.includes('\t'),
      hangs: false,
    });
  }

  /** The spaces before an item's keyword lie in the item above. */
  private unindentKeyword(): void {
    const { fileText } = this;
    const { runStart } = this.placed;
    const textEnd = skipSpacesBack(fileText, runStart);
    if (textEnd > 0 && lineEnd(fileText, textEnd, runStart) === runStart) return;
    this.replace(lineStart(fileText, runStart) - runStart, 0, '');
  }

  /** Removes the spaces before each line break in a gap, and gives the start of the gap's last line. */
  private trimLineEnds(start: number, end: number): number {
    for (let at = lineEnd(this.text, start, end); at < end; at = lineEnd(this.text, start, end)) {
      this.replace(start, at, '');
      start = at + 1;
    }
    return start;
  }

  private indent(start: number, token: Token): void {
    const width = token.start - start;
    if (token.tokenType === T.Star) {
      // An odd indent is an error whose meaning only the author knows.
      if (width % INDENT_STEP === 0) this.replace(start, token.start, ' '.repeat(width));
    } else if (T.beginsStatement(token)) this.replace(start, token.start, '');
    else if (width <= this.ruleIndent && token.tokenType !== T.TripleQuoted) {
      this.replace(start, token.start, ' '.repeat(this.ruleIndent + CONTINUATION_INDENT));
    }
  }

  private spaceBetween(left: Token, right: Token): string {
    // Among a template's rules, only its arguments will tell whether two tokens are one word.
    const { parameters, header } = this.placed.item;
    if (parameters && right.start > header.end) return left.end < right.start ? ' ' : '';
    // SUSHI needs this space to tell `Reference(A ) or Canonical(B)` from one long reference.
    if (
      right.tokenType === T.Close &&
      left.end < right.start &&
      matchEnd(/\s+or\s/y, this.text, right.end) >= 0
    )
      return ' ';
    // It needs this one to tell `Reference( #a)` from a code, and `or Reference( B)` from more of the last list.
    if (left.tokenType === T.Wrapper && left.end < right.start && this.needsSpaceInside(left, right))
      return ' ';
    // These are one word to SUSHI, as in `"a"b"c"`.
    if (left.end === right.start && (left.fault || (T.is(left, T.AnyString) && right.tokenType === T.Word)))
      return '';
    const clings =
      right.tokenType === T.Close || right.tokenType === T.Comma || right.tokenType === T.ArgumentList;
    return clings || left.tokenType === T.Wrapper ? '' : ' ';
  }

  private needsSpaceInside(wrapper: Token, name: Token): boolean {
    const before = this.text.slice(Math.max(0, wrapper.start - LONGEST_JOINT), wrapper.start);
    return this.text.slice(name.start, name.end).includes('#') || /\sor\s+$/.test(before);
  }
}
