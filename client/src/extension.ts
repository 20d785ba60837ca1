import * as vscode from 'vscode';
import { command, messageOf, setContext } from './commands';
import { registerConversions } from './conversions';
import { registerDocuments } from './documents';
import { ElementView } from './element-view';
import { registerExamples } from './examples';
import { JsonView } from './json-view';
import { registerExplanations } from './explanations';
import { registerNewExample } from './new-example';
import { registerNewGuide } from './new-guide';
import { Server } from './server';
import { processLauncher } from './server-process';
import { StatusItem } from './status-item';
import { registerSushiConversion } from './sushi-conversion';
import { registerBuildTask } from './build-task';
import { registerSushiTask } from './sushi-task';
import { registerKeys } from './keys';
import { registerManual } from './manual';

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const started = (server = new Server(processLauncher(context.asAbsolutePath('dist/cli.js'))));
  const jsonView = new JsonView(started, context.workspaceState);
  context.subscriptions.push(
    started,
    new StatusItem(started),
    new ElementView(started),
    registerDocuments(started),
    registerConversions(started),
    jsonView,
    registerExamples(),
    registerSushiConversion(started),
    registerBuildTask(context.asAbsolutePath('dist/cli.js')),
    registerSushiTask(),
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
