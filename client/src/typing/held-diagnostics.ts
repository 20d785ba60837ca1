import * as vscode from 'vscode';
import { isTyping, TYPING_PAUSE_MS, TypingBurst, type Mark } from '../../../server/src/lsp/typing-burst';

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
  private timer?: NodeJS.Timeout;
  private readonly subscriptions = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => this.edited(event)),
    vscode.window.onDidChangeActiveTextEditor(() => this.release()),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor, selections }) => {
      const { current } = this;
      if (current?.uri !== textEditor.document.uri.toString()) return;
      if (selections.every(({ active }) => active.line !== current.burst.line)) this.release();
    }),
  );

  constructor(private readonly pullAgain: () => void) {}

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  /** Those of a complete answer that are shown now. */
  shown(uri: vscode.Uri, all: vscode.Diagnostic[]): vscode.Diagnostic[] {
    const { current } = this;
    if (current?.uri !== uri.toString()) return all;
    const shown = all.filter((diagnostic) => !current.burst.holds(markOf(diagnostic)));
    current.holdsAny ||= shown.length < all.length;
    return shown;
  }

  private edited({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const change = contentChanges.at(-1);
    if (!change || document.languageId !== 'fsh' || document !== vscode.window.activeTextEditor?.document)
      return;
    if (reason !== undefined || !isTyping(change.rangeLength, change.text)) return this.release();
    this.current ??= {
      uri: document.uri.toString(),
      burst: new TypingBurst(vscode.languages.getDiagnostics(document.uri).map(markOf)),
      holdsAny: false,
    };
    this.current.burst.typedTo(endOf(change), (line) => document.lineAt(line).text);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.release(), TYPING_PAUSE_MS);
  }

  private release(): void {
    const holdsAny = this.current?.holdsAny;
    clearTimeout(this.timer);
    this.current = undefined;
    if (holdsAny) this.pullAgain();
  }
}
