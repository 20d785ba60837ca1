import type {
  Location,
  ReferenceParams,
  TextDocumentPositionParams as AtPosition,
  TypeHierarchyItem,
  WorkspaceSymbolParams,
} from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import type { PackageLocation } from '../../workspace/service';
import { DEFINITION_SCHEME, type DefinitionTextParams, Method } from '../protocol';
import type { Session } from '../session';
import { serveRename } from './rename';
import type { Requests } from './requests';

export function serveNavigation(requests: Requests, session: Session): void {
  const { documents, workspace, host } = session;
  const { editing } = session.service;

  async function locate(place: PackageLocation): Promise<Location> {
    const definition = editing.packageDefinition(place);
    const uri = session.traits.definitionScheme
      ? URI.from({ scheme: DEFINITION_SCHEME, path: `/${definition.path}` }).toString()
      : await editing.saveDefinition(host, definition);
    return { uri, range: definition.range };
  }

  serveRename(requests, session);
  requests.onFsh<AtPosition>('textDocument/definition', 'names', (file, { position }) =>
    Promise.all(
      editing
        .definition(file, position)
        .map((place) => ('entry' in place ? locate(place) : documents.spellIn(place))),
    ),
  );
  requests.on<DefinitionTextParams>(Method.definitionText, ({ uri }) =>
    editing.definitionText(workspace.guides(), URI.parse(uri).path.slice(1)),
  );
  requests.onFsh<ReferenceParams>('textDocument/references', 'guide', (file, { position, context }) =>
    editing
      .references(file, position, context?.includeDeclaration ?? true)
      .map((place) => documents.spellIn(place)),
  );
  requests.onFsh<AtPosition>('textDocument/documentHighlight', 'file', (file, { position }) =>
    editing.highlights(file, position),
  );
  requests.on<WorkspaceSymbolParams>('workspace/symbol', ({ query }) =>
    workspace
      .guides()
      .flatMap((guide) => editing.symbols(guide, query))
      .map((symbol) => ({ ...symbol, location: documents.spellIn(symbol.location) })),
  );
  requests.onFsh<AtPosition>('textDocument/prepareTypeHierarchy', 'names', (file, { position }) =>
    editing.prepareHierarchy(file, position),
  );
  for (const relatives of ['supertypes', 'subtypes'] as const) {
    requests.on<{ item: TypeHierarchyItem }>(`typeHierarchy/${relatives}`, ({ item }, token) =>
      requests.inFsh(item.uri, 'guide', token, ({ guide }) => editing[relatives](guide, item)),
    );
  }
}
