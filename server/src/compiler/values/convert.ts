// From a value as written to the JSON that it gives an element.
import { findConflict } from '../../fhir/assigned-values';
import { NO_FACTS, type AssignedValue } from '../../fhir/facts';
import type { Value } from '../../syntax/tree';
import { nameOf } from '../core/definitions';
import { label } from '../paths/label';
import { linkTo } from '../core/record';
import { listed } from '../../source/suggestions';
import { convertName, isAssignableInstance } from './bare-names';
import { convertCode, convertQuantity, convertRatio } from './coded-values';
import { convertBoolean, convertNumber, convertText } from './primitive-values';
import { convertCanonical, convertReference } from './references';
import type { Converted, Target } from './target';

const LONGEST_SHOWN_VALUE = 200;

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

function isFreeOfConflict(
  { checker, site, element }: Target,
  value: Value,
  assigned: AssignedValue,
): boolean {
  const conflict = element && findConflict(element, assigned);
  if (!conflict) return true;
  const { holder, expected } = conflict;
  const origin = holder.originOf(expected === undefined ? 'slicing' : 'assigned');
  const json = JSON.stringify(expected) ?? '';
  const shown = json.length > LONGEST_SHOWN_VALUE ? `${json.slice(0, LONGEST_SHOWN_VALUE)}…` : json;
  const demand = holder.facts.assigned?.exactly ? 'be' : 'match';
  const message =
    expected === undefined
      ? `This fits none of the slices of ${label(holder)}, whose slicing is closed.`
      : `${nameOf(origin.owner)} requires ${label(holder.id.startsWith(element.id) ? holder : element)} to ${demand} ${shown}.`;
  const related = linkTo(origin, 'Set here');
  checker.report('conflicting-value', site, value, message, { related });
  return false;
}

/** Undefined where the value is at fault, or cannot be judged. */
export function convertValue(target: Target, value: Value): AssignedValue | undefined {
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
      `${label(element)} takes no value of its own. Assign to its elements.`,
    );
  }
  const assigned = convertByKind(needsOneType ? { ...target, element: undefined } : target, value);
  return assigned && isFreeOfConflict(target, value, assigned) ? assigned : undefined;
}
