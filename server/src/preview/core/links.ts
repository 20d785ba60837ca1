// Every link on a page. Each leads to a page that the preview has, or to the web, or is no link.
import sanitize from 'sanitize-filename';
import { CORE_STRUCTURES, lastPart, withoutVersion } from '../../fhir/canonicals';
import type { StoredResource } from '../../fhir/resource-store';
import { wellKnownTitle } from '../../fhir/well-known-systems';
import { splitAnchor } from '../../guide/site/resolve';
import type { Catalog, Subject } from './catalog';
import type { Surroundings } from './drawing';
import { h, type Content, type Html } from './html';

/** The preview makes these for every guide. */
export const [HOME, ARTIFACTS, CONTENTS] = ['index.html', 'artifacts.html', 'toc.html'];

const ON_THE_WEB = /^(https?:\/\/[^\s/]|mailto:|tel:)/i;
const WITH_SCHEME = /^([a-z][\w+.-]*:|[/\\])/i;
/** A copy of one of these could run the author's script. */
export const ACTIVE_FILE = /\.(x?html?|xht|shtml|mht(ml)?|xslt?|xml|svgz?|[cm]?js|hta|md)$/i;

/** The Publisher makes a link of `[[[Name]]]`, or of a canonical URL in its place. */
export const NAMED_LINK = /\[\[\[([\w:/.|-]{1,300})\]\]\]/g;

export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The configuration can give a page any name, but all pages lie side by side in one folder. */
export const isPageName = (name: string): boolean =>
  name.endsWith('.html') && sanitize(name) === name && !name.startsWith('.');

export const addressOf = (file: string): string => file.split('/').map(encodeURIComponent).join('/');

export class Links {
  /** The names of the guide's copied files that the pages show or link to. */
  readonly usedFiles = new Set<string>();
  private readonly byCanonical = new Map<string, Html>();
  private readonly found = new Map<string, StoredResource | undefined>();

  constructor(
    private readonly catalog: Catalog,
    private readonly surroundings: Surroundings,
  ) {}

  get specification(): string {
    return `http://hl7.org/fhir/${this.catalog.model.library.release.toUpperCase()}/`;
  }

  toSubject({ file, name, resource }: Subject, label: Content = name): Html {
    if (file) return h('a', { href: addressOf(file) }, label);
    const { summary } = resource ?? {};
    const href = summary && this.surroundings.publishedPage(summary);
    const page = this.surroundings.isLive && summary?.url;
    if (!page) return href ? h('a', { href }, label) : h('span', '', label);
    const version = summary.version === undefined ? '' : `|${summary.version}`;
    return h('a', { href: href ?? '#', 'data-page': page + version }, label);
  }

  toResource(resource: StoredResource, label?: Content): Html {
    return this.toSubject(this.catalog.subjectOf(resource), label);
  }

  hasCanonical(canonical: string): boolean {
    return this.find(canonical) !== undefined;
  }

  /** Whether a link to it shows a name in place of the URL. */
  isNamed(canonical: string): boolean {
    return this.hasCanonical(canonical) || wellKnownTitle(canonical) !== undefined;
  }

  /** By the name of what is there, unless a label is given. */
  toCanonical(canonical: string, label?: Content): Html {
    const known = label === undefined ? this.byCanonical.get(canonical) : undefined;
    if (known) return known;
    const resource = this.find(canonical);
    const link = resource ? this.toResource(resource, label) : this.toUnknown(canonical, label);
    if (label === undefined) this.byCanonical.set(canonical, link);
    return link;
  }

  /** As the Publisher names a value set or an actor. */
  toTitled(canonical: string): Html {
    const resource = this.find(canonical);
    return resource ? this.withTitle(this.catalog.subjectOf(resource)) : this.toCanonical(canonical);
  }

  withTitle(subject: Subject): Html {
    const title = subject.declaration?.metadata('Title')?.string?.value ?? subject.resource?.summary.title;
    return this.toSubject(subject, title || subject.name);
  }

  /** By what stands inside a `NAMED_LINK`. */
  toNamed(name: string): Html {
    const own = this.catalog.referenced(name) ?? this.catalog.named(name);
    return own ? this.toSubject(own) : this.toType(name);
  }

  /** By a type's code, which for a logical model is a URL. */
  toType(code: string): Html {
    if (code.startsWith('http://hl7.org/fhirpath/')) return h('span', '', lastPart(code));
    if (code.includes(':')) return this.toCanonical(code);
    return this.find(CORE_STRUCTURES + code) ? this.toCanonical(CORE_STRUCTURES + code) : h('span', '', code);
  }

  /** To the guide's own resource that a reference such as `Patient/ann` names, with or without a base. */
  toReference(reference: string): Html | undefined {
    const subject = this.catalog.referenced(reference.split('/_history/')[0].split('/').slice(-2).join('/'));
    return subject && this.toSubject(subject, reference);
  }

  /** Where a link that an author wrote leads. Undefined where the preview has no such page. */
  written(target: string, isInStructure = false): string | undefined {
    if (ON_THE_WEB.test(target) || target.startsWith('#')) return target;
    if (WITH_SCHEME.test(target)) return undefined;
    const [path, anchor] = splitAnchor(target.replace(/^\.\//, ''));
    const page = this.pageAt(decoded(path));
    if (page) return addressOf(page) + (anchor ? `#${anchor.replace(/^(key|diff)_/, '')}` : '');
    return isInStructure && /^[a-z][\w.-]*\.html$/.test(path) ? this.specification + target : undefined;
  }

  image(target: string): string | undefined {
    if (/^data:image\/(png|jpeg|gif|webp|svg\+xml)[;,]/i.test(target)) return target;
    const name = decoded(target.replace(/^\.\/|[?#].*$/g, ''));
    const source = WITH_SCHEME.test(target) ? undefined : this.surroundings.imageSource(name);
    if (source && !source.startsWith('data:')) this.usedFiles.add(name);
    return source;
  }

  private find(canonical: string): StoredResource | undefined {
    if (!this.found.has(canonical)) this.found.set(canonical, this.catalog.find(canonical));
    return this.found.get(canonical);
  }

  private pageAt(name: string): string | undefined {
    const { site, isLive } = this.surroundings;
    if ([HOME, ARTIFACTS, CONTENTS].includes(name) || this.catalog.withFile(name)) return name;
    const address = site?.find(name);
    if (address?.kind === 'page') return isPageName(name) ? name : undefined;
    // The Publisher's other pages about a resource are parts of its one page here.
    if (address?.kind === 'artifact' && name.endsWith('.html'))
      return this.catalog.withFile(`${address.artifact.stem}.html`)?.file;
    if (address?.kind !== 'file' || isLive || ACTIVE_FILE.test(address.path)) return undefined;
    return this.image(name) === addressOf(name) ? name : undefined;
  }

  private toUnknown(canonical: string, label?: Content): Html {
    const title = wellKnownTitle(withoutVersion(canonical));
    if (title) return h('span', { title: canonical }, label ?? title);
    return h('span', { class: 'url', title: 'No loaded package has this.' }, label ?? canonical);
  }
}
