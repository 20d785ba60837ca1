// Resources with one title, which the QA of fhir2.base.template rejects.
import type { Declaration } from '../../source/declaration';
import { quote } from '../../wording/phrases';
import { itemMember } from '../implementation-guide/members';
import type { Site } from '../site/site';
import { siteProblem, type SiteProblem } from './problem';

const titleOf = (declaration: Declaration): string =>
  declaration.metadata('Title')?.string?.value || declaration.name;

/** The items that share a `Title`, or a name in its place. It builds none of them. */
export function namesakes(site: Site): Map<string, Declaration[]> {
  const byTitle = new Map<string, Declaration[]>();
  if (!site.isPublished() || !site.template().needsUniqueTitles) return byTitle;
  for (const { declaration } of site.artifacts().all) {
    if (!declaration) continue;
    const title = titleOf(declaration);
    if (!byTitle.has(title)) byTitle.set(title, []);
    byTitle.get(title)!.push(declaration);
  }
  return new Map([...byTitle].filter(([, items]) => items.length > 1));
}

/** A rule or the configuration may give the item another title in the list of artifacts. */
function isListedAs(site: Site, declaration: Declaration, title: string): boolean {
  const definition = site.model.definitionOf(declaration);
  const [member] = definition ? [itemMember(site.model, definition)].flat() : [];
  const configured = member && site.config().root.get('resources').get(member.reference);
  return member !== undefined && (configured.get('name').text ?? member.name) === title;
}

/** The spans count in the item's first run. */
export function titleProblem(
  site: Site,
  declaration: Declaration,
  shared: ReadonlyMap<string, readonly Declaration[]>,
): SiteProblem | undefined {
  const title = titleOf(declaration);
  const items = shared.get(title);
  if (!items || !isListedAs(site, declaration, title)) return undefined;
  const other = items.find((each) => each !== declaration && isListedAs(site, each, title));
  if (!other) return undefined;
  const message = `The ${other.kind} ${other.name} is listed as ${quote(title)} too, and the template allows each title only once. Give one of them another Title.`;
  return siteProblem(
    'title-repeated',
    declaration.metadata('Title')?.string ?? declaration.namePlace,
    message,
  );
}
