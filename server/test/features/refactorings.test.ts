import assert from 'node:assert/strict';
import { refactorings } from '../../src/features/refactorings';
import {
  codeSystem,
  extension,
  faultsOf,
  instance,
  logical,
  profile,
  ruleSet,
  valueSet,
} from '../compiler/cases';
import { Random } from '../lsp/random';
import { open } from '../marked';
import { applyChanges, refactorAtRandom, VERBS } from './refactoring-series';

const patient = (...rules) => profile('Patient', ...rules);
const ann = (...rules) => instance('Patient', ...rules);
const PLACE = 'http://hl7.org/fhir/StructureDefinition/patient-birthPlace';

/** The text after the refactoring at the cursor or the ⟦selection⟧, if it is offered. */
function refactored(verb, fsh, files = {}) {
  const { project, uri, document, position, targets } = open(fsh, { files });
  const [start, end] = targets[0]?.map((offset) => document.positionAt(offset)) ?? [position, position];
  const offer = refactorings(project, uri, { start, end }).find(({ title }) => title.startsWith(verb));
  if (!offer) return undefined;
  applyChanges(project, offer.changes);
  return project
    .uris()
    .map((one) => project.file(one).tree.text)
    .join('---\n');
}

function table(verb, rows: Record<string, [before: string, after?: string]>) {
  describe(`the refactoring "${verb}"`, () => {
    for (const [name, [before, after]] of Object.entries(rows)) {
      it(name, () => assert.equal(refactored(verb, before), after));
      it(`${name}, with CRLF`, () =>
        assert.equal(refactored(verb, before.replaceAll('\n', '\r\n')), after?.replaceAll('\n', '\r\n')));
    }
  });
}

table('Nest', {
  'takes the neighbours of the cursor, with their comments': [
    ann(
      '* name[+].text = "A"',
      '* name[+].family = "B" // b',
      '// c',
      '* name[=].gi‸ven = "C"',
      '* active = true',
    ),
    ann(
      '* name[+].text = "A"',
      '* name[+]',
      '  * family = "B" // b',
      '  // c',
      '  * given = "C"',
      '* active = true',
    ),
  ],
  'uses a first rule that has the path': [
    patient('⟦* name MS', '* name ^short = "N"', '* name.family and name.given MS⟧'),
    patient('* name MS', '  * ^short = "N"', '  * family and given MS'),
  ],
  'leaves the inside of a string': [
    ann('⟦* name.text = "A', 'B"', '* name.family =', '    "C"⟧'),
    ann('* name', '  * text = "A', 'B"', '  * family =', '      "C"'),
  ],
  'nests concepts': [codeSystem('* #a‸', '* #a #b "B"'), codeSystem('* #a', '  * #b "B"')],
  'is not offered across two entries': [ann('⟦* name[+].text = "A"', '* name[+].text = "B"⟧')],
  'is not offered where only one has an index': [ann('⟦* name.text = "A"', '* name[0].family = "B"⟧')],
});

table('Flatten', {
  'moves each index on once': [
    ann(
      '* contact[+]‸',
      '  * name',
      '    // a',
      '    * given[+] = "A"',
      '    * given[+] = "B"',
      '  * gender = #male',
    ),
    ann(
      '// a',
      '* contact[+].name.given[+] = "A"',
      '* contact[=].name.given[+] = "B"',
      '* contact[=].gender = #male',
    ),
  ],
  'keeps the comment of a path that goes': [
    patient('* name // n', '  * ^short = ‸"N"', '  * family and given MS'),
    patient('// n', '* name ^short = "N"', '* name.family and name.given MS'),
  ],
  'flattens concepts': [codeSystem('* #a‸', '  * #b "B"'), codeSystem('* #a', '* #a #b "B"')],
  'is not offered on flat rules': [patient('* name MS‸', '* gender MS')],
  'is not offered on a wrong indent': [patient('* name MS‸', '     * family MS')],
});

table('Extract the rule set', {
  'keeps the context and the comments': [
    ann('* name[+]', '  ⟦* text = "A" // a', '  * period⟧', '    * start = "2020"', '* active = true'),
    ann('* name[+]', '  * insert IRules', '* active = true', '') +
      ruleSet('IRules', '* text = "A" // a', '* period', '  * start = "2020"'),
  ],
  'takes the last rules, and a free name': [
    ruleSet('PRules', '* gender MS') + patient('⟦* name MS⟧'),
    ruleSet('PRules', '* gender MS') + patient('* insert PRules2', '') + ruleSet('PRules2', '* name MS'),
  ],
  'is not offered for a path that counts only in an instance': [ann('⟦* name[+]', '* name[=].text = "A"⟧')],
  'is not offered across levels': [patient('* name', '  ⟦* family MS', '* gender MS⟧')],
  'is not offered for a word': [patient('* ⟦name⟧ MS')],
});

table('Inline', {
  'is not offered where SUSHI would order the codes anew': [
    ruleSet('R', '* http://a#2') + valueSet('* http://a#1', '* insert R‸', '* http://a#3'),
  ],
  'fills in the arguments, below the path': [
    ruleSet('R(a)', '* text = "{a}"', '* given[+] = "B"') + ann('* name[+] insert R‸(x\\, y) // c'),
    ruleSet('R(a)', '* text = "{a}"', '* given[+] = "B"') +
      ann('* name[+] // c', '  * text = "x, y"', '  * given[+] = "B"'),
  ],
  'keeps comments': [
    ruleSet('R', '// a', '* family MS // b') + patient('* name', '  * insert R‸'),
    ruleSet('R', '// a', '* family MS // b') + patient('* name', '  // a', '  * family MS // b'),
  ],
  'is not offered where a dropped path would come to count': [
    ruleSet('R', '* name[+]', '* active = true') + ann('* insert R‸'),
  ],
});

table('Extract the alias', {
  'takes every use in the file, and leaves versions': [
    valueSet('* http://loi‸nc.org#1', '* codes from system http://loinc.org|2') +
      ann('* identifier.system = "http://loinc.org"'),
    'Alias: $loinc = http://loinc.org\n\n' +
      valueSet('* $loinc#1', '* codes from system $loinc|2') +
      ann('* identifier.system = $loinc'),
  ],
  'takes an extension in brackets': [
    `Alias: $a = http://a\n${ann(`* extension[${PLACE}‸].valueAddress.city = "A"`)}`,
    `Alias: $a = http://a\nAlias: $patient-birthPlace = ${PLACE}\n${ann('* extension[$patient-birthPlace].valueAddress.city = "A"')}`,
  ],
  'is not offered where two spellings count apart': [
    ann(
      `* extension[${PLACE}‸].valueAddress.city = "A"`,
      '* extension[patient-birthPlace].valueAddress.text = "B"',
    ),
  ],
});

table('Turn', {
  'keeps a comment': [
    extension(
      '* ^context.type = #element‸ // c',
      '* ^context.expression = "Patient"',
      '* value[x] only string',
    ),
    extension('Context: Patient', '// c', '* value[x] only string'),
  ],
  'is not offered where the keyword means something else': [
    extension('* ^context.type = #element‸', '* ^context.expression = "Extension"'),
  ],
});

describe('refactorings', () => {
  it('put an alias in the file of aliases, or use the one that is there', () => {
    const files = { 'aliases.fsh': 'Alias: $a = http://a' };
    assert.equal(
      refactored('Extract the alias', valueSet('* urn:oid:1.2‸#c'), files),
      `Alias: $a = http://a\nAlias: $oid-1-2 = urn:oid:1.2---\n${valueSet('* $oid-1-2#c')}`,
    );
    assert.match(refactored('Use the alias', valueSet('* http://a‸#c'), files), /\* \$a#c/);
  });

  const GUIDE = [
    'Alias: $sct = http://snomed.info/sct\n',
    ruleSet('Named(text)', '* use = #usual', '* given[+] = "{text}"', '* period', '  * start = "2020"'),
    ruleSet('Noted', '* ^short = "S"', '* ^alias[+] = "A"'),
    ruleSet('Told(text)', '* ^designation[+].value = "{text}"'),
    extension(
      '* ^context[+].type = #element',
      '* ^context[=].expression = "Patient.name"',
      '* value[x] only string',
    ),
    patient(
      '* name MS // a',
      '  * insert Noted',
      '  * family and given MS',
      '* name.extension contains\n    E named e 0..1',
      '* name.use insert Noted',
      '* name.use ^alias[+] = "B"',
      '* maritalStatus from http://example.org/states (extensible)',
    ),
    instance(
      'P',
      '* name[+] insert Named(A\\, B)',
      '* name[=].extension[e].valueString = """\n  two\n    lines\n  """',
      '* name[+]',
      '  /* b */',
      '  * insert Named(C)',
      '  * given[+] = "D"',
      '* contact[0].telecom[+].value = "1"',
      '* contact[=].telecom[+].value = "2"',
      '* contact[=].relationship = http://snomed.info/sct#1',
      '* contact[+]',
      '* contact[=].relationship[+].coding[+] = http://example.org/kin#a',
      '* contact[=].relationship[=].coding[+].system = "http://loinc.org"',
      `* extension[${PLACE}].valueAddress.line[+] = "L"`,
      `* extension[${PLACE}].valueAddress.line[+] = "M"`,
    ),
    logical(
      '* a 0..1 BackboneElement "A"',
      '* a.b 0..1 string "B"',
      '* a.b insert Noted',
      '* a.c 0..* string "C"',
    ),
    codeSystem(
      '* #a "A"',
      '  * insert Told(x)',
      '  * #b "B"',
      '    * ^designation[+].value = "y"',
      '* #a #c "C"',
      '* #d',
    ),
    valueSet(
      '* C#a',
      '  * ^designation.value = "z"',
      '* http://loinc.org#1 "One"',
      '* exclude http://loinc.org#2',
    ),
    'Mapping: M\nSource: P\nTarget: "http://example.org/m"\n* name -> "N"\n* name.family -> "F"\n* name.given -> "G"\n',
  ].join('\n');

  it('leave the resources the same, in any series', () => {
    const used = new Set();
    for (let seed = 1; seed <= 6; seed++) {
      const opened = open(seed % 2 ? GUIDE : GUIDE.replaceAll('\n', '\r\n'));
      assert.deepEqual(
        faultsOf(opened).filter(({ severity }) => severity === 1),
        [],
      );
      const { counts, failures, resources } = refactorAtRandom(opened.project, new Random(seed), 50);
      assert.deepEqual(failures, []);
      assert.equal(resources, 6);
      for (const verb of VERBS) if (counts[verb] > 0) used.add(verb);
    }
    assert.deepEqual([...used].sort(), VERBS.toSorted());
  });
});
