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
import { serveLinks } from './links';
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
  serveLinks(requests, session);
  requests.on<AtPosition>('textDocument/definition', ({ textDocument, position }, token) =>
    requests.inGuide(textDocument.uri, 'names', token, (file) => {
      const source = editing.links.definition(file, position);
      if (source) return [documents.spellIn(source)];
      if (!file.guide.project.file(file.uri)) return null;
      const places = editing.definition(file, position);
      return Promise.all(
        places.map((place) => ('entry' in place ? locate(place) : documents.spellIn(place))),
      );
    }),
  );
  requests.on<DefinitionTextParams>(Method.definitionText, ({ uri }) =>
    editing.definitionText(workspace.guides(), URI.parse(uri).path.slice(1)),
  );
  requests.on<ReferenceParams>('textDocument/references', ({ textDocument, position, context }, token) =>
    requests.inGuide(textDocument.uri, 'guide', token, (file) => {
      const links = editing.links.references(file, position) ?? [];
      const isFsh = file.guide.project.file(file.uri) !== undefined;
      const uses = isFsh ? editing.references(file, position, context?.includeDeclaration ?? true) : [];
      return isFsh || links.length > 0 ? [...uses, ...links].map((place) => documents.spellIn(place)) : null;
    }),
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
