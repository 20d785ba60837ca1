import * as vscode from 'vscode';

/** An item's snippet starts with its keyword, and ends where its rules will. */
const ITEM_SNIPPET = /^\w+: .*\r?\n(?:.*\r?\n)*(?:\* |Severity: .*\r?\n)$/;
const AWAITS_A_WORD = /^(?:\w+:|\*) $/;

/** The lines of an item's snippet, while the author goes from gap to gap. */
export class SnippetGaps {
  private constructor(
    readonly uri: string,
    private readonly firstLine: number,
    private readonly lastLine: number,
  ) {}

  static insertedBy(
    { uri }: vscode.TextDocument,
    { range, text }: vscode.TextDocumentContentChangeEvent,
  ): SnippetGaps | undefined {
    if (!ITEM_SNIPPET.test(text)) return undefined;
    return new SnippetGaps(uri.toString(), range.start.line, range.start.line + text.split('\n').length - 1);
  }

  covers(line: number): boolean {
    return this.firstLine <= line && line <= this.lastLine;
  }

  /** Opens the list in a gap that takes a name or a path. Says whether gaps are still to come. */
  movedTo(document: vscode.TextDocument, { active, isEmpty }: vscode.Selection): boolean {
    const { text } = document.lineAt(active.line);
    const isInGap = this.covers(active.line) && isEmpty && active.character === text.length;
    if (isInGap && AWAITS_A_WORD.test(text))
      void vscode.commands.executeCommand('editor.action.triggerSuggest', { auto: true });
    return this.covers(active.line) && active.line < this.lastLine;
  }
}
