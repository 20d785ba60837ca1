// What SUSHI puts into an instance without a rule.
import type { Element } from '../../fhir/element';
import type { ValueNode } from './value-node';

/** A definition may require itself. */
export const DEEPEST_IMPLIED = 8;

export function mayBeRequired(element: Element): boolean {
  return element.facts.min > 0 || element.hasSlices;
}

/** Whether SUSHI creates the element by itself, for a fixed or pattern value on it or on a required descendant. */
export function isImplied(element: Element, depth = 0): boolean {
  if (element.facts.assigned) return true;
  if (depth > DEEPEST_IMPLIED) return false;
  return element
    .unfoldedChildren(mayBeRequired)
    .some((child) =>
      [child, ...child.slices()].some((one) => one.facts.min > 0 && isImplied(one, depth + 1)),
    );
}

export function isImpliedOnceUnfolded(element: Element): boolean {
  element.children();
  return isImplied(element);
}

export function exists(node: ValueNode): boolean {
  if (node.assigned || node.opaque) return true;
  for (const child of node.children) if (exists(child)) return true;
  return isImpliedOnceUnfolded(node.element);
}
