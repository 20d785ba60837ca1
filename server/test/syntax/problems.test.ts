import assert from 'node:assert/strict';
import { parse } from '../../src/syntax/parse';
import { SYNTAX_CODES, type SyntaxCode } from '../../src/syntax/problems';
import { applyEdits, problemsOf, shape } from './support';

/** Lines with the one problem's span between « and », each with what the first fix makes of it, if there is one. */
const CASES: Record<SyntaxCode, [string, string?][]> = {
  'missing-space': [
    ['* active«=»true', '* active = true'],
    ['* a[=]«=» b', '* a[=] = b'],
    ['* a «=»#b', '* a = #b'],
    ['* a«=»http://b#c', '* a = http://b#c'],
    ['* #a ^short«=»"x // y"', '* #a ^short = "x // y"'],
    ['* a«->»"b"', '* a -> "b"'],
    ['Alias: $a«=»http://b?c=d', 'Alias: $a = http://b?c=d'],
    ['«*active» = true', '* active = true'],
    ['«*»\tactive', '* active'],
    ['«Id:a»', 'Id: a'],
    ['* #a «"b""c"»', '* #a "b" "c"'],
  ],
  'missing-part': [
    ['Usage: «example»', 'Usage: #example'],
    ['Severity: «"error"»', 'Severity: #error'],
    ['Title: «My» title', 'Title: "My title"'],
    ['Id: «"a"»', 'Id: a'],
    ['* a contains «b» MS and c 0..1', '* a contains b 0..1 MS and c 0..1'],
    ['* a contains b 0..1\n  «c» 0..1', '* a contains b 0..1 and\n  c 0..1'],
    ['* a «b» 0..1 and c 0..1', '* a contains b 0..1 and c 0..1'],
    ['* a\n  «B» named b 0..1', '* a contains\n  B named b 0..1'],
    ['* a 1..* MS\n  «b» 0..1 and\n  c 0..1', '* a 1..* MS\n* a contains\n  b 0..1 and\n  c 0..1'],
    ['* a 1..* «contains» b 0..1', '* a 1..*\n* a contains b 0..1'],
    ['* a «Reference(»B)', '* a only Reference(B)'],
    ['* a «"b"»', '* a = "b"'],
    ['* ^a «"b"»', '* ^a = "b"'],
    ['* codes from system S where concept is-a «b»', '* codes from system S where concept is-a #b'],
    ['* a «short» = "b"', '* a ^short = "b"'],
    ['CodeSystem: C\n* «a» "A"', 'CodeSystem: C\n* #a "A"'],
    ['* a «..»'],
    ['* a «=»'],
    ['* a = «S#»'],
    ['«*»'],
    ['«Profile:»'],
    ['Alias: «$a»'],
    ['«RuleSet: Empty»\nProfile: Q'],
  ],
  unclosed: [
    ['Title: «"Open»', 'Title: "Open"'],
    ['Description: «"""»\n  Open', 'Description: """\n  Open"""'],
    ['«/* open»', '/* open*/'],
    ['* insert R«(a, b»', '* insert R(a, b)'],
    ['* a only «Reference(B»', '* a only Reference(B)'],
    ["* a = 5 «'mg»", "* a = 5 'mg'"],
  ],
  'invalid-literal': [
    ['* a = «“b c”»', '* a = "b c"'],
    ['* a = «"b c”»', '* a = "b c"'],
    ['* a = 5 «‘mg’»', "* a = 5 'mg'"],
    ['* a = "«\\d»+ \\n\\."', '* a = "\\\\d+ \\n\\\\."'],
    ['Title: «"""»a"""', 'Title: "a"'],
    ['* codes from system S where a regex «/(b/»'],
  ],
  'invalid-path': [
    ['* «component[1}».code MS', '* component[1].code MS'],
    ['* «a[b.c» MS', '* a[b].c MS'],
    ['* a[b]«c» MS', '* a[b].c MS'],
    ['* ^a[b]«]» = 1', '* ^a[b] = 1'],
    ['* «a]».b MS'],
    ['* «extension[http://a#b].url» MS'],
  ],
  'list-separator': [
    ['* a«,» b, c MS', '* a and b and c MS'],
    ['* a contains b 0..1«,» c 0..1', '* a contains b 0..1 and c 0..1'],
    ['* a only B «and» C', '* a only B or C'],
    ['* a only Reference(B «|» C | D)', '* a only Reference(B or C or D)'],
    ['* a only Reference(B«,» C)', '* a only Reference(B or C)'],
    ['* a only Reference(B«,»C)', '* a only Reference(B or C)'],
    ['* a only Reference(B) or «Reference(C)» or Reference(D)', '* a only Reference(B or C or D)'],
    ['* obeys a«,» b', '* obeys a and b'],
    ['Context: A «and» B', 'Context: A, B'],
  ],
  'unknown-keyword': [
    ['«Titel:» "a"', 'Title: "a"'],
    ['«profile:» Q', 'Profile: Q'],
    ['«Title» "a"', 'Title: "a"'],
    ['* a 0..1\n«Profile» Q', '* a 0..1\nProfile: Q'],
    ['«Mixins:» A, B', '* insert A\n* insert B'],
    ['«Status:» draft'],
  ],
  'unexpected-text': [
    ['* a «units» = #b', '* a = #b'],
    ['* a only B «MS»', '* a only B\n* a MS'],
    ['* a\n  * b[+] = #c «MS SU»', '* a\n  * b[+] = #c\n  * b[=] MS SU'],
    ['* a = 5 «mg»', "* a = 5 'mg'"],
    ['* a 0..1 «ms»', '* a 0..1 MS'],
    ['* a «0...1»', '* a 0..1'],
    ['* a «form» B', '* a from B'],
    ['* a from B «(requird)»', '* a from B (required)'],
    ['* a MS «*» b MS', '* a MS\n* b MS'],
    ['/* a */ «*» b MS', '/* a */ \n* b MS'],
    ['* a 1..1 «1..1»'],
    ['* a = "say "«b" now"»'],
    ['Context: A, // b\n  «C»'],
  ],
  'stray-text': [['«active» = true', '* active = true'], ['«Some» words here\nand more here']],
  'limit-exceeded': [[`* «${'a.'.repeat(256)}a» MS`]],
};

const inFile = (lines) =>
  `Profile: P\nParent: Patient\n${lines}\n* z = "one"\n\nProfile: Last\nDescription: """two"""\n`;

describe('syntax problems', () => {
  for (const code of SYNTAX_CODES) {
    for (const [marked, fixed] of CASES[code]) {
      it(`${code}: ${JSON.stringify(marked.slice(0, 60))}`, () => {
        const text = inFile(marked.replace(/[«»]/g, ''));
        const problems = problemsOf(text);
        const shown = problems.map(({ code, start, end }) => [
          code,
          `${text.slice(0, start)}«${text.slice(start, end)}»${text.slice(end)}`,
        ]);
        assert.deepEqual(shown, [[code, inFile(marked)]]);
        const { items } = parse(text);
        assert.equal(items.at(-2).runs[0].rules.at(-1).value.value, 'one');
        assert.equal(items.at(-1).name.text, 'Last');
        if (fixed === undefined) return;
        assert.equal(applyEdits(text, problems[0].fixes[0]), inFile(fixed));
        assert.deepEqual(problemsOf(inFile(fixed)), []);
      });
    }
  }

  it('prefers no fix that could change what was meant', () => {
    const isCertain = (lines) =>
      parse(inFile(lines)).items[0].runs[0].problems[0].fixes.some(({ certain }) => certain);
    const doubtful = [
      '* codes from valueset A or B',
      '* codes from system S where a = #b, c = #d',
      '* obeys a or b',
      'Title: "Open // a note',
      'Title: He said "no"',
      'Title: “He said “no” twice”',
      '* a = "it\\\'s so"',
      '* a "b"',
      '* a on B',
      '* a = 1 * 2',
      '* insert R(a // a note',
      '/* open',
      'todo = later',
      'Mixins: A',
    ];
    assert.deepEqual(doubtful.filter(isCertain), []);
    const sure = ['* a only B MS', '* a, b MS', '* a = “b c”', 'Titel: "a"', '* a form B', 'Usage: example'];
    assert.deepEqual(sure.filter(isCertain), sure);
  });

  it('finds none in what SUSHI reads as meant', () => {
    for (const lines of [
      '* a only Reference (B) or Reference (C)',
      '* a only Reference(B) or Reference( C)',
      '* a ^short = "b"c"d"',
      '* a ^short = “b” // c',
      '* a ^short = "\\d+"',
      'Mapping: M,',
      'Description: """Say "hi""""',
    ])
      assert.deepEqual(problemsOf(inFile(lines)), [], lines);
  });

  it('knows a rule of one word that SUSHI skips, unless the next builds on it', () => {
    const isSkipped = (lines) => problemsOf(inFile(lines))[0].isSkipped === true;
    const rules = ['* a=true', '* a[x]1..1', '* a=#b', '* a[b\n  * c MS', 'Instance: i\n* a=true'];
    assert.deepEqual(rules.map(isSkipped), [true, true, false, false, false]);
  });

  it('builds the rule that was meant', () => {
    const [rule] = parse('Instance: I\n* active=true').items[0].runs[0].rules;
    assert.deepEqual(shape(rule), {
      kind: 'assignment',
      broken: true,
      path: 'active',
      value: 'boolean true',
    });
  });

  it('finds none among the rules of a template', () => {
    assert.deepEqual(problemsOf('RuleSet: R(a)\n* {a}\n* b {a} {a}\n* c[{a} = {a}'), []);
  });

  it('stops at a statement of over a million words, and reads the next item', () => {
    const { items } = parse(`Profile: P\n* a${' b'.repeat(1_000_001)}\nProfile: Q`);
    assert.deepEqual(
      items[0].runs[0].problems.map(({ code }) => code),
      ['limit-exceeded'],
    );
    assert.equal(items[1].name.text, 'Q');
  });
});
