// Validates the old release's examples against the new one, and names those that now fail beside the change.

import { withoutVersion } from '../fhir/canonicals';
import { formatPath } from '../fhir/json-path';
import type { StoredResource } from '../fhir/resource-store';

import { VALIDATION_CODES } from '../validation/core/codes';
import type { Finding } from '../validation/core/finding';
import { Validator } from '../validation/validate';
import type { Change } from './change';
import { EXISTENCE, isBreaking } from './core/difference';
import type { Release, Releases } from './core/release';
import { objectsIn, textsIn } from './core/values';
import { fitOf } from './fit';

function* errorsOf(validator: Validator, example: StoredResource): Generator<void, Finding[]> {
  const { findings } = yield* validator.validate(example);
  return findings.filter(({ code, isHint }) => !isHint && (VALIDATION_CODES[code] as string) !== 'hint');
}

/** The example apart from its guide, so that both releases see the same. */
function detached(example: StoredResource, { store }: Release): StoredResource | undefined {
  const { summary } = example;
  const json = example.isWhole() ? example.json() : undefined;
  const profile =
    store.publication.resources?.[`${summary.resourceType}/${summary.id}`]?.profile ?? example.profile?.();
  return (
    json && {
      summary,
      origin: 'predefined',
      isExample: true,
      json: () => json,
      isWhole: () => true,
      profile: () => profile,
    }
  );
}

/** Adds to the changes' `examples`. It pauses often. Gives the examples that fail for no change that is known. */
export function* addEvidence(
  { old, now }: Releases,
  changes: readonly Change[],
): Generator<void, Change['examples']> {
  const suspects = changes.filter(
    ({ difference }) => isBreaking(difference) || difference.property === 'display',
  );
  const unexplained: Change['examples'] = [];
  if (suspects.length === 0) return unexplained;
  const [before, after] = [new Validator(old.store), new Validator(now.store)];
  for (const resource of old.resources()) {
    const example = old.isExample(resource) ? detached(resource, old) : undefined;
    const errors = example ? yield* errorsOf(after, example) : [];
    if (!example) continue;
    const name = `${example.summary.resourceType}/${example.summary.id}`;
    const keyOf = ({ code, path, invariant, cause }: Finding): string =>
      `${code} ${formatPath(path)} ${invariant} ${code === 'incomplete-instance' ? cause?.elementId : ''}`;
    const known = new Set((errors.length > 0 ? yield* errorsOf(before, example) : []).map(keyOf));
    const profiles = textsIn([example.profile?.(), objectsIn(example.json()?.meta)[0]?.profile].flat()).map(
      withoutVersion,
    );
    const lost = suspects.find(
      ({ difference: { property, old: url } }) =>
        (property === EXISTENCE || property === 'url') && profiles.includes(String(url)),
    );
    lost?.examples.push({ example: name, message: 'It is an example of this profile.' });
    for (const finding of errors.filter((one) => !known.has(keyOf(one)))) {
      const fits = suspects.map((change) => fitOf(change, finding, example.json()));
      const best = fits.reduce((most, fit) => Math.max(most, fit), 0);
      // The examples that an old one refers to need not be in the new release.
      if (best === 0 && (lost || finding.code === 'unresolved-reference')) continue;
      const list = best > 0 ? suspects[fits.indexOf(best)].examples : unexplained;
      const message = finding.message({ subject: 'It', path: (path) => formatPath(path) || 'It' });
      if (!list.some((one) => one.example === name)) list.push({ example: name, message });
    }
  }
  return unexplained;
}
