// Nearly every invariant holds for a plain reason, such as an element that is absent. A shortcut finds that out
// without the library, whose load and parser would cost more than all the rest of a guide's validation.
// It gives up at anything that it does not know, but only if evaluation gets there.
import type { CallNode, Expression } from '../expression';
import { parseFhirPath } from '../parse';
import { variable } from './setting';
import { FUNCTIONS, member, OPERATORS, typeTest, unknown, type Step } from './shortcut-steps';

const TYPE_FUNCTIONS = new Set(['is', 'as', 'ofType']);
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', f: '\f' };

function unescaped(text: string): string {
  return text.replace(/\\(?:u([0-9a-fA-F]{4})|(.))/gs, (_, hex?: string, letter: string = '') =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPES[letter] ?? letter),
  );
}

function literal(type: string | undefined, text: string): Step {
  const isNumber = type === 'System.Integer' || type === 'System.Decimal';
  const value =
    type === 'System.String'
      ? unescaped(text)
      : type === 'System.Boolean'
        ? text === 'true'
        : isNumber
          ? Number(text)
          : undefined;
  if (value === undefined) return unknown;
  const items = [value];
  return () => items;
}

function after(input: Expression | undefined, second: Step): Step {
  if (!input) return second;
  const first = stepOf(input);
  return (items, self, setting) => {
    const between = first(items, self, setting);
    const result = second(between, self, setting);
    // Picking the children of one value costs nothing, however many they are.
    if (between.length > 1 && result.length !== 1) setting.budget.spendOn(between);
    return result;
  };
}

function call({ name, parameters }: CallNode): Step {
  if (TYPE_FUNCTIONS.has(name.text)) {
    const [type] = parameters;
    return parameters.length === 1 && type.kind === 'member' && !type.input
      ? typeTest(name.text, type.name.text)
      : unknown;
  }
  const step = FUNCTIONS.get(`${name.text} ${parameters.length}`)?.(...parameters.map(stepOf)) ?? unknown;
  return (input, self, setting) => {
    const result = step(input, self, setting);
    setting.budget.spendOn(result);
    return result;
  };
}

function stepOf(node: Expression): Step {
  switch (node.kind) {
    case 'literal':
      return literal(node.type, node.text);
    case 'member':
      return after(node.input, member(node.name.text, !node.input && /^[A-Z]/.test(node.name.text)));
    case 'call':
      return after(node.input, call(node));
    case 'cast':
      return after(node.input, typeTest(node.operator, node.type.text.replace(/^FHIR\./, '')));
    case 'operation': {
      const [left, right] = node.operands.map(stepOf);
      return (right && OPERATORS.get(node.operator.text)?.(left, right)) ?? unknown;
    }
    case 'this':
      return node.input ? unknown : (_, self) => self;
    case 'variable':
      return (input, self, setting) => {
        const value = variable(node.name.text, setting);
        return value === undefined ? unknown(input, self, setting) : [value];
      };
    case 'opaque':
      return unknown;
  }
}

export function compileShortcut(expression: string): Step {
  const { tree, fault } = parseFhirPath(expression);
  return tree && !fault ? stepOf(tree) : unknown;
}
