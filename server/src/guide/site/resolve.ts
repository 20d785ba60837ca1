// Where a link leads, by the rules of the Publisher's link checker. No address on another site is fetched.
import { isExampleAddress } from '../../validation/core/publisher';
import type { Link } from '../pages/outline';
import type { Site } from './site';
import type { Address } from './site-map';

export type Target = Pick<Link, 'kind' | 'target' | 'isComputed'>;

/** Where the link is shown. */
export interface LinkContext {
  /** Absent for what is on every page, such as the menu. */
  readonly page?: Address;
  /** In a StructureDefinition, the Publisher points a relative link to a page of FHIR's at the specification. */
  readonly isInStructure?: boolean;
}

export type UncheckedReason = 'liquid' | 'template' | 'anchor' | 'package' | 'format';

export type Resolution =
  | { readonly kind: 'found'; readonly address: Address; readonly anchor?: string }
  | { readonly kind: 'external' }
  | { readonly kind: 'unchecked'; readonly reason: UncheckedReason; readonly address?: Address }
  | { readonly kind: 'no-anchor'; readonly address: Address; readonly anchor: string }
  /** `name` is decoded, and has no anchor. */
  | { readonly kind: 'no-address'; readonly name: string }
  | { readonly kind: 'not-in-specification'; readonly meant: string }
  | { readonly kind: 'under-canonical' | 'scheme' | 'escape' | 'outside' };

const EXTERNAL: Resolution = { kind: 'external' };
const NEVER_CHECKED = /^(data|mailto|javascript|tel|urn):|^ftp:\/\//;

function decoded(target: string): string | undefined {
  try {
    return decodeURIComponent(target);
  } catch {
    // Bytes that are no UTF-8 pass in the Publisher.
    return /%(?![\da-f]{2})/i.test(target) ? undefined : target;
  }
}

export function splitAnchor(target: string): [name: string, anchor?: string] {
  const at = target.indexOf('#');
  return at < 0 ? [target] : [target.slice(0, at), target.slice(at + 1)];
}

/** Without the steps `.` and `..` that stay inside the site. */
function normalized(name: string): string {
  const steps: string[] = [];
  for (const step of name.replace(/\/$/, '').split('/')) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps.join('/');
}

export function resolveLink(site: Site, link: Target, context: LinkContext): Resolution {
  const written = link.target.trim();
  const meant = site.specification().corrected(written);
  if (meant !== undefined) return { kind: 'not-in-specification', meant };
  if (link.isComputed)
    return /^(https?:|\{\{-?\s*site\.data\.fhir\.(path|ver))/.test(written)
      ? EXTERNAL
      : { kind: 'unchecked', reason: 'liquid' };
  if (written.startsWith('data:')) return EXTERNAL;
  const target = decoded(written);
  if (target === undefined) return link.kind === 'image' ? EXTERNAL : { kind: 'escape' };
  if (/^https?:\/\//.test(target)) return link.kind === 'image' ? EXTERNAL : resolveOnWeb(site, target);
  if (NEVER_CHECKED.test(target)) return EXTERNAL;
  if (/^[a-z][\w+.-]*:|^\/\//i.test(target)) return { kind: 'scheme' };
  const [path, anchor] = splitAnchor(target);
  const address = path === '' ? context.page : addressAt(site, normalized(path), context);
  if (!address) return anchor ? { kind: 'unchecked', reason: 'anchor' } : EXTERNAL;
  if (!('name' in address) || address.kind === 'no-address') return address;
  const verdict = anchor === undefined ? 'found' : site.hasAnchor(address, anchor);
  if (verdict === 'missing') return { kind: 'no-anchor', address, anchor: anchor! };
  return verdict === 'found'
    ? { kind: 'found', address, anchor }
    : { kind: 'unchecked', reason: 'anchor', address };
}

function resolveOnWeb(site: Site, written: string): Resolution {
  const { canonical, model } = site;
  const url = written.replace(/\/$/, '');
  if (!url.startsWith(canonical) || url === canonical) return EXTERNAL;
  const artifact = site.artifacts().withUrl(url);
  const address = artifact && site.find(`${artifact.stem}.html`);
  if (address) return { kind: 'found', address };
  if (artifact || url === site.config().root.get('url').text) return EXTERNAL;
  const [history] = site.config().parameter('path-history');
  if (url === history?.text || url === `${canonical}/history.html`) return EXTERNAL;
  if (mayBeOfDependency(site, url) || model.store.withUrl(url).length > 0)
    return { kind: 'unchecked', reason: 'package' };
  return { kind: 'under-canonical' };
}

/** Another guide, or FHIR itself, may be published below this one's canonical. */
function mayBeOfDependency({ canonical, model: { library } }: Site, url: string): boolean {
  if ('http://hl7.org/fhir'.startsWith(canonical)) return true;
  const isInOtherFolder = /^[\w.-]*\/[a-z][\w.-]*(\/|$)/.test(url.slice(canonical.length));
  if (!isInOtherFolder) return false;
  const dependencies = [
    ...library.packages.filter(({ role }) => role === 'dependency'),
    ...(library.indirect ?? []).filter(({ manifest }) => manifest),
  ];
  const bases = dependencies.map(({ manifest }) => manifest?.canonical);
  if (bases.some((base) => base?.startsWith(canonical) && url.startsWith(base))) return true;
  // No package is published at the address that `sushi init` writes.
  return (library.missing.length > 0 || bases.includes(undefined)) && !isExampleAddress(canonical);
}

function addressAt(site: Site, path: string, context: LinkContext): Address | Resolution {
  if (path.startsWith('../') || path === '..') {
    if (site.template().isFlat) return { kind: 'outside' };
    // A template that has a folder of pages for each language keeps the downloads above it.
    return site.find(path.slice('../'.length)) ?? { kind: 'unchecked', reason: 'template' };
  }
  const address = site.find(path);
  if (address) return address;
  if (path === '') return EXTERNAL;
  if (context.isInStructure && site.specification().mayHave(path)) return EXTERNAL;
  const reason = whyUnchecked(site, path);
  return reason ? { kind: 'unchecked', reason } : { kind: 'no-address', name: path };
}

/** Why the site may have the address, though the map lacks it. */
function whyUnchecked(site: Site, name: string): UncheckedReason | undefined {
  const [, type, rest] = /^([A-Z][A-Za-z]+)-(.+)\.\w+$/.exec(name) ?? [];
  if (type !== undefined && site.model.definitions.type(type)) {
    const id = rest.replace(/(\.(json|xml|ttl|change\.history)|-testing)$/, '');
    if (site.artifacts().untypedIds.has(id)) return 'package';
    if (site.mayHaveUnreadResource(type, id)) return 'format';
  }
  const isDiagram = name.endsWith('.svg') && site.hasDiagram(name);
  const isAsset = name.startsWith('assets/') && !site.template().isBase;
  const isFolder = site.copiedFolderNames().has(name);
  const isFromOutside = site
    .config()
    .parameter('path-pages')
    .some(({ text }) => text.includes('..'));
  const isOfFactory = site.config().parameter('page-factory').length > 0;
  return isDiagram || isAsset || isFolder || isFromOutside || isOfFactory ? 'template' : undefined;
}
