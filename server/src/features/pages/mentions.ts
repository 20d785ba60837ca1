// The places where a guide's files name one of its addresses or includes.
import type { Position, Range } from 'vscode-languageserver-types';
import { linksThrough } from '../../guide/checks/page';
import { artifactNamed } from '../../guide/checks/listed-resources';
import { contextOfItem } from '../../guide/checks/site-checks';
import type { Span } from '../../guide/config/configuration';
import type { LabelUse } from '../../guide/pages/outline';
import type { Artifact } from '../../guide/site/artifacts';
import { linksOfConfiguration } from '../../guide/site/config-links';
import { resolveLink, type LinkContext, type Target } from '../../guide/site/resolve';
import type { Site, Use } from '../../guide/site/site';
import type { Address } from '../../guide/site/site-map';
import type { ProjectFile } from '../../source/project-file';
import { linksWrittenIn } from './findings';
import { rangeIn, type SiteView } from './site-view';

export type Destination =
  | { readonly address: Address; readonly anchor?: string }
  | { readonly include: string; readonly path?: string };

export interface PageMention {
  readonly uri: string;
  readonly range: Range;
  /** `label` is `[Name]` or `[[[Name]]]`. `entry` is a key or a list's item in the configuration. */
  readonly kind: 'link' | 'include' | 'label' | 'entry';
  /** As it is written, where the range holds it and nothing else. */
  readonly written?: string;
  /** Absent for what is broken, on another site, or cannot be known. */
  readonly destination?: Destination;
}

function destinationOf(site: Site, link: Target, context: LinkContext): Destination | undefined {
  const resolution = resolveLink(site, link, context);
  if (!('address' in resolution) || !resolution.address) return undefined;
  return { address: resolution.address, anchor: resolution.kind === 'found' ? resolution.anchor : undefined };
}

function mainPageOf(site: Site, artifact: Artifact | undefined): Destination | undefined {
  const address = artifact && site.find(`${artifact.stem}.html`);
  return address && { address };
}

/** SUSHI defines a label for each definition's name and each instance's id. The Publisher knows names alone. */
export function linkLabelOf({ declaration, id, name = id }: Artifact): string {
  return declaration?.kind === 'Instance' ? id : name;
}

function labelled(
  site: Site,
  { label, isForPublisher }: LabelUse,
  uses: readonly Use[],
): Artifact | undefined {
  const isOfSushi = uses.some(
    ({ composition }) => composition.hasLinkReferences && !composition.definitions.has(label),
  );
  if (!isForPublisher && !isOfSushi) return undefined;
  const found = site.artifacts().withLabel(label);
  return found.find(
    (artifact) => (isForPublisher ? artifact.name : linkLabelOf(artifact))?.toLowerCase() === label,
  );
}

function inPage(view: SiteView, path: string): PageMention[] {
  const { site } = view;
  const [outline, document] = [site.files.outlineOf(path), view.documentOf(path)];
  if (!outline || !document) return [];
  const uses = site.uses().get(path) ?? [];
  const text = document.getText();
  const at = (span: Span, kind: PageMention['kind'], destination?: Destination): PageMention => ({
    ...{ uri: document.uri, range: rangeIn(document, span), kind, destination },
    written: text.slice(span.start, span.end),
  });
  const links = [...outline.links, ...outline.includes.flatMap((include) => linksThrough(site, include))];
  return [
    ...links.map((link) => at(link, 'link', destinationOf(site, link, { page: uses[0]?.address }))),
    ...outline.includes.map((each) =>
      at(each, 'include', { include: each.name, path: site.includes().get(each.name) }),
    ),
    ...outline.labels.flatMap((label) => {
      const destination = mainPageOf(site, labelled(site, label, uses));
      return destination ? at(label, 'label', destination) : [];
    }),
  ];
}

function inConfiguration(view: SiteView): PageMention[] {
  const { site } = view;
  const [config, document] = [site.config(), view.documentOf(site.files.configurationPath)];
  if (!document) return [];
  const at = (
    span: Span & { isExact?: boolean },
    kind: PageMention['kind'],
    destination?: Destination,
  ): PageMention => ({
    ...{ uri: document.uri, range: rangeIn(document, span), kind, destination },
    written: span.isExact === false ? undefined : config.text.slice(span.start, span.end),
  });
  const listed = config.root
    .get('resources')
    .members()
    .flatMap(({ key }) => config.written(key) ?? []);
  return [
    ...linksOfConfiguration(config).map((link) => at(link, 'link', destinationOf(site, link, {}))),
    ...config.pages.map(({ key, address: name }) => {
      const address = site.find(name);
      return at(key, 'entry', address && { address });
    }),
    ...[...listed, ...config.groups.flatMap(({ members }) => members)].map((each) =>
      at(each, 'entry', mainPageOf(site, artifactNamed(site, each.text))),
    ),
  ];
}

function inFsh(view: SiteView, file: ProjectFile): PageMention[] {
  return linksWrittenIn(view, file).map(({ link }) => ({
    ...{ uri: file.uri, range: file.rangeOf(link.place), kind: 'link' },
    written: link.isExact ? link.target : undefined,
    destination: destinationOf(view.site, link, contextOfItem(view.site, link.declaration)),
  }));
}

export function mentionsIn(view: SiteView, uri: string): PageMention[] {
  if (!view.site.isPublished()) return [];
  const file = view.project.file(uri);
  if (file) return inFsh(view, file);
  const path = view.pathOf(uri);
  return path === view.site.files.configurationPath ? inConfiguration(view) : inPage(view, path);
}

/** In the configuration, the pages and the FSH. */
export function allMentions(view: SiteView): PageMention[] {
  const paths = [
    view.site.files.configurationPath,
    ...view.site.authoredIncludes(),
    ...view.site.diagramSources().values(),
  ];
  return [...paths.map((path) => view.uriOf(path)), ...view.project.uris()].flatMap((uri) =>
    mentionsIn(view, uri),
  );
}

export const comparePositions = (a: Position, b: Position): number =>
  a.line - b.line || a.character - b.character;

export function mentionAt(view: SiteView, uri: string, position: Position): PageMention | undefined {
  const line = { start: { ...position, character: 0 }, end: { line: position.line + 1, character: 0 } };
  const fsh = view.project.file(uri);
  // Most lines of FSH have no link, and then no item needs to be built.
  if (fsh && !/\]\(|\]:|(href|src)=/.test(fsh.document.getText(line))) return undefined;
  return mentionsIn(view, uri).find(
    ({ range: { start, end }, written }) =>
      written !== undefined && comparePositions(start, position) <= 0 && comparePositions(position, end) <= 0,
  );
}
