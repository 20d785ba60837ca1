// Says how well a change accounts for an error in an old example.
import { isObject } from '../fhir/assigned-values';
import { withoutVersion } from '../fhir/canonicals';
import { valueAtPath, type JsonPath } from '../fhir/json-path';
import type { Json } from '../fhir/resources';
import type { Cause, Finding } from '../validation/core/finding';
import type { Change, Effect } from './change';
import { EXISTENCE, isBreaking, withoutRoot } from './core/difference';
import { urlOf } from './core/release';
import { textsIn } from './core/values';

const Fit = { none: 0, near: 1, likely: 2, exact: 3 } as const;

/** The properties of a change that each property of a broken rule may stand for. */
const PROPERTIES: Readonly<Record<string, RegExp | undefined>> = {
  min: /^(cardinality|slice|element)$/,
  max: /^(cardinality|slice|element)$/,
  fixed: /^(fixed|pattern)$/,
  pattern: /^(fixed|pattern)$/,
  slicing: /^slic/,
  binding: /[bB]inding$/,
};

/** The strings of a value and of its parts, with each coding also as `system#code`. */
function stringsIn(value: Json | undefined, depth = 3): string[] {
  if (typeof value === 'string') return [withoutVersion(value)];
  if (typeof value !== 'object' || value === null || depth === 0) return [];
  const coding = isObject(value) && value.code ? [`${String(value.system)}#${String(value.code)}`] : [];
  return [...coding, ...Object.values(value).flatMap((part) => stringsIn(part, depth - 1))];
}

function holdsCode(json: Json | undefined, path: JsonPath, keys: readonly string[]): boolean {
  const [value, holder] = [valueAtPath(json, path), valueAtPath(json, path.slice(0, -1))];
  if (typeof value !== 'string') return stringsIn(value).some((text) => keys.includes(text));
  if (isObject(holder) && holder.system && holder.code) return keys.includes(stringsIn(holder, 1)[0]);
  return keys.some((key) => key.endsWith(`#${value}`));
}

/** Goes by the rule that the validator names. */
function fitOfCause({ difference }: Change, sites: readonly Effect[], cause: Cause): number {
  const inCause = sites.filter(({ resource }) => resource === cause.resource);
  if (inCause.length === 0) return Fit.none;
  if (cause.path) {
    const own = difference.path ?? [];
    const isWithin = own.length > 0 && cause.path.every((key, at) => at >= own.length || key === own[at]);
    return isWithin ? Fit.likely : Fit.none;
  }
  const id = withoutRoot(cause.elementId ?? '');
  const ids = inCause.map(({ element }) => withoutRoot(element ?? ''));
  const isSameRule =
    PROPERTIES[cause.property ?? '']?.test(difference.property) ?? cause.property === difference.property;
  if (ids.includes(id)) return isSameRule ? Fit.exact : Fit.likely;
  // A rule inside a new slice, or a list that its slice makes required.
  return ids.some((other) => id.startsWith(`${other}.`) || other.startsWith(`${id}:`)) ? Fit.near : Fit.none;
}

/** Goes by where the error is, in an example that names the definition. */
function fitOfPlace(
  { difference: { element = '' } }: Change,
  sites: readonly Effect[],
  { path, key }: Finding,
  json: Json | undefined,
): number {
  const named = new Set(isObject(json) ? stringsIn([json.questionnaire ?? null, json.meta ?? null], 4) : []);
  if (!sites.some(({ resource }) => named.has(urlOf(resource) ?? ''))) return Fit.none;
  const linkIds = [...path, ''].flatMap((_, at) =>
    textsIn(valueAtPath(json, [...path.slice(0, at), 'linkId'])),
  );
  if (element === `item ${linkIds.at(-1)}`) return Fit.likely;
  const dotted = [...path, key?.written].filter((part) => typeof part === 'string').join('.');
  const stem = withoutRoot(element).replace(/:[^.]*|\[x\]/g, '');
  return stem !== '' && dotted.startsWith(stem) ? Fit.near : Fit.none;
}

/** Higher is better, and zero is not at all. */
export function fitOf(change: Change, finding: Finding, json: Json | undefined): number {
  const { difference, resource, effects } = change;
  const { property, codes = [], element } = difference;
  const { cause, code, path, invariant } = finding;
  if (invariant !== undefined) return difference.invariant === invariant ? Fit.exact : Fit.none;
  if (code === 'wrong-display')
    return property === 'display' && holdsCode(json, path, codes) ? Fit.exact : Fit.none;
  if (!isBreaking(difference)) return Fit.none;
  if (property === EXISTENCE || property === 'url')
    return stringsIn(valueAtPath(json, path)).includes(String(difference.old)) ? Fit.exact : Fit.none;
  const sites = [{ resource, element }, ...effects];
  const byRule = cause ? fitOfCause(change, sites, cause) : Fit.none;
  if (codes.length > 0 && holdsCode(json, path, codes)) return Fit.likely + byRule;
  return property === 'codes' ? Fit.none : byRule || fitOfPlace(change, sites, finding, json);
}
