// Mends the links to an artifact that gets a new id or name, and to a file that gets a new name.
import type { Range, TextEdit } from 'vscode-languageserver-types';
import { encoded } from '../../guide/checks/links';
import type { Artifact } from '../../guide/site/artifacts';
import { splitAnchor } from '../../guide/site/resolve';
import type { Site } from '../../guide/site/site';
import { baseName, withoutEnding } from '../../guide/site/site-files';
import { INCLUDE_FOLDERS, INTRO_OR_NOTES, PAGE_FOLDERS } from '../../guide/site/site-map';
import { spellingsOf, type Move } from '../navigation/moves';
import { allMentions, type PageMention } from './mentions';
import { rangeIn, type SiteView } from './site-view';

export interface FileRename {
  readonly oldUri: string;
  readonly newUri: string;
}

export interface LinkChanges {
  readonly changes: Record<string, TextEdit[]>;
  readonly renames: FileRename[];
}

/** SUSHI makes an id from a name by replacing its underscores. */
const stemOf = ({ type, id }: Move['from']): string => `${type}-${id.replaceAll('_', '-')}`;

function collected(
  edits: readonly { uri: string; range: Range; written?: string; newText?: string }[],
): LinkChanges['changes'] {
  const changes: LinkChanges['changes'] = {};
  for (const { uri, range, written, newText } of edits)
    if (newText !== undefined && newText !== written) (changes[uri] ??= []).push({ range, newText });
  return changes;
}

/** The artifact whose fragment, introduction or notes the include is. Any other file keeps its name. */
function artifactIncluded(site: Site, name: string, path: string | undefined): Artifact | undefined {
  if (path !== undefined) return site.ownerOfNotes(path)?.artifact;
  return [...site.artifacts().startOf(name)][0]?.artifact;
}

function moved(
  site: Site,
  { kind, written, destination }: PageMention,
  moves: ReadonlyMap<string, Move>,
): string | undefined {
  if (!destination || written === undefined) return undefined;
  const address = 'address' in destination ? destination.address : undefined;
  const included = 'include' in destination && artifactIncluded(site, destination.include, destination.path);
  const artifact = included || (address?.kind === 'artifact' ? address.artifact : undefined);
  const move = artifact && moves.get(artifact.stem);
  if (!move) return undefined;
  const { from, to } = move;
  if (kind === 'label')
    return written.trim().toLowerCase() === from.name.toLowerCase() &&
      artifact.declaration?.kind !== 'Instance'
      ? to.name
      : to.id;
  if (written.startsWith(from.url)) return to.url + written.slice(from.url.length);
  const [path, anchor] = splitAnchor(written);
  // The anchors of a code system's codes and of a logical model's elements start with its id.
  const isOfId =
    anchor?.startsWith(artifact.kind === 'logical' ? `${from.id}.` : `${from.id}-`) &&
    /^(logical|codeSystem)$/.test(artifact.kind);
  const newAnchor = anchor === undefined ? '' : `#${isOfId ? to.id + anchor.slice(from.id.length) : anchor}`;
  return path.replace(artifact.stem, () => stemOf(to)) + newAnchor;
}

/** `Type/id` in the Publisher's own tags, and a canonical URL anywhere in a page. */
function inProse(
  view: SiteView,
  path: string,
  moves: readonly Move[],
): { uri: string; range: Range; newText: string }[] {
  const [document, outline] = [view.documentOf(path), view.site.files.outlineOf(path)];
  if (!document || !outline) return [];
  const text = document.getText();
  return moves.flatMap(spellingsOf).flatMap(([pattern, newText]) => {
    const spans = /^\w+:/.test(newText)
      ? [{ start: 0, end: text.length }]
      : newText.includes('/')
        ? outline.publisherTags
        : [];
    return spans.flatMap(({ start: base, end }) =>
      [...text.slice(base, end).matchAll(pattern)].map(({ index, 0: { length } }) => ({
        uri: document.uri,
        range: rangeIn(document, { start: base + index, end: base + index + length }),
        newText,
      })),
    );
  });
}

/** Some of the edits may overlap, and the earlier one of those is the better. */
export function changesForMoves(view: SiteView, moves: readonly Move[], renamesFiles: boolean): LinkChanges {
  const { site } = view;
  if (moves.length === 0 || !site.isPublished()) return { changes: {}, renames: [] };
  const byStem = new Map(moves.map((move) => [stemOf(move.from), move]));
  const kept = new Set<string>();
  const renames = site.authoredIncludes().flatMap((path) => {
    const stem = INTRO_OR_NOTES.test(path) ? baseName(path).replace(INTRO_OR_NOTES, '') : '';
    const move = byStem.get(stem);
    const newPath =
      move && path.slice(0, -baseName(path).length) + stemOf(move.to) + baseName(path).slice(stem.length);
    if (newPath === undefined || newPath === path) return [];
    const isTaken = site.authoredIncludes().includes(newPath);
    if (isTaken || !renamesFiles) kept.add(path);
    return kept.has(path) ? [] : { oldUri: view.uriOf(path), newUri: view.uriOf(newPath) };
  });
  const mentions = allMentions(view).filter(
    ({ destination }) => !(destination && 'include' in destination && kept.has(destination.path ?? '')),
  );
  const edits = [
    ...mentions.map((mention) => ({ ...mention, newText: moved(site, mention, byStem) })),
    ...site.authoredIncludes().flatMap((path) => inProse(view, path, moves)),
  ];
  return { changes: collected(edits), renames };
}

function nameBelow(folders: readonly string[], path: string): string | undefined {
  const folder = folders.find((each) => path.startsWith(`${each}/`));
  return folder && path.slice(folder.length + 1);
}

function renamedFile(
  { kind, written, destination }: PageMention,
  newPathOf: (path: string) => string | undefined,
): string | undefined {
  if (!destination || written === undefined) return undefined;
  const { address } = 'address' in destination ? destination : { address: undefined };
  const path =
    'include' in destination ? destination.path : address && 'path' in address ? address.path : undefined;
  const newPath = path === undefined ? undefined : newPathOf(path);
  if (newPath === undefined) return undefined;
  if (!address) return nameBelow(INCLUDE_FOLDERS, newPath);
  const folders = address.kind === 'page' ? PAGE_FOLDERS : [path!.slice(0, -address.name.length - 1)];
  const name = nameBelow(folders, newPath);
  if (name === undefined || (address.kind === 'page' && !/^[^/]+\.(md|xml)$/.test(name))) return undefined;
  if (kind === 'entry')
    return (
      withoutEnding(name) +
      (written.endsWith('.html') && name.endsWith('.xml') ? '.html' : name.slice(withoutEnding(name).length))
    );
  const [old, anchor] = splitAnchor(written);
  if (old === '') return undefined;
  const newName = encoded(address.kind === 'page' ? `${withoutEnding(name)}.html` : name);
  return /^(\.\.?\/)*/.exec(old)![0] + newName + (anchor === undefined ? '' : `#${anchor}`);
}

/** For files or folders that are about to be renamed. */
export function changesForFileRenames(
  view: SiteView,
  renames: readonly FileRename[],
): LinkChanges['changes'] {
  const paths = renames.map(({ oldUri, newUri }) => [view.pathOf(oldUri), view.pathOf(newUri)]);
  const newPathOf = (path: string): string | undefined => {
    const [from, to] = paths.find(([old]) => `${path}/`.startsWith(`${old}/`)) ?? [];
    return from === undefined ? undefined : to + path.slice(from.length);
  };
  return collected(
    allMentions(view).map((mention) => ({ ...mention, newText: renamedFile(mention, newPathOf) })),
  );
}
