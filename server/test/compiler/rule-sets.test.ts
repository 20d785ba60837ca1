import assert from 'node:assert/strict';
import { diagnosticsOf } from '../../src/features/diagnostics';
import { open } from '../marked';
import { cases, instance, profile, ruleSet, valueSet } from './cases';

const patient = (...rules) => profile('Patient', ...rules);
const title = ruleSet('Title(text)', '* ^title = "{text}"');
const chain = (length, ...rules) =>
  Array.from({ length }, (_, n) =>
    ruleSet(`R${n}`, ...rules.map((rule) => rule.replace('NEXT', `R${n + 1}`))),
  ).join('') + ruleSet(`R${length}`, '* name MS');

cases('rule sets', {
  'escapes and brackets':
    title + patient('* name MS', '* insert Title(a\\, b (c\\))') + valueSet('* insert Title([[a, (b)]])'),
  'an empty argument': ruleSet('R(a, b)', '* name {a} {b}') + patient('* insert R(MS, )'),
  'spaces and line breaks':
    ruleSet('R ( a , b )', '* { a } {b}') + patient('* insert R (\n  name,\n  1..1\n)'),
  'braces that are no parameter': ruleSet('R(a)', '* ^title = "{a} {b}"') + patient('* insert R(A)'),
  'arguments handed on':
    title + ruleSet('Outer(text)', '* insert Title([[{text}]])') + patient('* insert Outer([[a, b]])'),
  'a name from an argument':
    ruleSet('Flags', '* name MS') + ruleSet('Use(name)', '* insert {name}') + patient('* insert Use(Flags)'),
  'at a path, and below one':
    ruleSet('R', '* ^short = "A"', '* family MS', '  * ^short = "B"') +
    patient('* name insert R', '* contact', '  * name', '    * insert R'),
  'slices from a rule set':
    ruleSet('Part(name)', '* extension contains {name} 0..1', '* extension[{name}].value[x] only string') +
    'Extension: E\n* insert Part(a)\n* extension[a] MS',
  'one name with and without parameters': [
    'duplicate-name',
    ruleSet('R(a)', '* {a} MS') + ruleSet('«R»', '* name MS') + patient('* insert R(gender)'),
  ],
  'the same rule set twice is no circle':
    ruleSet('A', '* name MS') +
    ruleSet('B', '* insert A', '* insert A') +
    patient('* insert B', '* insert A'),
  'an unused rule set is not judged': ruleSet('R', '* nmae MS', '* code from Nothing'),
  'a flag with no path': [
    'unused-path',
    ruleSet('R', '* ‹MS›', '* family MS') + patient('* name insert R', '* contact.name insert R'),
    { says: 'flags nothing' },
  ],
  'in another file': ['', patient('* insert R'), { files: { 'z.fsh': ruleSet('R', '* name MS') } }],
  'an unknown rule set': [
    'unknown-name',
    ruleSet('Flags', '* name MS') + patient('* insert «Flag»'),
    { fix: 'insert Flags' },
  ],
  'too many arguments': ['invalid-arguments', title + patient('* insert «Title(a, b)»'), { says: '\\,' }],
  'no arguments': ['invalid-arguments', title + patient('* insert «Title»')],
  'arguments for a plain one': ['invalid-arguments', ruleSet('R', '* name MS') + patient('* insert «R(a)»')],
  'an unused parameter': [
    'unused-parameter',
    ruleSet('R(a, ‹b›)', '* {a} MS') + patient('* insert R(name, 1)'),
  ],
  'no rules': ['missing-part', '«RuleSet: R»\n' + patient()],
  'a rule set in itself': [
    'circular-insert',
    ruleSet('R', '* insert R') + patient('«* insert R»'),
    { says: 'R → R' },
  ],
  'a fault inside stands on the insert': [
    'unknown-element',
    ruleSet('R', '* nmae MS') + patient('«* insert R»'),
    { fix: '* name MS' },
  ],
  'a fault in an argument stands there': [
    'unknown-element',
    ruleSet('R(a)', '* {a} MS') + patient('* insert R(«nmae»)'),
    { fix: 'R(name)' },
  ],
  'a rule that the item does not take': [
    'misplaced-rule',
    ruleSet('R', '* name MS') + instance('Patient', '«* insert R»'),
  ],
  'an argument that breaks the syntax': ['invalid-value', title + patient('«* insert Title(a"b)»')],
  'an unknown alias stands in the rule set, once': [
    'unknown-alias',
    ruleSet('R', '* maritalStatus = «$x»#a') + patient('* insert R') + instance('Patient', '* insert R'),
  ],
  'nested 90 deep': chain(90, '* insert NEXT') + patient('* insert R0'),
});

describe('diagnostics of rule sets and aliases', () => {
  const diagnose = (fsh) => {
    const { project, uri } = open(fsh);
    return diagnosticsOf(project, uri);
  };
  const codes = (fsh) => diagnose(fsh).map(({ code }) => code);

  it('link to the line in the rule set', () => {
    const [{ range, relatedInformation }] = diagnose(
      ruleSet('R', '* name MS', '* nmae MS') + patient('* insert R'),
    );
    assert.deepEqual([range.start.line, relatedInformation[0].location.range.start.line], [5, 2]);
  });

  it('fade what is unused, even if a comment names it', () => {
    const found = diagnose('Alias: $a = http://a.org\n' + ruleSet('R', '* name MS') + '// $a R');
    assert.deepEqual(
      found.map(({ code, tags }) => [code, tags]),
      [
        ['unused-alias', [1]],
        ['unused-rule-set', [1]],
      ],
    );
  });

  it('count a name that an argument builds as used', () => {
    assert.deepEqual(
      codes('Alias: $sys-a = http://a.org\n' + ruleSet('R(n)', '* $sys-{n}#a') + valueSet('* insert R(a)')),
      [],
    );
  });

  it('stop at a depth of 100', () => {
    assert.ok(
      codes(ruleSet('R(a)', '* insert R({a}a)') + patient('* insert R(a)')).includes('limit-exceeded'),
    );
  });

  it('stop at a million rules', () => {
    assert.deepEqual(
      [...new Set(codes(chain(40, '* insert NEXT', '* insert NEXT') + patient('* insert R0')))],
      ['limit-exceeded'],
    );
  });

  it('take a huge index in their stride', () => {
    assert.deepEqual(
      codes(
        instance('Patient', '* name[999999999].given[999999999] = "A"') +
          patient('* name ^type[999999999].code = "a"'),
      ),
      ['skipped-index', 'skipped-index', 'skipped-index'],
    );
  });
});
