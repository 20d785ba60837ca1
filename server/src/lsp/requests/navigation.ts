import {
  LSPErrorCodes,
  type ReferenceParams,
  type RenameParams,
  ResponseError,
  type TextDocumentPositionParams as AtPosition,
  type TypeHierarchyItem,
  type WorkspaceSymbolParams,
} from 'vscode-languageserver';
import { definitionOf } from '../../features/navigation/definition';
import { prepareHierarchy, subtypes, supertypes } from '../../features/navigation/hierarchy';
import { highlightsOf, referencesOf } from '../../features/navigation/references';
import { prepareRename, RenameRefusal, renameWithMoves } from '../../features/navigation/rename';
import { workspaceSymbols } from '../../features/navigation/symbols';
import type { Move } from '../../features/navigation/moves';
import { listed } from '../../wording/phrases';
import { configurationChanges, filesStillNaming } from '../../workspace/renames';
import { DefinitionDocuments } from '../definition-documents';
import { type DefinitionTextParams, Method } from '../protocol';
import type { Session } from '../session';
import type { Requests } from './requests';

export function serveNavigation(requests: Requests, session: Session): void {
  const { documents, workspace } = session;
  const definitions = new DefinitionDocuments(session);

  requests.onFsh<AtPosition>('textDocument/definition', 'names', ({ project, uri }, { position }) =>
    Promise.all(
      definitionOf(project, uri, position).map((place) =>
        'entry' in place ? definitions.locate(place) : documents.spellIn(place),
      ),
    ),
  );
  requests.on<DefinitionTextParams>(Method.definitionText, ({ uri }) => definitions.textOf(uri));
  requests.onFsh<ReferenceParams>(
    'textDocument/references',
    'guide',
    ({ project, uri }, { position, context }) =>
      referencesOf(project, uri, position, context?.includeDeclaration ?? true).map((place) =>
        documents.spellIn(place),
      ),
  );
  requests.onFsh<AtPosition>('textDocument/documentHighlight', 'file', ({ project, uri }, { position }) =>
    highlightsOf(project, uri, position),
  );
  requests.onFsh<AtPosition>('textDocument/prepareRename', 'guide', ({ project, uri }, { position }) =>
    explainingRefusal(() => prepareRename(project, uri, position)),
  );
  requests.onFsh<RenameParams>(
    'textDocument/rename',
    'guide',
    ({ guide, project, uri }, { position, newName }) =>
      explainingRefusal(() => {
        const [unread] = guide.unreadFiles();
        if (unread) throw new RenameRefusal(`${unread} could not be read, and may use this name.`);
        const { changes, moves } = renameWithMoves(project, uri, position, newName);
        const files = filesStillNaming(guide, moves);
        if (files.length > 0) requests.warn(stillNamed(moves, files));
        return documents.spellInEdit({ changes: { ...changes, ...configurationChanges(guide, moves) } });
      }),
  );
  requests.on<WorkspaceSymbolParams>('workspace/symbol', ({ query }) =>
    workspace
      .guides()
      .flatMap((guide) => workspaceSymbols(guide.project, query))
      .map((symbol) => ({ ...symbol, location: documents.spellIn(symbol.location) })),
  );

  requests.onFsh<AtPosition>('textDocument/prepareTypeHierarchy', 'names', ({ project, uri }, { position }) =>
    prepareHierarchy(project, uri, position),
  );
  for (const [name, relatives] of Object.entries({ supertypes, subtypes })) {
    requests.on<{ item: TypeHierarchyItem }>(`typeHierarchy/${name}`, ({ item }, token) =>
      requests.inFsh(item.uri, 'guide', token, ({ project }) => relatives(project, item)),
    );
  }
}

function stillNamed([{ from, to }]: readonly Move[], files: readonly string[]): string {
  const old = from.id === to.id ? from.name : from.id;
  // Editors make links of Markdown in a message, and a file's name may look like that.
  const names = listed(files, 'and').replaceAll('](', '] (');
  return `${names} still ${files.length > 1 ? 'name' : 'names'} ${old}. Rename changes only FSH and the configuration.`;
}

function explainingRefusal<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof RenameRefusal
      ? new ResponseError(LSPErrorCodes.RequestFailed, error.message)
      : error;
  }
}
