import assert from 'node:assert/strict';
import { Grammar } from '../../src/syntax/grammar';
import { KEYWORDS } from '../../src/syntax/keywords';
import { Lexer } from '../../src/syntax/lexer';
import { parse } from '../../src/syntax/parse';
import { plainKeyword } from '../../src/syntax/plain-keywords';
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
  'Reference(a)',
  'Reference ( a )',
  'Reference(a',
  'Reference(or)',
  'Canonical(a)',
  'CodeableReference(a)',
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

function tokensOf(text) {
  const lexer = new Lexer(text);
  const tokens = [];
  for (let token; (token = lexer.next());) tokens.push(token);
  return tokens;
}

describe('a rule of a plain shape', () => {
  it('gets the node that the grammar would give it', () => {
    const [random, grammar] = [new Random(1), new Grammar()];
    let plain = 0;
    for (let count = 0; count < 20_000; count++) {
      const text = [
        random.pick(['*', '  *']),
        ...[HEADS, JOINS, VALUES].map((words) => random.pick(words)),
      ].join(' ');
      const tokens = tokensOf(text);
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

describe('a keyword with a plain value', () => {
  it('gets the node that the grammar would give it', () => {
    const grammar = new Grammar();
    const texts = [...KEYWORDS].flatMap((keyword) =>
      [': ', ' : ', ':', ' '].flatMap((colon) =>
        [...VALUES, ...HEADS].map((value) => keyword + colon + value),
      ),
    );
    const plain = texts.filter((text) => plainKeyword(text, tokensOf(text)));
    assert.ok(plain.length > 100);
    for (const text of plain) {
      const node = plainKeyword(text, tokensOf(text));
      const expected = grammar.read(text, tokensOf(text), 'Profile');
      assert.deepEqual({ node, problem: undefined, leftover: undefined }, expected, text);
    }
  });
});

describe('skipping plain rules in the search for items', () => {
  const PARTS = [
    ...[
      '\n* ',
      '\n* ',
      '\n* ',
      '\n  * ',
      '\r\n* ',
      '\n',
      ' ',
      ' ',
      ' ',
      ' = ',
      'a',
      'a',
      'a.b[+]',
      ' "x"',
      '"',
    ],
    ...[
      '"""',
      '/',
      '//',
      '/*',
      '*/',
      '*',
      '.',
      ':',
      '#',
      '=',
      '(',
      ')',
      "'",
      '\\',
      ',',
      'Profile',
      ' insert ',
    ],
    ...[' http://a/b', ' 0..*', '\nInstance: i', ' Profile: p', ' Reference(', '\nContext: '],
    ...[' Reference(a)', ' = Reference(A/b-1)', ' Reference(//a)', ' Reference(or)', ' )'],
  ];

  it('gives the tree that reading each token gives', () => {
    const random = new Random(1);
    const { skipPlainRule } = Lexer.prototype;
    let skipped = 0;
    function counting() {
      const { offset } = this;
      skipPlainRule.call(this);
      if (this.offset > offset) skipped++;
    }
    try {
      for (let count = 0; count < 3000; count++) {
        const line = () =>
          `\n* a${Array.from({ length: random.below(5) }, () => random.pick(PARTS)).join('')}`;
        const text = `Instance: i${Array.from({ length: count % 100 ? 6 : 200 }, line).join('')}`;
        const [quick, slow] = [counting, () => {}].map((skip) => {
          Lexer.prototype.skipPlainRule = skip;
          return JSON.stringify(parse(text));
        });
        assert.ok(quick === slow, text);
      }
    } finally {
      Lexer.prototype.skipPlainRule = skipPlainRule;
    }
    assert.ok(skipped > 3000);
  });
});
