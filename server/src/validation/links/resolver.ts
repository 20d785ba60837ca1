// Resolves references and canonical URLs: https://hl7.org/fhir/bundle.html#references
import { withoutVersion } from '../../fhir/canonicals';
import type { PackageEntry } from '../../fhir/library';
import type { ResourceStore, StoredResource } from '../../fhir/resource-store';
import { ANYWHERE, type Looks, type ReferenceLook } from '../core/looks';
import { Node } from '../core/node';
import { isAbsolute } from '../core/publisher';
import { readNarrative } from '../values/xhtml';

export type Target =
  | { readonly place: 'contained' | 'bundled'; readonly node: Node }
  | { readonly place: 'outside'; readonly stored: StoredResource };

/** `base/Type/id/_history/version`, of which the base and the version may be absent. */
export interface RestUrl {
  readonly base: string;
  readonly type: string;
  readonly id: string;
  readonly version?: string;
}

export function parseRestUrl(url: string): RestUrl | undefined {
  const [, type, id, version] =
    /(?:^|\/)([A-Z][A-Za-z]+)\/([\w.-]{1,64})(?:\/_history\/([\w.-]{1,64}))?$/.exec(url) ?? [];
  const base = type ? url.slice(0, url.lastIndexOf(`${type}/${id}`)) : '';
  return type && (base === '' || /^https?:\/\//.test(base)) ? { base, type, id, version } : undefined;
}

export function nameInBundle(resource: Node): string {
  return `${resource.type}/${resource.text('id')}`;
}

/** The nearest entry of a bundle that holds the node. */
export function entryOf(node: Node): Node | undefined {
  for (let { resource } = node; resource.parent; resource = resource.parent.resource) {
    if (resource.type === 'Bundle') return undefined;
    if (resource.parent.name === 'entry' && resource.parent.resource.type === 'Bundle')
      return resource.parent;
  }
  return undefined;
}

/** The node and all below it. */
export function subtreeOf(node: Node): Node[] {
  const nodes = [node];
  for (const each of nodes) for (const child of each.children()) nodes.push(child);
  return nodes;
}

/** The resources that one resource holds, by the names that references use. */
type Index = Map<string, Node[]>;

function indexOf(names: Iterable<readonly [string | undefined, Node]>): Index {
  const index: Index = new Map();
  for (const [name, node] of names) {
    if (name === undefined) continue;
    if (!index.get(name)?.push(node)) index.set(name, [node]);
  }
  return index;
}

function* namesInBundle(bundle: Node): Generator<readonly [string | undefined, Node]> {
  for (const entry of bundle.all('entry')) {
    const resource = entry.child('resource');
    if (!resource) continue;
    const [fullUrl, version] = [entry.text('fullUrl'), resource.child('meta')?.text('versionId')];
    yield [fullUrl && `at ${fullUrl}`, resource];
    yield [fullUrl && version && `at ${fullUrl}/_history/${version}`, resource];
    yield [`named ${nameInBundle(resource)}`, resource];
    yield [resource.text('url') && `url ${resource.text('url')}`, resource];
  }
}

function* namesInParameters(holder: Node): Generator<readonly [string, Node]> {
  const parameters = [...holder.all('parameter')];
  for (const parameter of parameters) {
    for (const part of parameter.all('part')) parameters.push(part);
    const resource = parameter.child('resource');
    if (resource) yield [`named ${nameInBundle(resource)}`, resource];
  }
}

export class Resolver {
  private readonly indexes = new Map<Node, Index>();
  private readonly stored = new Map<string, StoredResource | undefined>();
  /** Each slice of a list resolves an entry's reference again. */
  private readonly followed = new Map<Node, ReferenceLook>();
  private readonly ids = new Map<Node, Set<string>>();

  constructor(
    private readonly store: ResourceStore,
    private readonly looks: Looks,
  ) {}

  /** The resources of a bundle that have this full URL. */
  atFullUrl(bundle: Node, url: string): readonly Node[] {
    return this.index(bundle).get(`at ${url}`) ?? [];
  }

  /** Those that have this type and id, whatever their full URLs. */
  named(bundle: Node, name: string): readonly Node[] {
    return this.index(bundle).get(`named ${name}`) ?? [];
  }

  /** The entries that a reference from this entry resolves to, by FHIR's rules. */
  inBundle(reference: string, entry: Node): readonly Node[] {
    const [address] = reference.split('#');
    if (isAbsolute(address)) return this.atFullUrl(entry.resource, address);
    const base = parseRestUrl(entry.text('fullUrl') ?? '')?.base;
    return base ? this.atFullUrl(entry.resource, base + address) : [];
  }

  locate(reference: string, from: Node): Target | undefined {
    if (reference.startsWith('#')) {
      const { container } = from;
      const node =
        reference === '#'
          ? from.resource !== container && container
          : this.index(container).get(reference)?.[0];
      return node ? { place: 'contained', node } : undefined;
    }
    let look = this.followed.get(from);
    if (look?.reference !== reference) {
      look = {
        kind: 'reference',
        reference,
        from,
        target: this.nearby(reference, from) ?? this.inStore(reference),
      };
      this.followed.set(from, look);
    }
    this.looks.note(look);
    const { target } = look;
    return target instanceof Node
      ? { place: 'bundled', node: target }
      : target && { place: 'outside', stored: target };
  }

  /** Whether an element or a part of a narrative has this id, in the node's resource or in a bundle around it. */
  hasFragment(id: string, from: Node): boolean {
    if (this.idsIn(from.container).has(id)) return true;
    this.looks.note(ANYWHERE);
    return from.chain().some((node) => node.type === 'Bundle' && this.idsIn(node).has(id));
  }

  idsIn(resource: Node): ReadonlySet<string> {
    let ids = this.ids.get(resource);
    if (ids) return ids;
    const idsOf = ({ name, type, value }: Node): readonly string[] =>
      typeof value !== 'string'
        ? []
        : name === 'id'
          ? [value]
          : type === 'xhtml'
            ? readNarrative(value).ids
            : [];
    this.ids.set(resource, (ids = new Set(subtreeOf(resource).flatMap(idsOf))));
    return ids;
  }

  private nearby(reference: string, from: Node): Node | undefined {
    const holder = from.container.parent?.resource;
    const sibling =
      holder?.type === 'Parameters' || from.resource.type === 'Parameters'
        ? this.named(holder ?? from.resource, reference)[0]
        : undefined;
    if (sibling) return sibling;
    const entry = entryOf(from);
    if (!entry)
      return from.resource.type === 'Bundle' ? this.atFullUrl(from.resource, reference)[0] : undefined;
    const bundle = entry.resource;
    const [found] = this.inBundle(reference, entry);
    if (found || isAbsolute(reference))
      return found ?? this.index(bundle).get(`url ${withoutVersion(reference)}`)?.[0];
    // HL7's validator also takes Type/id for the entry whose URN ends in that id.
    const [scheme] = /^urn:.*:/.exec(entry.text('fullUrl') ?? '') ?? [];
    return scheme ? this.atFullUrl(bundle, scheme + (parseRestUrl(reference)?.id ?? ''))[0] : undefined;
  }

  private inStore(reference: string): StoredResource | undefined {
    if (!this.stored.has(reference)) this.stored.set(reference, this.searchStore(reference));
    return this.stored.get(reference);
  }

  private searchStore(reference: string): StoredResource | undefined {
    const { store } = this;
    const rest = parseRestUrl(withoutVersion(reference));
    const isOwn = rest && (rest.base === '' || rest.base === `${store.publication.canonical}/`);
    const own = isOwn ? store.own(rest.type, rest.id) : undefined;
    const packaged = (test: (summary: Partial<PackageEntry>) => unknown): StoredResource | undefined =>
      rest && store.packaged(rest.type, rest.id).find(({ summary }) => test(summary));
    if (!isAbsolute(reference))
      return own ?? packaged(({ url, isExample }) => url !== undefined || isExample);
    return store.withUrl(reference)[0] ?? own;
  }

  private index(resource: Node): Index {
    let index = this.indexes.get(resource);
    if (index) return index;
    const names =
      resource.type === 'Bundle'
        ? namesInBundle(resource)
        : resource.type === 'Parameters'
          ? namesInParameters(resource)
          : resource.all('contained').map((node) => [`#${node.text('id')}`, node] as const);
    this.indexes.set(resource, (index = indexOf(names)));
    return index;
  }
}

export function typeOf(target: Target): string {
  return target.place === 'outside' ? target.stored.summary.resourceType : target.node.type;
}
