// The fhirpath library, with its own R4 model, is an independent judge of our evaluator.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import library from 'fhirpath';
import r4 from 'fhirpath/fhir-context/r4';
import { Regexes } from '../../src/fhir/regex/regexes';
import { holdsWithout, lacksAll } from '../../src/fhirpath/evaluation/absent-children';
import { Evaluator } from '../../src/fhirpath/evaluation/evaluator';
import { isNode, SystemValue } from '../../src/fhirpath/evaluation/values';
import { Node } from '../../src/validation/core/node';
import { Structures } from '../../src/validation/core/structures';
import { Types } from '../../src/validation/core/types';
import { subtreeOf } from '../../src/validation/links/resolver';
import { expressionOf } from '../../src/validation/profiles/core-invariants';
import { profile, storeOf } from '../validation/json-guide';

const ucum = (value, code) => ({ value, code, system: 'http://unitsofmeasure.org' });
const patient = {
  resourceType: 'Patient',
  active: true,
  gender: 'female',
  birthDate: '1980-02-03',
  multipleBirthInteger: 2,
  name: [
    { family: 'Lee', given: ['A', 'B'] },
    { use: 'old', given: ['A'] },
  ],
  telecom: [{ value: '1', rank: 3 }],
  contact: [{ gender: 'male', period: { start: '2020-01-02', end: '2020-01-01' } }],
};
const resources = [
  patient,
  {
    resourceType: 'Observation',
    code: { coding: [{ code: 'a' }] },
    valueRatio: { numerator: { value: 1, code: 'mg' } },
    dataAbsentReason: { text: 'A' },
    component: [
      { code: { coding: [{ code: 'a' }] }, valueRange: { low: ucum(2, 'g'), high: ucum(30, 'mg') } },
    ],
    effectiveTiming: { repeat: { period: -1, count: 2 } },
  },
  {
    resourceType: 'Bundle',
    type: 'document',
    total: 1,
    entry: [
      { fullUrl: 'a', resource: patient },
      { fullUrl: 'a', request: { method: 'GET' } },
    ],
  },
  {
    resourceType: 'Questionnaire',
    name: 'a b',
    item: [
      { linkId: 'a', type: 'display', required: true, item: [{ linkId: 'a', type: 'group', maxLength: 1 }] },
    ],
  },
  profile('P', 'Patient', {
    '.': { sliceName: 'a b', label: 'A' },
    name: { min: 2, max: '1', fixedString: 'a', patternString: 'a' },
  }),
].map((json) => JSON.parse(JSON.stringify(json)));

describe('the evaluator and the fhirpath library', function () {
  this.timeout(60_000);
  const types = new Types(new Structures(storeOf([])));

  function ours(expression, node) {
    const evaluator = new Evaluator({ model: types, regexes: new Regexes(), countValues: () => 0 });
    const result = evaluator.evaluate(expression, node);
    assert.ok(Array.isArray(result), `${expression}: ${result.reason}`);
    return result.map((item) =>
      isNode(item) ? item.value : item instanceof SystemValue ? Number(item.text) : item,
    );
  }

  function theirs(expression, node) {
    const steps = node
      .chain()
      .reverse()
      .slice(1)
      .map(({ key, index = 0 }) => `\`${key}\`[${index}]`);
    const variables = { resource: node.resource.value, rootResource: node.container.value };
    const here = ['%context', ...steps].join('.');
    const whole = `${here}.defineVariable('here').select(${expression.replaceAll('%context', '%here')})`;
    const results = library.evaluate(node.root.value, whole, variables, r4, { traceFn: () => undefined });
    return JSON.parse(JSON.stringify(results));
  }

  it("agree on FHIR's own invariants", () => {
    const outcomes = { true: 0, false: 0 };
    for (const node of resources.flatMap((json) => subtreeOf(Node.ofResource(json, types))))
      for (const constraint of [node.member?.rule, node.layout].flatMap((one) => one?.constraints ?? [])) {
        const expression = expressionOf(constraint);
        // The library reads patterns as JavaScript does, and these escape more than JavaScript allows.
        if (!expression || /^eld-(16|19|20)$/.test(constraint.key)) continue;
        const result = ours(expression, node);
        assert.deepEqual(result, theirs(expression, node), `${expression} at ${node.path}`);
        outcomes[result[0] === true]++;
      }
    assert.ok(outcomes.true > 40 && outcomes.false > 20, JSON.stringify(outcomes));
  });

  it('agree with the short cut for absent children, which gives up where more is read', () => {
    const nodes = resources.flatMap((json) => subtreeOf(Node.ofResource(json, types)));
    const constraints = nodes.flatMap((node) => node.layout?.constraints ?? []);
    const outcomes = { true: 0, false: 0 };
    for (const expression of new Set(constraints.flatMap((one) => expressionOf(one) ?? []))) {
      const names = holdsWithout(expression);
      for (const node of names ? nodes : []) {
        const isSkipped = lacksAll(node, names);
        if (isSkipped) assert.deepEqual(ours(expression, node), [true], `${expression} at ${node.path}`);
        outcomes[isSkipped]++;
      }
    }
    assert.ok(outcomes.true > 100 && outcomes.false > 20, JSON.stringify(outcomes));
    assert.deepEqual(holdsWithout('a.ofType(Age).exists() or b.empty() or c.exists()'), ['a', 'b']);
    const others = ['a.exists()', '%resource.a.empty()', 'children().empty()', '$this is Age or true'];
    for (const expression of [...others, '%profile.exists() or true', 'today().exists()', 'a.empty('])
      assert.equal(holdsWithout(expression), undefined, expression);
  });

  it('agree on random expressions whose types and cardinalities are sound', () => {
    const node = Node.ofResource(patient, types);
    const one = fc.constantFrom;
    const form = (write, ...parts) => fc.tuple(...parts).map((values) => write(...values));
    const either = (...options) => fc.oneof({ maxDepth: 3, depthIdentifier: 'expression' }, ...options);
    const infix = (left, operator, right) => form((a, b, c) => `(${a} ${b} ${c})`, left, operator, right);
    const { truth } = fc.letrec((tie) => ({
      texts: either(
        one('name.given', 'name.family', 'address.line', "('A' | 'C')", 'name.where(use.exists()).given'),
        form(
          (a, b) => `${a}.${b}`,
          tie('texts'),
          one('tail()', 'distinct()', 'skip(1)', 'take(2)', "where($this != 'B')", 'select(lower())'),
        ),
        form(
          (a, name, b) => `${a}.${name}(${b})`,
          tie('texts'),
          one('union', 'combine', 'intersect', 'exclude'),
          one('%context.name.given', "'A'"),
        ),
      ),
      text: either(
        one('gender', 'maritalStatus.text', "'A'", "'female'"),
        form((a, b) => `${a}.${b}`, tie('texts'), one('first()', 'last()')),
        form((a, b) => `${a}.${b}`, tie('text'), one('upper()', 'substring(1)', "replace('e', 'a')")),
        infix(tie('text'), one('+'), tie('text')),
      ),
      number: either(
        one('2', '1.5', 'multipleBirth', 'telecom.rank', 'photo.size'),
        form((a) => `${a}.count()`, tie('texts')),
        form((a) => `${a}.length()`, tie('text')),
        infix(tie('number'), one('+', '-', '*'), tie('number')),
      ),
      truth: either(
        one('active', 'deceased', 'birthDate < @1980-03', 'birthDate = @1980', 'gender is code'),
        infix(tie('truth'), one('and', 'or', 'xor', 'implies'), tie('truth')),
        infix(tie('number'), one('=', '!=', '<', '>='), tie('number')),
        infix(tie('text'), one('=', '~', '<'), tie('text')),
        infix(tie('text'), one('in'), tie('texts')),
        infix(tie('texts'), one('=', '!='), tie('texts')),
        form((a) => `(${a}).not()`, tie('truth')),
        form(
          (a, b) => `${a}.${b}`,
          tie('texts'),
          one('exists()', 'isDistinct()', "all($this = 'A')", "subsetOf('A')"),
        ),
        form(
          (a, b) => `${a}.${b}`,
          tie('text'),
          one("startsWith('f')", "contains('e')", "matches('^[A-F]')"),
        ),
      ),
    }));
    const seen = new Set();
    fc.assert(
      fc.property(truth, (expression) => {
        const result = ours(expression, node);
        assert.deepEqual(result, theirs(expression, node));
        seen.add(String(result));
      }),
      { seed: 1, numRuns: 1000 },
    );
    assert.deepEqual([...seen].sort(), ['', 'false', 'true']);
  });
});
