// Finds the elements that make an expression fail, by evaluating its parts.
import type { DataNode } from '../data-node';
import type { CallNode, Expression, OperationNode } from '../expression';
import { compile, unescaped } from './compile';
import { Undecided } from './limits';
import { focusedOn, type Scope } from './scope';
import { isNode, passes, type Items } from './values';

export type Culprit =
  /** The node lacks a child, or an extension with this URL. */
  | { readonly kind: 'absent' | 'absent-extension'; readonly node: DataNode; readonly name: string }
  /** The node must not be there, has a wrong value, or is the entry of a list that fails a test. */
  | { readonly kind: 'present' | 'value' | 'entry'; readonly node: DataNode };

const COMPARISONS = new Set(['=', '!=', '~', '!~', '<', '<=', '>', '>=', 'in', 'contains', 'memberOf']);
/** Functions whose result tells something of their input's value. */
const ON_A_VALUE = new Set(
  'matches matchesFull startsWith endsWith contains memberOf conformsTo length upper lower substring is toString toInteger toDecimal'.split(
    ' ',
  ),
);

function evaluate(tree: Expression | undefined, scope: Scope): Items {
  return tree ? compile(tree)(scope.self, scope) : scope.self;
}

function fails(tree: Expression, scope: Scope): boolean {
  try {
    return !passes(evaluate(tree, scope));
  } catch (error) {
    if (error instanceof Undecided) return false;
    throw error;
  }
}

function onlyNode(items: Items): DataNode | undefined {
  return items.length === 1 && isNode(items[0]) ? items[0] : undefined;
}

/** The first step at which a path that gives nothing becomes empty. */
function whereAbsent(path: Expression, scope: Scope): Culprit[] {
  if (path.kind !== 'member' && path.kind !== 'call' && path.kind !== 'cast') return [];
  const input = evaluate(path.input, scope);
  if (path.input && input.length === 0) return whereAbsent(path.input, scope);
  const node = onlyNode(input);
  if (!node) return [];
  if (path.kind === 'member')
    return /^[A-Z]/.test(path.name.text) ? [] : [{ kind: 'absent', node, name: path.name.text }];
  if (path.kind === 'cast' || /^(as|ofType)$/.test(path.name.text)) return [{ kind: 'value', node }];
  const [url] = path.parameters;
  const isExtension = path.name.text === 'extension' && url?.kind === 'literal';
  return isExtension ? [{ kind: 'absent-extension', node, name: unescaped(url.text) }] : [];
}

/** For an operand whose value is not what the expression asks for. */
function operandCulprits(tree: Expression | undefined, scope: Scope): Culprit[] {
  if (tree?.kind === 'call' && ON_A_VALUE.has(tree.name.text)) return operandCulprits(tree.input, scope);
  if (tree?.kind === 'call' && tree.name.text === 'count')
    return tree.input && evaluate(tree.input, scope).length === 0 ? whereAbsent(tree.input, scope) : [];
  const items = evaluate(tree, scope);
  if (tree && items.length === 0) return whereAbsent(tree, scope);
  const node = onlyNode(items);
  if (node) return [{ kind: 'value', node }];
  // The value of a primitive, as in `status.value`.
  return tree?.kind === 'member' && items.length === 1 ? operandCulprits(tree.input, scope) : [];
}

function present(path: Expression | undefined, scope: Scope): Culprit[] {
  const [first] = evaluate(path, scope);
  return first !== undefined && isNode(first) ? [{ kind: 'present', node: first }] : [];
}

function inCall(tree: CallNode, scope: Scope): Culprit[] {
  const { name, input, parameters } = tree;
  switch (name.text) {
    case 'all':
      for (const [index, item] of evaluate(input, scope).entries()) {
        const inner = focusedOn([item], index, scope);
        if (!parameters[0] || !isNode(item) || !fails(parameters[0], inner)) continue;
        const found = culpritsOf(parameters[0], inner);
        return found.length > 0 ? found : [{ kind: 'entry', node: item }];
      }
      return [];
    case 'exists':
      return input && evaluate(input, scope).length === 0 ? whereAbsent(input, scope) : [];
    case 'hasValue':
      return operandCulprits(input, scope);
    case 'empty':
      return present(input, scope);
    case 'not':
      if (input?.kind !== 'call' || ON_A_VALUE.has(input.name.text)) return operandCulprits(input, scope);
      return /^(exists|hasValue)$/.test(input.name.text) && input.parameters.length === 0
        ? present(input.input, scope)
        : [];
    default:
      return operandCulprits(tree, scope);
  }
}

function alternativesOf(tree: Expression): readonly Expression[] {
  return tree.kind === 'operation' && tree.operator.text === 'or'
    ? tree.operands.flatMap(alternativesOf)
    : [tree];
}

function inOperation(tree: OperationNode, scope: Scope): Culprit[] {
  const { operator, operands } = tree;
  if (operator.text === 'and' || operator.text === 'implies') {
    const failing = operands.slice(operator.text === 'and' ? 0 : 1).find((operand) => fails(operand, scope));
    return failing ? culpritsOf(failing, scope) : [];
  }
  if (operator.text === 'or') {
    const each = alternativesOf(tree).map((operand) => culpritsOf(operand, scope));
    if (each.some((found) => found.length === 0)) return [];
    // In `a.empty() or b.exists()` the first part is a condition, and the second is the demand.
    const demands = each.flat().filter(({ kind }) => kind !== 'present');
    return demands.length > 0 ? demands : each.flat();
  }
  if (!COMPARISONS.has(operator.text)) return [];
  const found = operands.flatMap((operand) => operandCulprits(operand, scope));
  const absent = found.filter(({ kind }) => kind !== 'value');
  return absent.length > 0 ? absent : found;
}

/** The expression must fail in this scope. A change to any one culprit may fix it. Empty where none is found. */
export function culpritsOf(tree: Expression, scope: Scope): Culprit[] {
  if (tree.kind === 'call') return inCall(tree, scope);
  if (tree.kind === 'operation') return inOperation(tree, scope);
  return operandCulprits(tree.kind === 'cast' ? tree.input : tree, scope);
}
