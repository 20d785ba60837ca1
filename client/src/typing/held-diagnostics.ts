import * as vscode from 'vscode';
import { isTyping, TYPING_PAUSE_MS, TypingBurst, type Mark } from '../../../server/src/lsp/typing-burst';
import { SnippetGaps } from './snippet-gaps';

function markOf({ range, code, message }: vscode.Diagnostic): Mark {
  return { range, message, code: typeof code === 'object' ? code.value : code };
}

function endOf({ range: { start }, text }: vscode.TextDocumentContentChangeEvent): vscode.Position {
  const lines = text.split('\n');
  return lines.length > 1
    ? new vscode.Position(start.line + lines.length - 1, lines[lines.length - 1].length)
    : start.translate(0, text.length);
}

/** Keeps the diagnostics of an unfinished line out of sight, until the author pauses or leaves the line. */
export class HeldDiagnostics implements vscode.Disposable {
  private current?: { readonly uri: string; readonly burst: TypingBurst; holdsAny: boolean };
  private gaps?: SnippetGaps;
  private timer?: NodeJS.Timeout;
  private readonly subscriptions = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => this.edited(event)),
    vscode.window.onDidChangeActiveTextEditor(() => {
      this.closeGaps();
      this.release();
    }),
    vscode.window.onDidChangeTextEditorSelection((event) => this.moved(event)),
  );

  constructor(private readonly pullAgain: () => void) {}

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  /** Those of a complete answer that are shown now. */
  shown(uri: vscode.Uri, all: vscode.Diagnostic[]): vscode.Diagnostic[] {
    const { current, gaps } = this;
    const filled =
      gaps?.uri === uri.toString() ? all.filter(({ range }) => !gaps.covers(range.start.line)) : all;
    if (current?.uri !== uri.toString()) return filled;
    const shown = filled.filter((diagnostic) => !current.burst.holds(markOf(diagnostic)));
    current.holdsAny ||= shown.length < filled.length;
    return shown;
  }

  private edited({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const change = contentChanges.at(-1);
    if (!change || document.languageId !== 'fsh' || document !== vscode.window.activeTextEditor?.document)
      return;
    const { text, rangeLength } = change;
    if (text.includes('\n') || reason !== undefined) this.gaps = SnippetGaps.insertedBy(document, change);
    // An accepted entry replaces what was typed of it.
    const isKey = reason === undefined && isTyping(text === '' ? rangeLength : 0, text);
    if (isKey) this.typedTo(document, endOf(change));
    else this.release();
  }

  private moved({ textEditor: { document }, selections }: vscode.TextEditorSelectionChangeEvent): void {
    const { current, gaps } = this;
    const uri = document.uri.toString();
    if (current?.uri === uri && selections.every(({ active }) => active.line !== current.burst.line))
      this.release();
    if (gaps?.uri !== uri || gaps.movedTo(document, selections[0])) return;
    // The snippet's last line is a rule that has only begun.
    if (gaps.covers(selections[0].active.line)) this.typedTo(document, selections[0].active);
    this.closeGaps();
  }

  private typedTo(document: vscode.TextDocument, cursor: vscode.Position): void {
    this.current ??= {
      uri: document.uri.toString(),
      burst: new TypingBurst(vscode.languages.getDiagnostics(document.uri).map(markOf)),
      holdsAny: false,
    };
    this.current.burst.typedTo(cursor, (line) => document.lineAt(line).text);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.release(), TYPING_PAUSE_MS);
  }

  private closeGaps(): void {
    if (this.gaps) this.pullAgain();
    this.gaps = undefined;
  }

  private release(): void {
    const holdsAny = this.current?.holdsAny;
    clearTimeout(this.timer);
    this.current = undefined;
    if (holdsAny) this.pullAgain();
  }
}
