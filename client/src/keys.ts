// What keys do, beyond language-configuration.json and the key bindings in package.json.
import * as vscode from 'vscode';
import { Method, SETTINGS_SECTION } from '../../server/src/lsp/protocol';
import { command, messageOf, setContext } from './commands';
import type { Server } from './server';
import { FollowUps } from './typing/follow-ups';

function followUpsIn(editor: vscode.TextEditor, server: Server): FollowUps {
  const { document } = editor;
  return new FollowUps({
    text: () => document.getText(),
    ask: (before) => server.request(Method.continueRule, { before }),
    apply: ({ start, end, text }) => {
      const [from, to] = [document.positionAt(start), document.positionAt(end)];
      return editor.edit(
        // Only an insertion moves the cursor past its text.
        (edit) => (start === end ? edit.insert(from, text) : edit.replace(new vscode.Range(from, to), text)),
        { undoStopBefore: false, undoStopAfter: false },
      );
    },
  });
}

function continueRules(server: Server): vscode.Disposable {
  let followUps: FollowUps | undefined;
  const reset = (): void => {
    followUps?.cancel();
    followUps = undefined;
  };
  return vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(reset),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
      const editor = vscode.window.activeTextEditor;
      if (document !== editor?.document || document.languageId !== 'fsh' || contentChanges.length === 0)
        return;
      const isOn = vscode.workspace.getConfiguration(SETTINGS_SECTION).get<boolean>('continueRules');
      if (!isOn || reason !== undefined || contentChanges.length > 1) return reset();
      followUps ??= followUpsIn(editor, server);
      followUps.note(contentChanges[0]).catch((error: unknown) => server.log.debug(messageOf(error)));
    }),
  );
}

/**
 * In sushi-config.yaml, VS Code selects a list's first entry, so Enter would accept it. A key binding makes Enter
 * break the line there, unless the author has just chosen an entry with an arrow key.
 */
function noteChosenSuggestions(): vscode.Disposable {
  let isChosen = false;
  const set = (value: boolean): void => {
    if (value !== isChosen) setContext('suggestionChosen', (isChosen = value));
  };
  return vscode.Disposable.from(
    command('chooseSuggestion', () => set(true)),
    vscode.window.onDidChangeTextEditorSelection(() => set(false)),
  );
}

export const registerKeys = (server: Server): vscode.Disposable =>
  vscode.Disposable.from(continueRules(server), noteChosenSuggestions());
