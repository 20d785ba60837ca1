import * as vscode from 'vscode';
import { Method } from '../../server/src/lsp/protocol';
import { command, inform } from './commands';
import type { Server } from './server';
import { withoutLinks } from './wording';

const TITLE = 'New FSH Guide';
const FHIR_VERSIONS = [
  { label: 'FHIR R4', description: '4.0.1' },
  { label: 'FHIR R4B', description: '4.3.0' },
  { label: 'FHIR R5', description: '5.0.0' },
];

/** The workspace's folders that have no guide yet come first, so that Enter takes the usual answer. */
async function chooseFolder(server: Server): Promise<vscode.Uri | undefined> {
  const free = (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => !server.projectOf(uri));
  if (free.length > 0) {
    const choices = [
      ...free.map(({ name, uri }) => ({ label: name, description: uri.fsPath, uri })),
      { label: 'Another folder…', uri: undefined },
    ];
    const chosen = await vscode.window.showQuickPick(choices, {
      title: TITLE,
      placeHolder: 'The folder of the guide',
    });
    if (!chosen || chosen.uri) return chosen?.uri;
  }
  const options = {
    title: TITLE,
    openLabel: 'Create the Guide Here',
    canSelectFiles: false,
    canSelectFolders: true,
  };
  return (await vscode.window.showOpenDialog(options))?.[0];
}

async function newGuide(server: Server): Promise<void> {
  const folder = await chooseFolder(server);
  const version =
    folder &&
    (await vscode.window.showQuickPick(FHIR_VERSIONS, { title: TITLE, placeHolder: 'The FHIR version' }));
  if (!version) return;
  const prompt =
    "The guide's package id, such as example.fhir.sleep. Leave it empty to make one from the folder's name.";
  const id = await vscode.window.showInputBox({
    title: TITLE,
    prompt,
    ignoreFocusOut: true,
    validateInput: async (typed) => {
      const problem = typed.trim() && (await server.request(Method.checkGuideId, { id: typed.trim() }));
      return problem ? withoutLinks(problem) : undefined;
    },
  });
  if (id === undefined) return;
  const params = { uri: folder.toString(), fhirVersion: version.description, id: id.trim() || undefined };
  const { written, kept } = await server.request(Method.newGuide, params);
  if (kept.length > 0) inform(`These files already exist and were not changed: ${kept.join(', ')}.`);
  if (!vscode.workspace.getWorkspaceFolder(folder)) {
    const forceNewWindow = vscode.workspace.workspaceFolders !== undefined;
    return vscode.commands.executeCommand('vscode.openFolder', folder, { forceNewWindow });
  }
  for (const ending of ['.yaml', '.fsh']) {
    const uri = written.find((each) => each.endsWith(ending));
    if (uri) await vscode.window.showTextDocument(vscode.Uri.parse(uri), { preview: false });
  }
}

export const registerNewGuide = (server: Server): vscode.Disposable =>
  command('newGuide', () => newGuide(server));
