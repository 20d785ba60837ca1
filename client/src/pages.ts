// A guide's pages get the features of links. They are kept out of the client's document selector, which would
// also put FSH's formatter, folding and rename in the place of those that VS Code has for Markdown.
import {
  type BaseLanguageClient,
  CodeActionRequest,
  CompletionRequest,
  DefinitionRequest,
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  DocumentLinkRequest,
  HoverRequest,
  ReferencesRequest,
  TextDocumentSyncKind,
} from 'vscode-languageclient';
import { workspaceSchemes } from './editor-files';

const FOLDERS = '**/input/{includes,intro-notes,pagecontent,pages,resource-docs}/**';
/** Not `.xml`, whose texts and fixes come with those of the predefined files. */
const ENDINGS = 'md,markdown,html,xhtml,svg,txt,liquid';
const TRIGGERS = ['(', '#', '"', '[', '.', ' '];

const files = (...patterns: string[]): { documentSelector: { scheme: string; pattern: string }[] } => ({
  documentSelector: workspaceSchemes().flatMap((scheme) => patterns.map((pattern) => ({ scheme, pattern }))),
});

export function servePages(client: BaseLanguageClient): void {
  const id = 'pages';
  const texts = files(
    `${FOLDERS}/*.{${ENDINGS}}`,
    '**/input/images-source/*.plantuml',
    '**/input/*.txt',
    '**/ig.ini',
  );
  client.getFeature(DidOpenTextDocumentNotification.method).register({ id, registerOptions: texts });
  client.getFeature(DidCloseTextDocumentNotification.method).register({ id, registerOptions: texts });
  client.getFeature(CodeActionRequest.method).register({ id, registerOptions: texts });
  client
    .getFeature(DidChangeTextDocumentNotification.method)
    .register({ id, registerOptions: { ...texts, syncKind: TextDocumentSyncKind.Incremental } });

  const pages = { id, registerOptions: files(`${FOLDERS}/*.{xml,${ENDINGS}}`) };
  client.getFeature(HoverRequest.method).register(pages);
  client.getFeature(DefinitionRequest.method).register(pages);
  client.getFeature(ReferencesRequest.method).register(pages);
  client.getFeature(DocumentLinkRequest.method).register(pages);
  const completing = { ...pages.registerOptions, triggerCharacters: TRIGGERS };
  client.getFeature(CompletionRequest.method).register({ id, registerOptions: completing });
}
