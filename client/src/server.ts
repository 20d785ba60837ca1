import * as vscode from 'vscode';
import {
  type BaseLanguageClient,
  ErrorAction,
  type ErrorHandler,
  type LanguageClientOptions,
  type Location,
  State,
} from 'vscode-languageclient';
import type {
  COMPARE_WITH_RELEASE,
  ComparedRelease,
  CompareParams,
} from '../../server/src/lsp/changes-protocol';
import { HostMethod, type HostOptions } from '../../server/src/lsp/host-protocol';
import * as protocol from '../../server/src/lsp/protocol';
import { messageOf } from './commands';
import { serveFiles, workspaceSchemes } from './editor-files';
import { toEditorUri } from './explanations';
import { servePages } from './pages';
import { servePredefinedFiles } from './predefined-files';
import { serveTerminology } from './terminology';
import { reportCursor, suggestAt } from './typing/cursor';
import { projectOf } from './wording';

const { Method } = protocol;
export const NAME = 'FHIR Shorthand';

export const CONFIGURATION_FILES = '**/sushi-config.{yaml,yml}';

/** Other schemes hold copies of files, such as the old side of a diff. */
export const servedDocuments = (): { scheme: string; language?: string; pattern?: string }[] => [
  { language: 'fsh', scheme: 'untitled' },
  ...workspaceSchemes().flatMap((scheme) => [
    { language: 'fsh', scheme },
    { pattern: CONFIGURATION_FILES, scheme },
  ]),
];

interface Requests {
  [COMPARE_WITH_RELEASE]: [CompareParams, ComparedRelease];
  [HostMethod.clearStorage]: [object, null];
  [Method.builtJson]: [protocol.BuiltJsonParams, protocol.BuiltJson | null];
  [Method.rulesBehind]: [protocol.RulesBehindParams, Location[] | null];
  [Method.checkGuideId]: [{ id: string }, string | null];
  [Method.continueRule]: [protocol.ContinueRuleParams, protocol.Continuation | null];
  [Method.convertToFsh]: [protocol.ConvertToFshParams, protocol.FshConversion];
  [Method.definitionText]: [protocol.DefinitionTextParams, string | null];
  [Method.documentationUrl]: [protocol.PositionParams, string | null];
  [Method.downloadDependencies]: [protocol.DownloadParams, protocol.DownloadResult];
  [Method.elementTree]: [protocol.ElementTreeParams, protocol.ElementTree | null];
  [Method.expandedFsh]: [protocol.PositionParams, protocol.ExpandedFsh | null];
  [Method.itemAt]: [protocol.PositionParams, protocol.ItemAt | null];
  [Method.newExample]: [protocol.PositionParams, protocol.NewExample | null];
  [Method.preview]: [protocol.PreviewParams, protocol.Preview | null];
  [Method.previewSource]: [protocol.PreviewSourceParams, Location | null];
  [Method.newGuide]: [protocol.NewGuideParams, protocol.NewGuideResult];
  [Method.pasteAsFsh]: [protocol.PasteAsFshParams, protocol.FshConversion | null];
}

export function cursorOf({ document, selection }: vscode.TextEditor): protocol.PositionParams {
  const { line, character } = selection.active;
  return { textDocument: { uri: document.uri.toString() }, position: { line, character } };
}

export const isServed = (document: vscode.TextDocument): boolean =>
  vscode.languages.match(servedDocuments(), document) > 0;

/** How the server is started. Nothing else in the client knows where it runs. */
export interface Launcher {
  createClient(options: LanguageClientOptions): BaseLanguageClient;
  /** What the server reads only when it starts. It is restarted when either changes. */
  startOptions(): HostOptions;
  environment?(): Record<string, string>;
}

/** The connection to the server, and the last status of its projects. */
export class Server implements vscode.Disposable {
  readonly log = vscode.window.createOutputChannel(NAME, { log: true });
  projects: readonly protocol.ProjectStatus[] = [];
  terminology: protocol.TerminologyStatus | undefined;
  /** What keeps the server from working in full in this browser. */
  browserTrouble: string | undefined;
  private readonly changes = new vscode.EventEmitter<void>();
  /** The state or the projects changed. */
  readonly onDidChange = this.changes.event;
  private readonly trustListener = vscode.workspace.onDidGrantWorkspaceTrust(() => this.grantTrust());
  private readonly checks = new vscode.EventEmitter<void>();
  /** The server has checked a change to a guide, whether it was made in an editor or on disk. */
  readonly onDidCheck = this.checks.event;
  private readonly cursorListener = reportCursor((params) => this.notify(Method.cursorMoved, params));
  private readonly settingsListener = vscode.workspace.onDidChangeConfiguration(() =>
    this.restartIfOutdated(),
  );
  private readonly foldersListener = vscode.workspace.onDidChangeWorkspaceFolders(() =>
    this.restartIfOutdated(),
  );
  private startedWith?: string;
  private client?: BaseLanguageClient;
  private started = Promise.resolve();

  constructor(private readonly launcher: Launcher) {}

  get state(): 'starting' | 'running' | 'stopped' {
    if (!this.client || this.client.state === State.Starting) return 'starting';
    return this.client.state === State.Running ? 'running' : 'stopped';
  }

  projectOf(uri: vscode.Uri): protocol.ProjectStatus | undefined {
    const projects = this.projects.map((each) => ({ ...each, root: vscode.Uri.parse(each.root).toString() }));
    return projectOf(uri.toString(), projects);
  }

  async request<M extends keyof Requests>(
    method: M,
    params: Requests[M][0],
    token?: vscode.CancellationToken,
  ): Promise<Requests[M][1]> {
    await this.started;
    if (!this.client || this.state === 'stopped') {
      throw new Error('The FSH server is not running. Run "FSH: Restart the Server".');
    }
    return token ? this.client.sendRequest(method, params, token) : this.client.sendRequest(method, params);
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
      this.settingsListener,
      this.foldersListener,
      this.cursorListener,
      this.checks,
      this.changes,
      this.log,
    ).dispose();
  }

  private get conditions(): string {
    return JSON.stringify([this.launcher.startOptions(), this.launcher.environment?.()]);
  }

  private restartIfOutdated(): void {
    if (this.startedWith === undefined || this.startedWith === this.conditions) return;
    this.startedWith = undefined;
    void this.restart();
  }

  private notify(method: string, params: object): void {
    if (this.state !== 'running') return;
    this.client?.sendNotification(method, params).catch((error: unknown) => this.log.debug(messageOf(error)));
  }

  private async grantTrust(): Promise<void> {
    await this.started;
    if (this.state !== 'stopped') await this.client?.sendNotification(Method.trustGranted);
  }

  private createClient(): BaseLanguageClient {
    this.startedWith = this.conditions;
    this.browserTrouble = undefined;
    const client = this.launcher.createClient({
      documentSelector: servedDocuments(),
      outputChannel: this.log,
      errorHandler: {
        // A write fails if it comes after a crash that the client has not noticed yet. By default that ends the client for good.
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => restarts.closed(),
      },
      uriConverters: { code2Protocol: (uri) => uri.toString(), protocol2Code: toEditorUri },
      initializationOptions: (): protocol.InitializationOptions & HostOptions => ({
        ...this.launcher.startOptions(),
        trusted: vscode.workspace.isTrusted,
        definitionScheme: true,
        vsCode: true,
        reportsCursor: true,
      }),
    });
    const restarts: ErrorHandler = client.createDefaultErrorHandler();
    client.onNotification(Method.status, ({ projects, terminology }: protocol.StatusParams) => {
      this.projects = projects;
      this.terminology = terminology;
      this.changes.fire();
    });
    client.onNotification(Method.checked, () => this.checks.fire());
    client.onNotification(Method.gapReached, suggestAt);
    // VS Code may keep a document open for minutes after its last tab has closed, but drops its pulled diagnostics.
    client.visibleDocuments.onClose((uris) => {
      if (client === this.client)
        for (const uri of uris) this.notify(Method.tabClosed, { uri: uri.toString() });
    });
    client.onNotification(HostMethod.browserTrouble, ({ trouble }: { trouble: string | null }) => {
      if (trouble && trouble !== this.browserTrouble) this.log.warn(trouble);
      this.browserTrouble = trouble ?? undefined;
      this.changes.fire();
    });
    serveFiles(client);
    serveTerminology(client);
    client.onDidChangeState(({ newState }) => {
      if (newState !== State.Running) this.projects = [];
      else for (const serve of [servePredefinedFiles, servePages]) serve(client);
      this.changes.fire();
    });
    return client;
  }
}
