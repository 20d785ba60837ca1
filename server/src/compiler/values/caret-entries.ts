// An index in a caret rule counts the entries that are there already, which the author does not see.
import { isObject } from '../../fhir/assigned-values';
import { lastPart } from '../../fhir/canonicals';
import type { JsonObject } from '../../fhir/resources';
import { isIndex, type Step } from '../../source/expansion/expanded-rule';
import { writtenAt } from '../../source/places';
import type { Repair } from '../../source/reporter';
import { listed, quote, replacement } from '../../source/suggestions';
import type { Word } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { nameOf } from '../core/definitions';
import { jsonOf, type Draft } from './draft';
import { jsonNameOf, type Address, type Assignment } from './value-node';
import { findDraft } from './writer';

/** The lists whose entries a rule is unlikely to mean to change, each with the property that tells them apart. */
const TOLD_APART_BY = new Map([
  ['extension', 'url'],
  ['modifierExtension', 'url'],
  ['constraint', 'key'],
  ['mapping', 'identity'],
  ['example', 'label'],
  ['code', 'code'],
]);

/** An entry that no index made, with the rules whose index led to it. */
interface Hit {
  readonly list: readonly (Draft | undefined)[];
  readonly address: Address;
  readonly before: JsonObject;
  readonly source: Draft['source'];
  readonly isInherited: boolean;
  readonly steps: Set<Step>;
  readonly written: Set<string>;
}

function addressesOf({ node }: Assignment): Address[] {
  const chain: Address[] = [];
  for (let link: Address | undefined = node; link?.parent; link = link.parent) chain.unshift(link);
  return chain;
}

function isCounted({ element }: Address): boolean {
  return element.facts.isList && element.sliceName === undefined;
}

/** Whether the rule could land on an entry that is not its own, or leave a gap. */
export function needsWatching(assignment: Assignment): boolean {
  return (
    countsEntries(assignment) ||
    assignment.stops.some(({ element, step }) => element.sliced && indexWord(step)?.text === '+')
  );
}

/** The URL of the extension that the path starts with, where landing on an inherited one is all that can go wrong. */
export function onlyMergesWith(assignment: Assignment): string | undefined {
  return countsEntries(assignment) ? undefined : addressesOf(assignment)[0]?.url;
}

function countsEntries({ node }: Assignment): boolean {
  for (let link: Address | undefined = node; link?.parent; link = link.parent)
    if (isCounted(link) && (link.index > 0 || TOLD_APART_BY.has(link.element.name))) return true;
  return false;
}

function indexWord({ segment }: Step): Word | undefined {
  return segment.brackets.find(({ text }) => isIndex(text));
}

function valueKeysOf(entry: Draft): string[] {
  return entry.keys().filter((key) => /^value[A-Z]/.test(key));
}

export class EntryWatch {
  private readonly hits = new Map<Draft, Hit>();
  /** The entries that rules with an index have made. */
  private readonly made = new Set<Draft>();
  /** The rules whose index lay beyond the end of a list. */
  private readonly leaps: { holder: Address; root: Draft; address: Address; step: Step }[] = [];

  /** The first `extension[url][+]` that lands on each inherited extension. */
  private readonly merges = new Map<Draft, { step: Step; count: number }>();

  /** SUSHI fails where an extension of the item itself has two values, and lets one of an element pass. */
  constructor(private readonly failsOnTwoValues: boolean) {}

  /** Runs `write`, and notes where the assignment lands. */
  watch(root: Draft, assignment: Assignment, write: () => void): void {
    const chain = addressesOf(assignment);
    const steps = assignment.stops.slice(-chain.length).map(({ step }) => step);
    const fresh: Address[] = [];
    let isInHit = false;
    chain.forEach((address, at) => {
      if (address.url !== undefined && !isInHit) this.noteMerge(root, address, steps[at]);
      if (!isCounted(address) || !address.parent || isInHit) return;
      const list = findDraft(root, address.parent)?.entries(address.element.name) ?? [];
      const entry = list[address.index];
      if (address.index > list.length)
        this.leaps.push({ holder: address.parent, root, address, step: steps[at] });
      if (!entry) return void fresh.push(address);
      if (this.made.has(entry) || !TOLD_APART_BY.has(address.element.name)) return;
      isInHit = true;
      const hit = this.hitOn(entry, list, address);
      const member = chain.at(at + 1)?.element;
      const { value } = assignment.assigned;
      hit.steps.add(steps[at]);
      for (const key of member ? [jsonNameOf(member)] : isObject(value) ? Object.keys(value) : [])
        hit.written.add(key);
    });
    write();
    for (const address of fresh) {
      const entry = findDraft(root, address);
      if (entry) this.made.add(entry);
    }
  }

  /** Lists with these names may have entries that the draft lacks. */
  report(checker: Checker, incomplete: readonly string[] = []): void {
    for (const [entry, hit] of this.hits) this.reportHit(checker, entry, hit);
    for (const [entry, { step, count }] of this.merges) reportMerge(checker, entry, step, count);
    for (const { holder, root, address, step } of this.leaps) {
      const { name } = address.element;
      const list = findDraft(root, holder)?.entries(name) ?? [];
      const gap = [...list, undefined].findIndex((entry) => !entry);
      if (gap >= address.index || incomplete.includes(name)) continue;
      const message = `No rule sets ${name}[${gap}], so the list has a gap before this entry, and SUSHI writes null there.`;
      checker.report('skipped-index', step.site, step.segment, message);
    }
  }

  private noteMerge(root: Draft, address: Address, step: Step): void {
    if (!address.parent || indexWord(step)?.text !== '+' || !findDraft(root, address)?.isSeeded) return;
    const inherited = (findDraft(root, address.parent)?.entries(address.element.name) ?? []).filter(
      (entry) => entry?.isSeeded && entry.child('url')?.value === address.url,
    );
    const [first] = inherited;
    if (first && !this.merges.has(first)) this.merges.set(first, { step, count: inherited.length });
  }

  private hitOn(entry: Draft, list: Hit['list'], address: Address): Hit {
    let hit = this.hits.get(entry);
    if (!hit) {
      const json = jsonOf(entry);
      const { source, isSeeded: isInherited } = entry;
      hit = {
        list,
        address,
        before: isObject(json) ? json : {},
        source,
        isInherited,
        steps: new Set(),
        written: new Set(),
      };
      this.hits.set(entry, hit);
    }
    return hit;
  }

  private reportHit(checker: Checker, entry: Draft, hit: Hit): void {
    const { address, before, source, isInherited, steps, written } = hit;
    const { name } = address.element;
    const key = TOLD_APART_BY.get(name) ?? '';
    const [step] = steps;
    const isReplaced = entry.child(key)?.value !== before[key];
    const left = Object.keys(before).filter((one) => one !== key && !written.has(one.replace(/^_/, '')));
    const values = valueKeysOf(entry);
    // A rule that names the entry again means that entry. One that replaces all of it gives what its author expects.
    const isMeant = isReplaced
      ? isInherited && left.length === 0
      : written.has(key) || !isInherited || (name !== 'constraint' && indexWord(step)?.text !== '+');
    if (isMeant && values.length < 2) return;
    const identity = String(before[key]);
    const noun = name === 'constraint' ? 'invariant' : name;
    const owner = source?.kind === 'implied' && isInherited ? ` from ${nameOf(source.origin.owner)}` : '';
    const fact = `${name}[${address.index}] is the ${isInherited ? 'inherited ' : ''}${noun} ${key === 'url' ? lastPart(identity) : quote(identity)}${owner}`;
    const effect =
      values.length > 1
        ? `It ends up with two values, ${listed(values, 'and')}`
        : !isReplaced
          ? 'This rule changes that entry'
          : isInherited
            ? `This rule overwrites that entry, but its ${listed(left, 'and')} ${left.length > 1 ? 'remain' : 'remains'}`
            : 'This rule overwrites that entry, so it is lost';
    const ownAt =
      isReplaced || name !== 'constraint' ? -1 : hit.list.findLastIndex((one) => one && !one.isSeeded);
    const meant = ownAt >= 0 ? ownAt : hit.list.findLastIndex((one) => one && !this.made.has(one)) + 1;
    const advice =
      ownAt >= 0
        ? `${hit.list[ownAt]?.child(key)?.value} is ${name}[${meant}]`
        : `A new entry starts at ${name}[${meant}]`;
    const related =
      source?.kind === 'written'
        ? { place: writtenAt(source.site, source.span), message: 'That entry' }
        : undefined;
    const code = values.length > 1 && this.failsOnTwoValues ? 'conflicting-value' : 'shared-entry';
    const repairs = renumbering(steps, name, meant);
    checker.report(code, step.site, step.segment, `${fact}. ${effect}. ${advice}.`, { related, repairs });
  }
}

function reportMerge(checker: Checker, entry: Draft, step: Step, count: number): void {
  const { source } = entry;
  const name = lastPart(String(entry.child('url')?.value));
  const owner = source?.kind === 'implied' ? ` from ${nameOf(source.origin.owner)}` : '';
  const message = `[+] does not count inherited extensions, so this rule changes the ${name} that is inherited${owner}. To add another, write [${count}].`;
  const repairs = renumbering(new Set([step]), `${step.segment.name.text}[${name}]`, count);
  checker.report('shared-entry', step.site, step.segment, message, { repairs });
}

/** A `[=]` follows the index above it by itself. */
function renumbering(steps: ReadonlySet<Step>, name: string, index: number): Repair[] {
  const [{ site }] = steps;
  if ([...steps].some((step) => step.site !== site)) return [];
  const edits = [...steps].flatMap((step) => {
    const word = indexWord(step);
    const { end } = step.segment;
    if (!word) return { start: end, end, text: `[${index}]` };
    return word.text === '=' ? [] : replacement(word, String(index)).edits;
  });
  return edits.length > 0 ? [{ title: `Write ${name}[${index}]`, edits }] : [];
}
