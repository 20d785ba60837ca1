import type { DocumentLinkParams, RenameFilesParams } from 'vscode-languageserver';
import type { Session } from '../session';
import type { Requests } from './requests';

/** The requests that only links have an answer to. */
export function serveLinks(requests: Requests, { documents, workspace, service }: Session): void {
  const { links } = service.editing;
  requests.on<DocumentLinkParams>('textDocument/documentLink', ({ textDocument }, token) =>
    // In FSH, finding the links would build each item at every edit. Go to Definition follows them there.
    requests.inGuide(textDocument.uri, 'names', token, (file) =>
      file.guide.project.file(file.uri) ? null : (links.documentLinks(file) ?? null),
    ),
  );
  requests.on<RenameFilesParams>('workspace/willRenameFiles', ({ files }) => {
    const renames = files.map(({ oldUri, newUri }) => ({
      oldUri: documents.normalize(oldUri),
      newUri: documents.normalize(newUri),
    }));
    const changes = links.forFileRenames(workspace.guides(), renames);
    return Object.keys(changes).length > 0 ? documents.spellInEdit({ changes }) : null;
  });
}
