// Predefined JSON and XML files get findings as they are typed, and their fixes. They are kept out of the client's
// document selector, which would also offer FSH's formatter and hovers in them.
import {
  CodeActionRequest,
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  type BaseLanguageClient,
  TextDocumentSyncKind,
} from 'vscode-languageclient';
import { workspaceSchemes } from './editor-files';

export function servePredefinedFiles(client: BaseLanguageClient): void {
  const id = 'predefined-files';
  const documentSelector = workspaceSchemes().map((scheme) => ({
    scheme,
    pattern: '**/input/**/*.{json,xml}',
  }));
  const registerOptions = { documentSelector };
  client.getFeature(DidOpenTextDocumentNotification.method).register({ id, registerOptions });
  client.getFeature(DidCloseTextDocumentNotification.method).register({ id, registerOptions });
  client.getFeature(CodeActionRequest.method).register({ id, registerOptions });
  client
    .getFeature(DidChangeTextDocumentNotification.method)
    .register({ id, registerOptions: { ...registerOptions, syncKind: TextDocumentSyncKind.Incremental } });
}
