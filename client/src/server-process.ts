// Starts the server as a Node process.
import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { SETTINGS_SECTION } from '../../server/src/lsp/protocol';
import { workspaceSchemes } from './editor-files';
import { networkEnvironment } from './network';
import { type Launcher, NAME } from './server';

const currentNetwork = (): Record<string, string> =>
  networkEnvironment(vscode.workspace.getConfiguration('http'));

export function processLauncher(module: string): Launcher {
  return {
    createClient(clientOptions) {
      const env = currentNetwork();
      const run = { module, transport: TransportKind.ipc, options: { env } };
      const debug = { ...run, options: { env, execArgv: ['--inspect=6009'] } };
      return new LanguageClient(SETTINGS_SECTION, NAME, { run, debug }, clientOptions);
    },
    startOptions: () => ({ fileSchemes: workspaceSchemes().filter((scheme) => scheme !== 'file') }),
    environment: currentNetwork,
  };
}
