// Gathers the differences of all definitions, and tells each once, at its cause.
import type { PackageEntry } from '../fhir/library';
import type { StoredResource } from '../fhir/resource-store';
import { counted } from '../wording/counts';
import { listed } from '../wording/phrases';
import type { Change, Effect } from './change';
import { breaking, isBreaking, withoutRoot, type Difference, type Site } from './core/difference';
import type { Releases, Use } from './core/release';
import { meaningOf } from './core/values';
import type { Compared } from './definition';
import type { Pair } from './pairs';

interface Found {
  readonly pair: Pair;
  readonly difference: Difference;
}

interface Summary {
  readonly change: Change;
  readonly parts: readonly Difference[];
}

const CONTENT = /^(codes|context)$/;

function signatureOf({ property, signature, impact, new: value }: Difference): string {
  return `${property} ${impact} ${signature ?? meaningOf(value)}`;
}

/** Whether `cause` accounts for all of `effect`. */
function explains(cause: Difference, effect: Difference): boolean {
  if (effect.property !== 'codes') return signatureOf(cause) === signatureOf(effect);
  if (cause.property !== 'codes' || cause.signature !== effect.signature) return false;
  const codes = new Set(cause.codes);
  return cause.impact === effect.impact && effect.codes!.every((code) => codes.has(code));
}

export class Causes {
  private readonly changes = new Map<Difference, Change>();
  private readonly own = new Map<StoredResource, Pair>();
  private readonly byElement = new Map<Compared, Map<string, Difference[]>>();

  constructor(
    private readonly releases: Releases,
    private readonly compare: (pair: Pair) => Compared,
  ) {}

  of(pairs: readonly Pair[]): Change[] {
    for (const pair of pairs) this.own.set(pair.now, pair);
    for (const pair of pairs)
      for (const difference of this.compare(pair).differences) this.tell({ pair, difference }, pair.now);
    const summaries = new Map<StoredResource, Summary | undefined>();
    for (const pair of pairs)
      for (const use of this.compare(pair).uses)
        this.follow(use, { resource: pair.now, element: use.element }, summaries, new Set());
    return [...this.changes.values(), ...this.untold(summaries)];
  }

  /** A summary adds only its effects to changes that are all told one by one. */
  private untold(summaries: ReadonlyMap<StoredResource, Summary | undefined>): Change[] {
    return [...summaries.values()].flatMap((summary) => {
      if (!summary) return [];
      const told = summary.parts.flatMap((part) => this.changes.get(part) ?? []);
      if (told.length < summary.parts.length) return [summary.change];
      for (const { effects } of told) effects.push(...summary.change.effects);
      return [];
    });
  }

  private tell(found: Found, resource: StoredResource, element = found.difference.element): void {
    const { pair, difference } = this.causeOf(found, new Set());
    let change = this.changes.get(difference);
    if (!change) this.changes.set(difference, (change = this.changeOf(pair, difference)));
    if (resource !== pair.now || element !== difference.element) change.effects.push({ resource, element });
  }

  private changeOf({ old, now }: Pair, difference: Difference): Change {
    const [from, to] = [old, now].map(({ summary }) => (summary as Partial<PackageEntry>).source);
    const was = from?.id === to?.id ? from?.version : `${from?.id} ${from?.version}`;
    const dependency =
      now.origin === 'package' && to ? { id: to.id, old: was ?? '', new: to.version } : undefined;
    return { difference, resource: now, dependency, effects: [], examples: [] };
  }

  private causeOf(found: Found, seen: Set<Difference>): Found {
    seen.add(found.difference);
    for (const site of found.difference.sources ?? []) {
      const pair = this.pairAt(site);
      const difference =
        pair &&
        this.differencesAt(pair, site).find((one) => !seen.has(one) && explains(one, found.difference));
      if (pair && difference) return this.causeOf({ pair, difference }, seen);
    }
    return found;
  }

  private differencesAt(pair: Pair, { element }: Site): readonly Difference[] {
    const compared = this.compare(pair);
    if (element === undefined) return compared.differences;
    let index = this.byElement.get(compared);
    if (!index) {
      this.byElement.set(compared, (index = new Map()));
      for (const one of compared.differences) {
        const key = withoutRoot(one.element ?? '');
        if (one.element !== undefined) index.set(key, [...(index.get(key) ?? []), one]);
      }
    }
    return index.get(element) ?? [];
  }

  /** Undefined where nothing there can have changed. */
  private pairAt(site: Site, oldUrl = site.url): Pair | undefined {
    const { releases } = this;
    const now = releases.now.find(site);
    if (!now || now.origin !== 'package') return now && this.own.get(now);
    const old = releases.old.find({ ...site, url: oldUrl });
    if (old?.origin !== 'package') return undefined;
    return old === now && (releases.haveSamePackages || site.resourceType !== 'ValueSet')
      ? undefined
      : { old, now };
  }

  /** A change in an extension, a type's profile or a value set is one in each profile that uses it. */
  private follow(
    use: Use,
    effect: Effect,
    summaries: Map<StoredResource, Summary | undefined>,
    seen: Set<StoredResource>,
  ): void {
    const resourceType = use.kind === 'binding' ? 'ValueSet' : 'StructureDefinition';
    const pair = this.pairAt({ resourceType, url: use.now }, use.old);
    if (!pair || seen.has(pair.now)) return;
    seen.add(pair.now);
    const isForeign = pair.now.origin === 'package';
    if (use.kind === 'target') {
      if (isForeign && !summaries.has(pair.now)) summaries.set(pair.now, this.summaryOf(pair));
      summaries.get(pair.now)?.change.effects.push(effect);
      return;
    }
    const { differences, uses } = this.compare(pair);
    for (const difference of differences) {
      const isOfContent =
        CONTENT.test(difference.property) || (use.kind === 'type' && difference.element !== undefined);
      if (isOfContent && difference.impact !== 'editorial')
        this.tell({ pair, difference }, effect.resource, effect.element);
    }
    if (isForeign) for (const inner of uses) this.follow(inner, effect, summaries, seen);
  }

  /** A dependency's profile that is only referred to gets one entry for all its breaking changes. */
  private summaryOf(pair: Pair): Summary | undefined {
    const found = this.compare(pair).differences.filter(isBreaking);
    if (found.length === 0) return undefined;
    const elements = [...new Set(found.map(({ element }) => withoutRoot(element ?? '') || 'its root'))];
    const says = `What is referred to must meet this profile, which has ${counted(found.length, 'breaking change')}, at ${listed(elements, 'and')}.`;
    const change = this.changeOf(pair, { ...breaking(says), property: 'target', new: elements });
    return { change, parts: found };
  }
}
