import assert from 'node:assert/strict';
import { parse } from '../../src/syntax/parse';
import { instantiate, parameterUses } from '../../src/syntax/template';
import { shape } from './support';

const template = (body) => parse(`RuleSet: R(a, b)\n${body}\n`).items[0];

describe('templates', () => {
  it('fills in declared parameters once, keeps indents and drops comments', () => {
    const item = template('* {a}   MS // {b}\n  * c\n     = "{ b }  {c}"\n/* {a} */');
    assert.equal(instantiate(item, ['{b}', '$&']).run.text, '* {b} MS\n  * c = "$&  {c}"');
  });

  it('lets an argument be a whole rule body, or several rules', () => {
    const { run } = instantiate(template('* {a}'), ['x 1..1\n* y MS', '']);
    assert.deepEqual(
      run.rules.map(({ kind }) => kind),
      ['cardinality', 'flag'],
    );
  });

  it('keeps an argument whole inside the brackets of a nested insert', () => {
    const { run, origin } = instantiate(template('* insert S([[{a}]], [[x {a}]], {b})'), ['p]], q', 'r, s']);
    const { arguments: args } = run.rules[0];
    assert.deepEqual(shape(args), ['p]], q', 'x p]], q', 'r', 's']);
    assert.deepEqual(origin(args[0]), { kind: 'argument', index: 0, start: 0, end: 6 });
  });

  it('reports the syntax problems of the result', () => {
    const { run } = instantiate(template('* x = {a}'), ['two words', '']);
    assert.deepEqual(
      run.problems.map(({ code }) => code),
      ['unexpected-text'],
    );
  });

  it('maps spans back to the template and the arguments', () => {
    const item = template('// note\n*   {a}.code   and   pre{ b }   MS');
    const { run, origin } = instantiate(item, ['one.two', 'fix']);
    const [rule] = run.rules;
    const written = (span) => {
      const { start, end, ...rest } = origin(span);
      return { ...rest, text: item.runs[0].text.slice(start, end) };
    };
    assert.deepEqual(origin(rule.path.segments[1]), { kind: 'argument', index: 0, start: 4, end: 7 });
    assert.deepEqual(written(rule.path.segments[2]), { kind: 'template', text: 'code' });
    assert.deepEqual(written(rule.flags[0]), { kind: 'template', text: 'MS' });
    assert.deepEqual(written(rule.morePaths[0]), { kind: 'mixed', indexes: [1], text: 'pre{ b }' });
    assert.deepEqual(written(rule), {
      kind: 'mixed',
      indexes: [0, 1],
      text: '*   {a}.code   and   pre{ b }   MS',
    });
  });

  it('lists the uses of parameters', () => {
    const item = template('* {a} = "{  b } {c}"\n* x[{   a }]');
    const uses = parameterUses(item);
    assert.deepEqual(shape(uses), ['a', 'b', 'a']);
    assert.deepEqual(
      uses.map(({ start, end }) => item.runs[0].text.slice(start, end)),
      ['a', 'b', 'a'],
    );
  });
});
