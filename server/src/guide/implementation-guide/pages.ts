// `ImplementationGuide.definition.page`: the table of contents.
import type { Json, JsonObject } from '../../fhir/resources';
import { codeOf, membersOf, objectOf } from '../config/data-types';
import { withoutEnding, type SiteFiles } from '../site/site-files';
import { r5Extension, withMore } from './header';
import { indexFileIn, pageFilesIn, titleOfName } from './page-files';

interface Page {
  /** The name of its file. */
  readonly key: string;
  readonly details: JsonObject;
}

const SOURCES = { sourceUrl: 'valueUrl', sourceString: 'valueString', sourceMarkdown: 'valueMarkdown' };
const PROPERTIES = new Set([
  'title',
  'generation',
  'extension',
  'modifierExtension',
  ...Object.keys(SOURCES),
]);

const pagesIn = (entries: [string, Json | undefined][]): Page[] =>
  entries.map(([key, details]) => ({ key, details: objectOf(details) }));

function subpagesOf({ details }: Page): Page[] {
  return pagesIn(
    Object.entries(details).filter(([key, value]) => !PROPERTIES.has(key) && typeof value === 'object'),
  );
}

const sourceOf = ({ details }: Page): [string, string] | undefined =>
  Object.entries(SOURCES).find(([name]) => details[name]);

const addressOf = ({ key }: Page): string => `${withoutEnding(key)}.html`;

/** What R4 and R5 have in common. */
function sharedElements(page: Page, named: string, subpage: (page: Page) => JsonObject): JsonObject {
  const { title, generation, extension, modifierExtension } = page.details;
  const subpages = subpagesOf(page);
  return {
    title: title || titleOfName(withoutEnding(named)),
    generation: codeOf(generation) || (page.key.endsWith('.md') ? 'markdown' : 'html'),
    ...(extension ? { extension } : {}),
    ...(modifierExtension ? { modifierExtension } : {}),
    page: subpages.length > 0 ? subpages.map(subpage) : undefined,
  };
}

function r4Page(page: Page): JsonObject {
  const { key, details } = page;
  const [source, type] = sourceOf(page) ?? [];
  const isOwnFile = source === 'sourceUrl' && details.sourceUrl === key;
  const extension = withMore(details.extension || undefined, [
    details.name && details.name !== key
      ? { url: r5Extension('definition.page.name'), valueUrl: details.name }
      : undefined,
    source && !isOwnFile
      ? { url: r5Extension('definition.page.source'), [type!]: details[source] }
      : undefined,
  ]);
  return { nameUrl: addressOf(page), ...sharedElements(page, key, r4Page), extension };
}

/** SUSHI finds a page's source by its name, so it loses those of a page with another `name`, and of its subpages. */
function r5Page(page: Page, keepsSource = true): JsonObject {
  const name = page.details.name ? String(page.details.name) : undefined;
  const isFound = keepsSource && withoutEnding(name ?? page.key) === withoutEnding(page.key);
  const [source] = (isFound && sourceOf(page)) || [];
  const address = addressOf(page);
  return {
    ...sharedElements(page, name ?? page.key, (each) => r5Page(each, isFound)),
    name: name ?? address,
    sourceUrl: name || !source ? address : undefined,
    ...(source ? { [source]: page.details[source] } : {}),
  };
}

function listedPages(config: JsonObject, files: SiteFiles): Page[] {
  const listed = pagesIn(membersOf(config.pages));
  const index = indexFileIn(files);
  const home = { key: index?.endsWith('.xml') ? 'index.xml' : 'index.md', details: { title: 'Home' } };
  if (listed.length > 0) return index && config.indexPageContent ? [home, ...listed] : listed;
  const others = pageFilesIn(files).map(({ name, title }) => ({ key: name, details: { title } }));
  return index || config.indexPageContent ? [home, ...others] : others;
}

export function tableOfContents(config: JsonObject, files: SiteFiles, isR4: boolean): JsonObject {
  const page = listedPages(config, files).map((each) => (isR4 ? r4Page(each) : r5Page(each)));
  const contents = { title: 'Table of Contents', generation: 'html', page };
  return isR4
    ? { nameUrl: 'toc.html', ...contents }
    : { ...contents, name: 'toc.html', sourceUrl: 'toc.html' };
}
