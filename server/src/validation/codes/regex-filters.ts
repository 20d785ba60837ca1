// A value set's regular expression that takes too long on the codes of its system.
import { isTooCostly } from '../../terminology/filters';
import { terminologyOf } from '../../terminology/terminology';
import type { Node } from '../core/node';
import type { Scope } from '../core/scope';

export function isRegexOperator({ name, value, resource }: Node): boolean {
  return name === 'op' && value === 'regex' && resource.type === 'ValueSet';
}

export function checkRegexFilter(filter: Node, scope: Scope): void {
  const [url, property, value] = [
    filter.parent?.text('system'),
    filter.text('property'),
    filter.text('value'),
  ];
  const terminology = terminologyOf(scope.store);
  const system = url === undefined ? undefined : terminology.codeSystem(url, filter.parent?.text('version'));
  if (!system || property === undefined || value === undefined) return;
  if (!isTooCostly(system, terminology.supplementsOf(system.url), property, value)) return;
  const message = `This regular expression takes too long on the codes of ${system.name}, so no code is checked against it.`;
  scope.report(filter.child('value')!, 'costly-expression', message);
}
