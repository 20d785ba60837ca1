// A value set's regular expression that cannot be run on the codes of its system.
import { regexObstacle } from '../../terminology/filters';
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
  const obstacle = regexObstacle(system, terminology.supplementsOf(system.url), property, value);
  const node = filter.child('value')!;
  // An invalid pattern is reported with the filter's other faults.
  if (obstacle === 'too-costly') {
    const message = `This regular expression takes too long on the codes of ${system.name}, so no code is checked against it.`;
    scope.report(node, 'costly-expression', message);
  } else if (obstacle === 'unsupported') {
    const message =
      'This regular expression uses syntax that is not supported here, so no code is checked against it.';
    scope.report(node, 'unchecked-expression', message, { isHint: true });
  }
}
