// Judges a binding that has another strength or another value set.
import { withoutVersion } from '../../fhir/canonicals';
import type { Binding } from '../../fhir/facts';
import { keyOf } from '../../terminology/code';
import { breaking, compatible, undecided, type Difference, type Verdict } from '../core/difference';
import type { Releases } from '../core/release';
import { certainIn, isEmpty, surplusOf } from './code-sets';
import { NOT_EXPANDED } from './value-sets';

const STRENGTHS = ['example', 'preferred', 'extensible', 'required'];

export const rankOf = (binding: Binding | undefined): number =>
  binding?.valueSet === undefined ? -1 : STRENGTHS.indexOf(binding.strength ?? '');

/** A weaker binding only advises. */
export const isEnforced = (binding: Binding | undefined): boolean =>
  rankOf(binding) >= STRENGTHS.indexOf('extensible');

type Judged = Verdict & Pick<Difference, 'codes'>;

function judgeCodes({ old, now }: Releases, from: string, to: string, says: string): Judged {
  const [before, after] = [old.valueSet(from), now.valueSet(to)];
  if (!before || !after) return undecided(says, `no loaded package has ${before ? to : from}`);
  const lost = surplusOf(before, after);
  if (isEmpty(lost)) return compatible(`${says} All codes of the old value set are in the new one.`);
  if (isEmpty({ ...lost, doubts: [] })) return undecided(says, NOT_EXPANDED);
  return { ...breaking(`${says} The new value set lacks ${certainIn(lost)}.`), codes: lost.codes.map(keyOf) };
}

function judge(releases: Releases, old: Binding | undefined, now: Binding | undefined): Judged | undefined {
  const [from, to] = [old?.valueSet, now?.valueSet];
  const isSameSet = (from && releases.renamed(from)) === (to && withoutVersion(to));
  const isSameStrength = rankOf(old) === rankOf(now);
  const name = (side: 'old' | 'now', { valueSet = '', strength }: Binding): string =>
    `${releases[side].nameOf(valueSet)} (${strength})`;
  if (!now || to === undefined)
    return old && from ? compatible(`The binding to ${name('old', old)} is removed.`) : undefined;
  if (isSameSet && isSameStrength) return undefined;
  const says =
    !old || from === undefined
      ? `It is now bound to ${name('now', now)}.`
      : isSameSet
        ? `The binding to ${releases.now.nameOf(to)} changes from ${old.strength} to ${now.strength}.`
        : name('old', old) === name('now', now)
          ? `The binding changes from ${withoutVersion(from)} to ${withoutVersion(to)} (${now.strength}).`
          : `The binding changes from ${name('old', old)} to ${name('now', now)}.`;
  if (!isEnforced(now)) return compatible(says);
  if (from === undefined || rankOf(now) > rankOf(old)) return breaking(says);
  return isSameSet ? compatible(says) : judgeCodes(releases, from, to, says);
}

/** A change inside a value set that both name is told at the value set. */
export function compareBindings(
  releases: Releases,
  old: Binding | undefined,
  now: Binding | undefined,
): Difference | undefined {
  const verdict = judge(releases, old, now);
  const valueOf = (binding: Binding | undefined): Difference['old'] =>
    binding?.valueSet && { strength: binding.strength, valueSet: withoutVersion(binding.valueSet) };
  return verdict && { ...verdict, property: 'binding', old: valueOf(old), new: valueOf(now) };
}
