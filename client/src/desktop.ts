// The extension's entry point where it has Node: on the desktop, and on a remote machine.
import type * as vscode from 'vscode';
import { registerBuildTask } from './build-task';
import { setContext } from './commands';
import { activateWith } from './extension';
import { processLauncher } from './server-process';
import { registerSushiConversion } from './sushi-conversion';
import { registerSushiTask } from './sushi-task';

export { deactivate } from './extension';

export function activate(context: vscode.ExtensionContext): Promise<void> {
  setContext('canRunPrograms', true);
  const cli = context.asAbsolutePath('dist/cli.js');
  return activateWith(context, processLauncher(cli), (server) => [
    registerSushiConversion(server),
    registerBuildTask(cli),
    registerSushiTask(),
  ]);
}
