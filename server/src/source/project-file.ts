import { TextDocument, type Position, type Range } from 'vscode-languageserver-textdocument';
import { lastAtOrBefore } from '../syntax/characters';
import { runsOf } from '../syntax/locate';
import type { Item, Run, SyntaxTree } from '../syntax/tree';
import type { Declaration } from './declaration';
import type { Place } from './places';

/** None where a lone carriage return ends a line. */
function lineStartsOf(text: string): number[] {
  if (text.includes('\r') && /\r(?!\n)/.test(text)) return [];
  const starts = [0];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) starts.push(end + 1);
  return starts;
}

/** One version of a file. The one place where offsets become positions. */
export class ProjectFile {
  private textDocument?: TextDocument;
  private lineStarts?: number[];
  private runStarts?: Map<Run, number>;

  constructor(
    readonly uri: string,
    readonly tree: SyntaxTree,
    /** One for each item of the tree. */
    readonly declarations: readonly Declaration[],
  ) {}

  get document(): TextDocument {
    return (this.textDocument ??= TextDocument.create(this.uri, 'fsh', 0, this.tree.text));
  }

  declarationOf(item: Item): Declaration {
    return this.declarations[this.tree.items.indexOf(item)];
  }

  startOf(run: Run): number | undefined {
    this.runStarts ??= new Map(runsOf(this.tree).map((located) => [located.run, located.runStart]));
    return this.runStarts.get(run);
  }

  rangeOf({ run, start, end }: Place): Range {
    const offset = this.startOf(run) ?? 0;
    return { start: this.positionAt(offset + start), end: this.positionAt(offset + end) };
  }

  /** The document looks at each character to find its lines, which in a long file would slow each keystroke. */
  private positionAt(wanted: number): Position {
    const { text } = this.tree;
    const starts = (this.lineStarts ??= lineStartsOf(text));
    if (starts.length === 0) return this.document.positionAt(wanted);
    const offset = Math.max(0, Math.min(wanted, text.length));
    const line = lastAtOrBefore(starts, offset, (start) => start);
    const isInLineBreak = text[offset] === '\n' && text[offset - 1] === '\r';
    return { line, character: offset - starts[line] - Number(isInLineBreak) };
  }
}
