// A client for tests and the fuzzer. It starts the built server, and speaks only the protocol.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  type CancellationToken,
  type ClientCapabilities,
  createMessageConnection,
  type Diagnostic,
  type InitializeResult,
  type MessageConnection,
  type Range,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';

export const CLI = path.join(__dirname, '../../../dist/cli.js');

/** An editor that pulls diagnostics and leaves the watching of files to the server. */
export const PULLING: ClientCapabilities = {
  workspace: { workspaceFolders: true, configuration: true, diagnostics: { refreshSupport: true } },
  textDocument: {
    diagnostic: {},
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'refactor'] } } },
    hover: { contentFormat: ['markdown', 'plaintext'] },
    completion: { completionItem: { snippetSupport: true, documentationFormat: ['markdown'] } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
  },
  window: { workDoneProgress: true },
};

/** An editor that watches files too, as VS Code does. */
export const WATCHING: ClientCapabilities = {
  ...PULLING,
  workspace: { ...PULLING.workspace, didChangeWatchedFiles: { dynamicRegistration: true } },
};

export interface EditorOptions {
  readonly home: string;
  readonly capabilities?: ClientCapabilities;
  /** Relative to the root. The default is the root alone. */
  readonly folders?: readonly string[];
  readonly initializationOptions?: object;
  readonly settings?: object;
  readonly env?: NodeJS.ProcessEnv;
}

/** An environment in which nothing is fetched, and nothing is written outside the home folder. */
export function environment(home: string, more: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv {
  const { PATH, SystemRoot, NODE_OPTIONS } = process.env;
  // A home serves one test, so a compile cache in it would never pay.
  const ours = { HOME: home, USERPROFILE: home, FSH_OFFLINE: '1', NODE_DISABLE_COMPILE_CACHE: '1' };
  return { PATH, SystemRoot, NODE_OPTIONS, ...ours, ...more };
}

export class Editor {
  /** What the server has sent, notifications and requests alike. */
  private readonly received = new Map<string, unknown[]>();
  private readonly pushes = new Map<string, Diagnostic[]>();
  private readonly versions = new Map<string, number>();
  private readonly connection: MessageConnection;
  readonly server: ChildProcessWithoutNullStreams;
  initializeResult!: InitializeResult;
  settings?: object;
  /** The button that the author presses when the server asks a question. */
  choice?: string;
  onPush?: (diagnostics: Diagnostic[]) => void;

  private constructor(
    readonly root: string,
    options: EditorOptions,
  ) {
    this.settings = options.settings;
    this.server = spawn(process.execPath, [CLI, '--stdio'], { env: environment(options.home, options.env) });
    this.server.stderr.pipe(process.stderr, { end: false });
    this.connection = createMessageConnection(
      new StreamMessageReader(this.server.stdout),
      new StreamMessageWriter(this.server.stdin),
    );
    this.connection.onNotification((method, params) => this.record(method, params));
    this.connection.onUnhandledProgress((params) => this.record('$/progress', params));
    this.connection.onRequest((method, params) => {
      this.record(method, params);
      if (method === 'window/showMessageRequest' && this.choice) return { title: this.choice };
      return method === 'workspace/configuration' ? [this.settings ?? null] : null;
    });
    this.server.on('close', () => this.connection.dispose());
    this.connection.listen();
  }

  static async start(root: string, options: EditorOptions): Promise<Editor> {
    const editor = new Editor(root, options);
    editor.initializeResult = await editor.request('initialize', {
      processId: process.pid,
      rootUri: null,
      workspaceFolders: (options.folders ?? ['.']).map((name) => ({ uri: editor.uri(name), name })),
      capabilities: options.capabilities ?? PULLING,
      initializationOptions: options.initializationOptions,
    });
    editor.notify('initialized', {});
    return editor;
  }

  /** A file is named by its path from the root, or by a URI. */
  uri(file: string): string {
    return /^[a-z-]{2,}:/.test(file) ? file : pathToFileURL(path.resolve(this.root, file)).href;
  }

  request<R>(method: string, params?: object, token?: CancellationToken): Promise<R> {
    return this.connection.sendRequest(method, ...[params, token].filter((part) => part !== undefined));
  }

  notify(method: string, params?: object): void {
    void this.connection.sendNotification(method, ...(params ? [params] : []));
  }

  /** A request about a file. `textDocument/` is implied, except for our own methods. */
  ask<R>(method: string, file: string, params: object = {}, token?: CancellationToken): Promise<R> {
    const name = method.startsWith('fsh/') ? method : `textDocument/${method}`;
    return this.request(name, { textDocument: { uri: this.uri(file) }, ...params }, token);
  }

  async pull(file: string): Promise<Diagnostic[]> {
    return (await this.ask<{ items: Diagnostic[] }>('diagnostic', file)).items;
  }

  pushed(file: string): Diagnostic[] {
    return this.pushes.get(this.uri(file)) ?? [];
  }

  /** The parameters of each message of this method from the server. */
  sent<P>(method: string): P[] {
    return (this.received.get(method) ?? []) as P[];
  }

  /** The errors in the server's log. */
  faults(): string[] {
    return this.sent<{ type: number; message: string }>('window/logMessage')
      .filter(({ type }) => type === 1)
      .map(({ message }) => message);
  }

  /** Opens the file with this text, or replaces its text, or the range of it. */
  type(file: string, text: string, range?: Range): void {
    const uri = this.uri(file);
    const version = (this.versions.get(uri) ?? 0) + 1;
    this.versions.set(uri, version);
    const languageId = /\.ya?ml$/.test(uri) ? 'yaml' : uri.endsWith('.md') ? 'markdown' : 'fsh';
    if (version === 1)
      this.notify('textDocument/didOpen', { textDocument: { uri, languageId, version, text } });
    else
      this.notify('textDocument/didChange', {
        textDocument: { uri, version },
        contentChanges: [{ text, range }],
      });
  }

  close(file: string): void {
    this.versions.delete(this.uri(file));
    this.notify('textDocument/didClose', { textDocument: { uri: this.uri(file) } });
  }

  /** Says, as an editor's watcher would, that these were created, changed or deleted. */
  changedOnDisk(...files: string[]): void {
    this.notify('workspace/didChangeWatchedFiles', {
      changes: files.map((file) => ({ uri: this.uri(file), type: 2 })),
    });
  }

  async stop(): Promise<void> {
    if (this.server.exitCode !== null || this.server.signalCode !== null) return;
    this.server.kill();
    await once(this.server, 'close');
  }

  private record(method: string, params: unknown): void {
    if (method === 'textDocument/publishDiagnostics') {
      const { uri, diagnostics } = params as { uri: string; diagnostics: Diagnostic[] };
      this.pushes.set(uri, diagnostics);
      this.onPush?.(diagnostics);
    } else {
      this.received.set(method, [...this.sent(method), params]);
    }
  }
}
