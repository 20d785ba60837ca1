// What desktop.ts and browser.ts share. Nothing that it imports may need Node.
import type * as vscode from 'vscode';
import { ChangesView } from './changes-view';
import { command, messageOf, setContext } from './commands';
import { registerConversions } from './conversions';
import { registerDocuments } from './documents';
import { ElementView } from './element-view';
import { registerExamples } from './examples';
import { JsonView } from './json-view';
import { registerExplanations } from './explanations';
import { registerNewExample } from './new-example';
import { registerNewGuide } from './new-guide';
import { registerPreview } from './preview';
import { type Launcher, Server } from './server';
import { StatusItem } from './status-item';
import { registerKeys } from './keys';
import { registerManual } from './manual';

let server: Server | undefined;

export async function activateWith(
  context: vscode.ExtensionContext,
  launcher: Launcher,
  registerOwn: (server: Server) => vscode.Disposable[],
): Promise<void> {
  const started = (server = new Server(launcher));
  const jsonView = new JsonView(started, context.workspaceState);
  context.subscriptions.push(
    started,
    ...registerOwn(started),
    new StatusItem(started),
    new ElementView(started),
    new ChangesView(started, context.workspaceState),
    registerDocuments(started),
    registerConversions(started),
    jsonView,
    registerPreview(started, context.extensionUri),
    registerExamples(),
    registerNewExample(started),
    registerNewGuide(started),
    registerExplanations(context.extensionUri),
    registerManual(context.extensionUri),
    registerKeys(started),
    command('restart', () => started.restart()),
    command('showLog', () => started.log.show(true)),
  );
  setContext('active', true);
  await started.restart();
  jsonView.restore().catch((error: unknown) => started.log.warn(messageOf(error)));
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
