// All pages of a guide, as the files of a site that opens from a disk.
import { Drawing, type Surroundings } from '../core/drawing';
import { h, Html, markupOf } from '../core/html';
import { addressOf, ARTIFACTS, CONTENTS, HOME, isPageName } from '../core/links';
import { guideTitle, htmlDocument, mainOf, type Page } from './frame';
import { guidePage } from './guide-pages';
import { menuOf } from './menu';
import { resourcePage } from './resource-page';
import { STYLE } from './style';

const [STYLE_FILE, SCRIPT_FILE, INDEX_FILE] = ['fsh-preview.css', 'fsh-preview.js', 'fsh-preview-index.js'];
/** Some browsers give a file on a disk no origin that 'self' could mean. */
const POLICY = "style-src 'self' file:; script-src 'self' file:; img-src 'self' file: data:";

export interface StaticSite {
  /** The texts, by file name. */
  readonly texts: Map<string, string>;
  /** The names of the guide's images and other files that the pages need beside them. */
  readonly usedFiles: ReadonlySet<string>;
}

function headerOf(drawing: Drawing): Html {
  const { version } = drawing.model.settings;
  const search = h('input', {
    type: 'search',
    id: 'fsh-search',
    placeholder: 'Search by name',
    'aria-label': 'Search by name',
    autocomplete: 'off',
  });
  const header = h(
    'header',
    '',
    h(
      'div',
      'masthead',
      h('a', { class: 'guide', href: HOME }, guideTitle(drawing)),
      h('span', 'dim', version),
      h('span', 'badge', 'Preview, not the published guide'),
      h('div', 'search', search, h('div', { id: 'fsh-found' })),
    ),
    h('nav', { class: 'menu', 'aria-label': 'Menu' }, menuOf(drawing)),
  );
  return new Html(markupOf(header));
}

/** `script` is the text of the pages' script. */
export function staticSite(surroundings: Surroundings, script: string): StaticSite {
  const shared = new Drawing(surroundings);
  const header = headerOf(shared);
  const head = [
    h('link', { rel: 'stylesheet', href: STYLE_FILE }),
    [INDEX_FILE, SCRIPT_FILE].map((src) => h('script', { src, defer: true })),
  ];
  const texts = new Map([
    [STYLE_FILE, STYLE],
    [SCRIPT_FILE, script],
  ]);
  const index: { file: string; title: string; name: string; kind: string }[] = [];
  const add = (file: string, name: string, draw: (drawing: Drawing) => Page | undefined): void => {
    const drawing = new Drawing(surroundings);
    const page = texts.has(file) ? undefined : draw(drawing);
    if (!page) return;
    texts.set(file, htmlDocument(`${page.title} (preview)`, POLICY, head, [header, mainOf(drawing, page)]));
    index.push({ file: addressOf(file), title: page.title, name, kind: page.kind ?? 'Page' });
  };
  for (const one of shared.catalog.all)
    add(one.file, `${one.name} ${one.reference}`, (drawing) => resourcePage(drawing, one));
  for (const name of [HOME, ARTIFACTS, CONTENTS, ...(surroundings.site?.pages().keys() ?? [])])
    if (isPageName(name)) add(name, name, (drawing) => guidePage(drawing, name));
  texts.set(INDEX_FILE, `globalThis.previewIndex = ${JSON.stringify(index)};\n`);
  return { texts, usedFiles: shared.links.usedFiles };
}
