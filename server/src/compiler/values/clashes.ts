// What writing an item's values shows: rules that undo each other, or undo what was there before them.
import { matches } from '../../fhir/assigned-values';
import { writtenAt } from '../../source/places';
import { quote } from '../../source/suggestions';
import type { Problem } from '../../source/problem';
import type { ValueSource } from '../core/built-resource';
import type { Checker } from '../core/checker';
import { nameOf } from '../core/definitions';
import { linkTo } from '../core/record';
import { label } from '../paths/label';
import { jsonOf, type Draft } from './draft';
import type { ImpliedValue } from './implied';
import { pathOf } from './implied-order';
import type { InstanceListener, Write } from './instance-writes';
import { indexWordOf } from './list-faults';
import { shownValue } from './target';
import { ValueNode, type Address, type Assignment } from './value-node';
import { findDraft } from './writer';

/** An entry that an index leads to, though no rule with that index made it. */
interface Landing {
  readonly entry: Draft;
  /** As a path names it: `identifier[card]`. */
  readonly description: string;
}

function linkToSource(source: ValueSource | undefined, message: string): Problem['related'] {
  if (!source) return undefined;
  return source.kind === 'implied'
    ? linkTo(source.origin, message)
    : { place: writtenAt(source.site, source.span), message };
}

function isWithin(address: Address | undefined, outer: Address): boolean {
  return address !== undefined && (address === outer || isWithin(address.parent, outer));
}

export class Clashes implements InstanceListener {
  private readonly assignments: Assignment[] = [];
  private current: Assignment | undefined;
  private bySource: Map<ValueSource, Assignment> | undefined;
  private readonly landings = new Map<Address, Landing>();
  /** One cause gets one message. */
  private readonly reported = new Set<object>();
  /** The first rule that changed each implied value. A later one may bring the value back. */
  private readonly changed = new Map<ValueSource, Assignment>();
  private readonly unintended: [Assignment, Address][] = [];

  constructor(private readonly checker: Checker) {}

  onWrite(write: Write): void {
    this.current = write.assigned && write;
    if (!this.current) return;
    this.assignments.push(this.current);
    this.bySource?.set(this.current.source, this.current);
  }

  onEntry(address: Address, entry: Draft): void {
    if (address.element.sliced || this.landings.has(address)) return;
    if (entry.sliceName === undefined) return;
    const description = `${address.element.name}[${entry.sliceName.replaceAll('/', '][')}]`;
    this.landings.set(address, { entry, description });
    const { current } = this;
    const word = current && indexWordOf(current.stops[address.depth - 1].step);
    // Whoever writes [+] wants an entry that no other rule has.
    if (current && word?.text === '+' && address.parent && this.isNamedByRule(address.parent, entry))
      this.unintended.push([current, address]);
  }

  onLoss(lost: Draft, by: Draft | undefined): void {
    const { current } = this;
    const { source } = lost;
    if (!current) return;
    const [address, landing] = this.landingOn(current.node) ?? [];
    if (source?.kind === 'implied') {
      // An implied part that the new value says nothing of comes back.
      if (by?.value === undefined) return;
      if (address && landing) this.reportLanding(current, address, lost);
      else if (!this.changed.has(source)) this.changed.set(source, current);
    } else if (source) {
      this.bySource ??= new Map(this.assignments.map((one) => [one.source, one]));
      const earlier = this.bySource.get(source);
      // A rule may well correct a part of a whole value, or a default that a rule set gave.
      if (!earlier || isWithin(current.node, earlier.node)) return;
      if (!isWithin(earlier.node, current.node)) this.reportSharedEntry(current, earlier, lost);
      else if (!earlier.source.site.insert || earlier.source.site === current.source.site)
        this.reportLostPart(current, earlier);
    }
  }

  onSecondType(address: Address, name: string, otherName: string, other: Draft): void {
    const { current, checker } = this;
    const { element, parent } = address;
    if (!current || !parent || this.reported.has(address)) return;
    this.reported.add(address);
    const [at, landing] = this.landingOn(parent) ?? [];
    if (landing) this.reported.add(landing.entry);
    const cause = at && landing ? ` ${this.written(at)} is ${landing.description}.` : '';
    const message = `${label(parent.element)}.${element.name} can have only one value, but both ${otherName} and ${name} are set.${cause}`;
    const { site, span, value } = current.source;
    checker.report('conflicting-value', site, value ?? span, message, {
      related: linkToSource(other.source, `Sets ${otherName}`),
    });
  }

  finish(draft: Draft, implied: readonly ImpliedValue[]): void {
    if (this.landings.size > 0) this.noteLandings();
    for (const [assignment, address] of this.unintended) this.reportLanding(assignment, address);
    for (const { address, assigned, source } of this.changed.size > 0 ? implied : []) {
      const by = this.changed.get(source);
      const found = by && findDraft(draft, address);
      if (!by || !found || this.reported.has(by) || matches(jsonOf(found), assigned.value)) continue;
      this.reported.add(by);
      const last = by.stops.findLast(({ element }) => element.facts.isList);
      const advice = last ? ` To keep that and add this, give ${last.element.name} a later index.` : '';
      const message = `${nameOf(source.origin.owner)} requires ${pathOf(address)} to ${assigned.exactly ? 'be' : 'match'} ${shownValue(assigned.value)}, and this replaces that.${advice}`;
      this.checker.report('replaced-pattern', by.source.site, by.source.value ?? by.source.span, message, {
        related: linkTo(source.origin, 'Set here'),
      });
    }
  }

  private landingOn(address: Address | undefined): [Address, Landing] | undefined {
    if (!address || this.landings.size === 0) return undefined;
    const landing = this.landings.get(address);
    return landing ? [address, landing] : this.landingOn(address.parent);
  }

  private written({ element, index }: Address): string {
    return `${element.name}[${index}]`;
  }

  /** For hints at each index that means an entry which was there. */
  private noteLandings(): void {
    const noted = new Set<object>();
    for (const { node, stops } of this.assignments) {
      for (let found = this.landingOn(node); found; found = this.landingOn(found[0].parent)) {
        const [{ depth }, { description }] = found;
        const stop = stops[depth - 1];
        const { step } = stop;
        const word = indexWordOf(step);
        if (!word || noted.has(step)) continue;
        noted.add(step);
        this.checker.mentions.push({
          kind: 'index',
          site: step.site,
          word,
          index: stop.index,
          entry: description,
        });
      }
    }
  }

  private isNamedByRule(holder: Address, { sliceName }: Draft): boolean {
    return (
      holder instanceof ValueNode && holder.children.some(({ element }) => element.sliceName === sliceName)
    );
  }

  private reportLanding({ source, stops }: Assignment, address: Address, lost?: Draft): void {
    const landing = this.landings.get(address);
    if (!landing || this.reported.has(landing.entry)) return;
    this.reported.add(landing.entry);
    const effect = lost
      ? `so this replaces its ${shownValue(lost.value)}`
      : 'since [+] does not count the entries of slices';
    const message = `${this.written(address)} is ${landing.description}, ${effect}. For a new entry, write a later index.`;
    const { step } = stops[address.depth - 1];
    const [site, span] = lost ? [source.site, source.value ?? source.span] : [step.site, step.segment];
    this.checker.report('shared-entry', site, span, message, {
      related: linkToSource(lost?.source, 'The value that is lost'),
    });
  }

  private reportSharedEntry(current: Assignment, earlier: Assignment, lost: Draft): void {
    const [address, landing] = this.landingOn(current.node) ?? [];
    if (address && landing) return this.reportLanding(current, address, lost);
    const key = this.landingOn(earlier.node)?.[1].entry ?? current;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    const { site, span, value } = current.source;
    const message = `This path is the same entry as ${quote(pathOf(earlier.node))}, so this replaces its ${shownValue(lost.value ?? null)}. Use the same path for the entry in both rules.`;
    this.checker.report('shared-entry', site, value ?? span, message, {
      related: linkToSource(earlier.source, 'The value that is lost'),
    });
  }

  private reportLostPart(current: Assignment, earlier: Assignment): void {
    if (this.reported.has(current)) return;
    this.reported.add(current);
    const { site, span, value } = current.source;
    const message = `This whole value replaces ${pathOf(earlier.node)}, which an earlier rule sets. Put this rule first.`;
    this.checker.report('overwritten-value', site, value ?? span, message, {
      related: linkToSource(earlier.source, 'The value that is lost'),
    });
  }
}
