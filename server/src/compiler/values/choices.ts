// A value's path names one type of each choice element on its way.
import { chainOf, counterpartsOf } from '../../fhir/relatives';
import { listed, replacement } from '../../source/suggestions';
import type { Checker } from '../core/checker';
import type { Stop } from '../core/trail';
import { label } from '../paths/label';
import { jsonNameOf, type ValueNode } from './value-node';

export function namesChoice({ element, step }: Stop): boolean {
  return element.isChoice && step.segment.name.text === element.name;
}

/** An instance has no `value[x]`, only `valueString` and its like. */
export function isTypeFilledIn(checker: Checker, { element, step }: Stop): boolean {
  const names = element.facts.types.map((type) => element.typedName(type));
  const unsliced = chainOf(element).some(({ sliced }) => sliced) ? counterpartsOf(element).at(-1) : element;
  // SUSHI fills in the type where there is only one, but does not look into slices for it.
  const isFilledIn = element.onlyType !== undefined && unsliced?.onlyType !== undefined;
  const { name } = step.segment;
  const repairs = names.length > 3 ? [] : names.map((typed) => replacement(name, typed, names.length === 1));
  const message = `In an instance, ${name.text} needs its type in the name: write ${listed(names)}.`;
  if (!element.isUncertain)
    checker.report(isFilledIn ? 'untyped-choice' : 'choice-needs-type', step.site, name, message, {
      repairs,
    });
  return isFilledIn;
}

function firstAssignment(node: ValueNode): ValueNode['assignedAt'] {
  if (node.assignedAt) return node.assignedAt;
  for (const child of node.children) {
    const found = firstAssignment(child);
    if (found) return found;
  }
  return undefined;
}

/** For rules that are checked without being written: two of them give one choice a value each. */
export function checkChoices(checker: Checker, node: ValueNode): void {
  const chosen = new Map<string, string>();
  for (const child of node.children) {
    const { element } = child;
    const place = element.isChoice && element.onlyType ? firstAssignment(child) : undefined;
    if (!place) continue;
    const [first, name] = [chosen.get(element.name), jsonNameOf(element)];
    if (first === undefined) chosen.set(element.name, name);
    if (first === undefined || first === name) continue;
    const message = `${label(node.element)}.${element.name} can have only one value, but both ${first} and ${name} are set.`;
    checker.report('conflicting-value', place.site, place.span, message);
  }
}
