import {
  type Connection,
  type ConnectionOptions,
  DidChangeConfigurationNotification,
  DocumentDiagnosticRequest,
  type InitializeParams,
  type InitializeResult,
} from 'vscode-languageserver';
import type { Host } from '../../workspace/host';
import { isConfiguration, isFsh, isResourceFile, PRODUCT } from '../../workspace/service';
import { capabilitiesFor } from '../capabilities';
import { optionsOf, traitsOf } from '../client-traits';
import { EditorFiles } from '../editor-files';
import { hostOptionsOf } from '../host-protocol';
import { MessageGate } from '../message-gate';
import { Method, SETTINGS_SECTION } from '../protocol';
import { serveCodeActions } from '../requests/code-actions';
import { serveNewGuide } from '../requests/configuration';
import { serveEditing } from '../requests/editing';
import { serveLenses } from '../requests/lenses';
import { serveNavigation } from '../requests/navigation';
import { Requests } from '../requests/requests';
import { serveSyntax } from '../requests/syntax';
import { serveViews } from '../requests/views';
import { Session } from '../session';
import { Lifecycle } from './lifecycle';

/** What differs between a Node process and a web worker. */
export interface Runtime {
  connect(options: ConnectionOptions): Connection;
  hostFor(params: InitializeParams, connection: Connection): Host | Promise<Host>;
  onUncaught(report: (error: unknown) => void): void;
}

/** Serves one editor. */
export function serveOn(runtime: Runtime): void {
  const lifecycle = new Lifecycle();
  const gate = new MessageGate(lifecycle);
  const connection = runtime.connect({ messageStrategy: gate });
  lifecycle.refuseOn(connection);
  connection.onInitialize((params) => {
    const host = runtime.hostFor(params, connection);
    return host instanceof Promise ? host.then((made) => start(params, made)) : start(params, host);
  });
  connection.listen();

  function start(params: InitializeParams, host: Host): InitializeResult {
    const files = new EditorFiles(connection, gate, hostOptionsOf(params).fileSchemes ?? []);
    const isTrusted = optionsOf(params).trusted !== false;
    const session = new Session(connection, files.addedTo(host), traitsOf(params), isTrusted);
    files.reportTo(session);
    runtime.onUncaught((error) => session.faults.report(error, 'a background task'));
    followDocuments(connection, session, files);
    const requests = new Requests(connection, session);
    for (const register of [
      serveEditing,
      serveCodeActions,
      serveNavigation,
      serveSyntax,
      serveViews,
      serveNewGuide,
      serveLenses,
    ]) {
      register(requests, session);
    }
    connection.onNotification(Method.trustGranted, () =>
      session.change('trusting', () => {
        session.isTrusted = true;
        session.followTerminologySetting();
      }),
    );
    connection.onInitialized(() => {
      followSettings(connection, session);
      followFiles(connection, session, files, params);
      offerValidation(connection, session);
    });
    connection.onShutdown(() => {
      session.downloads.cancel();
      session.terminology.choice.use(undefined);
    });
    return { capabilities: capabilitiesFor(session.traits), serverInfo: PRODUCT };
  }
}

function followDocuments(connection: Connection, session: Session, files: EditorFiles): void {
  const { documents, workspace, diagnostics } = session;
  connection.onDidOpenTextDocument(({ textDocument }) => {
    const uri = documents.normalize(textDocument.uri);
    const kinds = [isFsh, isConfiguration, isResourceFile, session.service.editing.links.mayBePageFile];
    if (textDocument.languageId !== 'fsh' && !kinds.some((isOfKind) => isOfKind(uri))) return;
    files.afterOpening(uri, () =>
      session.change('opening a file', () => {
        session.respell();
        documents.didOpen(textDocument);
        session.followDocument(documents.normalize(textDocument.uri));
      }),
    );
  });
  connection.onDidChangeTextDocument(({ textDocument, contentChanges }) =>
    session.change('an edit', () => {
      const uri = documents.normalize(textDocument.uri);
      const text = documents.didChange(textDocument.uri, contentChanges, textDocument.version);
      if (text === undefined) return;
      workspace.edit(uri, text);
      diagnostics.edited(uri);
    }),
  );
  connection.onDidSaveTextDocument(({ textDocument }) =>
    files.afterSaving(textDocument.uri, () =>
      session.change('saving a file', () => {
        const uri = documents.normalize(textDocument.uri);
        workspace.changedOnDisk([uri]);
        // SUSHI may have fetched what was missing, and nothing watches the package cache.
        workspace.guideOf(uri)?.setup.lookForMissingPackages();
        workspace.guideOf(uri)?.codes.refresh();
      }),
    ),
  );
  connection.onDidCloseTextDocument(({ textDocument }) =>
    session.change('closing a file', () => {
      const uri = documents.normalize(textDocument.uri);
      if (!documents.get(uri)) return;
      documents.didClose(textDocument.uri);
      session.followDocument(uri);
    }),
  );
}

function followSettings(connection: Connection, session: Session): void {
  const { givesSettings, registersForSettings } = session.traits;
  const ask = (): Promise<unknown> => connection.workspace.getConfiguration(SETTINGS_SECTION);
  connection.onDidChangeConfiguration(({ settings }) => {
    const section: unknown = settings?.[SETTINGS_SECTION];
    if (section) session.setSettings(section);
    else if (givesSettings) session.expectSettings(ask());
  });
  if (givesSettings) session.expectSettings(ask());
  if (!registersForSettings) return;
  connection.client
    .register(DidChangeConfigurationNotification.type, { section: SETTINGS_SECTION })
    .catch((error: unknown) =>
      connection.console.warn(`Changes of settings may be missed: ${String(error)}`),
    );
}

/** The first answer can name only one provider. A client that takes no second one has its diagnostics pushed. */
function offerValidation(connection: Connection, { traits }: Session): void {
  if (!traits.pullsDiagnostics || !traits.registersForDiagnostics) return;
  const provider = { identifier: 'validation', interFileDependencies: true, workspaceDiagnostics: false };
  connection.client
    .register(DocumentDiagnosticRequest.type, { ...provider, documentSelector: null })
    .catch((error: unknown) => connection.console.warn(`Findings will be pushed: ${String(error)}`));
}

function followFiles(
  connection: Connection,
  session: Session,
  files: EditorFiles,
  params: InitializeParams,
): void {
  const { workspace } = session;
  const filesAmong = (places: readonly { uri: string }[]): string[] =>
    places.map(({ uri }) => uri).filter((uri) => session.host.files.serves(uri));
  const foldersOf = (places: readonly { uri: string }[]): string[] => {
    for (const { uri } of places) session.documents.noteFolder(uri);
    return filesAmong(places).map((uri) => session.documents.normalize(uri));
  };
  connection.onDidChangeWatchedFiles(({ changes }) => files.changed(filesAmong(changes)));
  if (session.traits.hasWorkspaceFolders) {
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) =>
      files.afterAdding(filesAmong(added), () =>
        session.change('changing folders', () => {
          const gone = foldersOf(removed);
          workspace.setFolders([
            ...workspace.folders.filter((folder) => !gone.includes(folder)),
            ...foldersOf(added),
          ]);
          session.followTerminologySetting();
        }),
      ),
    );
  }
  session.watching.registerWithClient();
  const folders = params.workspaceFolders ?? (params.rootUri ? [{ uri: params.rootUri }] : []);
  files.afterAdding(filesAmong(folders), () =>
    session.change('reading the workspace', () => workspace.setFolders(foldersOf(folders))),
  );
}
