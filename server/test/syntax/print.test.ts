import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parse } from '../../src/syntax/parse';
import { canPrintLoneDefinition, printAlias, printItem, printRule } from '../../src/syntax/print';
import * as Values from '../../src/syntax/print-values';
import { lastStatement, problemsOf } from './support';

const PIECES = [...'"\\#\'()[],|{}*^=/ \n\r\tnu\u0000\u00a0\u2028\ufeff\ud800é😀', '"""', '\\n', '\\u0041'];
const MORE = ['\n* ', '\nId: ', '//', '/*', ']]', '[[', 'word', 'two words', '\n\n', '\n  '];
const text = fc.array(fc.constantFrom(...PIECES, ...MORE), { maxLength: 8 }).map((all) => all.join(''));
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const code = text.filter(Values.canPrintCode);
const system = fc.constantFrom('$sct', 'Colours', 'http://a.org/b#c', 'urn:x:a\\b');
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 22, numRuns: 2000 });

/** A rule follows, since a string that swallows the next line is the commonest way to go wrong. */
function reread(rule, kind = 'Profile') {
  const fsh = `${printItem({ kind, name: 'A', rules: [rule] })}\n* ^short = "Next"\n`;
  assert.deepEqual(problemsOf(fsh), [], fsh);
  const { rules } = parse(fsh).items[0].runs[0];
  assert.equal(rules.length, 2, fsh);
  return rules[0];
}

const valueOf = (value) => reread({ kind: 'assignment', path: 'a', value }).value;

describe('the printer', () => {
  it('writes any string so that it is read back', () => {
    holds(text, (value) => assert.equal(valueOf(Values.printString(value)).value, value));
  });

  it('uses triple quotes only where they keep the text', () => {
    let tripleQuoted = 0;
    holds(text, (value) => {
      const read = valueOf({ text: value });
      assert.equal(read.value, value);
      if (read.multiline) tripleQuoted++;
    });
    assert.ok(tripleQuoted > 50);
  });

  it('writes codes with their system and display', () => {
    holds(fc.record({ system: maybe(system), code, display: maybe(text) }), (parts) => {
      const read = valueOf(Values.printCode(parts));
      assert.deepEqual([read.system?.text, read.code.text, read.display?.value], Object.values(parts));
    });
    assert.deepEqual(['', ' a', 'a  b', 'a\nb'].filter(Values.canPrintCode), []);
  });

  it('writes quantities, ratios and references', () => {
    holds(text.filter(Values.canPrintUnit), maybe(text), (unit, display) => {
      const read = valueOf(Values.printQuantity({ number: '1.50', unit: { code: unit }, display }));
      assert.deepEqual([read.number.text, read.unit.text, read.display?.value], ['1.50', unit, display]);
    });
    const ratio = valueOf(
      Values.printRatio({ number: '1', unit: { system: 'S', code: 'a b' } }, { number: '2' }),
    );
    assert.deepEqual([ratio.numerator.code.code.text, ratio.denominator.number.text], ['a b', '2']);
    holds(maybe(text), (display) => {
      const read = valueOf(Values.printReference('Patient/a', display));
      assert.deepEqual([read.targets[0].text, read.display?.value], ['Patient/a', display]);
    });
  });

  it('writes the arguments of a rule set', () => {
    // FSH cannot tell these from its own escapes.
    const argument = text.filter((one) => !/\]\]|\\[,)]|\]$|[\r\n]/.test(one));
    holds(fc.array(argument, { minLength: 2, maxLength: 3 }), (given) => {
      const read = reread({ kind: 'insert', ruleSet: 'R', arguments: given });
      assert.deepEqual(
        read.arguments.map((one) => one.text),
        given,
      );
    });
    assert.equal(reread({ kind: 'insert', ruleSet: 'R', arguments: ['a]], b'] }).arguments[0].text, 'a]], b');
  });

  it('writes concepts, mappings and new elements with any text', () => {
    holds(code, maybe(text), maybe(text), (one, display, definition) => {
      fc.pre(display !== undefined || definition === undefined || canPrintLoneDefinition(definition));
      const read = reread({ kind: 'concept', code: { code: one, display }, definition }, 'CodeSystem');
      assert.deepEqual(
        [read.codes[0].code.text, read.display?.value, read.definition?.value],
        [one, display, definition],
      );
    });
    holds(text, maybe(text), (first, second) => {
      const mapping = reread({ kind: 'mapping', path: 'a', map: first, comment: second }, 'Mapping');
      assert.deepEqual([mapping.map.value, mapping.comment?.value], [first, second]);
      const types = [{ names: ['string'] }];
      const rule = { kind: 'addElement', path: 'a', min: 0, max: 1, types, short: first, definition: second };
      const added = reread(rule, 'Logical');
      assert.deepEqual([added.short.value, added.definition?.value], [first, second]);
    });
  });

  it('writes keywords with any text', () => {
    holds(text, text, text, (Title, Description, expression) => {
      const keywords = { Title, Description, Context: ['Patient.name', { expression }] };
      const fsh = printItem({ kind: 'Extension', name: 'A', keywords });
      assert.deepEqual(problemsOf(fsh), []);
      const [title, description, { contexts }] = parse(fsh).items[0].runs[0].metadata;
      assert.deepEqual(
        [title.string.value, description.string.value, contexts[1].value],
        [Title, Description, expression],
      );
    });
  });

  const slices = [
    { name: 'a', min: 0, max: 1 },
    { extension: '$b', name: 'b', min: 1, max: Infinity, flags: ['MS'] },
  ];
  const types = [{ names: ['Quantity'] }, { wrapper: 'Reference', names: ['A', 'B'] }];
  const filters = [{ property: 'concept', operator: 'is-a', value: '#a' }];
  const path = Values.printPath([{ name: 'a', brackets: ['b', 0] }, { name: 'value[x]' }]);
  for (const [rule, expected] of [
    [{ kind: 'path', path }, '* a[b][0].value[x]'],
    [{ kind: 'cardinality', path: 'a', min: 1, flags: ['MS', 'SU'], depth: 1 }, '  * a 1.. MS SU'],
    [{ kind: 'binding', path: 'a', valueSet: 'V', strength: 'preferred' }, '* a from V (preferred)'],
    [{ kind: 'assignment', path: 'a', value: '#b', exactly: true }, '* a = #b (exactly)'],
    [{ kind: 'caret', path: '.', caretPath: 'short', value: '"b"' }, '* . ^short = "b"'],
    [{ kind: 'contains', path: 'x', slices }, '* x contains\n    a 0..1 and\n    $b named b 1..* MS'],
    [{ kind: 'only', path: 'a', types }, '* a only Quantity or Reference(A or B)'],
    [{ kind: 'obeys', invariants: ['a-1', 'a-2'] }, '* obeys a-1 and a-2'],
    [{ kind: 'component', exclude: true, code: { system: 'S', version: '2', code: 'a' } }, '* exclude S|2#a'],
    [
      { kind: 'component', system: 'S', valueSets: ['V', 'W'], filters },
      '* include codes from system S and valueset V and W where concept is-a #a',
    ],
  ]) {
    it(`writes ${expected.split('\n')[0].trim()}`, () => {
      assert.equal(printRule(rule), expected);
      assert.equal(lastStatement(`RuleSet: R\n${expected}`).kind, rule.kind);
    });
  }

  it('writes an alias', () => {
    assert.equal(parse(printAlias('$a', 'http://a.org#b')).items[0].aliasValue.text, 'http://a.org#b');
  });
});
