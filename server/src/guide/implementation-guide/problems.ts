// What SUSHI says as it makes the ImplementationGuide, where that takes the guide's files or items to tell.
import { listed, quote } from '../../wording/phrases';
import { configProblem, type ConfigProblem, type Span } from '../config/configuration';
import { splitCode } from '../config/data-types';
import { firstLine } from '../config/parse';
import type { YamlValue } from '../config/yaml';
import { PAGE_FOLDERS, type SiteMap } from '../site/site-map';
import { OWN_MENU } from './menu';
import { canonicalOf, isBareName, referenceTo } from './names';
import { entriesIn, indexFileIn, isPageSource } from './page-files';

/** What editors and file managers leave behind. Hidden files are never listed. */
const LITTER = /~$|^(Thumbs\.db|ehthumbs\.db|Desktop\.ini|__MACOSX|npm-debug\.log)$|@eaDir$/;

export function someOf(names: readonly string[]): string {
  return listed(names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names, 'and');
}

function overridden({ files }: SiteMap, root: YamlValue, start: Span): ConfigProblem[] {
  const [hasMenu, hasMenuFile] = [!root.get('menu').isAbsent, files.exists(OWN_MENU)];
  const ignored = (name: string, path: string): ConfigProblem =>
    configProblem(
      'config-unused',
      root.keyOf(name)!.span,
      `"${name}" is ignored, since the guide has ${path}. Remove one of the two.`,
    );
  const index = root.get('indexPageContent').text ? indexFileIn(files) : undefined;
  const noMenu = `The guide has no menu. Add "menu", with entries such as "Home: index.html", or write ${OWN_MENU}.`;
  return [
    ...(hasMenu && hasMenuFile ? [ignored('menu', OWN_MENU)] : []),
    ...(hasMenu || hasMenuFile
      ? []
      : [configProblem('config-incomplete', root.keyOf('menu')?.span ?? start, noMenu)]),
    ...(index ? [ignored('indexPageContent', index)] : []),
  ];
}

function pageFolderProblems({ files }: SiteMap, root: YamlValue, start: Span): ConfigProblem[] {
  const span = root.keyOf('pages')?.span ?? start;
  const isListed = root.get('pages').members().length > 0;
  return PAGE_FOLDERS.flatMap((folder) => {
    const entries = entriesIn(files, folder);
    const clashes = isListed ? [] : entries.filter(({ rival }) => rival);
    const others = entries.filter(
      (entry) => !isPageSource(entry.name) && !LITTER.test(entry.name) && !clashes.includes(entry),
    );
    const problems = clashes.map(({ name, rival }) =>
      configProblem(
        'page-name-clash',
        span,
        `In ${folder}, SUSHI takes ${rival} and ${name} for one page. Rename or move one, or list the pages under "pages".`,
      ),
    );
    if (others.length === 0) return problems;
    const message = `${folder} holds ${someOf(others.map(({ name }) => name))}, and only a .md or .xml file there can be a page. Images and downloads belong in input/images, and parts of pages in input/includes.`;
    return [...problems, configProblem('page-folder-content', span, message)];
  });
}

/** A resource can be in one group. */
function groupProblems({ model }: SiteMap, root: YamlValue): ConfigProblem[] {
  const groupOf = new Map<unknown, string | undefined>();
  const groups = root.get('groups').members();
  for (const { key, value } of groups.length > 0 ? root.get('resources').members() : [])
    if (value.get('groupingId').text)
      groupOf.set(referenceTo(model, key.text ?? ''), value.get('groupingId').text);
  return groups.flatMap(({ key: { text: id }, value }) =>
    value
      .get('resources')
      .items()
      .flatMap(({ text, span }) => {
        if (text === undefined) return [];
        const reference = referenceTo(model, text);
        const earlier = groupOf.get(reference);
        groupOf.set(reference, id);
        if (earlier === undefined) return [];
        return earlier === id
          ? configProblem(
              'config-unused',
              span,
              `${text} is in the group ${id} already, by its "groupingId" or an earlier entry. Remove one of the two.`,
            )
          : configProblem(
              'group-conflict',
              span,
              `${text} is in the group ${earlier} already, and a resource can be in only one. Remove it from one of them.`,
            );
      }),
  );
}

function unknownNames(site: SiteMap, root: YamlValue): ConfigProblem[] {
  const { model } = site;
  if (model.library.missing.length > 0) return [];
  const systems = root
    .get('parameters')
    .members()
    .map(({ key: { text = '', span } }) => ({ text: splitCode(text).system, span }));
  // In a guide with a site, the checks of the site report these.
  const resources = site.isPublished() ? [] : root.get('resources').members();
  const profiles = [
    ...(site.isPublished()
      ? []
      : root
          .get('global')
          .members()
          .flatMap(({ value }) => value.items())),
    ...resources.map(({ value }) => value.get('exampleCanonical')),
  ];
  const unknown =
    (resolve: typeof referenceTo, wanted: string) =>
    ({ text, span }: Pick<YamlValue, 'text' | 'span'>) =>
      text && isBareName(text) && resolve(model, text) === text
        ? [
            configProblem(
              'config-unknown-name',
              span,
              `Nothing in this guide or its dependencies has the name or id ${quote(text)}. Correct it, or write ${wanted}.`,
            ),
          ]
        : [];
  return [
    ...[...systems, ...profiles].flatMap(unknown(canonicalOf, 'a canonical URL')),
    ...resources.map(({ key }) => key).flatMap(unknown(referenceTo, 'Type/id')),
  ];
}

/** Whether SUSHI gets as far as making the ImplementationGuide. */
export function makesGuideResource(site: SiteMap): boolean {
  const { root, isBroken, isFshOnly } = site.config();
  return !isBroken && !isFshOnly && ['id', 'name'].every((name) => !root.get(name).isAbsent);
}

export function assemblyProblems(site: SiteMap): ConfigProblem[] {
  if (!makesGuideResource(site)) return [];
  const { root, text } = site.config();
  const start = firstLine(text);
  return [
    ...overridden(site, root, start),
    ...pageFolderProblems(site, root, start),
    ...groupProblems(site, root),
    ...unknownNames(site, root),
  ];
}
