// Pairs the slices of a list in two releases, and judges those that only one of them has.
import { withoutVersion } from '../../fhir/canonicals';
import { formatCardinality } from '../../fhir/facts';
import type { PackageEntry } from '../../fhir/library';
import type { SlicingJson } from '../../fhir/resources';
import { listed } from '../../wording/phrases';
import { breaking, breakingIf, compatible, isBreaking, undecided } from '../core/difference';
import type { Difference, Verdict } from '../core/difference';
import type { Release, Releases } from '../core/release';
import { meaningOf } from '../core/values';
import type { View } from './view';

const RULES = ['open', 'openAtEnd', 'closed'];
/** The properties by which a discriminator tells slices apart. */
const SELECTING = /^(fixed|pattern|binding|type|cardinality|slice)$/;

export const sliceNameOf = ({ element }: View): string => element.sliceName ?? '';

const discriminatorsOf = (slicing: SlicingJson | undefined): string[] =>
  (slicing?.discriminator ?? []).map(({ type, path }) => `${type === 'pattern' ? 'value' : type} of ${path}`);

/** The element names that each discriminator's path starts with. */
function pathsOf(list: View): string[][] {
  const paths = list.json.slicing?.discriminator?.map(({ path = '' }) => path) ?? [];
  return (list.element.isExtensionList ? ['url', ...paths] : paths).map((path) =>
    path
      .replace(/\.?(resolve|ofType|as)\(.*/, '')
      .replace(/extension\(.*/, 'extension')
      .split('.')
      .filter((name) => name !== '$this' && name !== ''),
  );
}

export function extensionUrlOf({ element, types }: View): string | undefined {
  const [url] = (element.isExtensionList && types[0]?.profiles) || [];
  return url && withoutVersion(url);
}

/** What makes an entry a member of the slice, or nothing where that is not known. */
function identityOf(slice: View, list: View, rename: (url: string) => string): string | undefined {
  const url = extensionUrlOf(slice);
  if (url) return rename(url);
  const marks = pathsOf(list).map((path) => {
    const at = path.reduce<View | undefined>((view, name) => {
      const children = view?.children();
      return children?.get(name) ?? children?.get(`${name}[x]`);
    }, slice);
    const named = at?.types.flatMap(({ profiles, targets }) => [...profiles, ...targets]).map(rename);
    const bound = at?.binding?.strength === 'required' ? at.binding.valueSet : undefined;
    return at?.impliedValue ?? (named?.length ? named : bound);
  });
  return marks.length === 0 || marks.includes(undefined) ? undefined : marks.map(meaningOf).join();
}

export interface PairedSlices {
  readonly pairs: readonly (readonly [old: View, now: View])[];
  readonly gone: readonly View[];
  readonly added: readonly View[];
}

/** By name, or else by what they select. */
export function pairSlices({ renamed }: Releases, old: View, now: View): PairedSlices {
  const gone = new Map(old.slices().map((slice) => [sliceNameOf(slice), slice]));
  const pairs: [View, View][] = [];
  const isUnpaired = (slice: View, partner: View | undefined): boolean => {
    if (!partner || !gone.delete(sliceNameOf(partner))) return true;
    pairs.push([partner, slice]);
    return false;
  };
  // Instances know an extension by its URL alone.
  const namesakeOf = (slice: View): View | undefined => {
    const namesake = gone.get(sliceNameOf(slice));
    const [from, to] = [namesake && extensionUrlOf(namesake), extensionUrlOf(slice)];
    return from && to && renamed(from) !== to ? undefined : namesake;
  };
  const unnamed = now.slices().filter((slice) => isUnpaired(slice, namesakeOf(slice)));
  const byIdentity = new Map([...gone.values()].map((slice) => [identityOf(slice, old, renamed), slice]));
  byIdentity.delete(undefined);
  const added = unnamed.filter(
    (slice) =>
      byIdentity.size === 0 || isUnpaired(slice, byIdentity.get(identityOf(slice, now, withoutVersion))),
  );
  return { pairs, gone: [...gone.values()], added };
}

export function compareSlicing(old: View, now: View, pairs: PairedSlices['pairs']): Difference[] {
  const [was, is] = [old.json.slicing, now.json.slicing];
  const found: Difference[] = [];
  const tell = (key: string, verdict: Verdict, from: Difference['old'], to: Difference['new']): number =>
    found.push({ ...verdict, property: `slicing.${key}`, old: from, new: to, path: ['slicing', key] });
  const [oldRules, rules] = [was?.rules ?? 'open', is?.rules ?? 'open'];
  if (oldRules !== rules) {
    const says = `The slicing changes from ${oldRules} to ${rules}.`;
    tell('rules', breakingIf(RULES.indexOf(rules) > RULES.indexOf(oldRules), says), oldRules, rules);
  }
  const [wasOrdered, isOrdered] = [was?.ordered === true, is?.ordered === true];
  if (wasOrdered !== isOrdered) {
    const says = `The slices ${isOrdered ? 'must now' : 'need no longer'} come in order.`;
    tell('ordered', breakingIf(isOrdered, says), wasOrdered, isOrdered);
  } else if (isOrdered) {
    const [from, to] = [old, now].map((list, side) => {
      const kept = new Map(pairs.map((pair) => [sliceNameOf(pair[side]), sliceNameOf(pair[1])]));
      return list.slices().flatMap((slice) => kept.get(sliceNameOf(slice)) ?? []);
    });
    if (from.join() !== to.join())
      tell('ordered', breaking(`The slices must now come in the order ${to.join(', ')}.`), from, to);
  }
  const [from, to] = [discriminatorsOf(was), discriminatorsOf(is)];
  if (was && is && meaningOf(from) !== meaningOf(to)) {
    const says = `The slices are now told apart by the ${listed(to, 'and')}, and were by the ${listed(from, 'and')}.`;
    const reason = 'an entry may now fall into another slice';
    tell('discriminator', pairs.length > 0 ? undecided(says, reason) : compatible(says), from, to);
  }
  return found;
}

function titleOf(slice: View, release: Release): string {
  const url = extensionUrlOf(slice);
  return url ? `The extension ${release.nameOf(url)}` : 'The slice';
}

/** A complex extension allows no part that it does not define. */
function isPartOfExtension(slice: View): boolean {
  const { element, parent } = slice;
  return element.name === 'extension' && parent?.element.root.name === 'Extension' && !extensionUrlOf(slice);
}

const isClosed = (list: View): boolean => list.json.slicing?.rules === 'closed';

/** Whether the old release lacks it though it has the package, which may be the guide itself. */
function isNewExtension({ old, now }: Releases, url: string): boolean {
  if (old.structures.find(url)) return false;
  const { source } = (now.structures.find(url)?.resource.summary ?? {}) as Partial<PackageEntry>;
  return now.isOwn(url) || old.store.library.packages.some(({ id }) => id === source?.id);
}

/** An entry that does not meet the profile then falls into no slice. */
export const isSlicedByProfile = ({ json }: View): boolean =>
  json.slicing?.discriminator?.some(({ type, path }) => type === 'profile' && path === '$this') ?? false;

function selects(list: View, slice: View, { element = '', property }: Difference): boolean {
  const below = element.slice(slice.element.id.length + 1);
  const names = below === '' ? [] : below.split('.').map((part) => part.replace(/\[x\]|:.*/g, ''));
  if (!SELECTING.test(property) || (names.length === 0 && property === 'cardinality')) return false;
  const isOnPath = (path: string[]): boolean =>
    path.slice(0, names.length).every((name, at) => name === names[at]) &&
    (names.length <= path.length || /^(fixed|pattern)$/.test(property));
  return (
    pathsOf(list).some(isOnPath) ||
    (names.length === 0 && list.element.isExtensionList && property === 'type')
  );
}

/** `demands` are the differences between the slice and an entry of the old list. */
export function addedSlice(
  releases: Releases,
  [old, now]: readonly [View, View],
  slice: View,
  demands: () => readonly Difference[],
): Difference {
  const cardinality = formatCardinality(slice);
  const says = `${titleOf(slice, releases.now)} is added, as ${cardinality}${slice.json.mustSupport ? ' and must-support' : ''}.`;
  const told = (verdict: Verdict): Difference => ({
    ...verdict,
    property: 'slice',
    new: cardinality,
    path: ['min'],
  });
  if (slice.min > 0) return told(breaking(says));
  const url = extensionUrlOf(slice);
  // No valid instance had such an entry.
  if (isClosed(old) || isPartOfExtension(slice) || (url && isNewExtension(releases, url)))
    return told(compatible(says));
  const definition = url
    ? (releases.old.structures.find(url) ?? releases.now.structures.find(url))
    : undefined;
  const mostBefore = Math.min(old.max, definition?.root.max ?? Infinity);
  if (slice.max < mostBefore)
    return told(
      breaking(
        `${says} Before, ${slice.max === 0 ? 'such an entry was' : 'more such entries were'} allowed.`,
      ),
    );
  const asked = demands().filter(
    (one) =>
      isBreaking(one) &&
      !selects(now, slice, one) &&
      !(one.element === slice.element.id && one.property === 'cardinality'),
  );
  if (asked.length === 0) return told(compatible(says));
  const [{ element = '', says: rule }] = asked;
  const where = element.slice(slice.element.id.length + 1);
  const rules = asked.length > 1 ? `${asked.length} new rules. The first` : 'a new rule';
  return told(
    breaking(
      `${says} An entry that falls into it must meet ${rules}${where && `${asked.length > 1 ? ' is' : ','} at ${where}`}: ${rule}`,
    ),
  );
}

export function removedSlice(releases: Releases, now: View, slice: View): Difference {
  const cardinality = formatCardinality(slice);
  const isRefused = slice.max > 0 && (isClosed(now) || isPartOfExtension(slice));
  const outcome = isRefused ? 'is no longer allowed' : 'is still allowed';
  const says = `${titleOf(slice, releases.old)} is removed. It was ${cardinality}. Such an entry ${slice.max > 0 ? outcome : 'is now allowed'}.`;
  return { ...breakingIf(isRefused, says), property: 'slice', old: cardinality };
}
