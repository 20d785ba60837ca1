// Convert to FSH and Paste as FSH. The server converts, and the changes are made here, so that they can be undone.
import * as vscode from 'vscode';
import { type FshConversion, Method } from '../../server/src/lsp/protocol';
import { activeFshEditor, command, complain, inform } from './commands';
import { cursorOf, type Server } from './server';

type Replacement = NonNullable<FshConversion['replacement']>;

/** The message has the first problem, and the log has all. */
function tell(server: Server, { problems }: FshConversion, severity: 'error' | 'warning'): void {
  for (const problem of problems) server.log.warn(problem);
  const others = problems.length > 1 ? ` The log has ${problems.length - 1} more.` : '';
  if (problems.length > 0) complain(problems[0] + others, severity);
}

/** Undefined if the user cancels it. */
function converted(
  server: Server,
  documents: readonly vscode.TextDocument[],
): Thenable<FshConversion | undefined> {
  const files = documents.map((document) => ({ uri: document.uri.toString(), text: document.getText() }));
  return vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: 'Converting to FSH', cancellable: true },
    async (_progress, token) => {
      try {
        const conversion = await server.request(Method.convertToFsh, { files }, token);
        return token.isCancellationRequested ? undefined : conversion;
      } catch (error) {
        if (!token.isCancellationRequested) throw error;
      }
    },
  );
}

async function replace(
  { create, remove }: Replacement,
  documents: readonly vscode.TextDocument[],
): Promise<void> {
  // Undo brings a deleted file back as it was on disk.
  for (const document of documents)
    if (document.isDirty && !(await document.save()))
      throw new Error(
        `${vscode.workspace.asRelativePath(document.uri)} could not be saved, so nothing was replaced.`,
      );
  const edit = new vscode.WorkspaceEdit();
  for (const { uri, text } of create)
    edit.createFile(vscode.Uri.parse(uri), { contents: new TextEncoder().encode(text) });
  for (const uri of remove) edit.deleteFile(vscode.Uri.parse(uri));
  if (!(await vscode.workspace.applyEdit(edit)))
    throw new Error('The files could not be replaced by their FSH. Check that the guide can be written to.');
  // The aliases and rule sets come first.
  await vscode.window.showTextDocument(vscode.Uri.parse(create[create.length - 1].uri), { preview: false });
}

async function convertFiles(server: Server, uris: readonly vscode.Uri[]): Promise<void> {
  if (uris.length === 0) return inform('Open a FHIR resource in JSON or XML first.');
  const documents = await Promise.all(uris.map((uri) => vscode.workspace.openTextDocument(uri)));
  const versions = documents.map(({ version }) => version);
  const conversion = await converted(server, documents);
  if (!conversion) return;
  const { replacement, text } = conversion;
  if (replacement) {
    if (documents.some(({ version }, at) => version !== versions[at]))
      throw new Error('The file has changed in the meantime. Convert it again.');
    await replace(replacement, documents);
  } else if (text !== undefined) {
    const document = await vscode.workspace.openTextDocument({ language: 'fsh', content: text });
    await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
  }
  tell(server, conversion, replacement || text !== undefined ? 'warning' : 'error');
}

async function paste(server: Server): Promise<void> {
  const editor = activeFshEditor();
  const text = await vscode.env.clipboard.readText();
  if (!text.trim()) return inform('Copy a FHIR resource in JSON or XML first.');
  const { document } = editor;
  const { version } = document;
  const conversion = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: 'Converting to FSH' },
    () => server.request(Method.pasteAsFsh, { ...cursorOf(editor), text }),
  );
  if (!conversion) throw new Error('This file is in no guide, so nothing can be pasted into it as FSH.');
  if (conversion.edit) {
    const { range, newText } = conversion.edit;
    const start = new vscode.Position(range.start.line, range.start.character);
    if (document.version !== version || !(await editor.edit((edit) => edit.insert(start, newText))))
      throw new Error('The file has changed in the meantime. Paste again.');
    editor.revealRange(new vscode.Range(start, start), vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }
  tell(server, conversion, conversion.edit ? 'warning' : 'error');
}

/** The Explorer gives the file that was clicked and all that are selected, and the palette gives none. */
function chosenFiles(clicked: unknown, selected: unknown): vscode.Uri[] {
  const given =
    Array.isArray(selected) && selected.length > 0
      ? selected
      : [clicked ?? vscode.window.activeTextEditor?.document.uri];
  return given.filter((one) => one instanceof vscode.Uri);
}

export function registerConversions(server: Server): vscode.Disposable {
  return vscode.Disposable.from(
    command('jsonToFsh', (clicked?: unknown, selected?: unknown) =>
      convertFiles(server, chosenFiles(clicked, selected)),
    ),
    command('pasteAsFsh', () => paste(server)),
  );
}
