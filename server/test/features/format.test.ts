import assert from 'node:assert/strict';
import fc from 'fast-check';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Range } from 'vscode-languageserver-types';
import { formatEdits, formatText, onEnter } from '../../src/features/format';
import { runsOf } from '../../src/syntax/locate';
import { parse } from '../../src/syntax/parse';
import { edits } from '../syntax/arbitraries';
import { SAMPLE, shape } from '../syntax/support';

const documentOf = (text) => TextDocument.create('', 'fsh', 0, text);

describe('formatting', () => {
  for (const [name, [before, after = before]] of Object.entries({
    'leaves tidy text alone': [SAMPLE],
    'puts one space between words': ['Profile:   P  \n*  a \t 0..1\u00a0MS  ', 'Profile: P\n* a 0..1 MS'],
    'closes up lists': [
      'Extension: E\nContext: A ,B\n* a only Reference( B  or C )\n* insert R  ( a ,b  c)',
      'Extension: E\nContext: A, B\n* a only Reference(B or C)\n* insert R( a ,b  c)',
    ],
    'keeps a space that SUSHI needs': ['Profile: P\n* a only Reference(B ) or Canonical(C)'],
    'keeps the spaces inside a wrapper that SUSHI needs': [
      'Profile: P\n* a only Reference(B) or Reference( C)\n* b = Reference( #c)',
    ],
    'keeps misquoted text whole': ['Profile: P\n* a ^short = "b"c"d"'],
    'keeps aliases lined up, past one that is too long': [
      'Alias: $a   = u\nAlias: $longer = v\n// c\nAlias: $bcd = w',
    ],
    'keeps keywords lined up': ['Profile:     P\nParent:      Q\nDescription: "D"'],
    'keeps the columns of a list': [
      'Profile: P\n* a contains\n    b   0..1 MS and\n    cde 0..*    and\n    f   1..1',
    ],
    'keeps columns made of tabs': ['Alias: $a\t\t= u\nAlias: $longer\t= v'],
    'keeps what a later line hangs from': ['Profile: P\n* a  contains b 0..1 and\n              c 0..1'],
    'narrows a gap that lines up with nothing': [
      'Profile: P\n* a   MS\n* bcd MS\n* e      MS',
      'Profile: P\n* a   MS\n* bcd MS\n* e MS',
    ],
    'keeps the space after a lone star': ['Profile: P\n*  \n    a MS', 'Profile: P\n* \n    a MS'],
    'unindents keywords': [
      '  Profile: P\n  Parent: Q\n \n\tProfile: R',
      'Profile: P\nParent: Q\n\nProfile: R',
    ],
    'keeps the depth of rules': [
      'Profile: P\n* a\n\t\t* b\n   * c\n\t* d',
      'Profile: P\n* a\n  * b\n   * c\n\t* d',
    ],
    'indents the later lines of a rule': [
      'Profile: P\n* a\n  * b contains\nc 0..1 and\n         d 0..1',
      'Profile: P\n* a\n  * b contains\n      c 0..1 and\n         d 0..1',
    ],
    'keeps comments and strings': [
      'Profile: P   // a  b \n   /* c  \n */\n* a = """ \n  d  \n"""\n* b = "e  f"',
    ],
    'keeps line ends and a byte-order mark': [
      '\ufeffProfile:  P \r\n*  a \r\n',
      '\ufeffProfile: P\r\n* a\r\n',
    ],
    'leaves a broken item alone': ['Profile:  P\n*  a =\nProfile:  Q', 'Profile:  P\n*  a =\nProfile: Q'],
    'adds no space in a template': ['RuleSet: R(a)\n*  {a}=b   {a}', 'RuleSet: R(a)\n* {a}=b {a}'],
  })) {
    it(name, () => assert.equal(formatText(before), after));
  }

  it('formats only the lines of a range', () => {
    const document = documentOf('Profile:  P\n*  a  MS \n*  b\n');
    for (const range of [Range.create(1, 5, 1, 6), Range.create(1, 0, 2, 0)]) {
      const changes = formatEdits(parse(document.getText()), document, range);
      assert.equal(TextDocument.applyEdits(document, changes), 'Profile:  P\n* a MS\n*  b\n');
    }
  });

  it('changes no meaning, and nothing the second time', () => {
    const meaning = (text) =>
      runsOf(parse(text))
        .map(({ item, run }) => [
          item.kind,
          item.parameters ? [] : shape([run.metadata, run.rules]),
          run.rules.map(({ indent }) => indent),
          run.problems.map(({ code }) => code),
        ])
        .filter(([kind]) => kind !== 'Preamble');
    const property = fc.property(edits, (series) => {
      const text = series.reduce(
        (edited, edit) => edit(edited),
        SAMPLE.replaceAll(/(?<=\S) /g, '  ').replace('dark  red', 'dark'),
      );
      const formatted = formatText(text);
      assert.deepEqual(meaning(formatted), meaning(text));
      assert.equal(formatText(formatted), formatted);
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });
});

describe('Enter', () => {
  for (const [name, [before, after = before]] of Object.entries({
    'continues at the indent of the rule': ['* a\n  * b MS // c\n‸', '* a\n  * b MS // c\n  ‸'],
    'returns to it after a rule of several lines': [
      '* a contains\n    b 0..1\n    ‸',
      '* a contains\n    b 0..1\n‸',
    ],
    'indents further while a list goes on': [
      '* a contains b 0..1 and\n‸\n* c',
      '* a contains b 0..1 and\n    ‸\n* c',
    ],
    'does nothing in a string': ['* a = """\n   b\n   ‸\n"""'],
    'does nothing in a string that is still open': ['* a = """\n   ‸'],
    'does nothing in a comment': ['* a /* b\n   ‸\n*/'],
    'does nothing after a blank line': ['* a\n  * b\n\n‸'],
    'does not move a rule': ['* a\n  * b\n‸* c'],
  })) {
    it(name, () => {
      const marked = `Profile: P\n${before}`;
      const document = documentOf(marked.replace('‸', ''));
      const changes = onEnter(parse(document.getText()), document, document.positionAt(marked.indexOf('‸')));
      assert.equal(TextDocument.applyEdits(document, changes), `Profile: P\n${after.replace('‸', '')}`);
    });
  }
});
