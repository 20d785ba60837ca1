// References whose target is not found, or is not allowed.
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import { isOn } from '../../fhir/guide-parameters';
import { didYouMean, listed, quote, withArticle } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Engine, Fault, Pass } from '../core/pass';
import { isAbsolute, isExampleAddress } from '../core/publisher';
import type { ElementRule } from '../core/rule';
import { definedBy, say } from '../core/say';
import { changeTo } from '../core/scope';
import type { Structure } from '../core/structures';
import type { BundleLinks } from './bundle-links';
import { reportNoFragment } from './canonicals';
import { bundledAt, nearReferences } from './guide-index';
import { entryOf, parseRestUrl, typeOf, type Resolver, type Target } from './resolver';
import { checkTargetType, targetsOf } from './targets';

/** Finds which of some profiles a resource fits, or the fault that keeps it from all. */
export type Fit = (
  node: Node,
  profiles: readonly Structure[],
  engine: Engine,
) => Structure | 'unknown' | Fault;

const PLACES: Readonly<Record<string, string>> = {
  contained: 'a contained resource',
  bundled: 'an entry of the same bundle',
  referenced: 'a resource that is not contained',
};

export class References {
  private readonly engine: Engine;

  constructor(
    private readonly pass: Pass,
    private readonly resolver: Resolver,
    private readonly links: BundleLinks,
    private readonly fit: Fit,
  ) {
    this.engine = pass.engine;
  }

  check(node: Node, rules: readonly ElementRule[]): void {
    const written = node.child('reference');
    const reference = node.text('reference');
    const stated = node.text('type');
    if (!written || !reference) {
      if (stated && !isAbsolute(stated))
        rules.every((rule) => checkTargetType(node, stated, rule, this.pass));
      return;
    }
    if (this.engine.isFaulty(written) || !this.isWellFormed(written, reference)) return;
    if (!this.links.follow(node, written, reference)) return;
    const target = this.resolver.locate(reference, node) ?? this.inOtherBundle(reference);
    if (!target) return this.reportNotFound(written, reference, rules);
    const type = typeOf(target);
    const named = parseRestUrl(reference)?.type;
    const claim = [stated, target.place === 'bundled' ? named : undefined].find(
      (one) => one && !isAbsolute(one) && one !== type,
    );
    if (claim) {
      const typeNode = claim === stated ? node.child('type') : undefined;
      const message = say`${node} says that its target is ${withArticle(claim, 'a')}, but ${quote(reference)} is ${withArticle(type, 'a')}.`;
      return this.engine.add({
        node: typeNode ?? written,
        code: 'wrong-target',
        message,
        remedies: typeNode && [changeTo(typeNode, type)],
      });
    }
    if (!rules.every((rule) => checkTargetType(node, type, rule, this.pass))) return;
    for (const rule of rules) {
      this.checkPlace(written, target.place, rule);
      if (target.place !== 'outside') this.checkProfiles(node, target.node, rule);
    }
  }

  /** A search in place of an address is left to the server, so there is no more to check of one. */
  private isWellFormed(node: Node, reference: string): boolean {
    const [, type, query] = /^(\w+)\?(.*)$/s.exec(reference) ?? [];
    const isSearch = type !== undefined && this.engine.types.isResource(type);
    const reason = /\s/.test(reference)
      ? 'a reference cannot contain spaces'
      : isSearch && !query.split('&').every((part) => /^[\w:.-]+=/.test(part))
        ? 'a search must be name=value pairs joined by &'
        : undefined;
    if (reason)
      this.engine.add({
        node,
        code: 'malformed-value',
        message: say`${node} cannot be ${quote(reference)}: ${reason}.`,
      });
    return !reason && !isSearch;
  }

  /** The Publisher's last resort. Only an unresolved reference asks, since this reads all of the guide's bundles. */
  private inOtherBundle(reference: string): Target | undefined {
    const stored = isAbsolute(reference) && bundledAt(this.engine.store, reference.split('/_history/')[0]);
    return stored ? { place: 'outside', stored } : undefined;
  }

  private reportNotFound(node: Node, reference: string, rules: readonly ElementRule[]): void {
    const { engine } = this;
    if (reference.startsWith('#')) return reportNoFragment(node, reference, engine);
    for (const rule of rules) this.checkPlace(node, 'outside', rule);
    const rest = parseRestUrl(reference);
    const skip = (): void =>
      engine.skip(node, 'A reference', 'its target may be in a package that is not loaded');
    if (isExampleAddress(reference) || reference === 'http://tools.ietf.org/html/bcp47') return;
    // The Publisher also finds the examples of the specification and of the guide's dependencies.
    if (
      rest?.base === 'http://hl7.org/fhir/' ||
      (rest?.base && engine.store.packaged(rest.type, rest.id).length > 0)
    )
      return;
    if (/^https?:/.test(reference) && engine.mayBeMissing(reference)) return skip();
    const isInBundle = node.root.type === 'Bundle';
    if (isInBundle && !isOn(engine.store.publication, 'bundle-references-resolve', true)) return;
    if (this.links.explainMiss(node, reference)) return;
    // An instance of a profile that is not loaded has no known type, so it is not in the store.
    const id = rest?.id ?? reference.slice(reference.lastIndexOf('/') + 1);
    const hasGaps = !isAbsolute(reference) && engine.store.library.missing.length > 0;
    if (hasGaps && (engine.store.hasUntyped?.(id) ?? true)) return skip();
    const type = rest?.base === '' && engine.types.isResource(rest.type) ? rest.type : undefined;
    const near = isAbsolute(reference) ? [] : nearReferences(engine.store, reference, type);
    const where = entryOf(node) ? 'the bundle or the guide' : 'the guide';
    const advice = didYouMean(near) || ' Add that resource, or refer to another.';
    engine.add({
      node,
      code: 'unresolved-reference',
      message: say`${node.parent ?? node} refers to ${quote(reference)}, which is not found in ${where}.${advice}`,
      remedies: near.map((one) => changeTo(node, one)),
    });
  }

  private checkPlace(node: Node, place: Target['place'], rule: ElementRule): void {
    const modes = rule.types.length > 0 ? rule.typeJson('Reference')?.aggregation : undefined;
    if (!Array.isArray(modes) || modes.length === 0) return;
    // An example outside a bundle cannot meet a rule about bundles.
    const allows = (mode: string): boolean =>
      mode === 'referenced'
        ? place !== 'contained'
        : mode === place || (mode === 'bundled' && !entryOf(node));
    if (modes.some(allows)) return;
    const wanted = listed(modes.map((mode: string) => PLACES[mode] ?? mode));
    const message = say`${node.parent ?? node} must refer to ${wanted}, as ${definedBy(rule.originOf('type'))} requires.`;
    this.engine.add({ node, code: 'wrong-target', message, cause: this.engine.causeOf(rule, 'type') });
  }

  /** A target in the same file must conform to one of the target profiles. If not, the finding is shown in the target. */
  private checkProfiles(node: Node, target: Node, rule: ElementRule): void {
    if (rule.types.every(({ targets }) => targets.every((url) => url.startsWith(CORE_STRUCTURES)))) return;
    const profiles = targetsOf(node, rule, this.engine)?.filter(({ type }) => target.isA(type)) ?? [];
    if (profiles.length === 0 || profiles.some(({ url }) => url.startsWith(CORE_STRUCTURES))) return;
    const fit = this.fit(target, profiles, this.engine);
    if (fit !== 'unknown' && 'code' in fit) this.engine.add(fit);
  }
}
