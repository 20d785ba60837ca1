// What one value set holds and another lacks. A part that cannot be listed is compared by its rules.
import { withoutVersion } from '../../fhir/canonicals';
import { wellKnownTitle } from '../../fhir/well-known-systems';
import { keyOf, type SystemCoding } from '../../terminology/code';
import { isMember } from '../../terminology/membership';
import type { Component, ValueSet } from '../../terminology/value-set';
import { listed } from '../../wording/phrases';
import { meaningOf, systemName } from '../core/values';

export interface Surplus {
  /** These are in the first and not in the second, for certain. */
  readonly codes: readonly SystemCoding[];
  /** So are the codes of these parts, such as `the whole of LOINC`. */
  readonly parts: readonly string[];
  /** These parts and codes may be. */
  readonly doubts: readonly string[];
}

export const codeName = ({ system, code }: SystemCoding): string => `${systemName(system)}#${code}`;

export const isEmpty = ({ codes, parts, doubts }: Surplus): boolean =>
  codes.length + parts.length + doubts.length === 0;

export const certainIn = ({ codes, parts }: Surplus): string =>
  listed([...codes.map(codeName), ...parts], 'and');

const filtersOf = ({ json }: Component): string[] =>
  (json.filter ?? []).map(({ property, op, value }) => `${property} ${op} ${value}`);

const importsOf = ({ imports }: Component): string[] => imports.map(({ url }) => withoutVersion(url));

/** The same for two includes, or two excludes, that say the same. */
export function ruleOf(component: Component): string {
  const { json, listed: concepts } = component;
  return meaningOf([json.system, [...(concepts?.keys() ?? [])], filtersOf(component), importsOf(component)]);
}

function describe(component: Component): string {
  const { system } = component.json;
  const [filters, imports] = [filtersOf(component), importsOf(component).map(systemName)];
  const of = system === undefined ? [] : [systemName(system)];
  if (filters.length + imports.length === 0) return `the whole of ${wellKnownTitle(system ?? '') ?? system}`;
  const where = filters.length > 0 ? ` where ${filters.join(' and ')}` : '';
  return `the codes of ${[...of, ...imports].join(' in ')}${where}`;
}

/** An include, with the excludes of the value sets that lead to it. */
interface Part {
  readonly component: Component;
  readonly excludes: readonly Component[];
}

/** An include of one loaded value set stands for that set's own includes. */
function partsOf(valueSet: ValueSet, outer: readonly Component[] = [], seen = new Set<ValueSet>()): Part[] {
  if (seen.has(valueSet)) return [];
  seen.add(valueSet);
  const excludes = [...outer, ...valueSet.excludes];
  return valueSet.includes.flatMap((component) => {
    const [first, second] = component.imports;
    const inner = component.json.system === undefined && !second ? first?.valueSet : undefined;
    return inner?.includes.length ? partsOf(inner, excludes, seen) : [{ component, excludes }];
  });
}

/** Whether the rules of `wide` take every code that those of `narrow` do. */
function covers(wide: Component, narrow: Component): boolean {
  if (wide.listed || (wide.json.system ?? narrow.json.system) !== narrow.json.system) return false;
  const filters = filtersOf(narrow);
  const isImplied = (filter: string): boolean =>
    filters.includes(filter) || filters.includes(filter.replace(' is-a ', ' descendent-of '));
  return filtersOf(wide).every(isImplied) && importsOf(wide).every((url) => importsOf(narrow).includes(url));
}

function codesIn({ json: { system }, listed: concepts, system: loaded, imports }: Component): SystemCoding[] {
  const imported = imports.flatMap(({ valueSet }) => (valueSet ? knownCodesOf(valueSet) : []));
  if (system === undefined) return imported;
  const own = [...(concepts ?? loaded?.concepts ?? new Map()).keys()].map((code) => ({ system, code }));
  return concepts ? own : [...own, ...imported];
}

const knownCodes = new WeakMap<ValueSet, readonly SystemCoding[]>();

/** The codes that its definitions spell out. Not all of them need be members. */
function knownCodesOf(valueSet: ValueSet): readonly SystemCoding[] {
  let codes = knownCodes.get(valueSet);
  if (!codes) {
    const stated = valueSet.includes.length > 0 ? [] : (valueSet.stated?.codes.values() ?? []);
    const all = [...valueSet.includes.flatMap(codesIn), ...stated];
    codes = [...new Map(all.map(({ system, code }) => [keyOf({ system, code }), { system, code }])).values()];
    knownCodes.set(valueSet, codes);
  }
  return codes;
}

function isListable({ listed: concepts, system, tests, imports }: Component): boolean {
  if (concepts || (system?.isComplete && !tests.includes(undefined))) return true;
  return imports.some(({ valueSet }) => valueSet?.includes.every(isListable));
}

/** Whether only the second leaves out inactive codes. */
export function dropsInactive(first: ValueSet, second: ValueSet): boolean {
  return second.json.compose?.inactive === false && first.json.compose?.inactive !== false;
}

export function surplusOf(first: ValueSet, second: ValueSet): Surplus {
  const [own, others] = [partsOf(first), partsOf(second)];
  const [parts, doubts] = [new Set<string>(), new Set<string>()];
  const excluded: SystemCoding[] = [];
  for (const { component, excludes } of own) {
    const { system } = component.json;
    const known = new Set(excludes.map(ruleOf));
    const isNew = (exclude: Component): boolean =>
      !known.has(ruleOf(exclude)) && (exclude.json.system ?? system) === (system ?? exclude.json.system);
    if (isListable(component)) continue;
    const cover = others.find((other) => covers(other.component, component));
    if (cover) {
      for (const exclude of cover.excludes.filter(isNew))
        if (exclude.listed) excluded.push(...codesIn(exclude));
        else doubts.add(describe(exclude));
      continue;
    }
    const mayOverlap = others.some((other) => (other.component.json.system ?? system) === system);
    const isWhole = filtersOf(component).length + component.imports.length === 0;
    const takesOnlyListed = others.every(
      ({ component: { json, listed: concepts } }) => concepts ?? (json.system ?? system) !== system,
    );
    const isCertain = system !== undefined && (!mayOverlap || (isWhole && takesOnlyListed));
    (isCertain ? parts : doubts).add(describe(component));
  }

  if (dropsInactive(first, second))
    for (const { component } of own)
      if (!component.system?.isComplete)
        doubts.add(
          `the inactive ones among ${component.listed ? `its codes of ${systemName(component.json.system ?? '')}` : describe(component)}`,
        );

  const rulesOf = (all: readonly Part[]): string =>
    meaningOf([...new Set(all.flatMap(({ component, excludes }) => [component, ...excludes]))].map(ruleOf));
  const hasSameRules = rulesOf(own) === rulesOf(others);
  const spelledOut = new Set(knownCodesOf(second).map(keyOf));
  const codes = new Map<string, SystemCoding>();
  for (const code of [...knownCodesOf(first), ...excluded]) {
    const [inFirst, inSecond] = [isMember(first, code), isMember(second, code)];
    if (inFirst === false || inSecond) continue;
    // An exclude names a code in order to take it out of what the includes give.
    if (inSecond === false) codes.set(keyOf(code), code);
    else if (hasSameRules || (inFirst === undefined && spelledOut.has(keyOf(code)))) continue;
    else if (!others.some(({ component, excludes }) => excludes.length === 0 && takesAllOf(component, code)))
      doubts.add(codeName(code));
  }
  return { codes: [...codes.values()], parts: [...parts], doubts: [...doubts] };
}

function takesAllOf(component: Component, { system }: SystemCoding): boolean {
  const { json, listed: concepts, imports } = component;
  return json.system === system && !concepts && filtersOf(component).length + imports.length === 0;
}
