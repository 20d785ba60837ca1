// Tells an author's change of wording from one that a Publisher, or the merge, has made in a snapshot.
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import { valueAtPath } from '../../fhir/json-path';
import type { JsonObject } from '../../fhir/resources';
import type { Structure } from '../../validation/core/structures';
import { withoutRoot, type Difference } from '../core/difference';
import { wholeJsonOf, type Release, type Releases } from '../core/release';
import { objectsIn, wordsOf } from '../core/values';

/** The same for an element in each of its slices, and for a choice under each of its names. */
const stemOf = (id: string): string => withoutRoot(id).replace(/[:A-Z[][^.]*/g, '');

const idOf = ({ id, path }: JsonObject): string => String(id ?? path);

/** The entries of the differentials of a definition and its bases, apart from FHIR's own, by their stems. */
function entriesOf(
  { lineage, resource: own }: Structure,
  { structures }: Release,
): Map<string, JsonObject[]> {
  const bases = lineage.slice(1).flatMap((url) => {
    const base = structures.find(url)?.resource;
    return base && !(base.origin === 'package' && url.startsWith(CORE_STRUCTURES)) ? [base] : [];
  });
  const byStem = new Map<string, JsonObject[]>();
  for (const { differential, snapshot } of [own, ...bases].map((one) => wholeJsonOf(one) ?? {}))
    for (const entry of objectsIn(objectsIn(differential ?? snapshot)[0]?.element))
      if (!byStem.get(stemOf(idOf(entry)))?.push(entry)) byStem.set(stemOf(idOf(entry)), [entry]);
  return byStem;
}

/** An element takes these from its type, and each Publisher does that in its own way. */
const mayBeGenerated = ({ impact, property, invariant, path }: Difference): boolean =>
  property === 'isSummary' ||
  (impact === 'editorial' && invariant === undefined && path?.[0] !== 'extension');

/** Leaves out the differences that no differential accounts for. */
export function authored(
  releases: Releases,
  [old, now]: readonly [Structure, Structure],
  differences: readonly Difference[],
): readonly Difference[] {
  if (!differences.some(mayBeGenerated)) return differences;
  const sides = [entriesOf(old, releases.old), entriesOf(now, releases.now)];
  return differences.filter((difference) => {
    if (!mayBeGenerated(difference)) return true;
    const { element = '', path = [] } = difference;
    const [before, after] = sides.map((byStem) =>
      (byStem.get(stemOf(element)) ?? []).flatMap((entry) => {
        const value = valueAtPath(entry, path);
        return value === undefined ? [] : [`${withoutRoot(idOf(entry))} ${wordsOf(value)}`];
      }),
    );
    return before.join('\n') !== after.join('\n');
  });
}
