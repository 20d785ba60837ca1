// Starts the server as a web worker.
import * as vscode from 'vscode';
import {
  BrowserMessageReader,
  BrowserMessageWriter,
  LanguageClient,
  type MessageTransports,
} from 'vscode-languageclient/browser';
import { HostMethod } from '../../server/src/lsp/host-protocol';
import { SETTINGS_SECTION } from '../../server/src/lsp/protocol';
import { workspaceSchemes } from './editor-files';
import { type Launcher, NAME } from './server';

declare const Worker: new (url: string, options: { name: string }) => { terminate(): void };

export function workerLauncher(extension: vscode.Uri): Launcher {
  const read = (...path: string[]): Thenable<Uint8Array> =>
    vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, 'dist', ...path));
  let script: string | undefined;
  let worker: InstanceType<typeof Worker> | undefined;

  async function start(): Promise<MessageTransports> {
    // A worker outlives its connection.
    worker?.terminate();
    // Not every editor serves the extension from an address that a worker may be started from.
    script ??= URL.createObjectURL(
      new Blob([(await read('web', 'server.js')) as Uint8Array<ArrayBuffer>], { type: 'text/javascript' }),
    );
    worker = new Worker(script, { name: NAME });
    // VS Code replaces the class Worker, so the library would not know this object for one.
    return { reader: new BrowserMessageReader(worker), writer: new BrowserMessageWriter(worker) };
  }

  return {
    createClient(options) {
      const client = new LanguageClient(SETTINGS_SECTION, NAME, start, options);
      client.onRequest(HostMethod.readData, ({ name }: { name: string }) => read('data', name));
      return client;
    },
    startOptions: () => ({
      fileSchemes: workspaceSchemes(),
      packageRegistry: vscode.workspace
        .getConfiguration(SETTINGS_SECTION)
        .get<string>('browser.packageRegistry')
        ?.trim(),
    }),
  };
}
