// When the verdict on an entry of a list depends on its own rules alone.
import { isIndex, type ExpandedRule, type Step } from '../../source/expansion/expanded-rule';
import type { Checker } from '../core/checker';
import type { ValueNode } from './value-node';

/**
 * Only one path leads to the entry, and no value from above goes into it. `wasChecked`: nothing above it
 * has put it out of the search for missing elements either.
 */
export function isPlainEntry(node: ValueNode, wasChecked = false): boolean {
  for (let link: ValueNode | undefined = node; link; link = link.parent) {
    const { element, assigned, opaque } = link;
    if (assigned || element.facts.assigned || element.isChoice || (wasChecked && opaque)) return false;
    if (element.sliced || element.hasSlices) return false;
  }
  return true;
}

/** No other rule can make a difference to it by spelling out its element. */
export function isPlainValue({ assigned, element, opaque, children }: ValueNode): boolean {
  if (opaque) return false;
  if (!assigned) return children.length > 0;
  const isConstrained = element.onlyType?.profiles.length !== 0 || (element.sliced && !element.isChoice);
  return (
    !assigned.isInstance && !isConstrained && (typeof assigned.value !== 'object' || children.length === 0)
  );
}

function indexOf(checker: Checker, step: Step): number | undefined {
  const { brackets } = step.segment;
  if (brackets.length === 0) return 0;
  const [{ text }] = brackets;
  return brackets.length === 1 && isIndex(text) ? (checker.indexes.get(step) ?? Number(text)) : undefined;
}

/** It is the rule that it was before, and its first `depth` steps lead where those of the block's first rule do. */
export function leadsToSameEntry(
  checker: Checker,
  { rule, steps }: ExpandedRule,
  before: ExpandedRule,
  head: ExpandedRule,
  depth: number,
): boolean {
  if (rule !== before.rule || steps.length !== before.steps.length || steps.length < depth) return false;
  for (let at = depth; at < steps.length; at++)
    if (steps[at].segment !== before.steps[at].segment) return false;
  for (let at = depth - 1; at >= 0 && steps[at] !== head.steps[at]; at--) {
    const [own, heads] = [steps[at], head.steps[at]];
    const index = indexOf(checker, own);
    if (own.segment.name.text !== heads.segment.name.text || index === undefined) return false;
    if (index !== indexOf(checker, heads)) return false;
  }
  return true;
}
