// The functions that look beyond the resource.
import type { DataNode } from '../data-node';
import type { PathFunction } from './collection-functions';
import { Undecided } from './limits';
import { childrenNamed, gather } from './navigation';
import { known, type Compiled, type Evaluation } from './scope';
import { onValues } from './value-functions';
import { fromTruth, isNode, NOTHING, requiredText, textOf, typeOf, type Item, type Items } from './values';

function decided<Value>(value: Value | undefined, reason: string): Value {
  if (value === undefined) throw new Undecided(reason);
  return value;
}

const resolve: Compiled = (input, scope) =>
  gather(input, (item) => {
    const isReference = isNode(item) && !item.isPrimitive;
    const [reference] = known(isReference ? childrenNamed(item, 'reference', scope) : [item], scope).map(
      textOf,
    );
    if (reference === undefined) return NOTHING;
    const { services, node } = scope.evaluation;
    return [decided(services.resolve(reference, isNode(item) ? item : node), `${reference} is not found`)];
  });

function isMember(item: Item, valueSet: string, { services }: Evaluation): boolean {
  const value = decided(isNode(item) ? item.value : textOf(item), 'a code has no value');
  const verdict = services.isMember(isNode(item) ? item.type : 'code', value, valueSet);
  return decided(verdict, `the codes of ${valueSet} are not available`);
}

/** As an operator it takes a list, of which one member is enough. */
export function memberOfOperator(left: Compiled, right: Compiled): Compiled {
  const test = onValues((input, [valueSet], evaluation) =>
    fromTruth(input.some((item) => isMember(item, requiredText(valueSet), evaluation))),
  )(right);
  return (input, scope) => test(left(input, scope), scope);
}

/** A profile looks at all of a value, so a fault in it does not make the result unknown. */
function withProfile(
  apply: (nodes: DataNode[], operands: string[], evaluation: Evaluation) => Items,
): PathFunction {
  return (...parameters) =>
    (input, scope) => {
      const other = input.find((item) => !isNode(item));
      if (other !== undefined)
        throw new Undecided(`a computed ${typeOf(other)} cannot be checked against a profile`);
      const operands = parameters.map((parameter) => parameter(scope.self, scope).map(requiredText).join());
      return apply(input as DataNode[], operands, scope.evaluation);
    };
}

// A narrative has checks of its own, which say what is wrong.
const htmlChecks: PathFunction = () => () => fromTruth(true);

export const FHIR_FUNCTIONS: Readonly<Record<string, PathFunction>> = {
  resolve: () => resolve,
  memberOf: onValues((input, [valueSet], evaluation) =>
    input.length === 1 ? fromTruth(isMember(input[0], requiredText(valueSet), evaluation)) : NOTHING,
  ),
  conformsTo: withProfile((nodes, [url], { services }) =>
    fromTruth(nodes.length === 1 && decided(services.conforms(nodes[0], url), `${url} cannot be checked`)),
  ),
  slice: withProfile((nodes, [url, name], { services }) =>
    nodes.filter((node) =>
      decided(services.isInSlice(node, url, name), `the slice ${name} cannot be checked`),
    ),
  ),
  htmlChecks,
  htmlChecks2: htmlChecks,
  htmlchecks: htmlChecks,
};
