// Whether an item's resource is all that its author wrote, or lacks what faulty rules meant.
import { isUri, withoutVersion } from '../fhir/canonicals';
import type { Queries } from '../compiler/core/queries';
import type { ItemRecord, Mention } from '../compiler/core/record';
import { SEVERITY_OF } from '../source/codes';
import type { Declaration } from '../source/declaration';
import type { NameRole } from '../source/name-role';

/** These may name something that is not loaded, and are then written out as they are. */
const MAY_STAY_UNKNOWN: ReadonlySet<NameRole> = new Set(['reference', 'url']);
const MAY_BE_ANY_URL: ReadonlySet<NameRole> = new Set(['valueSet', 'codeSystem', 'canonical']);
/** The resource takes more than a URL from what these name. */
const BUILDS_ON: ReadonlySet<NameRole> = new Set(['parent', 'instanceOf', 'instance', 'invariant']);

/** These only narrow what a profile allows, and put nothing into its instances. */
const ONLY_NARROW: ReadonlySet<NameRole> = new Set(['target', 'valueSet', 'context']);

export interface Flaws {
  readonly hasError: boolean;
  /** Some name or path did not resolve. Without an error, a missing package or another item's error is the cause. */
  readonly hasGap: boolean;
  /** The gap may reach the resources that build on this one. */
  readonly passesGapOn: boolean;
  readonly buildsOn: readonly Declaration[];
}

function isGap(model: Queries, mention: Mention): boolean {
  if (mention.kind === 'element' || mention.kind === 'slice')
    return !mention.element && mention.mode !== 'fhirpath' && mention.mode !== 'context';
  if (mention.kind !== 'name' || mention.definition || mention.declaration) return false;
  const { role, alias, word } = mention;
  if (MAY_STAY_UNKNOWN.has(role)) return false;
  // A bare word that names no instance is taken as text, or is an error, unless a missing package may hold it.
  if (role === 'instance') return !alias && model.library.missing.length > 0;
  return !MAY_BE_ANY_URL.has(role) || !isUri(withoutVersion(model.withoutAlias(word.text)));
}

export function flawsOf(model: Queries, { problems, mentions }: ItemRecord): Flaws {
  const buildsOn = new Set<Declaration>();
  let [hasGap, passesGapOn] = [false, false];
  for (const mention of mentions) {
    if (isGap(model, mention) && !mention.isIdle) {
      hasGap = true;
      passesGapOn ||= mention.kind !== 'name' || !ONLY_NARROW.has(mention.role);
    }
    if (mention.kind === 'name' && mention.declaration && BUILDS_ON.has(mention.role))
      buildsOn.add(mention.declaration);
  }
  const hasError = problems.some(({ code }) => SEVERITY_OF[code] === 'error' || code === 'internal-error');
  return { hasError, hasGap, passesGapOn, buildsOn: [...buildsOn] };
}

export function isSameFlaws(a: Flaws, b: Flaws): boolean {
  return (
    a.hasError === b.hasError &&
    a.hasGap === b.hasGap &&
    a.passesGapOn === b.passesGapOn &&
    isSameList(a.buildsOn, b.buildsOn)
  );
}

export function isSameList<Entry>(a: readonly Entry[], b: readonly Entry[]): boolean {
  return a.length === b.length && a.every((entry, at) => entry === b[at]);
}

/** Whether the item, or any that it builds on, has such a flaw. Items may build on each other in a circle. */
export function restsOnFlaw(
  start: Declaration,
  flaws: (declaration: Declaration) => Flaws,
  test: (flaws: Flaws) => boolean,
): boolean {
  const reached = new Set([start]);
  for (const declaration of reached) {
    const found = flaws(declaration);
    if (test(found)) return true;
    for (const next of found.buildsOn) reached.add(next);
  }
  return false;
}
