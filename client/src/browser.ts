// The extension's entry point in a browser, with no Node behind it.
import type * as vscode from 'vscode';
import { HostMethod } from '../../server/src/lsp/host-protocol';
import { command, inform, setContext } from './commands';
import { activateWith } from './extension';
import { workerLauncher } from './server-worker';

export { deactivate } from './extension';

export function activate(context: vscode.ExtensionContext): Promise<void> {
  setContext('isInBrowser', true);
  return activateWith(context, workerLauncher(context.extensionUri), (server) => [
    command('deleteStoredPackages', async () => {
      await server.request(HostMethod.clearStorage, {});
      await server.restart();
      inform('The stored packages are deleted. Those that a guide needs are downloaded again.');
    }),
  ]);
}
