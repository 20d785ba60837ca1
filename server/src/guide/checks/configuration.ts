// What the configuration says of the site, checked against the site map.
import { nearest } from '../../wording/phrases';
import { linksOfConfiguration } from '../site/config-links';
import { resolveLink } from '../site/resolve';
import { MENU_FILE, type Site } from '../site/site';
import type { ListedPage } from '../site/site-config';
import { baseName, withoutEnding } from '../site/site-files';
import { dependencyUriProblems, jurisdictionProblems, urlProblems } from './guide-resource';
import { problemWith, type LinkChecker } from './links';
import { checkGlobalProfiles, checkListedResources } from './listed-resources';
import { parameterProblems } from './parameters';
import { siteProblem, type SiteProblem } from './problem';
import { missingSuppressions } from './suppressions';

function missingPage(site: Site, { key, address, source }: ListedPage, checker: LinkChecker): SiteProblem[] {
  const found = site.find(address);
  if (source === undefined || found?.kind !== 'page' || found.path !== undefined) return [];
  const meant = checker.search(`page ${key.text}`, () => {
    const files = [...site.pageFiles().values()].map(baseName);
    const stem = withoutEnding(key.text);
    const alike = files.filter(
      (file) => withoutEnding(file).toLowerCase() === withoutEnding(baseName(key.text)).toLowerCase(),
    );
    const unlisted = files.filter((file) => !site.pages().has(`${withoutEnding(file)}.html`));
    const near = nearest(stem, unlisted.map(withoutEnding)).flatMap((each) =>
      unlisted.filter((file) => withoutEnding(file) === each),
    );
    return {
      names: (alike.length > 0 ? alike : near).filter((file) => file !== key.text),
      isCertain: alike.length === 1,
    };
  });
  const isWrittenBySushi = source === 'index.md' && !site.config().root.get('indexPageContent').isAbsent;
  if (isWrittenBySushi || (!site.template().isKnown && meant.names.length === 0 && !key.text.endsWith('.md')))
    return [];
  return [
    problemWith(
      'page-missing',
      key,
      `The page ${address} needs the file input/pagecontent/${source}, which is not there.`,
      meant,
    ),
  ];
}

function checkPages(site: Site, checker: LinkChecker): void {
  const seen = new Set<string>();
  for (const page of site.config().pages) {
    const message = `${page.address} is listed more than once, in one letter case or another, so the Publisher stops. Remove one entry.`;
    checker.problems.push(
      ...(seen.has(page.address.toLowerCase())
        ? [siteProblem('page-repeated', page.key, message)]
        : missingPage(site, page, checker)),
    );
    seen.add(page.address.toLowerCase());
  }
}

function checkLinks(site: Site, checker: LinkChecker): void {
  const hasOwnMenu = site.includes().has(MENU_FILE);
  for (const link of linksOfConfiguration(site.config())) {
    if (link.role === 'menu' && hasOwnMenu) continue;
    if (link.role === 'publisher' && resolveLink(site, link, {}).kind === 'under-canonical') {
      const message = `The publisher's address is under the canonical, ${site.canonical}, so the Publisher reports a broken link in the footer of every page. Give an address outside it.`;
      checker.problems.push(siteProblem('broken-link', link, message));
    } else checker.check(link);
  }
}

export function checkConfiguration(site: Site, checker: LinkChecker): void {
  checkLinks(site, checker);
  checkPages(site, checker);
  checkListedResources(site, checker);
  checkGlobalProfiles(site, checker);
  for (const find of [urlProblems, dependencyUriProblems, jurisdictionProblems, parameterProblems])
    checker.problems.push(...find(site));
  const [path] = site.config().parameter('path-suppressed-warnings');
  if (path) checker.problems.push(...missingSuppressions(site, path));
}
