// The server decides which diagnostics wait and when a list should open. For that it needs to know the cursor.
import * as vscode from 'vscode';
import type { CursorParams, PositionParams } from '../../../server/src/lsp/protocol';

function cursorIn(editor: vscode.TextEditor | undefined): CursorParams {
  if (editor?.document.languageId !== 'fsh') return {};
  const { uri, version } = editor.document;
  const [start, end] = [editor.selection.start, editor.selection.end].map(({ line, character }) => ({
    line,
    character,
  }));
  return { cursor: { uri: uri.toString(), version, selection: { start, end } } };
}

export function reportCursor(send: (params: CursorParams) => void): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor((editor) => send(cursorIn(editor))),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
      if (textEditor === vscode.window.activeTextEditor && textEditor.document.languageId === 'fsh')
        send(cursorIn(textEditor));
    }),
  );
}

/** Opens the completion list as typing would, unless the cursor has moved on. */
export async function suggestAt({ textDocument, position }: PositionParams): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const isStillThere =
    editor?.document.uri.toString() === textDocument.uri &&
    editor.selection.active.isEqual(new vscode.Position(position.line, position.character));
  if (!isStillThere) return;
  // VS Code does not ask again for a list that is already open.
  await vscode.commands.executeCommand('hideSuggestWidget');
  await vscode.commands.executeCommand('editor.action.triggerSuggest', { auto: true });
}
