// The problems of ig.ini. None takes a page to find.
import { listed, quote } from '../../wording/phrases';
import { IG_INI, type IgIni } from '../site/ig-ini';
import { plainPath } from '../site/site-files';
import type { SiteMap } from '../site/site-map';
import { repeatedPages } from '../site/template';
import { changeTo, firstLineOf, siteProblem, type SiteProblem } from './problem';
import { missingSuppressions } from './suppressions';

const USUAL_TEMPLATE = 'fhir2.base.template#current';
const NO_LONGER_READ = /^(copyrightyear|license|version|ballotstatus|fhirspec|exclude(xml|json|ttl|Maps))$/;

const generatedGuide = (map: SiteMap): string =>
  `fsh-generated/resources/ImplementationGuide-${map.config().id}.json`;

/** These fail SUSHI's build. */
export function igIniErrors(map: SiteMap, { section, entries }: IgIni): SiteProblem[] {
  const text = map.files.textOf(IG_INI) ?? '';
  if (!section)
    return [
      siteProblem(
        'ig-ini-incomplete',
        firstLineOf(text),
        'ig.ini must have the line "[IG]" above its settings.',
      ),
    ];
  const absent = Object.entries({ ig: generatedGuide(map), template: USUAL_TEMPLATE }).filter(
    ([name]) => !entries.has(name),
  );
  return absent.map(([name, value]) => {
    const edit = {
      start: section.end,
      end: section.end,
      text: `${text.includes('\r\n') ? '\r\n' : '\n'}${name} = ${value}`,
    };
    const fix = { title: `Add ${name} = ${value}`, edits: [edit], isCertain: name === 'ig' };
    return siteProblem(
      'ig-ini-incomplete',
      section,
      `ig.ini needs a line such as "${name} = ${value}".`,
      fix,
    );
  });
}

export function igIniWarnings(map: SiteMap, { entries }: IgIni): SiteProblem[] {
  const problems = [...entries]
    .filter(([name]) => NO_LONGER_READ.test(name))
    .map(([name, { key }]) =>
      siteProblem(
        'ig-ini',
        key,
        `"${name}" is no longer read from ig.ini. Remove it, and set it in the configuration.`,
      ),
    );
  const [guide, template, meant] = [entries.get('ig'), entries.get('template'), generatedGuide(map)];
  if (guide && map.config().id !== undefined && !`/${plainPath(guide.value)}`.endsWith(`/${meant}`)) {
    const message = `The Publisher will not use the guide that the configuration describes, which is built as ${meant}.`;
    problems.push(siteProblem('ig-ini', guide, message, changeTo(guide, meant, false)));
  }
  if (!template) return problems;
  const folder = plainPath(template.value.slice(1));
  if (template.value.startsWith('#') && !folder.startsWith('..') && map.files.filesIn(folder).length === 0)
    problems.push(siteProblem('ig-ini', template, `The template's folder, ${folder}, is missing or empty.`));
  const repeated = repeatedPages(map.files, plainPath(template.value.replace(/^#/, '')));
  if (repeated.length > 0) {
    const message = `The template's config.json lists ${listed(repeated.map(quote), 'and')} under "extraTemplates", as its base does, so the Publisher reports each such page as repeated. Remove them there.`;
    problems.push(siteProblem('page-repeated', template, message));
  }
  const isUsual = map.isPublished() && map.config().parameter('path-suppressed-warnings').length === 0;
  return isUsual ? [...problems, ...missingSuppressions(map, template.key)] : problems;
}
