import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import type { Checker } from '../core/checker';
import { takesEffect } from '../paths/soft-indexes';
import type { ValueTree } from './value-tree';

export function applyValueRule(checker: Checker, tree: ValueTree, expanded: ExpandedRule): void {
  const { rule, site, steps } = expanded;
  if (takesEffect(checker, expanded))
    tree.apply(steps, site, rule.kind === 'assignment' ? rule.value : undefined);
  else tree.visit(steps);
}

export function applyValueRules(
  checker: Checker,
  tree: ValueTree,
  rules: readonly ExpandedRule[],
): ValueTree {
  checker.forEachRule(rules, (expanded) => applyValueRule(checker, tree, expanded));
  tree.finish();
  return tree;
}
