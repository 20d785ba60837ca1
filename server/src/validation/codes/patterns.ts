// A profile's fixed and pattern values, which must fit the binding of the element that they are for.
import type { Node } from '../core/node';
import type { Bound, Scope } from '../core/scope';

export function isPattern({ name, parent }: Node): boolean {
  return (name === 'fixed' || name === 'pattern') && parent?.type === 'ElementDefinition';
}

export function isInPattern(node: Node): boolean {
  return node.resource.type === 'StructureDefinition' && node.chain().some(isPattern);
}

/** Only a required binding counts: a profile may well choose a code from outside an extensible one. */
export function bindingsOfPattern(node: Node, scope: Scope): Bound[] {
  if (!isPattern(node) || node.resource !== node.root) return [];
  // An instance may add another coding to a concept's pattern.
  if (node.name === 'pattern' && /^Codeable/.test(node.type)) return [];
  const url = node.root.text('url');
  const id = node.parent!.text('id');
  const isSound = url !== undefined && scope.types.find(url)?.isSound;
  const rule = isSound && id !== undefined ? scope.types.ruleAt(url, id) : undefined;
  const binding = rule?.binding;
  if (!rule || binding?.strength !== 'required') return [];
  const { strength, valueSet } = binding;
  return [{ binding: { strength, valueSet }, element: rule.element, cause: scope.causeOf(rule, 'binding') }];
}
