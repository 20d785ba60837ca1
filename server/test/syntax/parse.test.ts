import assert from 'node:assert/strict';
import { Grammar } from '../../src/syntax/grammar';
import { runAt } from '../../src/syntax/locate';
import { parse } from '../../src/syntax/parse';
import { parsePath } from '../../src/syntax/path';
import { lastStatement, problemsOf, SAMPLE, shape } from './support';

const code = (text, system?) => ({ kind: 'code', ...(system && { system }), code: text });
const rule = (text) => shape(lastStatement(`RuleSet: R\n* ${text}`));

describe('the parser', () => {
  it('has a grammar that Chevrotain finds valid', () => {
    assert.doesNotThrow(() => new Grammar(true));
  });

  it('splits a file into items without gaps', () => {
    const { items } = parse(SAMPLE);
    assert.equal(
      items.map(({ kind }) => kind).join(' '),
      'Preamble Alias Profile Extension RuleSet Logical CodeSystem ValueSet Instance Invariant Mapping',
    );
    assert.equal(items.flatMap(({ runs }) => runs.map(({ text }) => text)).join(''), SAMPLE);
    assert.deepEqual(shape(items[4].parameters), ['first', 'second']);
    assert.equal(items[1].aliasValue.text, 'http://loinc.org');
  });

  for (const [name, text] of Object.entries({
    'as it is': SAMPLE,
    'with CRLF': SAMPLE.replaceAll('\n', '\r\n'),
    'with a byte-order mark': `\ufeff${SAMPLE}`,
    'with no-break spaces': SAMPLE.replaceAll(' ', '\u00a0'),
    'with no final newline': `${SAMPLE}// the end`,
  })) {
    it(`accepts the sample ${name}`, () => assert.deepEqual(problemsOf(text), []));
  }

  for (const [text, expected] of Object.entries({
    'a ..1 MS ?!': { kind: 'cardinality', path: 'a', cardinality: { max: 1 }, flags: ['MS', '?!'] },
    'and and or MS': { kind: 'flag', path: 'and', morePaths: ['or'], flags: ['MS'] },
    'codes from system': { kind: 'binding', path: 'codes', valueSet: 'system' },
    'a from http://a//b ( example )': {
      kind: 'binding',
      path: 'a',
      valueSet: 'http://a//b',
      strength: 'example',
    },
    'include 0..*': { kind: 'cardinality', path: 'include', cardinality: { min: 0, max: Infinity } },
    'obeys a and b': { kind: 'obeys', invariants: ['a', 'b'] },
    'obeys obeys a': { kind: 'obeys', path: 'obeys', invariants: ['a'] },
    'a only\nExtension or Canonical (B|1)': {
      kind: 'only',
      path: 'a',
      types: [{ names: ['Extension'] }, { wrapper: 'Canonical', names: ['B|1'] }],
    },
    'a contains E named e 1.. N': {
      kind: 'contains',
      path: 'a',
      items: [{ extension: 'E', name: 'e', cardinality: { min: 1 }, flags: ['N'] }],
    },
    '#a #b ^c = true': {
      kind: 'caret',
      codes: [code('a'), code('b')],
      caretPath: 'c',
      value: 'boolean true',
    },
    'a insert R (b\\), [[c]]\\, d]] , )': {
      kind: 'insert',
      path: 'a',
      ruleSet: 'R',
      arguments: ['b)', 'c]], d', ''],
    },
    'insert R(one\n* two (2\\))': { kind: 'insert', ruleSet: 'R', arguments: ['one\n* two (2)'] },
    'a 0..1 contentReference #B.c "d"': {
      kind: 'addElement',
      path: 'a',
      cardinality: { min: 0, max: 1 },
      contentReference: '#B.c',
      short: '"d"',
    },
    '-> "a" #b': { kind: 'mapping', map: '"a"', language: code('b') },
    '#a=b, """c"""': { kind: 'concept', codes: [code('a=b,')], definition: '"c"' },
    'exclude S#a from valueset V and W': {
      kind: 'component',
      exclude: true,
      code: code('a', 'S'),
      valueSets: ['V', 'W'],
    },
    'codes from valueset V and system S where a exists and b = "c"': {
      kind: 'component',
      system: 'S',
      valueSets: ['V'],
      filters: [
        { property: 'a', operator: 'exists' },
        { property: 'b', operator: '=', value: '"c"' },
      ],
    },
  })) {
    it(`reads * ${JSON.stringify(text)}`, () => assert.deepEqual(rule(text), expected));
  }

  for (const [text, expected] of Object.entries({
    '2020': 'number 2020',
    '-1.5e3': 'number -1.5e3',
    '2020-01-02T10:00:00Z': 'dateTime 2020-01-02T10:00:00Z',
    '10:30': 'dateTime 10:30',
    '1.2.3': 'name 1.2.3',
    N: 'name N',
    '"a\\n\\"\\u00e9 // b"': '"a\n"é // b"',
    '"one\n* two\nTitle: three"': '"one\n* two\nTitle: three"',
    '"""\n    a "b"\n\n      c\n  """': '"a "b"\n\n  c"',
    'http://a\\#b|1#"c d"': code('c d', 'http://a#b|1'),
    '5 \'mg\' "a"': { kind: 'quantity', number: '5', unit: 'mg', display: '"a"' },
    '1 : 2 S#a': {
      kind: 'ratio',
      numerator: { kind: 'quantity', number: '1' },
      denominator: { kind: 'quantity', number: '2', code: code('a', 'S') },
    },
    'Reference( Patient/1 ) "c"': { kind: 'reference', targets: ['Patient/1'], display: '"c"' },
  })) {
    it(`reads the value ${JSON.stringify(text)}`, () =>
      assert.deepEqual(rule(`a = ${text}`).value, expected));
  }

  it('reads statements that share a line', () => {
    const { items } = parse('Profile: A Parent: B Id : c Profile: D Parent: E');
    assert.deepEqual(
      items.map(({ runs }) => runs[0].metadata.map(({ name }) => name.text)),
      [['B', 'c'], ['E']],
    );
  });

  it('splits a context into its target and path', () => {
    const { contexts } = lastStatement(
      'Extension: E\nContext: A.b[http://c.d] ,http://e.f#g#h.i,\n  http://j.k, "l"',
    );
    assert.deepEqual(
      contexts.map((entry) => entry.value ?? [entry.target.text, entry.path?.text]),
      [['A', 'b[http://c.d]'], ['http://e.f#g', 'h.i'], ['http://j.k', undefined], 'l'],
    );
  });

  it('finds the run at an offset, the end of the text included', () => {
    const tree = parse(SAMPLE);
    assert.equal(runAt(tree, SAMPLE.indexOf('Profile:')).item.kind, 'Profile');
    assert.equal(runAt(tree, SAMPLE.indexOf('Profile:') - 1).item.kind, 'Alias');
    assert.equal(runAt(tree, SAMPLE.length).item.kind, 'Mapping');
    assert.equal(runAt(tree, SAMPLE.length + 1), undefined);
    assert.equal(runAt(parse(''), 0).item.kind, 'Preamble');
  });
});

describe('paths', () => {
  for (const [text, expected] of Object.entries({
    '.': [],
    'name.': [['name'], ['']],
    'value[x][a].b[+]': [
      ['value[x]', 'a'],
      ['b', '+'],
    ],
    'extension[http://a.b/c[x]][0].url': [['extension', 'http://a.b/c[x]', '0'], ['url']],
    'extension[a.b': [['extension', 'a.b']],
  })) {
    it(`splits ${text}`, () => {
      const words = parsePath(text, 3).segments.map(({ name, brackets }) => [name, ...brackets]);
      assert.deepEqual(shape(words), expected);
      for (const word of words.flat()) assert.equal(`   ${text}`.slice(word.start, word.end), word.text);
    });
  }
});

describe('half-typed text', () => {
  const holdsWord = (node) =>
    typeof node === 'object' && (/^[^ ]*X$/.test(node.text) || Object.values(node).some(holdsWord));

  for (const line of [
    ...[
      '* name.X',
      '* extension[X',
      '* extension[http://a/b.cX',
      '* a contains X',
      '* a contains b 0..1 and X',
    ],
    ...['* a only Reference(A or X', '* a = Reference(X', '* a = Canonical(X', '* a = #X', '* a = sys#X'],
    ...[
      '* a from X',
      '* ^X',
      '* a ^slicing.X',
      '* insert X',
      '* insert R(a, X',
      '* insert R([[X',
      '* obeys X',
    ],
    ...['* include codes from system X', '* el 0..1 X', 'Context: A, B.X', 'Context: url#X', 'Parent: X'],
    ...['Usage: X', '* a from V (X', '* a and X'],
  ]) {
    it(`keeps the last word of ${line}`, () => {
      const tree = parse(`Logical: L\n${line}\n* b only Reference(B)\n* insert S([[c]], d)\nProfile: P`);
      const { metadata, rules } = tree.items[0].runs[0];
      assert.ok(holdsWord(metadata[0] ?? rules[0]));
      assert.deepEqual(
        shape(rules.slice(-2)).map(({ kind, broken }) => broken ?? kind),
        ['only', 'insert'],
      );
      assert.equal(tree.items.length, 2);
    });
  }

  for (const line of [
    '*',
    '* insert',
    '* a =',
    '* a = "b',
    '* a = """b',
    "* a = 1 'b",
    'Context:',
    'Context: A,',
    'RuleSet:',
    'RuleSet: R(a',
  ]) {
    it(`lets ${line} swallow nothing`, () => {
      const text = `Extension: E\n${line}\nTitle: "a"\n* b = 2 'c'\n* d = """\n  e\n"""\nProfile: P`;
      const { metadata, rules } = parse(text).items.at(-2).runs[0];
      assert.equal(metadata.at(-1).string.value, 'a');
      assert.deepEqual(
        rules.slice(-2).map(({ value }) => value.kind),
        ['quantity', 'string'],
      );
      assert.equal(problemsOf(text).length, 1);
    });
  }

  for (const above of [
    'Parent: Patient',
    '* a',
    '* a 0..1',
    '* a = "b\n* c"',
    '* a contains b 0..1',
    'Context: A',
  ]) {
    it(`takes a word below ${JSON.stringify(above)} for a keyword being typed`, () => {
      const text = `Extension: E\n${above}\nTit\n* z MS`;
      const { metadata, rules } = parse(text).items[0].runs[0];
      assert.deepEqual(
        problemsOf(text).map(({ code, start, end }) => [code, text.slice(start, end)]),
        [['stray-text', 'Tit']],
      );
      assert.ok([...metadata, ...rules].every(({ broken }) => !broken));
    });
  }
});
