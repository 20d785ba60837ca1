import * as vscode from 'vscode';
import { Method, type PositionParams } from '../../server/src/lsp/protocol';
import { activeFshEditor, command, inform } from './commands';
import { cursorOf, type Server } from './server';

/** A code action says which profile it means. The palette means the one at the cursor. */
async function createExample(
  server: Server,
  at: PositionParams = cursorOf(activeFshEditor()),
): Promise<void> {
  const example = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: 'Creating an example' },
    () => server.request(Method.newExample, at),
  );
  if (!example)
    return inform(
      'Put the cursor in a profile, an extension or a logical model. Its parent must be known and must not be abstract.',
    );
  const { uri, range, snippet, faults } = example;
  const editor = await vscode.window.showTextDocument(vscode.Uri.parse(uri));
  const position = new vscode.Position(range.start.line, range.start.character);
  // The lines must not take on the indent of the rule above them.
  await editor.insertSnippet(new vscode.SnippetString(snippet), position, {
    undoStopBefore: true,
    undoStopAfter: true,
    keepWhitespace: true,
  });
  if (faults.length > 0) inform(`The new example is not valid yet. ${faults[0]}`);
}

export const registerNewExample = (server: Server): vscode.Disposable =>
  command('createExample', (at?: PositionParams) => createExample(server, at?.position ? at : undefined));
