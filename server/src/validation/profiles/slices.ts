// Sorts the entries of a list into its slices, and says why one is not where it was meant to be.
import { formatPath } from '../../fhir/json-path';
import type { SlicingJson } from '../../fhir/resources';
import { listed } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Engine, Pass } from '../core/pass';
import type { ElementRule } from '../core/rule';
import { definedBy, say, type Text } from '../core/say';
import type { Structure } from '../core/structures';
import { nameInBundle } from '../links/resolver';

import { labelOf, reportTooFew, reportTooMany } from './counts';
import { testOf, type Match, type Miss, type Test } from './discriminators';

interface Sorted {
  readonly entry: Node;
  /** One for each slice. */
  readonly matches: readonly Match[];
  /** The index of its slice, where that is certain. */
  readonly home: number | undefined;
  /** It is certain to be in none. */
  readonly isOutside: boolean;
}

interface Compiled {
  readonly tests: readonly Test[];
  /** The other definitions that went into them. They hold while those are the same. */
  readonly found: ReadonlyMap<string, Structure | undefined>;
}

/** Tests hold the structures that went into them. By rule alone, they would chain every old structure to an older one. */
const compiledByGeneration = new WeakMap<object, WeakMap<ElementRule, Compiled>>();
const confirmed = new WeakMap<Engine, Map<ElementRule, readonly Test[]>>();

/** Reslices go by their slice's own slicing, or else by the list's. */
function slicingOf(rule: ElementRule): SlicingJson | undefined {
  return rule.element.facts.slicing ?? (rule.sliced && slicingOf(rule.sliced));
}

function isByProfile(list: ElementRule): boolean {
  const discriminators = slicingOf(list)?.discriminator;
  return Array.isArray(discriminators) && discriminators.some((one) => one?.type === 'profile');
}

function compile(list: ElementRule, { types }: Engine): readonly Test[] {
  const { generation } = types.structures;
  let compiled = compiledByGeneration.get(generation);
  if (!compiled) compiledByGeneration.set(generation, (compiled = new WeakMap()));
  const known = compiled.get(list);
  if (known && [...known.found].every(([url, structure]) => types.find(url) === structure))
    return known.tests;
  const found = new Map<string, Structure | undefined>();
  const find = (url: string): Structure | undefined => found.set(url, types.find(url)).get(url);
  const tests = list.slices.map((slice) => testOf(slice, slicingOf(list), { find }));
  compiled.set(list, { tests, found });
  return tests;
}

function testsOf(list: ElementRule, engine: Engine): readonly Test[] {
  let known = confirmed.get(engine);
  if (!known) confirmed.set(engine, (known = new Map()));
  let tests = known.get(list);
  if (!tests) known.set(list, (tests = compile(list, engine)));
  return tests;
}

/** One for each slice. A resource that claims the profile of just one of them need not be tried on the others. */
function matchesOf(entry: Node, list: ElementRule, engine: Engine): Match[] {
  const all = testsOf(list, engine);
  const byClaims = isByProfile(list) ? all.map((test) => test(entry, engine, true)) : [];
  return byClaims.filter((match) => match === true).length === 1
    ? byClaims
    : all.map((test) => test(entry, engine));
}

class Sorting {
  private readonly slices: readonly ElementRule[];
  private readonly sorted: readonly Sorted[];
  private readonly told = new Set<Sorted>();

  constructor(
    private readonly parent: Node,
    private readonly list: ElementRule,
    entries: readonly Node[],
    private readonly pass: Pass,
  ) {
    this.slices = list.slices;
    this.sorted = entries.map((entry) => this.sort(entry, matchesOf(entry, list, pass.engine)));
  }

  /** Whether a slice was found to lack entries. */
  check(assign: (entry: Node, slice: ElementRule) => void): boolean {
    let isLacking = false;
    this.slices.forEach((slice, at) => {
      const members: Node[] = [];
      let possible = 0;
      for (const { entry, home, matches } of this.sorted) {
        if (home === at) members.push(entry);
        else if (home === undefined && typeof matches[at] !== 'function') possible++;
      }
      for (const entry of members) assign(entry, slice);
      if (members.length > slice.max) reportTooMany(this.parent, slice, members, this.pass);
      const canReslice = slice.slices.length > 0 && possible === 0;
      const lacksReslice = canReslice && new Sorting(this.parent, slice, members, this.pass).check(assign);
      if (members.length + possible < slice.min && !lacksReslice) this.reportLack(at, members.length);
      isLacking ||= lacksReslice || members.length + possible < slice.min;
    });
    for (const one of this.sorted) if (one.isOutside && !this.told.has(one)) this.checkOutsider(one);
    this.checkOrder();
    return isLacking;
  }

  private sort(entry: Node, matches: readonly Match[]): Sorted {
    const homes: number[] = [];
    for (let at = matches.indexOf(true); at >= 0; at = matches.indexOf(true, at + 1)) homes.push(at);
    const isOutside = matches.every((match) => typeof match === 'function');
    const home = homes.length > 1 ? this.chooseAmong(entry, homes) : homes[0];
    if (home === undefined && !isOutside) this.pass.markUndecided();
    return { entry, matches, home, isOutside };
  }

  private chooseAmong(entry: Node, homes: readonly number[]): number | undefined {
    const { engine } = this.pass;
    const slices = homes.map((at) => this.slices[at]);
    // A trial asks less than HL7's validator does, so it may fit more profiles than that would find.
    if (isByProfile(this.list)) return undefined;
    // One extension under two names is the profile's fault, and is reported there.
    if (this.list.element.isExtensionList) return undefined;
    const message = say`${entry} matches ${listed(slices.map(labelOf), 'and')}, but may be in only one slice. Give these slices different values at the discriminators in ${this.by}.`;
    this.pass.add({
      node: entry,
      code: 'unmatched-slice',
      message,
      topic: 'slice',
      cause: engine.causeOf(this.list, 'slicing'),
    });
    return undefined;
  }

  private get by(): string {
    return definedBy(this.list.originOf('slicing'));
  }

  private missOf({ entry, matches }: Sorted, at: number): Miss {
    const miss = (matches[at] as () => Miss)();
    const { node, isNear, cause } = miss;
    if (node.root === entry.root) return miss;
    // The value that differs is in another file, where this resource's findings cannot be shown.
    const part = miss.lacks ?? formatPath(node.path);
    const message = say`${entry} refers to ${nameInBundle(node.root)}, which does not match the slice${part && ` in its ${part}`}.`;
    return { node: entry, message, isNear, cause };
  }

  /** The slice that the entry's author named for it. */
  private intended({ entry }: Sorted): number {
    const { engine, isTrial } = this.pass;
    const name = isTrial || entry.index === undefined ? undefined : engine.sliceNameAt(entry.path);
    return name === undefined
      ? -1
      : this.slices.findIndex(({ element }) => element.sliceName?.split('/').at(-1) === name);
  }

  private tell(one: Sorted, { message, ...miss }: Miss, lead: Text, isHint?: boolean): void {
    this.told.add(one);
    const { node, topic, lacks, cause, remedies } = miss;
    this.pass.add({
      node,
      topic,
      lacks,
      cause,
      remedies,
      isHint,
      code: 'unmatched-slice',
      message: say`${lead}: ${message}`,
    });
  }

  private reportLack(at: number, count: number): void {
    const slice = this.slices[at];
    const outsiders = this.pass.isTrial
      ? []
      : this.sorted.filter((one) => one.isOutside && !this.told.has(one));
    const misses = outsiders.map((one) => ({ one, miss: this.missOf(one, at) }));
    const isClosed = this.list.element.facts.slicing?.rules === 'closed';
    const meant =
      misses.find(({ one }) => this.intended(one) === at) ??
      misses.find(({ miss }) => miss.isNear) ??
      (misses.length === 1 && (isClosed || !misses[0].miss.isFar) ? misses[0] : undefined);
    if (!meant) return reportTooFew(this.parent, slice, count, this.pass);
    this.tell(
      meant.one,
      meant.miss,
      say`${this.parent} has ${count === 0 ? 'no' : 'too few entries for'} ${labelOf(slice)}`,
    );
  }

  private checkOutsider(one: Sorted): void {
    const { entry } = one;
    const { engine } = this.pass;
    // A choice's other types are ruled out by its type, if at all.
    const isClosed = this.list.element.facts.slicing?.rules === 'closed' && !this.list.element.isChoice;
    const intended = this.list.element.isExtensionList ? -1 : this.intended(one);
    if (!isClosed) {
      if (intended >= 0)
        this.tell(
          one,
          this.missOf(one, intended),
          say`This entry does not match ${labelOf(this.slices[intended])}`,
          true,
        );
      return;
    }
    const near = intended >= 0 ? intended : this.slices.findIndex((_, at) => this.missOf(one, at).isNear);
    const at = near < 0 && this.slices.length === 1 ? 0 : near;
    if (at >= 0)
      return this.tell(
        one,
        this.missOf(one, at),
        say`${this.by} allows only its slices here, and this entry does not match ${labelOf(this.slices[at])}`,
      );
    const names = listed(this.slices.map(({ element }) => element.sliceName ?? ''));
    const message = say`${entry} matches none of the slices that ${this.by} allows: ${names}.`;
    this.pass.add({
      node: entry,
      code: 'unmatched-slice',
      message,
      cause: engine.causeOf(this.list, 'slicing'),
    });
  }

  private checkOrder(): void {
    const { ordered, rules } = this.list.element.facts.slicing ?? {};
    if (!ordered && rules !== 'openAtEnd') return;
    let latest = -1;
    let outsider: Node | undefined;
    for (const { entry, home, isOutside } of this.sorted) {
      if (isOutside) outsider = entry;
      if (home === undefined) continue;
      const isEarly = ordered && home < latest;
      if (isEarly || (outsider && rules === 'openAtEnd')) {
        const after = isEarly ? labelOf(this.slices[latest]) : 'the entries that are in no slice';
        const message = say`${entry} is ${labelOf(this.slices[home])}, which must come before ${after}, as ${this.by} requires.`;
        const cause = this.pass.engine.causeOf(this.list, 'slicing');
        return this.pass.add({
          node: entry,
          code: 'unmatched-slice',
          message,
          topic: 'order',
          cause,
          isHint: !isEarly,
        });
      }
      latest = Math.max(latest, home);
    }
  }
}

/** Gives each entry's slices to `assign`, and says whether a slice was found to lack entries. */
export function checkSlices(
  parent: Node,
  list: ElementRule,
  entries: readonly Node[],
  pass: Pass,
  assign: (entry: Node, slice: ElementRule) => void,
): boolean {
  return new Sorting(parent, list, entries, pass).check(assign);
}

/** Sorting a bundle's entries by profile takes long. Trials are remembered, so they can be made ahead, one at a time. */
export function trialsAhead(resource: Node, rules: readonly ElementRule[], engine: Engine): (() => void)[] {
  if (!resource.has('entry')) return [];
  return rules.flatMap((rule) => {
    const list = rule.child('entry');
    if (!list?.slices.length || !isByProfile(list)) return [];
    const trials = resource.all('entry').map((entry) => () => void matchesOf(entry, list, engine));
    // So does compiling the slices' profiles for the first time. The last step is taken first.
    const types = list.slices.flatMap((slice) => slice.child('resource')?.types ?? []);
    const urls = types.flatMap(({ profiles }) => profiles);
    return [...trials, ...urls.map((url) => () => void engine.types.find(url))];
  });
}

/** For FHIRPath's `slice()`. Undefined where the profile has no such slice at the entry's place. */
export function isInSlice(entry: Node, profile: string, name: string, engine: Engine): boolean | undefined {
  const structure = engine.types.find(profile);
  const chain = entry.chain();
  const depth = chain.findIndex((node, at) => at > 0 && structure && node.isA(structure.type));
  const list = chain
    .slice(0, Math.max(0, depth))
    .reduceRight((rule, node) => rule?.child(node.name), structure?.root);
  const at = list?.slices.findIndex(({ element }) => element.sliceName === name) ?? -1;
  const match = list && at >= 0 ? testsOf(list, engine)[at](entry, engine) : undefined;
  return typeof match === 'function' ? false : match;
}
