// From a value as written to the JSON that it gives an element.
import { findConflict, isObject, matches } from '../../fhir/assigned-values';
import { NO_FACTS, type AssignedValue } from '../../fhir/facts';
import type { Json } from '../../fhir/resources';
import type { Value } from '../../syntax/tree';
import { nameOf } from '../core/definitions';
import { label } from '../paths/label';
import { linkTo } from '../core/record';
import { listed } from '../../source/suggestions';
import { convertName, isAssignableInstance } from './bare-names';
import { convertCode, convertQuantity, convertRatio } from './coded-values';
import { convertBoolean, convertNumber, convertText } from './primitive-values';
import { convertCanonical, convertReference } from './references';
import { shownValue, type Converted, type Target } from './target';

function convertByKind(target: Target, value: Value): Converted | undefined {
  switch (value.kind) {
    case 'string':
      return convertText(target, value, value.value);
    case 'dateTime':
      return convertText(target, value, value.text, 'a date or time');
    // An instance may be named 123 or true.
    case 'number':
      return isAssignableInstance(target, value) ? convertName(target, value) : convertNumber(target, value);
    case 'boolean':
      return isAssignableInstance(target, value) ? convertName(target, value) : convertBoolean(target, value);
    case 'name':
      return convertName(target, value);
    case 'code':
      return convertCode(target, value);
    case 'quantity':
      return convertQuantity(target, value);
    case 'ratio':
      return convertRatio(target, value);
    case 'reference':
      return convertReference(target, value);
    case 'canonical':
      return convertCanonical(target, value);
  }
}

/** Where two codes differ only in a display or the like, that is easy to overlook. */
function differenceOf(value: Json, expected: Json): string {
  const [ours, theirs] = [value, expected].map((json) =>
    isObject(json) && Array.isArray(json.coding) && json.coding.length === 1 ? json.coding[0] : json,
  );
  if (!isObject(ours) || !isObject(theirs)) return '';
  const [key, ...others] = Object.keys(theirs).filter((name) => !matches(ours[name], theirs[name]));
  if (key === undefined || others.length > 0 || !(key in ours || 'code' in ours)) return '';
  const given = ours[key] === undefined ? 'this has none' : `not ${shownValue(ours[key])}`;
  return `. Only the ${key} differs: it must be ${shownValue(theirs[key])}, ${given}`;
}

function isFreeOfConflict(
  { checker, site, element }: Target,
  value: Value,
  assigned: AssignedValue,
): boolean {
  const conflict = element && findConflict(element, assigned);
  if (!conflict) return true;
  const { holder, expected } = conflict;
  const origin = holder.originOf(expected === undefined ? 'slicing' : 'assigned');
  const demand = holder.facts.assigned?.exactly ? 'be' : 'match';
  const message =
    expected === undefined
      ? `This value matches none of the slices of ${label(holder)}, whose slicing is closed.`
      : `${nameOf(origin.owner)} requires ${label(holder.id.startsWith(element.id) ? holder : element)} to ${demand} ${shownValue(expected)}${differenceOf(assigned.value, expected)}.`;
  const related = linkTo(origin, 'Set here');
  checker.report('conflicting-value', site, value, message, { related });
  return false;
}

/** Undefined where the value is at fault, or cannot be judged. */
export function convertValue(target: Target, value: Value): Converted | undefined {
  const { checker, site, element } = target;
  const types = element ? element.facts.types : NO_FACTS.types;
  const needsOneType = types.length > 1 && (element?.isChoice || value.kind !== 'name');
  if (element && needsOneType && !element.isUncertain) {
    const advice = element.isChoice
      ? `Write ${listed(types.map((type) => element.typedName(type)))}.`
      : 'Narrow it with an "only" rule.';
    checker.report(
      'choice-needs-type',
      site,
      checker.rule?.rule.path ?? value,
      `${label(element)} has several types, so a value is ambiguous. ${advice}`,
    );
  } else if (element && types.length === 0 && !element.isUncertain && value.kind !== 'name') {
    checker.report(
      'invalid-value',
      site,
      value,
      `${label(element)} cannot be assigned as a whole. Assign its child elements.`,
    );
  }
  const assigned = convertByKind(needsOneType ? { ...target, element: undefined } : target, value);
  return assigned && isFreeOfConflict(target, value, assigned) ? assigned : undefined;
}
