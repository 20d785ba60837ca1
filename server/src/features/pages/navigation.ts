// From a link to its source, and from a page or an item to the links that lead there.
import type { DocumentLink, Location, Position } from 'vscode-languageserver-types';
import type { Address } from '../../guide/site/site-map';
import { cursorOf } from '../navigation/cursor';
import { searchGuide } from '../navigation/references';
import { allMentions, mentionAt, mentionsIn, type Destination } from './mentions';
import { locationIn, type SiteView } from './site-view';

function sourceOf(view: SiteView, destination: Destination): Location | undefined {
  if ('include' in destination)
    return destination.path === undefined ? undefined : locationIn(view, destination.path);
  const { address, anchor } = destination;
  const written = anchor === undefined ? undefined : view.site.anchorsOf(address).get(anchor);
  if (written)
    return locationIn(view, written.path, { start: written.anchor.start, end: written.anchor.start });
  if (address.kind !== 'artifact')
    return address.kind !== 'generated' && address.path ? locationIn(view, address.path) : undefined;
  const { declaration, entry } = address.artifact;
  if (declaration) return view.project.locate(declaration.namePlace);
  const uri = entry && view.uriOfEntry(entry);
  return uri === undefined ? undefined : locationIn(view, view.pathOf(uri));
}

export function linkDefinition(view: SiteView, uri: string, position: Position): Location | undefined {
  const destination = mentionAt(view, uri, position)?.destination;
  return destination && sourceOf(view, destination);
}

/** Without these, an editor's own support for Markdown would look for a file such as `usage.html` beside the page. */
export function documentLinks(view: SiteView, uri: string): DocumentLink[] {
  return mentionsIn(view, uri).flatMap(({ range, destination, kind, written }) => {
    const source =
      destination && kind !== 'entry' && written !== undefined ? sourceOf(view, destination) : undefined;
    const { line = 0, character = 0 } = source?.range.start ?? {};
    return source
      ? { range, target: source.uri + (line + character > 0 ? `#L${line + 1},${character + 1}` : '') }
      : [];
  });
}

/** All the pages of one artifact count as one. */
function identityOf(destination: Destination | undefined): unknown {
  if (!destination || 'include' in destination) return destination && `include ${destination.include}`;
  const { address } = destination;
  return address.kind === 'artifact' ? address.artifact : address.name;
}

function subjectAt(view: SiteView, uri: string, position: Position): unknown {
  const mention = mentionAt(view, uri, position);
  if (mention) return identityOf(mention.destination);
  const { project, site } = view;
  const cursor = cursorOf(project, uri, position);
  if (cursor) {
    const item = searchGuide(project, cursor).chosen.find(({ referent }) => referent.kind === 'item')
      ?.referent.declaration;
    return item && site.artifacts().of(item);
  }
  const path = view.pathOf(uri);
  const page: Address | undefined =
    [...site.pages().values()].find((each) => each.path === path) ?? site.ownerOfNotes(path);
  const include = [...site.includes()].find(([, each]) => each === path)?.[0];
  return identityOf(page ? { address: page } : include === undefined ? undefined : { include });
}

/** The links to what is at the cursor: the target of a link, an FSH item, or else the page itself. */
export function linkReferences(view: SiteView, uri: string, position: Position): Location[] {
  const subject = view.site.isPublished() ? subjectAt(view, uri, position) : undefined;
  if (subject === undefined) return [];
  return allMentions(view)
    .filter(({ destination }) => identityOf(destination) === subject)
    .map(({ uri: file, range }) => ({ uri: file, range }));
}
