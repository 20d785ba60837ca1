// The manual ships with the extension, so it opens with no network.
import * as vscode from 'vscode';
import { command } from './commands';

export function registerManual(extension: vscode.Uri): vscode.Disposable {
  return command('openManual', (page = 'start') =>
    vscode.commands.executeCommand(
      'markdown.showPreview',
      vscode.Uri.joinPath(extension, 'docs', `${page}.md`),
    ),
  );
}
