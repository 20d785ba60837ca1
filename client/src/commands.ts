import * as vscode from 'vscode';
import { SETTINGS_SECTION } from '../../server/src/lsp/protocol';
import { withoutLinks } from './wording';

/** The id of one of the extension's commands, views, colours or context keys. */
export const qualified = (name: string): string => `${SETTINGS_SECTION}.${name}`;

export function setContext(name: string, value: boolean): void {
  void vscode.commands.executeCommand('setContext', qualified(name), value);
}

export function inform(message: string): void {
  void vscode.window.showInformationMessage(withoutLinks(message));
}

/** Shows a message with a button that opens the log. */
export function complain(message: string, severity: 'error' | 'warning' = 'error'): void {
  const show = severity === 'error' ? vscode.window.showErrorMessage : vscode.window.showWarningMessage;
  void show(withoutLinks(message), 'Show the Log').then(
    (chosen) => chosen && vscode.commands.executeCommand(qualified('showLog')),
  );
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Registers a command whose failures reach the user as a message. */
export function command<A extends unknown[]>(name: string, run: (...args: A) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(qualified(name), async (...args: A) => {
    try {
      await run(...args);
    } catch (error) {
      complain(messageOf(error));
    }
  });
}

export function activeFshEditor(): vscode.TextEditor {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document.languageId !== 'fsh') throw new Error('Open an FSH file first.');
  return editor;
}
