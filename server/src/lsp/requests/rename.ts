import {
  RenameFile,
  type RenameParams,
  TextDocumentEdit,
  type TextDocumentPositionParams as AtPosition,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { type Renaming, UserError } from '../../workspace/service';
import type { Session } from '../session';
import type { Requests } from './requests';

export function serveRename(requests: Requests, { documents, traits, service: { editing } }: Session): void {
  requests.onFsh<AtPosition>('textDocument/prepareRename', 'guide', (file, { position }) =>
    editing.prepareRename(file, position),
  );
  requests.on<RenameParams>('textDocument/rename', async ({ textDocument, position, newName }, token) => {
    const attempt = (): Promise<Renaming | null> =>
      requests.inFsh(textDocument.uri, 'guide', token, (file) =>
        editing.rename(file, position, newName, traits.renamesFiles),
      );
    const textNow = (): string | undefined => documents.get(documents.normalize(textDocument.uri))?.getText();
    let renaming = await attempt();
    const text = textNow();
    // Files may change while the author decides, so the edits are made again afterwards.
    for (
      let agreed;
      renaming?.question !== undefined && renaming.question !== agreed;
      renaming = await attempt()
    ) {
      agreed = renaming.question;
      if (!(await requests.confirm(agreed, 'Rename All')))
        throw new UserError(`Nothing was renamed. ${agreed}`);
      if (textNow() !== text)
        throw new UserError('Nothing was renamed, because the file has changed. Try again.');
    }
    if (renaming?.warning) requests.warn(renaming.warning);
    return renaming && workspaceEdit(renaming, documents);
  });
}

/** The edits come first, since some are in the files that are then renamed. */
function workspaceEdit({ changes, renames }: Renaming, documents: Session['documents']): WorkspaceEdit {
  if (renames.length === 0) return documents.spellInEdit({ changes });
  const edits = Object.entries(changes).map(([uri, inFile]) =>
    TextDocumentEdit.create(
      { uri: documents.spell(uri), version: documents.get(uri)?.version ?? null },
      inFile,
    ),
  );
  const moves = renames.map(({ oldUri, newUri }) =>
    RenameFile.create(documents.spell(oldUri), documents.spell(newUri)),
  );
  return { documentChanges: [...edits, ...moves] };
}
