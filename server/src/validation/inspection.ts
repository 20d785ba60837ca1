// The walk that reports. It checks each value as it comes, and keeps for later what needs the whole resource.
import { quote } from '../wording/phrases';
import { checkCoded, isCheckedUnbound } from './codes';
import type { Node } from './core/node';
import type { Engine, Fault } from './core/pass';
import { filledIn, isLoadedFromFile } from './core/publisher';
import type { Effect, Results, Ruled } from './core/results';
import type { ElementRule } from './core/rule';
import { say } from './core/say';
import type { Bound } from './core/scope';
import { checkResource } from './definitions';
import type { Entries, Entry } from './entries';
import { checkExtension, checkExtensionContent } from './extensions/extensions';
import { BundleLinks, isWhole } from './links/bundle-links';
import { checkBundle } from './links/bundles';
import { checkUrl, isCheckedUrl } from './links/canonicals';
import { checkContained, checkNarrative, checkTextLinks } from './links/contained';
import { References } from './links/references';
import type { Resolver } from './links/resolver';
import { applyClaimed, claimsOf, firstFit } from './profiles/applicable';
import { vitalSignProfile } from './profiles/vital-signs';
import { Walk, type Visitor } from './profiles/walk';
import { checkAttachment, checkIdentifier, checkMeta } from './values/data-types';
import { checkJsonShape, checkOrder } from './values/json-shape';
import { checkPrimitive, URI_TYPES } from './values/primitives';

/** A coded value, or an entry whose codes were checked by an earlier validation. */
interface Coded extends Ruled {
  readonly entry: Entry | undefined;
}

const CODED_TYPES = new Set(['Coding', 'CodeableConcept', 'CodeableReference', 'Quantity']);
const QUANTITIES = new Set(['Age', 'Count', 'Distance', 'Duration']);
/** Few, since any step may be the first to need a definition, and must then read and compile it. */
const STEPS_BETWEEN_PAUSES = 25;

function isCoded(node: Node, rules: readonly ElementRule[]): boolean {
  const { type } = node;
  if (!node.isPrimitive) return CODED_TYPES.has(type) || QUANTITIES.has(type);
  if (rules.some(({ element }) => element.facts.binding)) return true;
  return type === 'code' && (isCheckedUnbound(node) || rules.some(({ binding }) => binding));
}

const addResource: Effect = ({ resources }, node) => resources.push(node);

function addTo(list: 'references' | 'urls', rules: readonly ElementRule[]): Effect {
  return (results, node) => results[list].push({ node, rules });
}

export class Inspection implements Visitor {
  readonly isTrial = false;
  private readonly coded: Coded[] = [];
  private readonly elementIds = new Map<Node, Set<string>>();
  /** Those of a CodeableReference hold for its `reference` too. */
  private readonly outerRules = new Map<Node, readonly ElementRule[]>();
  private steps = 0;
  /** In a document or a message, any URL may tie two entries together. */
  private hasWholeBundle = false;

  constructor(
    readonly engine: Engine,
    private readonly resolver: Resolver,
    private readonly entries: Entries,
    private readonly results: Results,
    private readonly isXml: boolean,
  ) {}

  *run(root: Node): Generator<void> {
    const { engine, resolver, entries, results } = this;
    const walk = new Walk(root, [], this);
    for (let step; (step = walk.step());) if (step === 'long' || this.isPauseDue()) yield;
    // Children come before their parents, so that a wrong code is told once.
    const coded = this.coded.filter(({ node, entry }) => entry?.kept || !this.hasFaultyPart(node)).reverse();
    yield* this.each(coded, (one) => {
      entries.turnTo(one.entry, 'codes');
      if (!one.entry?.kept) this.checkCodes(one);
    });
    entries.end();
    const bundles = results.resources.filter(({ type }) => type === 'Bundle');
    yield* this.each(bundles, (bundle) => checkBundle(bundle, resolver, engine));
    const links = new BundleLinks(engine, resolver);
    const references = new References(this, resolver, links, firstFit);
    yield* this.each(results.references, ({ node, rules }) => references.check(node, rules));
    yield* this.each(results.urls, ({ node, rules }) => {
      if (engine.isFaulty(node)) return;
      checkUrl(node, rules, resolver, this);
      if (bundles.length > 0 && node.type !== 'canonical') links.mention(node, String(node.value));
    });
    yield* this.each(bundles, (bundle) => links.checkReach(bundle));
    for (const resource of results.resources) {
      if (resource.has('contained')) checkContained(resource, engine);
      yield* checkResource(resource, engine);
      if (this.isPauseDue()) yield;
    }
  }

  add(fault: Fault): void {
    const url = fault.cause?.resource.summary.url ?? '';
    const { resource } = fault.node;
    const isImplied =
      vitalSignProfile(resource).includes(url) && !claimsOf(resource, this.engine).includes(url);
    const message = say`${fault.message} FHIR requires that profile for every Observation with this code.`;
    this.engine.add(isImplied ? { ...fault, message } : fault);
  }

  markUndecided(): void {}

  meet(node: Node, given: readonly ElementRule[]): 'done' | (() => void) | undefined {
    const { entries } = this;
    const entry = entries.begin(node, given);
    if (!entry?.kept) return entry && (() => entries.turnTo(undefined));
    this.coded.push({ node, rules: given, entry });
    entries.turnTo(undefined);
    return 'done';
  }

  enter(node: Node, rules: ElementRule[]): void {
    const { engine } = this;
    if (!node.layout) return this.checkUnknownType(node);
    if (node.isPrimitive) checkPrimitive(node, engine);
    else if (node.isResource) applyClaimed(node, rules, this);
    else if (node.type === 'Extension') checkExtension(node, rules, this);
    if (node.holder) checkJsonShape(node, engine);
    if (this.isXml) checkOrder(node, engine);
  }

  leave(node: Node, rules: readonly ElementRule[]): void {
    const { engine } = this;
    const { type } = node;
    if (type === 'Bundle') this.hasWholeBundle ||= isWhole(node);
    if (node.isResource) this.entries.perform(node, addResource);
    else if (node.holder || node.value === undefined) this.checkElement(node);
    if (node.isResource || isLoadedFromFile(node))
      for (const name of filledIn(node, engine)) if (!node.has(name)) engine.excuse(node, name);
    if (isLoadedFromFile(node) && node.isPrimitive) engine.excuse(node.parent!, node.name);
    if (isCoded(node, rules)) this.coded.push({ node, rules, entry: this.entries.open });
    if (typeof node.value === 'string') {
      if (URI_TYPES.has(type)) {
        if (this.hasWholeBundle || isCheckedUrl(node)) this.entries.perform(node, addTo('urls', rules));
      } else if (type === 'xhtml' && node.value !== '') checkNarrative(node, this.resolver, engine);
    } else if (type === 'Reference') {
      const outer = node.parent && this.outerRules.get(node.parent);
      this.entries.perform(node, addTo('references', outer ? [...outer, ...rules] : rules));
    } else if (type === 'CodeableReference') this.outerRules.set(node, rules);
    else if (type === 'Extension') checkExtensionContent(node, rules, engine);
    else if (type === 'Identifier') checkIdentifier(node, engine);
    else if (type === 'Attachment') checkAttachment(node, engine);
    else if (type === 'Meta') checkMeta(node, engine);
    else if (type === 'Narrative') checkTextLinks(node, this.resolver, engine);
  }

  private isPauseDue(): boolean {
    return ++this.steps % STEPS_BETWEEN_PAUSES === 0;
  }

  private *each<Item>(items: readonly Item[], check: (item: Item) => void): Generator<void> {
    for (const item of items) {
      check(item);
      if (this.isPauseDue()) yield;
    }
  }

  /** FHIR's invariant ele-1, and ids that are used twice. */
  private checkElement(node: Node): void {
    const id = node.text('id');
    const written = Object.keys(node.holder ?? {}).some(
      (key) => key !== 'id' && node.holder?.[key] !== undefined,
    );
    if (!written && (!node.isPrimitive || node.value === undefined) && !isLoadedFromFile(node)) {
      const message = say`${node} has ${id === undefined ? 'nothing in it' : 'only an id'}, which FHIR does not allow (ele-1). Give it a value, or leave it out.`;
      this.add({ node, code: 'empty-value', message, invariant: 'ele-1' });
    }
    // A snapshot and a differential share their ids, and have invariants on them.
    if (id === undefined || node.type === 'ElementDefinition' || isLoadedFromFile(node)) return;
    const scope = node.chain().find(({ isResource, name }) => isResource || name === 'snapshot') as Node;
    const ids = this.elementIds.get(scope) ?? new Set();
    if (ids.has(id))
      this.add({
        node: node.child('id') as Node,
        code: 'repeated-id',
        message: say`Two elements of ${node.resource} have the id ${quote(id)}. Give each its own id.`,
      });
    this.elementIds.set(scope, ids.add(id));
  }

  private checkUnknownType(node: Node): void {
    const { missing } = this.engine.store.library;
    // A logical model's instance has the model's URL for its type, or its name.
    if (!node.isResource || !node.parent || node.type.includes(':') || missing.length > 0) return;
    if (
      this.engine.store
        .allOwn('StructureDefinition')
        .some(({ summary }) => [summary.name, summary.type].includes(node.type))
    )
      return;
    this.add({
      node,
      code: 'wrong-type',
      message: say`${node} has the resourceType ${quote(node.type)}, which does not exist in this FHIR version.`,
    });
  }

  private hasFaultyPart(node: Node): boolean {
    if (this.engine.isFaulty(node)) return true;
    for (const group of node.groups)
      for (const part of group) if (part.type !== 'Extension' && this.hasFaultyPart(part)) return true;
    return false;
  }

  private checkCodes({ node, rules }: Ruled): void {
    const { engine } = this;
    const bindings: Bound[] = [];
    for (let at = rules.length - 1; at >= 0; at--) {
      const rule = rules[at];
      const { binding } = rule;
      if (binding && !bindings.some((other) => other.binding === binding))
        bindings.push({ binding, element: rule.element, cause: engine.causeOf(rule, 'binding') });
    }
    checkCoded(node, bindings, engine);
  }
}
