// A diagnostic links to a page of the manual. VS Code would open that as Markdown source, and at its top.
import * as vscode from 'vscode';
import { command, qualified } from './commands';

const COMMAND = 'explainDiagnostic';
const ENTRY = /^(?:file|fsh-storage):.*\/docs\/diagnostics\/([\w-]+\.md)#([\w-]+)$/;

/** A URI from the server, or for an entry of the manual the command that shows it. */
export function toEditorUri(uri: string): vscode.Uri {
  const entry = ENTRY.exec(uri)?.slice(1);
  return entry
    ? vscode.Uri.from({ scheme: 'command', path: qualified(COMMAND), query: JSON.stringify(entry) })
    : vscode.Uri.parse(uri);
}

export function registerExplanations(extension: vscode.Uri): vscode.Disposable {
  return command(COMMAND, (page: string, code: string) =>
    vscode.commands.executeCommand(
      'markdown.showPreviewToSide',
      vscode.Uri.joinPath(extension, 'docs', 'diagnostics', page).with({ fragment: code }),
    ),
  );
}
