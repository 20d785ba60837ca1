// Convert to JSON with SUSHI: runs the user's own SUSHI on one item.
import * as vscode from 'vscode';
import { Method } from '../../server/src/lsp/protocol';
import { activeFshEditor, command, complain, inform } from './commands';
import { cursorOf, type Server } from './server';
import { SUSHI } from './tools/find';
import type { Conversion, Job } from './tools/run';
import { type FshSource, fshToJson } from './tools/sushi';
import { trustedTool } from './user-tools';

const PARTS_OF_OTHER_ITEMS = ['Alias', 'RuleSet', 'Invariant', 'Mapping'];
const WHEN_EMPTY =
  'It writes no file for an inline instance, or for an item that a predefined resource replaces.';

/** Runs SUSHI with a progress bar that cancels it, and opens the result as a new, unsaved document. */
async function show(
  server: Server,
  project: vscode.Uri,
  convert: (job: Job) => Promise<Conversion>,
): Promise<void> {
  const program = trustedTool(SUSHI, project);
  const abort = new AbortController();
  const result = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: 'Running SUSHI', cancellable: true },
    async (_progress, token) => {
      token.onCancellationRequested(() => abort.abort());
      try {
        return await convert({ program, signal: abort.signal, log: (line) => server.log.info(line) });
      } catch (error) {
        if (!abort.signal.aborted) throw error;
      }
    },
  );
  if (!result) return;
  const { text, errors } = result;
  if (text === undefined) throw new Error(`SUSHI gave no result. ${errors[0] ?? WHEN_EMPTY}`);
  const document = await vscode.workspace.openTextDocument({ language: 'json', content: text });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
  if (errors.length)
    complain(`SUSHI reported errors, so the result may be incomplete. ${errors[0]}`, 'warning');
}

function unsavedTexts(): Map<string, string> {
  const dirty = vscode.workspace.textDocuments.filter(({ isDirty, uri }) => isDirty && uri.scheme === 'file');
  return new Map(dirty.map((document) => [document.uri.fsPath, document.getText()]));
}

async function convertItem(server: Server): Promise<void> {
  const editor = activeFshEditor();
  const item = await server.request(Method.itemAt, cursorOf(editor));
  if (!item) return inform('Put the cursor in the item to convert.');
  if (PARTS_OF_OTHER_ITEMS.includes(item.kind)) {
    return inform(`${item.name} has no JSON of its own. Convert an item that it applies to.`);
  }
  const { document } = editor;
  const project = item.projectRoot ? vscode.Uri.parse(item.projectRoot) : undefined;
  if (project && project.scheme !== 'file')
    return inform('SUSHI can read only a guide on a disk. Use "FSH: Show JSON".');
  const source: FshSource = project
    ? { root: project.fsPath, unsaved: unsavedTexts() }
    : { text: document.getText(), fhirVersion: server.projectOf(document.uri)?.fhirVersion ?? '4.0.1' };
  await show(server, project ?? document.uri, (job) => fshToJson(job, source, item));
}

export const registerSushiConversion = (server: Server): vscode.Disposable =>
  command('fshToJson', () => convertItem(server));
