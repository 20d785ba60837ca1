import {
  cases,
  child,
  codeSystem,
  CORE,
  extension,
  inline,
  logical,
  profile,
  slicing,
  valueSet,
} from './cases';

const invariant = (name: string, expression = 'status.exists()') =>
  `Invariant: ${name}\nDescription: "D"\nSeverity: #error\nExpression: "${expression}"\n`;
const OWN_EXTENSION = ['* ^extension[0].url = "urn:a"', '* ^extension[0].valueString = "a"'];

cases('an index in a caret rule', {
  "lands on an element's inherited extension": [
    'shared-entry',
    profile(
      'Observation',
      '* status ^‹extension[+]›.url = "urn:a"',
      '* status ^extension[=].valueBoolean = true',
    ),
    { says: 'display-hint', fix: 'extension[1].url' },
  ],
  "gives the item's inherited extension a second value": [
    'conflicting-value',
    profile('Patient', ...OWN_EXTENSION) +
      child('* ^«extension[+]».url = "urn:b"', '* ^extension[=].valueInteger = 2'),
    { says: 'valueString and valueInteger', fix: 'extension[1].url' },
  ],
  'replaces all of an inherited extension':
    profile('Patient', ...OWN_EXTENSION) +
    child('* ^extension[+].url = "urn:b"', '* ^extension[=].valueString = "b"'),
  'restates an inherited extension': profile(
    'Observation',
    `* status ^extension[0].url = "${CORE}structuredefinition-display-hint"`,
    '* status ^extension[0].valueString = "b"',
  ),
  'takes over a named extension': [
    'shared-entry',
    valueSet(
      '* ^extension[structuredefinition-fmm].valueInteger = 1',
      '* ^‹extension[+]›.url = "urn:a"',
      '* ^extension[=].valueInteger = 2',
    ),
    { says: 'lost', fix: 'extension[1].url' },
  ],
  "takes over a concept's named extension": [
    'shared-entry',
    codeSystem(
      '* #a',
      '  * ^extension[codesystem-label].valueString = "A"',
      '  * ^‹extension[+]›.url = "urn:a"',
      '  * ^extension[=].valueString = "B"',
    ),
  ],
  'takes over the status that a flag gave': [
    'shared-entry',
    profile(
      'Patient',
      '* name TU',
      '* name ^‹extension[+]›.url = "urn:a"',
      '* name ^extension[=].valueCode = #a',
    ),
  ],
  'changes an inherited invariant': [
    'shared-entry',
    invariant('a-1') + profile('Observation', '* obeys a-1', '* . ^‹constraint[0]›.requirements = "R"'),
    { says: 'dom-2', fix: 'constraint[7]' },
  ],
  'changes its own invariant':
    invariant('a-1') + profile('Observation', '* obeys a-1', '* . ^constraint[7].requirements = "R"'),
  'takes over an inherited mapping': [
    'shared-entry',
    profile('Observation', '* ^‹mapping[+]›.identity = "mine"', '* ^mapping[=].name = "Mine"'),
    { says: 'its uri remains' },
  ],
  'leaves a gap': ['skipped-index', profile('Patient', '* active ^‹alias[1]› = "a"')],
  'follows the inherited entries': profile('Observation', '* code ^alias[1] = "a"'),
});

cases('the key of an invariant', {
  'is that of an inherited one': [
    'duplicate-key',
    invariant('obs-6') + profile('Observation', '* obeys ‹obs-6›'),
    { says: 'from Observation' },
  ],
  'is obeyed twice': [
    'redundant-rule',
    invariant('a-1') + profile('Observation', '* obeys a-1', '* obeys ‹a-1›'),
  ],
  'is obeyed by the parent too':
    invariant('a-1') + profile('Observation', '* obeys a-1') + child('* obeys a-1'),
});

const MODEL = 'Logical: M\n* a 0..1 string "A"\n';

cases('the characteristics of a logical model', {
  'a target without': [
    'missing-characteristic',
    MODEL + logical('* m 0..1 Reference(‹M›) "M"'),
    { fix: 'Logical: M\nCharacteristics: #can-be-target' },
  ],
  'a target that inherits it':
    'Logical: N\nCharacteristics: #can-be-target\nLogical: M\nParent: N\n' +
    logical('* m 0..1 Reference(M) "M"'),
  'its own target': logical('Characteristics: #can-be-target', '* next 0..1 Reference(L) "Next"'),
  'a binding without': [
    'missing-characteristic',
    'Logical: M\nCharacteristics: #has-size\n' +
      logical('* m 0..1 M "M"', '* ‹m› from http://example.org/vs'),
    { fix: '#has-size, #can-bind' },
  ],
  'a type twice': ['redundant-rule', logical('* a[x] 0..1 string or integer or ‹string› "A"')],
});

const SLICED = [
  slicing('performer', 'resolve()', 'type'),
  '* performer contains a 0..1',
  '* performer[a] only Reference(Patient)',
];

cases('what SUSHI does to valid FSH', {
  "gives a slice its list's wider targets": [
    'doubtful-type',
    profile('Observation', ...SLICED, '* performer only ‹Reference(Patient or Practitioner)›'),
    { says: 'performer[a]' },
  ],
  'unless the slice is narrowed again': profile(
    'Observation',
    ...SLICED,
    '* performer only Reference(Patient or Practitioner)',
    '* performer[a] only Reference(Patient)',
  ),
  "refuses a type wider than a slice's": [
    'sushi-limitation',
    profile(
      'Observation',
      slicing('component', 'code'),
      '* component contains a 0..1',
      '* component[a].value[x] only SimpleQuantity',
      '* component.value[x] only ‹Quantity›',
    ),
  ],
  "leaves out R5's properties": [
    'sushi-limitation sushi-limitation',
    profile('Patient', '* ^‹copyrightLabel› = "c"', '* active ^‹mustHaveValue› = true'),
    { release: 'r5' },
  ],
  'drops a caret rule on the compose': [
    'sushi-limitation',
    valueSet('‹* ^compose.inactive = true›', '* http://loinc.org#1-8'),
  ],
  'keeps it where there is no other rule': valueSet(
    '* ^compose.inactive = true',
    '* ^compose.include.system = "http://loinc.org"',
  ),
  "misses a system's name in a value set's caret rule": [
    'sushi-limitation',
    codeSystem('* #a') + valueSet('* ^jurisdiction = ‹C›#a'),
    { fix: 'CodeSystem/C#a' },
  ],
  "misses a system's name with another version": [
    'sushi-limitation',
    codeSystem('* #a') + valueSet('* codes from system ‹C|9›'),
    { fix: 'CodeSystem/C|9' },
  ],
  'builds a child before its parent': [
    'sushi-limitation',
    profile('Patient', '* extension contains E named e 0..1') + child() + extension('Context: ‹Q›'),
  ],
  "fails on a Description for a parent's mapping": [
    'sushi-limitation',
    profile('Patient') +
      child() +
      'Mapping: A\nSource: P\nMapping: B\nId: A\nSource: Q\n‹Description: "D"›\n',
  ],
});

cases('errors that follow from what is built', {
  'a reference where the model itself stands': [
    'invalid-type',
    MODEL + logical('* m 0..1 M "M"') + profile('L', '* m only Reference(«Q»)') + 'Profile: Q\nParent: M\n',
    { fix: 'm only Q' },
  ],
  "a mapping that contradicts the parent's": [
    'invalid-mapping',
    profile('Patient') +
      child() +
      'Mapping: A\nSource: P\nTitle: "A"\nMapping: B\nId: A\nSource: Q\nTitle: «"B"»\n',
  ],
  'a rule inside a resource that is put there later': [
    'misplaced-rule',
    inline('vs', 'ValueSet', '* status = #draft') +
      profile('Patient', '* ^«contained[0].name» = "A"', '* ^contained[0] = vs'),
  ],
  'a type that takes the rules of its subtype along': [
    'invalid-type',
    extension('* valueCode = #a', '* value[x] only «string»'),
  ],
});
