// The references between a bundle's entries. In a document or a message they must tie all of them together.
import { valuesOf } from '../../fhir/guide-parameters';
import { nearest, quote } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Engine } from '../core/pass';
import { isAbsolute } from '../core/publisher';
import { say } from '../core/say';
import { changeTo } from '../core/scope';
import { entryOf, nameInBundle, parseRestUrl, type Resolver } from './resolver';

/** What a document or a message must hold, and not only refer to. */
const MUST_BE_HELD =
  /^(Composition\.(subject|author|encounter|custodian|attester\.party|event\.detail|section\.(author|focus|entry))|MessageHeader\.focus)$/;
/** Beyond this, a search for a near miss would make a large faulty bundle quadratic. */
const MOST_SEARCHES = 50;

export function isWhole(bundle: Node): boolean {
  return bundle.text('type') === 'document' || bundle.text('type') === 'message';
}

export class BundleLinks {
  /** Between entries, both ways. */
  private readonly neighbours = new Map<Node, Node[]>();
  /** The bundles with a broken reference, which may be the one that was to reach an entry. */
  private readonly broken = new Set<Node>();
  private searches = 0;

  constructor(
    private readonly engine: Engine,
    private readonly resolver: Resolver,
  ) {}

  /** Notes the entry that a URL in another entry refers to. */
  mention(node: Node, url: string): void {
    const entry = entryOf(node);
    if (entry && isWhole(entry.resource)) this.link(entry, this.resolver.inBundle(url, entry)[0]);
  }

  /** Checks what a bundle asks of a reference in it. False where that has settled the matter. */
  follow(node: Node, written: Node, reference: string): boolean {
    const entry = reference.startsWith('#') ? undefined : entryOf(node);
    if (!entry) return true;
    const { engine } = this;
    const bundle = entry.resource;
    const type = bundle.text('type') ?? '';
    if (!entry.child('fullUrl') && !type.endsWith('-response')) {
      const message = say`${entry} has no fullUrl, so the references in it cannot be resolved. Add a fullUrl.`;
      engine.add({ node: entry, code: 'invalid-bundle', message, topic: 'fullUrl', lacks: 'fullUrl' });
      this.broken.add(bundle);
      return false;
    }
    const found = this.resolver.inBundle(reference, entry);
    if (isWhole(bundle)) this.link(entry, found[0]);
    if (found.length > 1 && new Set(found.map((one) => one.child('meta')?.text('versionId'))).size > 1) {
      const message = say`${node} matches ${found.length} entries with different versions. Add /_history/ and the version to the reference.`;
      engine.add({ node: written, code: 'invalid-bundle', message });
    }
    if (found.length > 0) return true;
    if (isWhole(bundle)) return this.followOutward(node, written, reference, entry);
    // From R5 on, a relative reference means nothing where the entry's URL gives it no base.
    const hasNoBase =
      !isAbsolute(reference) &&
      !parseRestUrl(entry.text('fullUrl') ?? '') &&
      type !== 'transaction' &&
      type !== 'batch';
    const policy = valuesOf(engine.store.publication, 'r5-bundle-relative-reference-policy').at(-1);
    return !(
      hasNoBase &&
      (policy === 'always' || (policy !== 'never' && engine.store.library.release === 'r5'))
    );
  }

  /** Reports a reference that misses an entry for which it was plainly meant. False where there is none such. */
  explainMiss(written: Node, reference: string): boolean {
    const entry = entryOf(written);
    if (!entry) return false;
    const bundle = entry.resource;
    this.broken.add(bundle);
    const meant = this.meantFor(reference, bundle);
    if (!meant) return false;
    const fullUrl = meant.parent?.child('fullUrl');
    const ownUrl = entry.child('fullUrl');
    if (
      !fullUrl ||
      this.engine.isFaulty(fullUrl) ||
      (ownUrl && !isAbsolute(reference) && this.engine.isFaulty(ownUrl))
    )
      return true;
    const [url, node] = [String(fullUrl.value), written.parent ?? written];
    const version = parseRestUrl(reference)?.version;
    const message =
      version !== undefined && meant.child('meta')?.text('versionId') !== version
        ? say`${node} refers to version ${version} of ${nameInBundle(meant)}, but that entry has another meta.versionId.`
        : say`${node} does not match the entry for ${nameInBundle(meant)}. In a bundle, a reference must match the entry's fullUrl. Write ${quote(url)}.`;
    this.engine.add({
      node: written,
      code: 'unresolved-reference',
      message,
      remedies: [changeTo(written, url)],
    });
    return true;
  }

  checkReach(bundle: Node): void {
    const entries = bundle.all('entry').filter((entry) => entry.child('resource'));
    if (!isWhole(bundle) || this.broken.has(bundle) || entries.length === 0) return;
    const isDocument = bundle.text('type') === 'document';
    const first = entries[0].child('resource') as Node;
    if (first.type !== (isDocument ? 'Composition' : 'MessageHeader')) return;
    const styles = bundle.all('link').filter((link) => link.text('relation') === 'stylesheet');
    const starts = styles.flatMap(
      (link) => this.resolver.named(bundle, link.text('url') ?? '')[0]?.parent ?? [],
    );
    const reached = new Set<Node>();
    const spreadFrom = (start: Node): void => {
      const found = new Set([start]);
      for (const entry of found) {
        reached.add(entry);
        for (const next of this.neighbours.get(entry) ?? []) found.add(next);
      }
    };
    for (const start of [entries[0], ...starts]) spreadFrom(start);
    for (const entry of entries) {
      if (reached.has(entry)) continue;
      // One reference would bring in all the entries that hang together with it.
      spreadFrom(entry);
      const resource = entry.child('resource') as Node;
      const name = resource.text('id') === undefined ? `this ${resource.type}` : nameInBundle(resource);
      const message = say`No chain of references links ${name} to the ${first.type}, which a ${isDocument ? 'document' : 'message'} requires of every entry. Add a reference to it, or remove the entry.`;
      this.engine.add({ node: entry, code: 'invalid-bundle', message, topic: 'reach', isHint: !isDocument });
    }
  }

  /** A reference that no entry of a document or a message answers. */
  private followOutward(node: Node, written: Node, reference: string, entry: Node): boolean {
    const bundle = entry.resource;
    const rest = parseRestUrl(reference);
    const isNamed = rest?.base === '' && this.resolver.named(bundle, `${rest.type}/${rest.id}`).length > 0;
    const isDefinition = rest?.base && this.engine.types.find(rest.type)?.root.child('publisher');
    const mustBeHeld =
      entry.index === 0 &&
      node.resource.parent === entry &&
      MUST_BE_HELD.test(node.basePath) &&
      !isDefinition;
    if (!isNamed && !mustBeHeld) return true;
    if (this.explainMiss(written, reference)) return false;
    const message = say`${node} refers to ${quote(reference)}, which must be an entry of this ${bundle.text('type') ?? ''}. Add it to the bundle.`;
    this.engine.add({ node: written, code: 'unresolved-reference', message });
    return false;
  }

  private meantFor(reference: string, bundle: Node): Node | undefined {
    const rest = parseRestUrl(reference);
    const [named] = rest ? this.resolver.named(bundle, `${rest.type}/${rest.id}`) : [];
    if (named || !isAbsolute(reference) || ++this.searches > MOST_SEARCHES) return named;
    const urls = bundle.all('entry').flatMap((entry) => entry.all('fullUrl'));
    const textsOf = (nodes: readonly Node[]): string[] => nodes.map(({ value }) => String(value));
    const faulty = textsOf(urls.filter((url) => this.engine.isFaulty(url)));
    // Numbered entries are all alike, so only a faulty or a lone near miss says anything.
    const near = nearest(reference, faulty).concat(nearest(reference, textsOf(urls)));
    return near.length === 1 || faulty.includes(near[0])
      ? this.resolver.atFullUrl(bundle, near[0])[0]
      : undefined;
  }

  private link(entry: Node, target: Node | undefined): void {
    if (!target?.parent) return;
    for (const [from, to] of [
      [entry, target.parent],
      [target.parent, entry],
    ])
      if (!this.neighbours.get(from)?.push(to)) this.neighbours.set(from, [to]);
  }
}
