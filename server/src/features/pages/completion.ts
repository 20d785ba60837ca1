// Completes the target of a link, an image or an include. The text is half typed, so this goes by the line alone.
import { CompletionItemKind, type CompletionList, type Position } from 'vscode-languageserver-types';
import { encoded } from '../../guide/checks/links';
import { contextOfItem } from '../../guide/checks/site-checks';
import { groupAnchors, isDefinitionsPage, elementAt, rootElementOf } from '../../guide/site/anchors';
import { pageEndingsOf } from '../../guide/site/artifacts';
import { DOWNLOADS, FRAGMENTS, GENERATED_PAGES } from '../../guide/site/generated';
import { resolveLink } from '../../guide/site/resolve';
import type { Site } from '../../guide/site/site';
import { INTRO_OR_NOTES, type Address } from '../../guide/site/site-map';
import { cursorOf } from '../navigation/cursor';
import type { SiteView } from './site-view';

interface Offer {
  readonly text: string;
  readonly kind: CompletionItemKind;
  readonly detail?: string;
  /** Another word by which authors know it, such as an item's name. */
  readonly alias?: string;
}

type Wanted = 'link' | 'image' | 'include' | 'name';

const LONGEST_LOOK_BACK = 500;
const IMAGE = /\.(png|jpe?g|gif|svg|webp)$/i;
const IN_TEXT: readonly [RegExp, Wanted][] = [
  [/!\[[^[\]]*\]\(([^()\s]*)$|\bsrc=\\?["']([^"'\s]*)$/, 'image'],
  [/\]\(([^()\s]*)$|\bhref=\\?["']([^"'\s]*)$/, 'link'],
];
const IN_PAGE: readonly [RegExp, Wanted][] = [
  ...IN_TEXT,
  [/^ {0,3}\[[^\]^][^\]]*\]:[ \t]+(\S*)$/, 'link'],
  [/\{%-?\s*include\s+([^\s%]*)$/, 'include'],
  [/\[\[\[([\w.-]*)$/, 'name'],
];
const IN_MENU: readonly [RegExp, Wanted][] = [
  [/^\s+[^#\s].*:\s+["']?(?:(?:new-tab|external) )?([^\s"']*)$/, 'link'],
];

function addresses(site: Site, typed: string, wanted: Wanted): Offer[] {
  const files = [...site.copiedFiles()]
    .filter(([name]) => !name.startsWith('_') && (wanted === 'link' || IMAGE.test(name)))
    .map(([name, path]) => ({ text: encoded(name), kind: CompletionItemKind.File, detail: path }));
  if (wanted === 'image') return files;
  const pages = [...[...site.pages().values()].map(({ name, title }) => [name, title]), ...GENERATED_PAGES];
  const artifacts = site.artifacts().all.flatMap((artifact) => {
    const { stem, name, declaration, type } = artifact;
    // The lesser pages would crowd the list, so they come once the artifact is chosen.
    const endings = typed.startsWith(stem)
      ? [...pageEndingsOf(artifact), '.json', '.xml']
      : pageEndingsOf(artifact).slice(0, 1);
    const detail = `${declaration?.kind ?? type} ${name ?? artifact.id}`;
    return endings.map((ending) => ({
      text: stem + ending,
      kind: CompletionItemKind.Class,
      detail,
      alias: name,
    }));
  });
  return [
    ...pages.map(([name, detail]) => ({ text: encoded(name), kind: CompletionItemKind.Reference, detail })),
    ...artifacts,
    ...files,
    ...DOWNLOADS.map((text) => ({ text, kind: CompletionItemKind.File, detail: 'Made by the IG Publisher' })),
  ];
}

function anchors(site: Site, address: Address, typed: string): Offer[] {
  const kind = CompletionItemKind.Field;
  if (address.name === 'artifacts.html') return groupAnchors(site).map((text) => ({ text, kind }));
  if (!isDefinitionsPage(address))
    return [...site.anchorsOf(address)].flatMap(([text, { anchor }]) =>
      anchor.isAlias || text === '' ? [] : { text, kind, detail: anchor.heading },
    );
  const root = rootElementOf(site, address.artifact);
  const parent =
    root && (typed.includes('.') ? elementAt(root, typed.slice(0, typed.lastIndexOf('.'))) : root);
  const elements =
    typeof parent === 'object' ? parent.children().flatMap((child) => [child, ...child.slices()]) : [];
  return elements.map(({ id }) => ({ text: id, kind }));
}

function includes(site: Site): Offer[] {
  const own = [...site.includes()].filter(([name]) => !INTRO_OR_NOTES.test(name));
  const fragments = site
    .artifacts()
    .all.flatMap(({ type, stem }) =>
      (type === 'StructureDefinition' ? ['diff', 'snapshot'] : ['html']).map((part) => [
        `${stem}-${part}.xhtml`,
        undefined,
      ]),
    );
  return [...own, ...FRAGMENTS, ...fragments].map(([text, detail]) => ({
    text: text!,
    detail,
    kind: CompletionItemKind.File,
  }));
}

function pageAt(view: SiteView, uri: string, position: Position): Address | undefined {
  const item = cursorOf(view.project, uri, position)?.declaration;
  return item ? contextOfItem(view.site, item).page : view.site.uses().get(view.pathOf(uri))?.[0].address;
}

function patternsAt(view: SiteView, uri: string, textBefore: () => string): typeof IN_TEXT {
  if (view.project.file(uri)) return IN_TEXT;
  if (view.pathOf(uri) !== view.site.files.configurationPath) return IN_PAGE;
  const topKey = textBefore()
    .split('\n')
    .findLast((line) => /^[^\s#]/.test(line));
  return topKey?.startsWith('menu:') ? IN_MENU : IN_TEXT;
}

/** Undefined where the cursor is not in a link to the guide's own site. */
export function completeLink(view: SiteView, uri: string, position: Position): CompletionList | undefined {
  const { site } = view;
  const document = view.project.file(uri)?.document ?? view.documentOf(view.pathOf(uri));
  if (!document) return undefined;
  const [text, offset] = [document.getText(), document.offsetAt(position)];
  const before = text.slice(
    offset - Math.min(document.positionAt(offset).character, LONGEST_LOOK_BACK),
    offset,
  );
  const [found] = patternsAt(view, uri, () => text.slice(0, offset)).flatMap(([pattern, kind]) => {
    const match = pattern.exec(before);
    return match ? { wanted: kind, typed: match[1] ?? match[2] } : [];
  });
  if (!found || /^\w+:|\{\{/.test(found.typed) || !site.isPublished()) return undefined;
  const { wanted } = found;
  const cut = wanted === 'link' ? found.typed.indexOf('#') + 1 : 0;
  const typed = found.typed.slice(cut).replace(/^\.\//, '');
  let offers: Offer[];
  if (wanted === 'include') offers = includes(site);
  else if (wanted === 'name')
    offers = site
      .artifacts()
      .all.flatMap(({ name, kind }) =>
        name && kind !== 'instance' ? { text: name, kind: CompletionItemKind.Class } : [],
      );
  else if (cut === 0) offers = addresses(site, typed, wanted);
  else {
    const page = resolveLink(
      site,
      { kind: 'link', target: found.typed.slice(0, cut - 1) },
      { page: pageAt(view, uri, position) },
    );
    offers = page.kind === 'found' ? anchors(site, page.address, typed) : [];
  }
  // Without a closing mark, what follows the cursor is prose and no part of the target.
  const rest =
    /^[^\s()"'<>\]#%\\]*(?=[)"'#\]\\]| ?-?%\}|[ \t]*(?:\r?\n|$))/.exec(
      text.slice(offset, offset + LONGEST_LOOK_BACK),
    )?.[0] ?? '';
  const range = {
    start: document.positionAt(offset - typed.length),
    end: document.positionAt(offset + rest.length),
  };
  const items = offers.map(({ text: label, kind, detail, alias }, index) => ({
    ...{ label, kind, detail, textEdit: { range, newText: label } },
    filterText: alias ? `${label} ${alias}` : label,
    sortText: String(index).padStart(6, '0'),
  }));
  return { isIncomplete: true, items };
}
