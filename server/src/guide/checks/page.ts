// The problems of a page, an introduction or an include.
import { didYouMean, nearest, quote } from '../../wording/phrases';
import type { Span } from '../config/configuration';
import type { Include, Link, Outline } from '../pages/outline';
import { DEEPEST } from '../site/composition';
import { FRAGMENTS, isGeneratedFragment } from '../site/generated';
import type { Target } from '../site/resolve';
import type { Site, Use } from '../site/site';
import { baseName, withoutEnding } from '../site/site-files';
import { INTRO_OR_NOTES } from '../site/site-map';
import { addPage } from './add-page';
import { problemWith, type LinkChecker } from './links';
import { mayExist, resourceMeant } from './listed-resources';
import { firstLineOf, siteProblem, type SiteProblem } from './problem';
import { scriptProblems } from './scripts';
import { artifactsMeant, type Suggestion } from './suggestions';
import { xhtmlProblems } from './xhtml';

const FRAGMENT = /^([A-Z][A-Za-z]+\/[\w.-]+) +(?:JSON|XML|TTL|FML|json|xml|ttl|fml)\b/;
const PARAMETER = /^\{\{-?\s*include\.([\w-]+)\s*-?\}\}$/;

/** The parameters of an include that the included file makes into a link or an image, such as `img="bed.png"`. */
export function linksThrough(site: Site, { name, parameters }: Include): (Target & Span)[] {
  const path = parameters.length > 0 ? site.includes().get(name) : undefined;
  const links = (path !== undefined && site.files.outlineOf(path)?.links) || [];
  return parameters.flatMap(({ name: parameter, value: target, start, end }) => {
    const link = links.find((each) => !each.isConditional && PARAMETER.exec(each.target)?.[1] === parameter);
    return link ? { kind: link.kind, target, start, end, isComputed: target.includes('{{') } : [];
  });
}

/** A definition that no text uses gives no link. */
function isShown(link: Link, { part, composition }: Use): boolean {
  if (part.isCode || (link.isMarkdown && !part.isMarkdown)) return false;
  return (
    link.label === undefined ||
    (composition.usedLabels.has(link.label) && composition.definitions.get(link.label) === link)
  );
}

export function checkPage(site: Site, path: string, checker: LinkChecker): void {
  const outline = site.files.outlineOf(path);
  const uses = site.uses().get(path) ?? [];
  if (!outline) return;
  const { problems } = checker;
  if (path.endsWith('.xml')) problems.push(...xhtmlProblems(path, site.files.textOf(path) ?? ''));
  if (uses.length === 0) return void problems.push(...unpublished(site, path));
  for (const fault of outline.faults) problems.push(siteProblem('page-syntax', fault, fault.message));
  for (const link of outline.links) {
    const pages = uses.filter((use) => isShown(link, use)).map(({ address }) => ({ page: address }));
    if (pages.length > 0 && !PARAMETER.test(link.target)) checker.check(link, pages);
  }
  const certain = uses.filter(({ part }) => !part.isConditional);
  if (certain.length === 0) return;
  checkIncludes(site, outline, certain, checker);
  checkFragments(site, path, outline, checker);
  if (certain.some(({ part }) => !part.isCode))
    for (const script of outline.scripts) problems.push(...scriptProblems(site, script));
}

function checkIncludes(site: Site, { includes }: Outline, uses: readonly Use[], checker: LinkChecker): void {
  const pages = uses.filter(({ part }) => !part.isCode).map(({ address }) => ({ page: address }));
  for (const include of includes) {
    if (include.isComputed || include.isConditional) checker.unchecked.push('liquid');
    else if (uses.some(({ composition }) => composition.cycles.has(include))) {
      const message = `${include.name} includes itself through this tag, so Jekyll stops. Remove one of the includes.`;
      checker.problems.push(siteProblem('include-cycle', include, message));
    } else if (uses.some(({ composition }) => composition.tooDeep.has(include))) {
      const message = `Includes are nested more than ${DEEPEST} deep here, so ${include.name} is not checked. Look for a circle of includes.`;
      checker.problems.push(siteProblem('include-cycle', include, message));
    } else if (!site.includes().has(include.name)) checkMissingInclude(site, include, checker);
    else if (include.context !== 'code')
      for (const link of linksThrough(site, include)) checker.check(link, pages);
  }
}

/** The Publisher's tag `{% fragment Patient/ann JSON %}`. */
function checkFragments(site: Site, path: string, { publisherTags }: Outline, checker: LinkChecker): void {
  const text = site.files.textOf(path) ?? '';
  for (const { start, end } of publisherTags) {
    const [, reference] = FRAGMENT.exec(text.slice(start, end)) ?? [];
    if (reference === undefined || mayExist(site, reference)) continue;
    const message = `${quote(reference)} is not a resource of this guide, so the Publisher has no fragment to show.`;
    const span = { start, end: start + reference.length };
    checker.problems.push(
      problemWith('missing-include', span, message, resourceMeant(site, reference, checker)),
    );
  }
}

/** Whether the Publisher makes the include from one of the guide's resources. */
function isAboutArtifact(site: Site, name: string): boolean {
  const plain = name.replace(
    /^(StructureDefinition)-(example|testplan|testscript|imposes)(-list|-table)?(-all)?(?=-)/,
    '$1',
  );
  const isOwn = [name, plain].some((each) => [...site.artifacts().startOf(each)].length > 0);
  return isOwn && /\.(xhtml|json)$/.test(name);
}

function includeMeant(site: Site, name: string): Suggestion {
  const known = [...site.includes().keys(), ...FRAGMENTS.keys()];
  const stem = withoutEnding(baseName(name)).toLowerCase();
  const alike = known.filter((each) => withoutEnding(baseName(each)).toLowerCase() === stem);
  if (alike.length > 0) return { names: alike, isCertain: alike.length === 1 };
  const [, type, id, ending] =
    /^([A-Z][A-Za-z]+)-(.+?)(-(?:diff|snapshot|dict|summary|expansion|content|cld|inv|tx|html|json-html|xml-html)[\w-]*\.xhtml)$/.exec(
      name,
    ) ?? [];
  if (type === undefined) return { names: nearest(name, known), isCertain: false };
  const { found, ...rest } = artifactsMeant(site, type, id);
  return { ...rest, names: found.map((artifact) => artifact.stem + ending) };
}

function checkMissingInclude(site: Site, include: Include, checker: LinkChecker): void {
  const { name } = include;
  if (
    isGeneratedFragment(name) ||
    isAboutArtifact(site, name) ||
    (name.endsWith('.svg') && site.hasDiagram(name))
  )
    return;
  const [, type, rest = ''] = /^([A-Z][A-Za-z]+)-(.*\.(?:xhtml|json))$/.exec(name) ?? [];
  const isOfUnreadResource =
    type !== undefined &&
    [...rest.slice(0, 70).matchAll(/[.-]/g)].some(({ index }) => {
      const id = rest.slice(0, index);
      return site.artifacts().untypedIds.has(id) || site.mayHaveUnreadResource(type, id);
    });
  const meant = checker.search(`include ${name}`, () => includeMeant(site, name));
  const mayBeOfTemplate = !site.template().isKnown && meant.names.length === 0 && type === undefined;
  // The Publisher's fragments grow in number with each release.
  const mayBeNewFragment = type === undefined && name.endsWith('.xhtml') && meant.names.length === 0;
  if (isOfUnreadResource || mayBeOfTemplate || mayBeNewFragment)
    return void checker.unchecked.push('template');
  const advice =
    meant.names.length > 0
      ? ''
      : type
        ? ' No resource of the guide has this type and id.'
        : ' Put it in input/includes.';
  checker.problems.push(
    problemWith(
      'missing-include',
      include,
      `There is no include ${quote(name)}, so Jekyll stops.${advice}`,
      meant,
    ),
  );
}

function unpublished(site: Site, path: string): SiteProblem[] {
  const name = baseName(path);
  const span = firstLineOf(site.files.textOf(path) ?? '');
  const mayBeIncluded = [...site.uses().values()].some(([{ part }]) =>
    part.outline.includes.some(({ isComputed }) => isComputed),
  );
  if (mayBeIncluded || !site.template().isKnown || site.config().isBroken) return [];
  const winner = site.includes().get(name);
  if (winner !== undefined && winner !== path && path.split('/').length === 3)
    return [
      siteProblem(
        'page-unpublished',
        span,
        `${name} is not published, since ${winner} has the same name. Rename or remove one of them.`,
      ),
    ];
  const [, type, id] = /^([A-Z][A-Za-z]+)-(.+)$/.exec(name.replace(INTRO_OR_NOTES, '')) ?? [];
  if (INTRO_OR_NOTES.test(name) && type !== undefined) {
    if (
      site.ownerOfNotes(path) ||
      site.artifacts().untypedIds.has(id) ||
      site.mayHaveUnreadResource(type, id)
    )
      return [];
    const names = artifactsMeant(site, type, id).found.map(
      ({ stem }) => stem + name.slice(`${type}-${id}`.length),
    );
    return [
      siteProblem(
        'page-unpublished',
        span,
        `${name} is not published, since the guide has no ${type} with the id ${quote(id)}.${didYouMean(names)}`,
      ),
    ];
  }
  if (site.pageFiles().get(`${withoutEnding(name)}.html`) !== path) return [];
  const { configurationPath } = site.files;
  const edits = addPage(site.config(), name);
  const fixes =
    edits.length > 0
      ? [{ title: `Add ${name} to "pages"`, path: configurationPath, edits, isCertain: false }]
      : [];
  const message = `${name} is not published: "pages" in ${configurationPath} does not list it, and no page includes it.`;
  return [siteProblem('page-unpublished', span, message, ...fixes)];
}
