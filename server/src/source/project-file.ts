import { TextDocument, type Range } from 'vscode-languageserver-textdocument';
import { runsOf } from '../syntax/locate';
import type { Item, Run, SyntaxTree } from '../syntax/tree';
import type { Declaration } from './declaration';
import type { Place } from './places';

/** One version of a file. The one place where offsets become positions. */
export class ProjectFile {
  private textDocument?: TextDocument;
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
    return { start: this.document.positionAt(offset + start), end: this.document.positionAt(offset + end) };
  }
}
