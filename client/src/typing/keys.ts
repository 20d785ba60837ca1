// What keys do in an FSH file, beyond language-configuration.json.
import * as vscode from 'vscode';
import { SETTINGS_SECTION } from '../../../server/src/lsp/protocol';
import { FollowUps } from './follow-ups';

export function registerKeys(): vscode.Disposable {
  let followUps = new FollowUps();
  return vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(() => (followUps = new FollowUps())),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
      const editor = vscode.window.activeTextEditor;
      if (document !== editor?.document || document.languageId !== 'fsh' || contentChanges.length === 0)
        return;
      const continuesRules = vscode.workspace
        .getConfiguration(SETTINGS_SECTION)
        .get<boolean>('continueRules');
      if (reason !== undefined || contentChanges.length > 1) followUps = new FollowUps();
      else followUps.note(contentChanges[0], continuesRules ? () => document.getText() : undefined);
      if (followUps.pending.length === 0) return;
      // One at a time: its own change brings on the next.
      const [{ start, end, text }] = followUps.pending;
      const [from, to] = [document.positionAt(start), document.positionAt(end)];
      // VS Code refuses the edit if another key came first. That key's event then tries again.
      void editor.edit(
        // Only an insertion moves the cursor past its text.
        (edit) => (start === end ? edit.insert(from, text) : edit.replace(new vscode.Range(from, to), text)),
        { undoStopBefore: false, undoStopAfter: false },
      );
    }),
  );
}
