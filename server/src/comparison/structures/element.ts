// Compares what two releases say of one element, apart from its children and its slices.
import { deepEqual } from 'fast-equals';
import { entriesOf, matches } from '../../fhir/assigned-values';
import { capitalized, formatCardinality, type AssignedValue } from '../../fhir/facts';
import type { ElementJson, Json, JsonObject } from '../../fhir/resources';

import { breaking, breakingIf, compatible, editorial } from '../core/difference';
import type { Difference, Verdict } from '../core/difference';
import { compareLimits } from '../core/limits';
import type { Releases } from '../core/release';
import {
  changed,
  choiceIn,
  lacking,
  meaningOf,
  objectsIn,
  reworded,
  shown,
  textsIn,
  wordsOf,
} from '../core/values';
import { compareBindings } from '../terminology/bindings';
import { compareAdditional, compareExtensions } from './annotations';
import { compareInvariants } from './invariants';
import { compareTypes } from './types';
import type { View } from './view';

const WORDING: Readonly<Record<string, string>> = {
  short: 'short description',
  definition: 'definition',
  comment: 'comment',
  requirements: 'text on requirements',
  label: 'label',
  alias: 'list of aliases',
  code: 'list of defining codes',
  example: 'example',
  mapping: 'mapping',
  meaningWhenMissing: 'meaning when missing',
  orderMeaning: 'meaning of the order',
  isModifierReason: 'reason for being a modifier',
};

const GENERAL_EXTENSION = /^(An Extension|May be used to represent|Optional Extension Element)/;

const read = (json: Partial<ElementJson>, key: string): Json | undefined =>
  (json as unknown as Record<string, Json>)[key];

export function compareCardinality(old: View, now: View): Difference[] {
  // A minimum that only adds up those of the slices is told at the slices.
  const followsSlices =
    now.min > old.min
      ? now.min === now.slicesMin && now.slicesMin > old.slicesMin
      : old.min === old.slicesMin && now.slicesMin < old.slicesMin;
  const isImplied = now.min === 1 && old.impliedValue !== undefined && !old.assigned;
  const minRise =
    (followsSlices && !now.element.isChoice) || (isImplied && old.min === 0) ? 0 : now.min - old.min;
  if (minRise === 0 && old.max === now.max) return [];
  const [from, to] = [formatCardinality(old), formatCardinality(now)];
  const isReshaped = old.element.facts.isList !== now.element.facts.isList && old.max > 0 && !!now.parent;
  const says =
    now.max === 0
      ? `It is no longer allowed. It was ${from}.`
      : `The cardinality changes from ${from} to ${to}.${isReshaped ? ` In JSON it is ${now.element.facts.isList ? 'now' : 'no longer'} an array.` : ''}`;
  const isBreaking = minRise > 0 || now.max < old.max;
  const isOfMin = minRise > 0 || old.max === now.max;
  return [
    {
      ...breakingIf(isBreaking || isReshaped, says),
      ...{ property: 'cardinality', old: from, new: to, path: [isOfMin ? 'min' : 'max'] },
      signature: isOfMin ? `min ${now.min}` : `max ${now.max}`,
    },
  ];
}

function isSameValue({ old, now }: Releases, was: AssignedValue, is: AssignedValue): boolean {
  const isPatternOnly = !was.exactly && !is.exactly;
  if (
    isPatternOnly
      ? matches(was.value, is.value) && matches(is.value, was.value)
      : deepEqual(was.value, is.value)
  )
    return true;
  // An instance must repeat a canonical's version, so only one that the Publisher may have pinned is no change.
  const [wasPinned, isPinned] = [was, is].map(({ value }) => JSON.stringify(value).includes('|'));
  const isByPublisher = (!wasPinned || old.isPublished) && (!isPinned || now.isPublished);
  return (wasPinned || isPinned) && isByPublisher && meaningOf(was.value) === meaningOf(is.value);
}

function judgeValues(releases: Releases, old: View, now: View): Verdict | undefined {
  const [was, is] = [old.assigned, now.assigned];
  const noun = ({ exactly }: AssignedValue): string => (exactly ? 'fixed value' : 'pattern');
  if (!is) return was && compatible(changed(noun(was), was.value, undefined));
  const demand = `It must now ${is.exactly || typeof is.value !== 'object' ? 'be' : 'match'} ${shown(is.value)}.`;
  if (!was) {
    const implied = entriesOf(old.impliedValue);
    const isImplied = implied.length === 1 && old.max <= 1 && matches(implied[0], is.value) && !is.exactly;
    return isImplied ? undefined : breaking(demand);
  }
  const isSame = isSameValue(releases, was, is);
  if (isSame && was.exactly === is.exactly) return undefined;
  // The URL of an extension that has moved is told with its definition.
  if (now.element.name === 'url' && releases.renamed(String(was.value)) === is.value && !isSame)
    return undefined;
  if (isSame)
    return breakingIf(is.exactly, `${shown(is.value)} is now a ${noun(is)}, and was a ${noun(was)}.`);
  const isEased = !is.exactly && matches(was.value, is.value);
  return breakingIf(!isEased, changed(noun(is), was.value, is.value));
}

function compareValues(releases: Releases, old: View, now: View): Difference[] {
  const verdict = judgeValues(releases, old, now);
  const { exactly, type = '' } = now.assigned ?? old.assigned ?? {};
  const property = exactly ? 'fixed' : 'pattern';
  const values = { old: old.assigned?.value, new: now.assigned?.value };
  return verdict ? [{ ...verdict, ...values, property, path: [property + capitalized(type)] }] : [];
}

function compareProperties(old: ElementJson, now: ElementJson, isExtension: boolean): Difference[] {
  const found: Difference[] = [];
  type Judge = (was: Json | undefined, is: Json | undefined) => Verdict | undefined;
  const compare = (property: string, judge: Judge): void => {
    const [was, is] = [old, now].map((json) => read(json, property) ?? choiceIn(json, property)[1]);
    const verdict =
      wordsOf(was === false ? undefined : was) !== wordsOf(is === false ? undefined : is) && judge(was, is);
    const key = choiceIn(now, property)[0];
    if (verdict)
      found.push({
        ...verdict,
        property,
        old: was,
        new: is,
        path: [property in now || !key ? property : key],
      });
  };
  const flag = (property: string, what: string, breaks: (is: boolean) => boolean = () => false): void => {
    const [was, is] = [old, now].map((json) => read(json, property) === true);
    if (was === is) return;
    const verdict = breakingIf(breaks(is), `It is ${is ? 'now' : 'no longer'} ${what}.`);
    found.push({ ...verdict, property, old: was, new: is, path: [property] });
  };
  compare('minValue', (was, is) => compareLimits('minimum value', 'lower', was, is));
  compare('maxValue', (was, is) => compareLimits('maximum value', 'upper', was, is));
  compare('maxLength', (was, is) => compareLimits('maximum length', 'upper', was, is));
  compare('defaultValue', (was, is) => compatible(changed('default value', was, is)));
  compare('representation', (was, is) => breaking(changed('representation', was, is)));
  compare('valueAlternatives', (was, is) => {
    const isNarrower = is !== undefined && (!was || lacking(entriesOf(was), entriesOf(is)).length > 0);
    return breakingIf(isNarrower, changed('list of extensions that may replace the value', was, is));
  });
  flag('mustHaveValue', 'required to have a value, and not only extensions', (is) => is);
  flag('mustSupport', 'must-support');
  // A modifier extension goes into another list than other extensions.
  flag('isModifier', 'a modifier', () => isExtension);
  flag('isSummary', 'part of the summary');
  return found;
}

function compareWording(old: View, now: View): Difference[] {
  // The merge swaps one text about extensions in general for another, as soon as a rule touches the element.
  const isGeneral = [old, now].every(({ json }) => GENERAL_EXTENSION.test(json.definition ?? ''));
  const [before, after] = [old, now].map((view) => (isGeneral ? view.stated : view.json));
  return Object.entries(WORDING).flatMap(([property, noun]) => {
    const [was, is] = [read(before, property), read(after, property)];
    if (wordsOf(was) === wordsOf(is)) return [];
    return [{ ...editorial(reworded(noun, was, is)), property, old: was, new: is, path: [property] }];
  });
}

function compareDescriptions(old: View, now: View): Difference[] {
  return (['binding', 'slicing'] as const).flatMap((holder) => {
    const textIn = (json: Partial<ElementJson>): Json | undefined => objectsIn(json[holder])[0]?.description;
    const [was, is] = [textIn(old.json), textIn(now.json)];
    const isReplaced =
      holder === 'binding' && meaningOf(old.binding?.valueSet) !== meaningOf(now.binding?.valueSet);
    if (!old.json[holder] || !now.json[holder] || wordsOf(was) === wordsOf(is) || isReplaced) return [];
    // A rule that repeats a binding drops the description that it had from the base.
    if ((!was || !is) && !textIn(old.stated) && !textIn(now.stated)) return [];
    const verdict = editorial(reworded(`description of the ${holder}`, was, is));
    return [
      { ...verdict, property: `${holder}.description`, old: was, new: is, path: [holder, 'description'] },
    ];
  });
}

/** No binding can break an element whose one value it allows. */
function compareBinding(releases: Releases, old: View, now: View): Difference[] {
  const found = compareBindings(releases, old.binding, now.binding);
  if (!found) return [];
  const value = old.assigned?.value;
  const codings =
    typeof value === 'string' ? [{ code: value }] : objectsIn(objectsIn(value)[0]?.coding ?? value);
  const isAllowed = codings.some(({ system, code }: JsonObject) => {
    const coding = { system: textsIn(system)[0], code: String(code) };
    return code !== undefined && releases.now.terminology.contains(now.binding?.valueSet, coding);
  });
  return [isAllowed ? { ...found, impact: 'compatible', doubt: undefined } : found];
}

export function compareElements(releases: Releases, old: View, now: View): Difference[] {
  const cardinality = compareCardinality(old, now);
  // What is said of an element that cannot be there changes nothing.
  if (old.max === 0 || now.max === 0) return cardinality;

  return [
    ...cardinality,
    ...compareTypes(releases, old, now),
    ...compareValues(releases, old, now),
    ...compareBinding(releases, old, now),
    ...compareAdditional(releases, old.binding, now.binding),
    ...compareInvariants(old, now),
    ...compareProperties(old.json, now.json, !now.parent && now.element.name === 'Extension'),
    ...compareExtensions(old.json, now.json),
    ...compareWording(old, now),
    ...compareDescriptions(old, now),
  ];
}
