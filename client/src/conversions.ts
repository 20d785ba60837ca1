import * as vscode from 'vscode';
import { Method } from '../../server/src/lsp/protocol';
import { activeFshEditor, command, complain, inform } from './commands';
import { cursorOf, type Server } from './server';
import { GOFSH, SUSHI, type Tool } from './tools/find';
import { resourceToFsh } from './tools/gofsh';
import type { Conversion, Job } from './tools/run';
import { type FshSource, fshToJson } from './tools/sushi';
import { trustedTool } from './user-tools';

const PARTS_OF_OTHER_ITEMS = ['Alias', 'RuleSet', 'Invariant', 'Mapping'];

interface Request {
  readonly tool: Tool;
  readonly project?: vscode.Uri;
  readonly language: string;
  /** Why the tool may write nothing though it reports no error. */
  readonly whenEmpty: string;
  readonly convert: (job: Job) => Promise<Conversion>;
}

/** Runs the tool with a progress bar that cancels it, and opens the result as a new, unsaved document. */
async function show(server: Server, { tool, project, language, whenEmpty, convert }: Request): Promise<void> {
  const program = trustedTool(tool, project);
  const abort = new AbortController();
  const result = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: `Running ${tool.name}`, cancellable: true },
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
  if (text === undefined) throw new Error(`${tool.name} gave no result. ${errors[0] ?? whenEmpty}`);
  const document = await vscode.workspace.openTextDocument({ language, content: text });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
  if (errors.length)
    complain(`${tool.name} reported errors, so the result may be incomplete. ${errors[0]}`, 'warning');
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
  const source: FshSource = project
    ? { root: project.fsPath, unsaved: unsavedTexts() }
    : { text: document.getText(), fhirVersion: server.projectOf(document.uri)?.fhirVersion ?? '4.0.1' };
  await show(server, {
    tool: SUSHI,
    project: project ?? document.uri,
    language: 'json',
    whenEmpty:
      'It writes no file for an inline instance, or for an item that a predefined resource replaces.',
    convert: (job) => fshToJson(job, source, item),
  });
}

async function convertResource(
  server: Server,
  uri = vscode.window.activeTextEditor?.document.uri,
): Promise<void> {
  if (!uri) return inform('Open a FHIR resource in JSON or XML first.');
  const document = await vscode.workspace.openTextDocument(uri);
  const project = server.projectOf(uri);
  await show(server, {
    tool: GOFSH,
    project: project ? vscode.Uri.parse(project.root) : uri,
    language: 'fsh',
    whenEmpty: 'It found no FHIR resource in the file.',
    convert: (job) => resourceToFsh(job, document.getText(), project),
  });
}

export function registerConversions(server: Server): vscode.Disposable {
  return vscode.Disposable.from(
    command('fshToJson', () => convertItem(server)),
    command('jsonToFsh', (uri?: vscode.Uri) => convertResource(server, uri)),
  );
}
