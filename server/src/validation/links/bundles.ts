// What a bundle asks of its entries and links, beyond its invariants: https://hl7.org/fhir/bundle.html
import { listed, quote, withArticle } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Engine, Fault } from '../core/pass';
import { isAbsolute } from '../core/publisher';
import { say, type Text } from '../core/say';
import { changeTo } from '../core/scope';
import { nameInBundle, parseRestUrl, type Resolver } from './resolver';

const PAGES = ['first', 'previous', 'next', 'last'];

type Report = (node: Node, message: Text, details?: Partial<Fault>) => void;

function checkFullUrl(entry: Node, isOptional: boolean, engine: Engine, report: Report): void {
  const node = entry.child('fullUrl');
  const url = entry.text('fullUrl');
  if (!node && !isOptional)
    report(
      entry,
      say`${entry} has no fullUrl. Add one: it is optional only in a transaction, a batch and their responses.`,
      { topic: 'fullUrl', lacks: 'fullUrl' },
    );
  if (!node || !url) return;
  if (!isAbsolute(url))
    return report(node, say`${node} must be an absolute URL or a URN, not ${quote(url)}.`);
  const resource = entry.child('resource');
  const rest = parseRestUrl(url);
  const id = resource?.text('id');
  if (!resource || rest?.version !== undefined) return;
  if (!rest || !engine.types.isResource(rest.type)) {
    if (url === resource.text('url') && !/^http:\/\/hl7\.org\/fhir\/v[23]\//.test(url))
      report(
        node,
        say`${node} is the resource's canonical URL, so it must end in /${nameInBundle(resource)}.`,
      );
  } else if (id === undefined) {
    report(
      node,
      say`${node} ends in ${rest.type}/${rest.id}, but the resource has no id. Give it the id ${quote(rest.id)}.`,
    );
  } else if (rest.type !== resource.type || rest.id !== id) {
    const message = say`${node} ends in ${rest.type}/${rest.id}, but the resource is ${nameInBundle(resource)}.`;
    report(node, message, { remedies: [changeTo(node, rest.base + nameInBundle(resource))] });
  }
}

/** Says which entry repeats a URL, where the invariant names only the bundle. */
function checkRepeats(bundle: Node, report: Report): void {
  const seen = new Set<string>();
  for (const entry of bundle.all('entry')) {
    const node = entry.child('fullUrl');
    const key = `${entry.text('fullUrl')} ${entry.child('resource')?.child('meta')?.text('versionId')}`;
    if (node && seen.has(key))
      report(
        node,
        say`${node} breaks bdl-7: an earlier entry has the same URL and version. Give each entry its own fullUrl.`,
        {
          invariant: 'bdl-7',
          replaces: ['bdl-7'],
        },
      );
    seen.add(key);
  }
}

function checkLinks(bundle: Node, type: string, resolver: Resolver, report: Report): void {
  const seen = new Set<string>();
  for (const link of bundle.all('link')) {
    const [relation = '', url = ''] = [link.text('relation'), link.text('url')];
    if (PAGES.includes(relation) && type !== 'searchset' && type !== 'history')
      report(
        link,
        say`${link} links to the ${relation} page, but only a bundle of the type #searchset or #history has pages.`,
      );
    else if (seen.has(relation) && (relation === 'self' || PAGES.includes(relation)))
      report(link, say`${bundle} has more than one ${relation} link.`);
    else if (
      relation === 'stylesheet' &&
      type === 'document' &&
      !isAbsolute(url) &&
      resolver.named(bundle, url).length === 0
    )
      report(link, say`${link} names the stylesheet ${quote(url)}, which is not an entry of the document.`);
    seen.add(relation);
  }
}

/** The types that the search asked for. Empty where that cannot be told. */
function searchedTypes(url: string, engine: Engine): string[] {
  const [path, query = ''] = url.split('?');
  const last = path.slice(path.lastIndexOf('/') + 1);
  if (/^[A-Z]\w+$/.test(last) && engine.types.isResource(last)) return [last];
  return /(?:^|&)_type=([^&]+)/.exec(query)?.[1].split(',') ?? [];
}

function checkSearchSet(bundle: Node, engine: Engine, report: Report): void {
  const self = bundle.all('link').find((link) => link.text('relation') === 'self');
  if (!self && engine.store.library.release !== 'r5')
    report(
      bundle,
      say`${bundle} has no self link. Add a link with the relation "self" and the URL of the search.`,
      {
        topic: 'link',
        isHint: true,
      },
    );
  const types = searchedTypes(self?.text('url') ?? '', engine);
  for (const entry of bundle.all('entry')) {
    const resource = entry.child('resource');
    const mode = entry.child('search')?.text('mode');
    if (!resource)
      report(entry, say`${entry} has no resource, which every entry of a search set needs.`, {
        topic: 'resource',
        lacks: 'resource',
      });
    else if (mode === 'outcome' && resource.type !== 'OperationOutcome')
      report(entry, say`${entry} has the mode #outcome, so its resource must be an OperationOutcome.`);
    else if (mode === 'match' && types.length > 0 && !types.includes(resource.type))
      report(
        entry,
        say`${entry} has ${withArticle(resource.type, 'a')} as a match, but the search was for ${listed(types)}.`,
      );
    else if ((mode === 'match' || mode === 'include') && !resource.child('id'))
      report(resource, say`${resource} has no id, which every result of a search needs.`, { topic: 'id' });
  }
}

export function checkBundle(bundle: Node, resolver: Resolver, engine: Engine): void {
  const report: Report = (node, message, details) =>
    engine.add({ node, code: 'invalid-bundle', message, ...details });
  const type = bundle.text('type');
  const typeNode = bundle.child('type');
  if (type === undefined || !typeNode || engine.isFaulty(typeNode)) return;
  for (const entry of bundle.all('entry'))
    checkFullUrl(entry, /^(transaction|batch)/.test(type), engine, report);
  if (type !== 'history') checkRepeats(bundle, report);
  checkLinks(bundle, type, resolver, report);
  if (type === 'searchset') checkSearchSet(bundle, engine, report);
}
