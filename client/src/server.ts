import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import {
  ErrorAction,
  type ErrorHandler,
  LanguageClient,
  type Location,
  State,
  TransportKind,
} from 'vscode-languageclient/node';
import * as protocol from '../../server/src/lsp/protocol';
import { messageOf } from './commands';
import { toEditorUri } from './explanations';
import { networkEnvironment } from './network';
import { HeldDiagnostics } from './typing/held-diagnostics';
import { servePredefinedFiles } from './predefined-files';
import { serveTerminology } from './terminology';
import { projectOf } from './wording';

const { Method } = protocol;
const NAME = 'FHIR Shorthand';

export const CONFIGURATION_FILES = '**/sushi-config.{yaml,yml}';
export const DOCUMENTS = [
  { language: 'fsh', scheme: 'file' },
  { language: 'fsh', scheme: 'untitled' },
  { pattern: CONFIGURATION_FILES, scheme: 'file' },
];

interface Requests {
  [Method.builtJson]: [protocol.BuiltJsonParams, protocol.BuiltJson | null];
  [Method.rulesBehind]: [protocol.RulesBehindParams, Location[] | null];
  [Method.definitionText]: [protocol.DefinitionTextParams, string | null];
  [Method.documentationUrl]: [protocol.PositionParams, string | null];
  [Method.downloadDependencies]: [protocol.DownloadParams, protocol.DownloadResult];
  [Method.elementTree]: [protocol.ElementTreeParams, protocol.ElementTree | null];
  [Method.expandedFsh]: [protocol.PositionParams, protocol.ExpandedFsh | null];
  [Method.itemAt]: [protocol.PositionParams, protocol.ItemAt | null];
  [Method.newExample]: [protocol.PositionParams, protocol.NewExample | null];
  [Method.newGuide]: [protocol.NewGuideParams, protocol.NewGuideResult];
}

export function cursorOf({ document, selection }: vscode.TextEditor): protocol.PositionParams {
  const { line, character } = selection.active;
  return { textDocument: { uri: document.uri.toString() }, position: { line, character } };
}

export const isServed = (document: vscode.TextDocument): boolean =>
  vscode.languages.match(DOCUMENTS, document) > 0;

const currentNetwork = (): Record<string, string> =>
  networkEnvironment(vscode.workspace.getConfiguration('http'));

/** The server's process, and what it last said of its projects. */
export class Server implements vscode.Disposable {
  readonly log = vscode.window.createOutputChannel(NAME, { log: true });
  projects: readonly protocol.ProjectStatus[] = [];
  terminology: protocol.TerminologyStatus | undefined;
  private readonly changes = new vscode.EventEmitter<void>();
  /** The state or the projects changed. */
  readonly onDidChange = this.changes.event;
  private readonly trustListener = vscode.workspace.onDidGrantWorkspaceTrust(() => this.grantTrust());
  private readonly held = new HeldDiagnostics(() =>
    this.client?.getFeature('textDocument/diagnostic').refresh(),
  );
  private readonly networkListener = vscode.workspace.onDidChangeConfiguration(() => {
    if (this.network && !isDeepStrictEqual(this.network, currentNetwork())) void this.restart();
  });
  /** The variables that the server was started with. */
  private network?: Record<string, string>;
  private client?: LanguageClient;
  private started = Promise.resolve();

  constructor(private readonly module: string) {}

  get state(): 'starting' | 'running' | 'stopped' {
    if (!this.client || this.client.state === State.Starting) return 'starting';
    return this.client.state === State.Running ? 'running' : 'stopped';
  }

  projectOf(uri: vscode.Uri): protocol.ProjectStatus | undefined {
    const projects = this.projects.map((each) => ({ ...each, root: vscode.Uri.parse(each.root).toString() }));
    return projectOf(uri.toString(), projects);
  }

  async request<M extends keyof Requests>(method: M, params: Requests[M][0]): Promise<Requests[M][1]> {
    await this.started;
    if (!this.client || this.state === 'stopped') {
      throw new Error('The FSH server is not running. Run "FSH: Restart the Server".');
    }
    return this.client.sendRequest(method, params);
  }

  /** Makes a new client, since one that failed to start, or has given up after crashes, stays so. */
  restart(): Promise<void> {
    return (this.started = this.started.then(async () => {
      await this.stop();
      this.client = this.createClient();
      await this.client.start().catch((error: unknown) => this.log.error(messageOf(error)));
    }));
  }

  async stop(): Promise<void> {
    await this.client?.dispose().catch((error: unknown) => this.log.warn(messageOf(error)));
  }

  dispose(): void {
    vscode.Disposable.from(
      this.trustListener,
      this.networkListener,
      this.held,
      this.changes,
      this.log,
    ).dispose();
  }

  private async grantTrust(): Promise<void> {
    await this.started;
    if (this.state !== 'stopped') await this.client?.sendNotification(Method.trustGranted);
  }

  private createClient(): LanguageClient {
    const options = { env: (this.network = currentNetwork()) };
    const run = { module: this.module, transport: TransportKind.ipc, options };
    const debug = { ...run, options: { ...options, execArgv: ['--inspect=6009'] } };
    const client = new LanguageClient(
      protocol.SETTINGS_SECTION,
      NAME,
      { run, debug },
      {
        documentSelector: DOCUMENTS,
        outputChannel: this.log,
        errorHandler: {
          // A write fails if it comes between a crash and the news of it. By default that ends the client for good.
          error: () => ({ action: ErrorAction.Continue, handled: true }),
          closed: () => restarts.closed(),
        },
        uriConverters: { code2Protocol: (uri) => uri.toString(), protocol2Code: toEditorUri },
        initializationOptions: (): protocol.InitializationOptions => ({
          trusted: vscode.workspace.isTrusted,
          definitionScheme: true,
          vsCode: true,
        }),
        middleware: {
          provideDiagnostics: async (document, previous, token, next) => {
            const report = await next(document, previous, token);
            if (!report || !('items' in report)) return report;
            return {
              ...report,
              items: this.held.shown('uri' in document ? document.uri : document, report.items),
            };
          },
        },
      },
    );
    const restarts: ErrorHandler = client.createDefaultErrorHandler();
    client.onNotification(Method.status, ({ projects, terminology }: protocol.StatusParams) => {
      this.projects = projects;
      this.terminology = terminology;
      this.changes.fire();
    });
    serveTerminology(client);
    client.onDidChangeState(({ newState }) => {
      if (newState !== State.Running) this.projects = [];
      else servePredefinedFiles(client);
      this.changes.fire();
    });
    return client;
  }
}
