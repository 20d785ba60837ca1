// The invariants that a definition states: their keys, sources and expressions.
import { withoutVersion } from '../../fhir/canonicals';
import type { Node } from '../core/node';
import { textNode } from '../core/reading';
import type { Constraint, ElementRule } from '../core/rule';
import type { Scope } from '../core/scope';
import type { Structure } from '../core/structures';
import { coreTypesWithKey } from './core-keys';
import type { Entry } from './differential';
import { checkExpression, onElement } from './expressions';

const keysByRoot = new WeakMap<ElementRule, Map<string, Constraint>>();

function constraintsIn(root: ElementRule): Map<string, Constraint> {
  let byKey = keysByRoot.get(root);
  if (byKey) return byKey;
  keysByRoot.set(root, (byKey = new Map()));
  const pending = [root];
  for (let rule; (rule = pending.pop());) {
    for (const constraint of rule.constraints)
      if (!byKey.has(constraint.key)) byKey.set(constraint.key, constraint);
    pending.push(...rule.children, ...rule.slices);
  }
  return byKey;
}

/** The Publisher wants a key to mean one thing in the base, and in all of FHIR's own types. */
function earlierUse(key: string, base: Structure | undefined, scope: Scope): Constraint | undefined {
  const holders = [base, ...coreTypesWithKey(key).map((type) => scope.types.find(type))];
  return holders.flatMap((holder) => (holder && constraintsIn(holder.root).get(key)) ?? [])[0];
}

export function checkInvariants(
  definition: Node,
  entries: readonly Entry[],
  base: Structure | undefined,
  scope: Scope,
): void {
  const url = definition.text('url');
  const own = new Map<string, string>();
  for (const { node, element } of entries) {
    for (const constraint of node.all('constraint')) {
      const [key, expression, source] = ['key', 'expression', 'source'].map((name) =>
        textNode(constraint, name),
      );
      if (!key || !expression) continue;
      if (source && withoutVersion(source.value) !== url) {
        const message = `${key.value} comes from ${source.value}. A profile cannot restate or edit an invariant that it inherits: add its own after them.`;
        scope.report(constraint, 'duplicate-key', message);
        continue;
      }
      const earlier = earlierUse(key.value, base, scope);
      const other = earlier ? earlier.expression : own.get(key.value);
      own.set(key.value, own.get(key.value) ?? expression.value);
      if (other !== undefined && other !== expression.value) {
        const holder = earlier ? (earlier.origin.owner.name ?? earlier.origin.owner.url) : 'this definition';
        scope.report(
          key,
          'duplicate-key',
          `${key.value} is already the key of another invariant, in ${holder}. Give this one a key of its own.`,
          { replaces: ['eld-14'] },
        );
      }
      checkExpression(expression, onElement(element), scope);
    }
  }
}
