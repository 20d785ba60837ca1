import assert from 'node:assert/strict';
import { quickFixes } from '../../src/features/quick-fixes';
import {
  codeSystem,
  extension,
  faultsOf,
  instance,
  logical,
  profile,
  ruleSet,
  slicing,
  valueSet,
} from '../compiler/cases';
import { open } from '../marked';
import { applyChanges } from './refactoring-series';

const patient = (...rules) => profile('Patient', ...rules);
const reading = (...rules) => instance('Observation', '* status = #final', ...rules);
const SLICED = [slicing('identifier', 'system'), '* identifier contains card 0..1'];

function creationsIn(fsh, files = {}) {
  const opened = open(fsh, { files });
  const [{ range }] = faultsOf(opened);
  const fixes = quickFixes(opened.project, opened.uri, range).filter(({ title }) =>
    /^(Create|Declare|Add)/.test(title),
  );
  return { opened, fixes };
}

/** The files after the first fix, which must leave no error or warning. */
function created(fsh, files = {}) {
  const { opened, fixes } = creationsIn(fsh, files);
  const { project, uri } = opened;
  assert.ok(fixes.length > 0, 'No fix is offered.');
  assert.equal(fixes[0].certain, false);
  applyChanges(project, { ...fixes[0].changes, [uri]: fixes[0].edits });
  const texts = project.uris().map((one) => project.file(one).tree.text);
  for (const one of project.uris())
    assert.deepEqual(
      faultsOf({ project, uri: one }).map(({ message }) => message),
      [],
      texts.join('\n'),
    );
  return texts;
}

describe('fixes that create', () => {
  for (const [name, [fsh, ...wanted]] of Object.entries({
    'a well-known alias': [reading('* code = $SCT#1'), 'Alias: $SCT = http://snomed.info/sct\n\nInstance'],
    'a well-known alias with no $': [valueSet('* LOINC#1'), 'Alias: LOINC = http://loinc.org'],
    'an alias named after an id': [
      reading('* code = $v3-actcode#AMB'),
      '= http://terminology.hl7.org/CodeSystem/v3-ActCode',
    ],
    'an alias of an extension in brackets': [
      instance('Patient', '* extension[$patient-birthPlace].valueAddress.city = "A"'),
      '/patient-birthPlace\n',
    ],
    'any other alias, below the last': [
      `Alias: $a = http://a // a\n${reading('* code = $ours#1')}`,
      '// a\nAlias: $ours = http://example.org/ours\nInstance',
    ],
    'an invariant, above the comment of the next item': [
      `${patient('* obeys p-1')}\n// next\n${valueSet()}`,
      'p-1\n\nInvariant: p-1\n',
      '"true"\n\n// next',
    ],
    'an invariant that a rule set names': [
      ruleSet('R', '* obeys p-1') + patient('* insert R'),
      'Invariant: p-1',
    ],
    'a value set': [patient('* language from HomeLanguages'), 'ValueSet: HomeLanguages\nId: home-languages'],
    'a value set by its id': [
      patient('* language from home-languages'),
      'ValueSet: HomeLanguages\nId: home-languages',
    ],
    'a code system, with its codes': [
      valueSet('* Beds#cot "Cot"', '* Beds#bunk-bed'),
      '* #cot "Cot"\n* #bunk-bed "Bunk bed"',
    ],
    'an extension': [patient('* name.extension contains Said named said 0..1'), 'Context: Patient.name\n'],
    'an extension inside a data type': [
      patient(
        '* contact.name.given.extension contains Said named said 0..1',
        '* contact.name.given.extension[said].valueCode MS',
      ),
      'Context: HumanName.given\n* value[x] only code',
    ],
    'an extension of a logical model': [
      logical('Parent: Element') + 'Profile: Q\nParent: L\n* extension contains Said named said 0..1',
      'Context: L\n',
    ],
    'a modifier extension': [patient('* modifierExtension contains Void named void 0..1'), '* . ?!'],
    'an extension that an instance names': [
      instance('Patient', '* extension[Retired].valueBoolean = true'),
      'Context: Patient\n* value[x] only boolean',
    ],
    'an extension and its slice': [
      patient('* extension[nickname] MS'),
      'contains Nickname named nickname 0..1\n* ext',
    ],
    'a slice for a known extension': [patient('* extension[patient-birthPlace] MS'), 'named birthPlace 0..1'],
    'a sub-extension': [
      extension('* extension[part].value[x] only string'),
      '* extension contains part 0..1',
    ],
    'a slice, in the rule that has the others': [
      patient(...SLICED, '* identifier[pass] MS'),
      'card 0..1 and pass 0..1',
    ],
    'a slice, on a line of its own': [
      patient(SLICED[0], '* identifier contains\n    card 0..1 // c', '* identifier[pass] MS'),
      'card 0..1 and\n    pass 0..1',
    ],
    'a first slice, with its slicing': [
      patient('* contact', '  * telecom[home].value MS'),
      '  * telecom ^slicing.rules = #open\n  * telecom contains home 0..1\n  * telecom[home]',
    ],
    'a slice in a derived profile': [
      `${patient(...SLICED)}Profile: Q\nParent: P\n* identifier[pass] MS`,
      'Parent: P\n* identifier contains pass 0..1',
    ],
    'a slice that an instance names': [
      patient(...SLICED) + instance('P', '* identifier[pass].value = "1"'),
      'and pass 0..1',
    ],
    'a code, with its display and the count': [
      codeSystem('* ^count = 1', '* #a') + reading('* code = C#"b c" "Be"'),
      'count = 2\n* #a\n* #"b c" "Be"\nInstance',
    ],
    'a code that a value set lists': [codeSystem('* #a') + valueSet('* C#hoist'), '* #hoist "Hoist"'],
  })) {
    it(name, () => {
      const [text] = created(fsh);
      for (const part of wanted) assert.ok(text.includes(part), text);
      assert.doesNotMatch(created(fsh.replaceAll('\n', '\r\n'))[0], /(?<!\r)\n/);
    });
  }

  it('put an item in the file that holds its kind', () => {
    const [home, own] = created(patient('* language from Tongues'), {
      'sets.fsh': 'ValueSet: A\n\nValueSet: B\n',
    });
    assert.match(home, /B\n\nValueSet: Tongues\n/);
    assert.doesNotMatch(own, /ValueSet/);
  });

  it('offer no second slice of a name that is declared further down', () => {
    assert.deepEqual(creationsIn(patient(SLICED[0], '* identifier[card] MS', SLICED[1])).fixes, []);
  });
});
