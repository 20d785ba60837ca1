// The entry point of the comparison: two releases give their changes. After an edit, it compares again only what that touched.
import { withoutVersion } from '../fhir/canonicals';
import type { StoredResource } from '../fhir/resource-store';
import { Memo } from '../incremental/memo';
import { Causes } from './causes';
import type { Change } from './change';
import { breaking, compatible, EXISTENCE, type Verdict } from './core/difference';
import { urlOf, type Release, type Releases } from './core/release';
import { meaningOf } from './core/values';
import { compareDefinitions, type Compared } from './definition';
import { pairDefinitions, type Pair, type Pairing } from './pairs';

const NOUNS: Readonly<Record<string, string | undefined>> = {
  profile: 'profile',
  extension: 'extension',
  logical: 'logical model',
  resource: 'resource',
};

/** Such as `value set`. */
export function kindOf({ summary }: StoredResource): string {
  return NOUNS[summary.kind] ?? summary.resourceType.replace(/\B[A-Z]/g, ' $&').toLowerCase();
}

function packagesOf({ store }: Release): string {
  const loaded = store.library.packages.filter(({ role }) => role !== 'predefined');
  return meaningOf(loaded.map(({ id, version }) => `${id}#${version}`));
}

export class Comparison {
  readonly releases: Releases;
  private readonly pairing: Memo<Pairing>;
  private readonly moves: Memo<Pairing['moves']>;
  private readonly memos = new Map<StoredResource, Map<StoredResource, Memo<Compared>>>();

  constructor(old: Release, now: Release) {
    this.pairing = new Memo(() => pairDefinitions(old, now), { same: Object.is });
    this.moves = new Memo(() => this.pairing.get().moves, {
      same: (a, b) => meaningOf([...a]) === meaningOf([...b]),
    });
    this.releases = {
      old,
      now,
      haveSamePackages: packagesOf(old) === packagesOf(now),
      renamed: (canonical) => this.moves.get().get(withoutVersion(canonical)) ?? withoutVersion(canonical),
    };
  }

  /** Compares definitions until `performance.now()` passes the deadline. True when none is left. */
  advance(deadline: number): boolean {
    for (const pair of this.pairing.get().pairs) {
      const memo = this.memoOf(pair);
      if (memo.isFresh) continue;
      memo.get();
      if (performance.now() > deadline) return false;
    }
    return true;
  }

  changes(): Change[] {
    const { pairs, gone, added } = this.pairing.get();
    const whole = (resource: StoredResource, isGone: boolean): Change => {
      const url = this.releases[isGone ? 'old' : 'now'].urlOf(resource) ?? resource.summary.id;
      const verdict = isGone ? this.removalOf(resource) : compatible(`The ${kindOf(resource)} is added.`);
      const difference = { ...verdict, property: EXISTENCE, ...(isGone ? { old: url } : { new: url }) };
      return { resource, difference, effects: [], examples: [] };
    };
    return [
      ...gone.map((resource) => whole(resource, true)),
      ...added.map((resource) => whole(resource, false)),
      ...new Causes(this.releases, (pair) => this.memoOf(pair).get()).of(pairs),
    ];
  }

  dispose(): void {
    for (const byOld of this.memos.values()) for (const memo of byOld.values()) memo.dispose();
    this.moves.dispose();
    this.pairing.dispose();
  }

  private removalOf(resource: StoredResource): Verdict {
    const [kept] = this.releases.now.store.withUrl(urlOf(resource) ?? '', resource.summary.resourceType);
    const source = (kept?.summary as { source?: { id: string } } | undefined)?.source;
    return kept?.origin === 'package' && source
      ? compatible(`The ${kindOf(resource)} is removed, but ${source.id} has one with the same URL.`)
      : breaking(`The ${kindOf(resource)} is removed.`);
  }

  private memoOf({ old, now }: Pair): Memo<Compared> {
    const byOld = this.memos.get(now) ?? new Map<StoredResource, Memo<Compared>>();
    this.memos.set(now, byOld);
    if (!byOld.has(old))
      byOld.set(old, new Memo(() => compareDefinitions(this.releases, old, now), { same: Object.is }));
    return byOld.get(old)!;
  }
}
