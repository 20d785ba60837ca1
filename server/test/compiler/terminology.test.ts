import { cases, codeSystem, inline, instance, profile, ruleSet, valueSet } from './cases';

const X = 'http://x.org';
const filter = (text) => valueSet(`* include codes from system ${X} where ${text}`);
const tree = (...rules) => codeSystem('* #a "A"', '  * #b "B" "Defined"', ...rules);

cases('value sets', {
  'every form of component':
    tree() +
    'ValueSet: W\n' +
    valueSet(
      '* C#a "A"',
      '* include #b from system C',
      `* ${X}|2#"c d"`,
      '* codes from valueset W and http://x.org/vs|1',
      `* include codes from system ${X} and valueset W`,
      '* exclude C#b',
      '* exclude codes from valueset W',
    ),
  'every operator': filter(
    'a = "b" and concept is-a #c "C" and concept descendent-of #d and concept is-not-a #e and code regex /a\\/b/ and concept in "f,g" and concept not-in #h and concept generalizes #i and parent exists true',
  ),
  'exists with no value': filter('parent exists'),
  'an operator of R5': ['sushi-limitation', filter('concept ‹child-of› #a'), { release: 'r5' }],
  'an unknown operator': ['invalid-component', filter('concept «isa» #a'), { fix: 'is-a' }],
  'a code for regex': ['invalid-component', filter('code regex «#a»')],
  'a boolean for is-a': ['invalid-component', filter('concept is-a «true»')],
  'no value': ['invalid-component', filter('«concept is-a»')],
  'a filter with no system': [
    'invalid-component',
    valueSet(`* codes from valueset ${X} where «concept is-a #a»`),
  ],
  'a code with no system': ['invalid-component', valueSet('* «#a»')],
  'a system twice': ['invalid-component', valueSet(`«* ${X}#a from system ${X}»`)],
  'only excludes': ['invalid-component', `ValueSet: «V»\n* exclude ${X}#a`],
  itself: ['invalid-component', valueSet('* codes from valueset «V»')],
  'two that include each other':
    'ValueSet: W\n* codes from valueset V\n' +
    valueSet('* codes from valueset W') +
    profile('Patient', '* maritalStatus from V') +
    instance('P', '* maritalStatus = #a'),
  'an unknown system': ['unknown-name', valueSet('* codes from system «Nowhere»')],
  'a value set as a system': ['unknown-name', 'ValueSet: W\n' + valueSet('* codes from system «W»')],
  'an unknown value set': ['unknown-name', valueSet('* codes from valueset «Nothing»')],
  'a code that the system lacks': ['unknown-code', tree() + valueSet('* «C#z»')],
  'the same in a filter': [
    'unknown-code',
    tree() + valueSet('* codes from system C where concept is-a «#z»'),
  ],
  'a filter on another property': [
    'sushi-limitation',
    tree() + valueSet('* codes from system C where status = ‹#retired›'),
    { fix: '"retired"' },
  ],
  'a code twice': ['redundant-rule', valueSet(`* ${X}#a`, `* ‹${X}#a›`)],
  'an indented component': ['invalid-indent', valueSet(`* ${X}#a`, `  «* ${X}#b»`)],
  'carets at concepts': valueSet(
    `* ${X}#a`,
    '  * ^designation[+].value = "A"',
    `* ${X}#a ^designation[+].value = "B"`,
    `* exclude ${X}#b`,
    `* ${X}#b ^display = "B"`,
  ),
  'a caret at a concept that is not listed': [
    'unknown-code',
    valueSet(`* ${X}#a`, `* «${X}#b» ^display = "B"`),
  ],
  'a caret that a concept lacks': ['unknown-element', valueSet(`* ${X}#a`, `* ${X}#a ^«definition» = "A"`)],
  'two concepts before a caret': [
    'invalid-component',
    valueSet(`* ${X}#a`, `«* ${X}#a ${X}#b ^display = "A"»`),
  ],
  'inserts, at the top and at a concept':
    ruleSet('Codes', `* ${X}#a "A"`) +
    ruleSet('Named', '* ^designation.value = "A"') +
    valueSet('* insert Codes', `* ${X}#a insert Named`),
  'a compose by carets': valueSet(`* ^compose.include.system = "${X}"`, '* ^compose.inactive = true'),
  'a contained system':
    inline('cs', 'CodeSystem', `* url = "${X}"`, '* status = #draft', '* content = #complete') +
    valueSet('* ^contained = cs', '* codes from system cs'),
  'a contained system with no URL': [
    'invalid-component',
    inline('cs', 'CodeSystem', '* status = #draft', '* content = #complete') +
      valueSet('* ^contained = cs', '* codes from system «cs»'),
  ],
  'an inline system that is not contained': [
    'invalid-component',
    inline('cs', 'CodeSystem', '* status = #draft', '* content = #complete') +
      valueSet('* codes from system «cs»'),
  ],
});

cases('code systems', {
  'hierarchies, both ways': tree('    * #c', '* #a #b #d "D" """Long"""', '* #"e f"', '* #A'),
  'carets at concepts': tree(
    '    * ^designation[+].value = "B"',
    '* #a #b ^designation[+].value = "C"',
    '* #a ^property[+].code = #p',
    '* #a ^property[=].valueCode = #b',
  ),
  'one count of soft indexes for the concepts of a value set': valueSet(
    `* ${X}#a`,
    `* ${X}#b`,
    `* ${X}#a ^designation[0].value = "A"`,
    `* ${X}#b ^designation[=].value = "B"`,
  ),
  'a caret above its concept': codeSystem('* #a ^display = "A"', '* #a'),
  'a bare repeat as context': tree('* #a', '  * #c'),
  'a code twice': ['duplicate-concept', tree('* «#a» "Again"')],
  'a code under two parents': ['duplicate-concept', tree('* #c', '  * «#b»')],
  'an unknown parent': ['unknown-code', tree('* «#z» #c')],
  'a parent without its own parent': ['invalid-concept', tree('* «#b» #c'), { says: '#a #b' }],
  'a parent below its child': ['invalid-concept', codeSystem('* «#a» #b', '* #a')],
  'a system on a concept': ['invalid-concept', codeSystem(`* «${X}#a»`), { fix: '* #a' }],
  'a caret at an unknown concept': ['unknown-code', tree('* «#z» ^display = "Z"')],
  'a caret at a nested concept, by its code alone': ['invalid-concept', tree('* «#b» ^display = "B"')],
  'a caret value of the wrong type': ['invalid-value', tree('* #a ^display = «true»')],
  'concepts from a rule set':
    ruleSet('Code(code)', '* #{code} "{code}"', '  * ^designation.value = "A"') +
    codeSystem('* insert Code(a)', '* insert Code(b)'),
  'concepts from a rule set, below a concept':
    ruleSet('R', '* #c') + tree('* #a insert R', '* #a #c ^display = "C"'),
  'a rule set that repeats a concept': ['duplicate-concept', ruleSet('R', '* #a "A"') + tree('«* insert R»')],
  'a system written as an instance': [
    'unknown-code',
    'Instance: cs\nInstanceOf: CodeSystem\nUsage: #definition\n* status = #draft\n* content = #complete\n* concept.code = #a\n' +
      valueSet('* cs#a', '* «cs#b»'),
  ],
});
