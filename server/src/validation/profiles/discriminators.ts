// Whether an entry belongs to a slice. The name that its author gave it plays no part.
import { matches } from '../../fhir/assigned-values';
import { CORE_STRUCTURES, lastPart } from '../../fhir/canonicals';
import type { Json, SlicingJson } from '../../fhir/resources';
import { listed, nearest, quote, withArticle } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Engine, Fault } from '../core/pass';
import type { ElementRule } from '../core/rule';
import { say, shown } from '../core/say';
import { changeTo } from '../core/scope';
import { claims, firstFit } from './applicable';
import { describe, differenceOf, remediesFor } from './assigned';
import {
  extensionUrls,
  parsePath,
  rulesAt,
  valuesAt,
  type Finder,
  type PathStep,
  type Reach,
} from './discriminator-path';

/** Why an entry is not in a slice. Its message is a sentence. */
export interface Miss extends Pick<Fault, 'node' | 'message' | 'remedies' | 'cause' | 'topic' | 'lacks'> {
  /** A typo would explain it. */
  readonly isNear?: boolean;
  /** The entry is plainly something else. */
  readonly isFar?: boolean;
}

/** Most misses are never told, so they are worded on demand. */
export type Match = true | undefined | (() => Miss);
/** With `byClaims` it makes no trial, and leaves open what only a trial could tell. */
export type Test = (entry: Node, engine: Engine, byClaims?: boolean) => Match;

type Check = (values: readonly Node[], entry: Node, engine: Engine, byClaims?: boolean) => Match;

const UNKNOWN: Test = () => undefined;

function lacking(entry: Node, path: string, wanted: string): Miss {
  return {
    node: entry,
    message: say`${entry} has no ${path}, but the slice requires ${wanted}.`,
    topic: path,
  };
}

function byValue(wanted: readonly { value: Json; rule: ElementRule }[], path: string): Check {
  return (values, entry, engine) => {
    if (wanted.some(({ value }) => values.some((node) => matches(node.value, value)))) return true;
    return () => {
      const [{ value, rule }] = wanted;
      const cause = engine.causeOf(rule, rule.assigned?.exactly ? 'fixed' : 'pattern');
      const difference = values[0] && differenceOf(values[0], value, false);
      if (!difference) return { ...lacking(entry, path, shown(value)), cause };
      const { node, expected, lacks } = difference;
      const isSlip =
        typeof expected === 'string' &&
        typeof node.value === 'string' &&
        nearest(node.value, [expected]).length > 0;
      const isNear = isSlip || (lacks ?? node.name) === 'display';
      const message = say`${describe(difference, 'the slice')}.`;
      return { node, message, isNear, cause, topic: lacks, lacks, remedies: remediesFor(difference) };
    };
  };
}

function byBinding(rule: ElementRule, valueSet: string, path: string): Check {
  return (values, entry, engine) => {
    const verdicts = values.map((node) => engine.isInValueSet(node, valueSet));
    if (verdicts.includes(true)) return true;
    if (verdicts.includes(undefined)) return undefined;
    return () => {
      const [node] = values;
      const cause = engine.causeOf(rule, 'binding');
      if (!node) return { ...lacking(entry, path, `a code from ${lastPart(valueSet)}`), cause };
      return { node, cause, message: say`${node} is not in the slice's value set ${lastPart(valueSet)}.` };
    };
  };
}

function byPresence(isWanted: boolean, path: string): Check {
  return ([node], entry) =>
    (node !== undefined) === isWanted ||
    (() =>
      node
        ? { node, message: say`${entry} has ${path}, which the slice does not allow.` }
        : lacking(entry, path, 'one'));
}

function byType(codes: readonly string[], path: string): Check {
  const wanted = withArticle(listed([...new Set(codes.map(lastPart))]), 'a');
  const fits = (node: Node): boolean =>
    codes.some((code) => (node.isPrimitive ? node.type === code : node.isA(code)));
  return (values, entry) =>
    values.some(fits) ||
    (() => {
      if (values.length === 0) return { ...lacking(entry, path, wanted), isFar: true };
      const actual = withArticle(lastPart(values[0].type), 'a');
      return {
        node: entry,
        message: say`${entry} has ${actual}, but the slice requires ${wanted}.`,
        isFar: true,
      };
    });
}

function byProfile(urls: readonly string[], path: string, finder: Finder): Check {
  const profiles = urls.flatMap((url) => finder.find(url) ?? []);
  if (profiles.length < urls.length) return () => undefined;
  const ofType = byType(
    profiles.map(({ type }) => type),
    path,
  );
  return (values, entry, engine, byClaims) => {
    const [node] = values;
    const fitting = profiles.filter(({ type }) => node?.isA(type));
    if (fitting.length === 0) return ofType(values.slice(0, 1), entry, engine);
    if (byClaims)
      return (
        fitting.some(
          (profile) => profile.url !== CORE_STRUCTURES + profile.type && claims(node, profile, engine),
        ) || undefined
      );
    const fit = firstFit(node, fitting, engine);
    if (fit === 'unknown') return undefined;
    if (!('code' in fit)) return true;
    const isNear = fit.code !== 'differs-from-profile';
    return () => ({ ...fit, isNear });
  };
}

function valueCheck(reach: Reach, list: Reach, path: string, finder: Finder): Check | undefined {
  const profileRoots = reach.rules.flatMap(({ types }) =>
    types.length === 1 && types[0].profiles.length === 1
      ? (finder.find(types[0].profiles[0])?.root ?? [])
      : [],
  );
  const rules = [...reach.rules, ...profileRoots];
  const wanted = [
    ...rules.flatMap((rule) => (rule.assigned ? { value: rule.assigned.value, rule } : [])),
    ...reach.values,
  ];
  if (wanted.length > 0) return byValue(wanted, path);
  // A binding that every entry has tells no slice from another.
  const shared = list.rules
    .map(({ element }) => element.facts.binding)
    .find((one) => one?.strength === 'required');
  for (const rule of rules) {
    const { strength, valueSet } = rule.element.facts.binding ?? {};
    const isCore =
      rule.originOf('binding').owner.kind === 'type' || rule.originOf('binding').owner.kind === 'resource';
    if (strength === 'required' && valueSet && !isCore && valueSet !== shared?.valueSet)
      return byBinding(rule, valueSet, path);
  }
  return undefined;
}

function checkOf(
  slice: ElementRule,
  kind: string,
  steps: readonly PathStep[],
  path: string,
  finder: Finder,
): Check | undefined {
  const isOnTarget = steps.at(-1)?.kind === 'resolve' && (kind === 'type' || kind === 'profile');
  const reach = rulesAt(slice, isOnTarget ? steps.slice(0, -1) : steps, finder);
  const { rules } = reach;
  if (steps.length > 0 && !isOnTarget && rules.some(({ max }) => max === 0)) return byPresence(false, path);
  const unknown = reach.isUncertain ? (): undefined => undefined : undefined;
  if (kind === 'exists') return rules.some(({ min }) => min > 0) ? byPresence(true, path) : unknown;
  if (kind === 'value' || kind === 'pattern')
    return valueCheck(reach, rulesAt(slice.sliced ?? slice, steps, finder), path, finder) ?? unknown;
  // The validator passes over a choice that is sliced by type, and reads its first slice.
  const isAtChild = kind === 'type' && steps.at(-1)?.kind === 'child';
  const typeSlices = rules.flatMap((rule) =>
    isAtChild && rule.element.isChoice ? rule.slices.slice(0, 1) : [],
  );
  const [{ types } = { types: [] }] = [...rules, ...typeSlices]
    .filter((rule) => rule.types.length > 0)
    .sort((a, b) => a.types.length - b.types.length);
  if (types.length === 0) return unknown;
  const urls = types.flatMap(({ code, profiles, targets }) =>
    isOnTarget ? targets : profiles.length > 0 ? profiles : code,
  );
  if (urls.length === 0) return undefined;
  if (kind === 'profile') return byProfile(urls, path, finder);
  const codes = urls.map((url) => finder.find(url)?.type);
  return codes.includes(undefined) ? () => undefined : byType(codes as string[], path);
}

function byUrl(slice: ElementRule): Test {
  const known = extensionUrls(slice);
  const urls = known.length > 0 ? known : [slice.element.sliceName ?? ''];
  return (entry) => {
    const url = entry.text('url') ?? '';
    if (urls.includes(url)) return true;
    if (known.length === 0) return undefined;
    return () => {
      const node = entry.child('url') ?? entry;
      const [right] = nearest(url, urls);
      const message = say`${node} is ${quote(url)}, but the slice requires ${quote(urls[0])}.`;
      return {
        node,
        message,
        isNear: right !== undefined,
        isFar: right === undefined,
        remedies: right ? [changeTo(node, right)] : undefined,
      };
    };
  };
}

function byPosition(slice: ElementRule): Test {
  const siblings = slice.sliced?.slices ?? [];
  const before = siblings.slice(0, siblings.indexOf(slice));
  if (before.some(({ min, max }) => min !== max)) return UNKNOWN;
  const first = before.reduce((sum, { min }) => sum + min, 0);
  return (entry) => {
    const at = entry.index ?? 0;
    return (
      (at >= first && at < first + slice.max) ||
      (() => ({ node: entry, message: say`${entry} is not at the slice's position.`, isFar: true }))
    );
  };
}

/** With no discriminator, an entry is in a slice at most if it keeps all of the slice's rules. */
function byAllRules(slice: ElementRule): Test {
  return (entry, engine) => {
    const outcome = engine.tryOn(entry, slice);
    return typeof outcome === 'string' || outcome.node.root !== entry.root ? undefined : () => outcome;
  };
}

/** Where a slice says nothing at any discriminator, the fault is the profile's, and no entry is judged. */
export function testOf(slice: ElementRule, slicing: SlicingJson | undefined, finder: Finder): Test {
  const discriminators = Array.isArray(slicing?.discriminator)
    ? (slicing.discriminator as NonNullable<SlicingJson['discriminator']>)
    : [];
  const isChoice = slice.element.isChoice;
  if (isChoice && discriminators.length === 0)
    return (entry, engine) =>
      byType(
        slice.types.map(({ code }) => code),
        '$this',
      )([entry], entry, engine);
  if (discriminators.length === 0) return slice.element.isExtensionList ? byUrl(slice) : byAllRules(slice);
  // Trials cost most, so they come last.
  const ordered = discriminators
    .filter(Boolean)
    .sort((a, b) => Number(a.type === 'profile') - Number(b.type === 'profile'));
  const tests = ordered.flatMap(({ type = '', path = '' }): Test | [] => {
    if (type === 'position') return byPosition(slice);
    if (path === 'url' && slice.element.isExtensionList) return byUrl(slice);
    const steps = parsePath(path);
    if (!steps) return UNKNOWN;
    const check = checkOf(slice, type, steps, path, finder);
    if (!check) return [];
    return (entry, engine, byClaims) => {
      const values = valuesAt(entry, steps, engine);
      return values && check(values, entry, engine, byClaims);
    };
  });
  if (tests.length === 0) return UNKNOWN;
  return (entry, engine, byClaims) => {
    let result: Match = true;
    for (const test of tests) {
      const match = test(entry, engine, byClaims);
      if (typeof match === 'function') return match;
      result &&= match;
    }
    return result;
  };
}
