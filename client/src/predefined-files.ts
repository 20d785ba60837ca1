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

export function servePredefinedFiles(client: BaseLanguageClient): void {
  const id = 'predefined-files';
  const registerOptions = { documentSelector: [{ scheme: 'file', pattern: '**/input/**/*.{json,xml}' }] };
  client.getFeature(DidOpenTextDocumentNotification.method).register({ id, registerOptions });
  client.getFeature(DidCloseTextDocumentNotification.method).register({ id, registerOptions });
  client.getFeature(CodeActionRequest.method).register({ id, registerOptions });
  client
    .getFeature(DidChangeTextDocumentNotification.method)
    .register({ id, registerOptions: { ...registerOptions, syncKind: TextDocumentSyncKind.Incremental } });
}
