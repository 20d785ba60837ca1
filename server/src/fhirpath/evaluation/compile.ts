// Turns an expression's tree into a function. What is not supported throws only if evaluation gets there.
import type { CallNode, Expression, OperationNode } from '../expression';
import { PATH_FUNCTIONS, takesCount } from '../functions';
import { negated } from './arithmetic';
import { COLLECTION_FUNCTIONS, sort, type PathFunction, type SortKey } from './collection-functions';
import { FHIR_FUNCTIONS, memberOfOperator } from './fhir-functions';
import { member, typeTest } from './navigation';
import { OPERATORS } from './operators';
import { known, unsupported, variable, type Compiled } from './scope';
import { VALUE_FUNCTIONS } from './value-functions';
import { NOTHING, requiredText, single, SystemValue, type Item } from './values';

const FUNCTIONS: ReadonlyMap<string, PathFunction> = new Map(
  [COLLECTION_FUNCTIONS, VALUE_FUNCTIONS, FHIR_FUNCTIONS].flatMap((table) => Object.entries(table)),
);
const TYPE_FUNCTIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({ is: 'is', as: 'as()', ofType: 'ofType' }),
);
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', f: '\f' };

const compiled = new WeakMap<Expression, Compiled>();

export function unescaped(text: string): string {
  return text.replace(/\\(?:u([0-9a-fA-F]{4})|(.))/gs, (_, hex?: string, letter: string = '') =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPES[letter] ?? letter),
  );
}

function literalOf(type: string | undefined, text: string): Item | undefined {
  switch (type) {
    case 'System.String':
      return unescaped(text);
    case 'System.Boolean':
      return text === 'true';
    case 'System.Integer':
      return Number(text);
    case 'System.Decimal':
      return new SystemValue('decimal', text);
    case 'System.DateTime':
      return new SystemValue(text.includes('T') ? 'dateTime' : 'date', text.replace(/^@|T$/g, ''));
    case 'System.Time':
      return new SystemValue('time', text.slice('@T'.length));
    case 'System.Quantity': {
      const unit = text.search(/[^\d.]/);
      return new SystemValue('Quantity', text.slice(0, unit), unescaped(text.slice(unit)));
    }
    default:
      return text.endsWith('L') ? parseInt(text) : undefined;
  }
}

function typeNameOf(node: Expression | undefined): string | undefined {
  if (node?.kind !== 'member') return undefined;
  return node.input ? `${typeNameOf(node.input)}.${node.name.text}` : node.name.text;
}

/** A minus before a key reverses the order, whatever the key's type. */
function sortKeyOf(node: Expression): SortKey {
  const isDescending = node.kind === 'operation' && node.operator.text === '-' && node.operands.length === 1;
  return { key: compile(isDescending ? node.operands[0] : node), isDescending };
}

function call({ name: { text: name }, parameters }: CallNode): Compiled {
  const signature = PATH_FUNCTIONS.get(name);
  if (signature && !takesCount(signature, parameters.length))
    return unsupported(`${name}() with ${parameters.length} parameters`);
  const [form, type] = [TYPE_FUNCTIONS.get(name), typeNameOf(parameters[0])];
  if (form && type) return typeTest(form, type);
  if (name === 'sort')
    return sort((parameters.length > 0 ? parameters : [{ kind: 'this' } as const]).map(sortKeyOf));
  const apply = FUNCTIONS.get(name)?.(...parameters.map(compile)) ?? unsupported(`${name}()`);
  return (input, scope) => {
    const result = apply(input, scope);
    scope.evaluation.budget.spendOn(result);
    return result;
  };
}

function operation({ operator: { text }, operands }: OperationNode): Compiled {
  const [left, right] = operands.map(compile);
  if (right)
    return (text === 'memberOf' ? memberOfOperator : OPERATORS.get(text))?.(left, right) ?? unsupported(text);
  return text === '+' ? left : (input, scope) => known(left(input, scope), scope).map(negated);
}

/** The node alone, without the path before it. */
function own(node: Expression): Compiled {
  switch (node.kind) {
    case 'literal': {
      const item = literalOf(node.type, node.text);
      const items = item === undefined ? NOTHING : [item];
      return () => items;
    }
    case 'member':
      // The profile is known by its URL alone.
      if (node.input?.kind === 'variable' && node.input.name.text === 'profile')
        return unsupported('reading %profile');
      return member(node.name.text, !node.input && /^[A-Z]/.test(node.name.text));
    case 'call':
      return call(node);
    case 'cast':
      return typeTest(node.operator, node.type.text);
    case 'operation':
      return operation(node);
    case 'this':
      return node.input ? (input) => input : (_, { self }) => self;
    case 'variable':
      return (_, scope) => variable(node.name.text, scope);
    case 'opaque': {
      const { text = 'a part of it' } = node;
      if (text === '$index') return (_, { index }) => [index];
      if (text === '$total') return (_, { total = NOTHING }) => total;
      return text.startsWith('%') ? (_, scope) => variable(text.slice(1), scope) : unsupported(text);
    }
  }
}

/** The variable lasts for the rest of the path. */
function defining([name, value]: Compiled[], rest: Compiled = (input) => input): Compiled {
  return (input, scope) => {
    const key = requiredText(single(name(input, scope)) ?? '');
    const variables = new Map(scope.variables).set(key, value?.(input, scope) ?? input);
    return rest(input, { ...scope, variables });
  };
}

function chained(first: Compiled, rest: Compiled | undefined): Compiled {
  if (!rest) return first;
  return (input, scope) => {
    const between = first(input, scope);
    // Picking the children of one value costs nothing, however many they are.
    if (input.length > 1) scope.evaluation.budget.spendOn(input);
    return rest(between, scope);
  };
}

export function compile(tree: Expression): Compiled {
  let path = compiled.get(tree);
  if (path) return path;
  for (let node: Expression | undefined = tree; node; node = 'input' in node ? node.input : undefined)
    path =
      node.kind === 'call' && node.name.text === 'defineVariable' && node.parameters.length > 0
        ? defining(node.parameters.map(compile), path)
        : chained(own(node), path);
  compiled.set(tree, path!);
  return path!;
}
