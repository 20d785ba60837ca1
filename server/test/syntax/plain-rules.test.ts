import assert from 'node:assert/strict';
import { Grammar } from '../../src/syntax/grammar';
import { Lexer } from '../../src/syntax/lexer';
import { plainRule } from '../../src/syntax/plain-rules';
import { Random } from '../lsp/random';

const HEADS = [
  'name',
  'a.b[0][c]',
  'system',
  'units',
  'a[b',
  '.',
  'codes',
  'obeys',
  '#a',
  'S#a',
  '^a.b',
  '^',
  'a ^b[+]',
  'a ^b[',
  '',
];
const JOINS = ['=', '=', '=', '=', '', '', '->', 'from', '"x"'];
const VALUES = [
  '"x"',
  '"""x"""',
  '"x',
  '#a',
  'S#"a b" "A"',
  '#a """A"""',
  'S#',
  'true',
  '5',
  '2020-01',
  'name',
  'a,',
  "5 'mg'",
  '1 : 2',
  '"x" (exactly)',
  '\n"x"',
  '',
  '',
];

describe('a rule of a plain shape', () => {
  it('gets the node that the grammar would give it', () => {
    const [random, grammar] = [new Random(1), new Grammar()];
    let plain = 0;
    for (let count = 0; count < 20_000; count++) {
      const text = [
        random.pick(['*', '  *']),
        ...[HEADS, JOINS, VALUES].map((words) => random.pick(words)),
      ].join(' ');
      const lexer = new Lexer(text);
      const tokens = [];
      for (let token; (token = lexer.next());) tokens.push(token);
      const node = plainRule(text, tokens);
      if (!node) continue;
      plain++;
      const kind = random.pick(['Profile', 'Instance', 'ValueSet', 'CodeSystem', 'RuleSet', 'Logical']);
      assert.deepEqual(
        { node, problem: undefined, leftover: undefined },
        grammar.read(text, tokens, kind),
        text,
      );
    }
    assert.ok(plain > 1000);
  });
});
