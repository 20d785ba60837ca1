// The validation of one resource: what its checks share, and what they have found.
import type { JsonPath } from '../fhir/json-path';
import type { Regexes } from '../fhir/regex/regexes';
import { mayBeInMissingIndirect } from '../fhir/package-views';
import type { ResourceStore, StoredResource } from '../fhir/resource-store';
import type { JsonObject } from '../fhir/resources';
import { Evaluator, type Verdict } from '../fhirpath/evaluation/evaluator';
import { notingReads } from '../incremental/basis';
import { quote } from '../wording/phrases';
import { isInValueSet } from './codes';
import type { ValidationCode } from './core/codes';
import { findingOf } from './core/faults';
import type { Cause, Trial, Validation } from './core/finding';
import { ANYWHERE, Looks, type SliceLook } from './core/looks';
import { Node } from './core/node';
import type { Engine, Fault, Outcome } from './core/pass';
import { Results } from './core/results';
import type { ElementRule } from './core/rule';
import { say } from './core/say';
import type { Details, Message } from './core/scope';
import type { Types } from './core/types';
import { Entries, type KeptEntries } from './entries';
import { Inspection } from './inspection';
import { Resolver, subtreeOf, typeOf } from './links/resolver';
import { firstFit } from './profiles/applicable';
import { isInSlice } from './profiles/slices';
import { Trials } from './profiles/trial';

export class Run implements Engine {
  readonly evaluator: Evaluator;
  private readonly root: Node;
  readonly resolver: Resolver;
  readonly entries: Entries;
  readonly results = new Results();
  readonly looks = new Looks();
  /** All that it has asked of the resource beyond its JSON. */
  readonly sliceNames: SliceLook[] = [];
  private readonly trials = new Trials(this);
  private readonly roots = new Map<StoredResource, Node | undefined>();
  /** The expressions that have been reported as not checked. */
  private readonly unchecked = new Set<string>();
  private size: number | undefined;

  constructor(
    readonly store: ResourceStore,
    readonly types: Types,
    readonly resource: StoredResource,
    json: JsonObject,
    regexes: Regexes,
    earlier?: KeptEntries,
  ) {
    this.root = Node.ofResource(json, types);
    this.roots.set(resource, this.root);
    this.resolver = new Resolver(store, this.looks);
    this.entries = new Entries(this.root, this, earlier);
    this.evaluator = new Evaluator({
      model: types,
      regexes,
      isStrictAboutCasts: store.library.release === 'r5',
      resolve: (reference, from) => this.resolve(reference, from as Node),
      isMember: (type, value, valueSet) => isInValueSet(store, valueSet, type, value),
      isInSlice: (node, url, name) => isInSlice(node as Node, url, name, this),
      conforms: (node, url) => this.conforms(node as Node, url),
      countValues: () => (this.size ??= subtreeOf(this.root).length),
    });
  }

  *validate(isXml: boolean): Generator<void, Validation> {
    yield* new Inspection(this, this.resolver, this.entries, this.results, isXml).run(this.root);
    const faults = this.results.faults.distinct(this.evaluator);
    const failing = new Set(faults.flatMap(({ node, isHint }) => (isHint ? [] : node.chain())));
    const trials = this.results.tried.map(({ kind, key, node, passed }) => ({
      kind,
      key,
      path: node.path,
      passed: passed ?? !failing.has(node),
    }));
    const unchecked = [...this.results.unchecked.values()].flatMap((bySubject) => [...bySubject.values()]);
    return { findings: faults.map(findingOf), trials, unchecked };
  }

  add({ node, ...fault }: Fault): void {
    if (this.isValidated(node))
      this.entries.perform(node, ({ faults }, at) => faults.add({ ...fault, node: at }));
  }

  report(node: Node, code: ValidationCode, said: Message, details?: Details): void {
    if (!this.isValidated(node)) return;
    const message = typeof said === 'string' ? (): string => said : said;
    this.entries.perform(node, ({ faults }, at) =>
      faults.addParticular({ ...details, node: at, code, message }),
    );
  }

  skip(node: Node, subject: string, reason: string): void {
    if (!this.isValidated(node)) return;
    this.entries.perform(node, ({ unchecked }, at) =>
      unchecked.set(at, (unchecked.get(at) ?? new Map()).set(subject, { subject, reason })),
    );
  }

  excuse(node: Node, child: string): void {
    this.entries.perform(node, ({ faults }, at) => faults.excuse(at, child));
  }

  record(kind: Trial['kind'], key: string, node: Node, passed?: boolean): void {
    this.entries.perform(node, ({ tried }, at) => tried.push({ kind, key, node: at, passed }));
  }

  isFaulty(node: Node): boolean {
    return this.results.faults.isFaulty(node);
  }

  sliceNameAt(path: JsonPath): string | undefined {
    // Every edit to the resource changes what this reads, so the answer is kept and not the reads.
    const name = notingReads(undefined, () => this.resource.sliceNameAt?.(path));
    const look = { kind: 'slice', path, name } as const;
    this.sliceNames.push(look);
    this.looks.note(look);
    return name;
  }

  isValidated(node: Node): boolean {
    return node.root === this.root;
  }

  resolve(reference: string, from: Node): Node | undefined {
    const target = this.resolver.locate(reference, from);
    return target?.place === 'outside' ? this.nodeOf(target.stored) : target?.node;
  }

  typeOfTarget(reference: string, from: Node): string | undefined {
    const target = this.resolver.locate(reference, from);
    return target && typeOf(target);
  }

  /** What a resource with errors lacks proves nothing, so it is not looked into. */
  nodeOf(resource: StoredResource): Node | undefined {
    if (resource === this.resource) this.looks.note(ANYWHERE);
    if (!this.roots.has(resource)) {
      const json = resource.isWhole() ? resource.json() : undefined;
      this.roots.set(resource, json && Node.ofResource(json, this.types));
    }
    return this.roots.get(resource);
  }

  mayBeMissing(url: string): boolean {
    const { library, publication } = this.store;
    if (url.startsWith(`${publication.canonical}/`)) return false;
    if (mayBeInMissingIndirect(library, url)) return true;
    const isCore = /^http:\/\/(hl7\.org\/fhir\/[A-Z]|terminology\.hl7\.org\/)/.test(url);
    return library.missing.some((id) => !isCore || /^hl7\.(terminology|fhir\.uv\.extensions)/.test(id));
  }

  tryOn(node: Node, rule: ElementRule): Outcome {
    return this.trials.tryOn(node, rule);
  }

  isInValueSet(node: Node, valueSet: string): boolean | undefined {
    return isInValueSet(this.store, valueSet, node.type, node.value);
  }

  holds(expression: string, node: Node): boolean | undefined {
    return this.settle(this.evaluator.holds(expression, node), node, `The expression ${quote(expression)}`);
  }

  matches(pattern: string, text: string, node: Node): boolean | undefined {
    return this.settle(
      this.evaluator.matches(pattern, text),
      node,
      `The regular expression ${quote(pattern)}`,
    );
  }

  settle(verdict: Verdict, node: Node, what: string): boolean | undefined {
    if (typeof verdict === 'boolean') return verdict;
    const reason =
      verdict.kind === 'undecided'
        ? 'it needs a value set, a profile or a resource that is not loaded'
        : verdict.kind === 'too-costly'
          ? 'it takes too long'
          : verdict.reason;
    this.skip(node, what, reason);
    if (verdict.kind === 'undecided') return undefined;
    this.looks.dependsOnOrder = true;
    if (this.unchecked.has(what)) return undefined;
    this.unchecked.add(what);
    if (verdict.kind === 'too-costly') {
      const message = say`${what} takes too long on ${node}, so it was not checked. It may hang other validators too.`;
      this.add({ node, code: 'costly-expression', message, topic: what });
    } else {
      const message = say`${what} was not checked on ${node}: ${verdict.reason}. The IG Publisher may still report it.`;
      this.add({ node, code: 'unchecked-expression', message, topic: what, isHint: true });
    }
    return undefined;
  }

  causeOf(rule: ElementRule, property: string): Cause | undefined {
    const { owner, elementId } = rule.originOf(property);
    const resource = this.types.structures.resourceOf(owner);
    return (
      resource && { resource, elementId, property, message: `The rule in ${owner.name ?? 'the profile'}.` }
    );
  }

  private conforms(node: Node, url: string): boolean | undefined {
    const profile = this.types.find(url);
    if (!profile?.isSound) return undefined;
    const fit = node.isA(profile.type) && firstFit(node, [profile], this);
    return fit === 'unknown' ? undefined : fit !== false && !('code' in fit);
  }
}
