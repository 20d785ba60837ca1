import {
  type Connection,
  type ConnectionOptions,
  createConnection,
  DidChangeConfigurationNotification,
  DocumentDiagnosticRequest,
  type InitializeParams,
  type MessageReader,
} from 'vscode-languageserver/node';
import { tuneEngine } from '../../hosts/node/engine';
import { nodeHost } from '../../hosts/node/host';
import { isConfiguration, isFsh, isResourceFile, PRODUCT } from '../../workspace/service';
import { capabilitiesFor } from '../capabilities';
import { optionsOf, traitsOf } from '../client-traits';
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
import { StdoutWriter } from './stdout-writer';

/** Serves one editor, on the transport that the command line names. */
export function serve(): void {
  tuneEngine();
  const lifecycle = new Lifecycle();
  const connection = connect({ messageStrategy: lifecycle });
  lifecycle.refuseOn(connection);
  connection.onInitialize((params) => {
    const session = new Session(
      connection,
      nodeHost(),
      traitsOf(params),
      optionsOf(params).trusted !== false,
    );
    process.on('unhandledRejection', (error) => session.faults.report(error, 'a background task'));
    process.on('uncaughtException', (error) => session.faults.report(error, 'a background task'));
    followDocuments(connection, session);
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
      followFiles(connection, session, params);
      offerValidation(connection, session);
    });
    connection.onShutdown(() => {
      session.downloads.cancel();
      session.terminology.choice.use(undefined);
    });
    return { capabilities: capabilitiesFor(session.traits), serverInfo: PRODUCT };
  });
  connection.listen();
}

function connect(options: ConnectionOptions): Connection {
  if (!process.argv.includes('--stdio')) return createConnection(options);
  // Given a stream to read, the library exits when that ends. Its types just have no overload for this pair.
  return createConnection(process.stdin as unknown as MessageReader, new StdoutWriter(), options);
}

function followDocuments(connection: Connection, session: Session): void {
  const { documents, workspace, diagnostics } = session;
  connection.onDidOpenTextDocument(({ textDocument }) => {
    const uri = documents.normalize(textDocument.uri);
    const kinds = [isFsh, isConfiguration, isResourceFile, session.service.editing.links.mayBePageFile];
    if (textDocument.languageId !== 'fsh' && !kinds.some((isOfKind) => isOfKind(uri))) return;
    session.change('opening a file', () => {
      session.respell();
      documents.didOpen(textDocument);
      session.followDocument(documents.normalize(textDocument.uri));
    });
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
    session.change('saving a file', () => {
      const uri = documents.normalize(textDocument.uri);
      workspace.changedOnDisk([uri]);
      // SUSHI may have fetched what was missing, and nothing watches the package cache.
      workspace.guideOf(uri)?.setup.lookForMissingPackages();
      workspace.guideOf(uri)?.codes.refresh();
    }),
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

function followFiles(connection: Connection, session: Session, params: InitializeParams): void {
  const { workspace } = session;
  const filesAmong = (places: readonly { uri: string }[]): string[] =>
    places.map(({ uri }) => uri).filter((uri) => session.host.files.serves(uri));
  const foldersOf = (places: readonly { uri: string }[]): string[] => {
    for (const { uri } of places) session.documents.noteFolder(uri);
    return filesAmong(places).map((uri) => session.documents.normalize(uri));
  };
  connection.onDidChangeWatchedFiles(({ changes }) => session.changedOnDisk(filesAmong(changes)));
  if (session.traits.hasWorkspaceFolders) {
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) =>
      session.change('changing folders', () => {
        const gone = foldersOf(removed);
        workspace.setFolders([
          ...workspace.folders.filter((folder) => !gone.includes(folder)),
          ...foldersOf(added),
        ]);
        session.followTerminologySetting();
      }),
    );
  }
  session.watching.registerWithClient();
  const folders = params.workspaceFolders ?? (params.rootUri ? [{ uri: params.rootUri }] : []);
  session.change('reading the workspace', () => workspace.setFolders(foldersOf(folders)));
}
