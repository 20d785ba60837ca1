import * as vscode from 'vscode';
import { command, setContext } from './commands';
import { registerConversions } from './conversions';
import { registerDocuments } from './documents';
import { ElementView } from './element-view';
import { registerExamples } from './examples';
import { JsonView } from './json-view';
import { registerExplanations } from './explanations';
import { registerNewExample } from './new-example';
import { registerNewGuide } from './new-guide';
import { Server } from './server';
import { StatusItem } from './status-item';
import { registerSushiTask } from './sushi-task';
import { registerKeys } from './typing/keys';

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const started = (server = new Server(context.asAbsolutePath('dist/cli.js')));
  context.subscriptions.push(
    started,
    new StatusItem(started),
    new ElementView(started),
    registerDocuments(started),
    registerConversions(started),
    new JsonView(started),
    registerExamples(),
    registerSushiTask(),
    registerNewExample(started),
    registerNewGuide(started),
    registerExplanations(context.extensionUri),
    registerKeys(),
    command('restart', () => started.restart()),
    command('showLog', () => started.log.show(true)),
  );
  setContext('active', true);
  await started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
