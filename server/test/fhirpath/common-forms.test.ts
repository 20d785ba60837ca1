import assert from 'node:assert/strict';
import { readCommonForm } from '../../src/fhirpath/common-forms';
import { masked, tokensOf, unknownEscape } from '../../src/fhirpath/dialect';
import { parseByLibrary } from '../../src/fhirpath/parse';
import { builtInCore } from '../built-in';
import { Random } from '../lsp/random';

/** Says whether the expression was read without the library. */
function assertAsLibrary(expression) {
  const tokens = tokensOf(expression);
  const text = masked(expression, tokens);
  const tree = readCommonForm(expression, text);
  if (tree)
    assert.deepEqual(
      { tree, fault: unknownEscape(tokens) },
      parseByLibrary(expression, text, tokens),
      expression,
    );
  return tree !== undefined;
}

const OPERANDS = [
  'a',
  'div',
  'as',
  'in',
  'day',
  '`b`',
  '$this',
  '$index',
  '1',
  '2.5',
  "'s\\''",
  'true',
  '%c',
  'f()',
  'g(a, 1)',
  '(a | b)',
  '-a',
  'a[0]',
];
const OPERATORS = [
  '.',
  '.',
  'implies',
  'or',
  'xor',
  'and',
  'in',
  'contains',
  '=',
  '!~',
  '<=',
  '|',
  'is',
  'as',
  '+',
  '&',
  '*',
  '/',
  'mod',
  'memberOf',
];
const STRAYS = [
  '(',
  ')',
  '[',
  ']',
  ',',
  "'",
  '@2020',
  '{}',
  '//',
  '/*',
  '5L',
  'days',
  'sort(a)',
  '"x"',
  '\u00a0',
  '%',
  'or',
  '',
  '!',
];

describe('the common forms of FHIRPath', () => {
  it("are read as the library reads them, in nearly all of core's invariants", () => {
    const elements = ['resource', 'type'].flatMap((kind) =>
      builtInCore('r5')
        .as('core')
        .entries(kind)
        .flatMap((entry) => entry.read().snapshot.element),
    );
    const expressions = [
      ...new Set(
        elements.flatMap(({ constraint = [] }) => constraint.flatMap(({ expression }) => expression ?? [])),
      ),
    ];
    assert.ok(expressions.filter(assertAsLibrary).length > 0.95 * expressions.length);
  });

  it('are read as the library reads them, in random expressions', () => {
    const random = new Random(1);
    const expressions = Array.from({ length: Number(process.env.FSH_TEST_EXPRESSIONS ?? 3000) }, () =>
      Array.from({ length: 1 + 2 * random.below(5) }, (_, at) =>
        random.pick(random.below(15) === 0 ? STRAYS : at % 2 ? OPERATORS : OPERANDS),
      ).join(random.below(8) === 0 ? '' : ' '),
    );
    assert.ok(expressions.filter(assertAsLibrary).length > expressions.length / 3);
  });
});
