// What the server can show beyond the author's files: definitions, expanded FSH and documentation.
import * as vscode from 'vscode';
import { DEFINITION_SCHEME, Method } from '../../server/src/lsp/protocol';
import { activeFshEditor, command, inform } from './commands';
import { cursorOf, type Server } from './server';

const EXPANDED_SCHEME = 'fsh-expanded';

export function registerDocuments(server: Server): vscode.Disposable {
  const expansions = new Map<string, string>();
  const expanded = new vscode.EventEmitter<vscode.Uri>();

  async function definitionText(uri: vscode.Uri): Promise<string> {
    const text = await server.request(Method.definitionText, { uri: uri.toString() });
    if (text === null) throw new Error('This definition is not in any loaded package.');
    return text;
  }

  async function showExpandedFsh(): Promise<void> {
    const item = await server.request(Method.expandedFsh, cursorOf(activeFshEditor()));
    if (!item) return inform('Put the cursor in an item that has rules.');
    const uri = vscode.Uri.from({ scheme: EXPANDED_SCHEME, path: `/${item.name} (expanded).fsh` });
    expansions.set(uri.path, item.text);
    expanded.fire(uri);
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }

  async function openDocumentation(): Promise<void> {
    const url = await server.request(Method.documentationUrl, cursorOf(activeFshEditor()));
    if (!url || !/^https?:\/\//i.test(url))
      return inform('No documentation page is known for the word at the cursor.');
    await vscode.env.openExternal(vscode.Uri.parse(url));
  }

  return vscode.Disposable.from(
    expanded,
    vscode.workspace.registerTextDocumentContentProvider(DEFINITION_SCHEME, {
      provideTextDocumentContent: definitionText,
    }),
    vscode.workspace.registerTextDocumentContentProvider(EXPANDED_SCHEME, {
      onDidChange: expanded.event,
      provideTextDocumentContent: (uri) => expansions.get(uri.path),
    }),
    command('showExpandedFsh', showExpandedFsh),
    command('openDocumentation', openDocumentation),
  );
}
