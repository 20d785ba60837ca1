import assert from 'node:assert/strict';
import { expandedFsh, insertedRulesText } from '../../src/features/expanded-fsh';
import { open } from '../marked';

function check(fsh, expected) {
  const { project, uri, position } = open(fsh);
  assert.equal(expandedFsh(project, uri, position).text, `${expected}\n`);
}

describe('expanded FSH', () => {
  it('resolves rule sets, indentation and soft indexes', () => {
    check(
      'RuleSet: Given(name)\n* given[+] = "{name}"\nInstance: ‸p\nInstanceOf: Patient\n// A comment\n* name[+]\n  * insert Given(A)\n  * insert Given(B)\n* name[+] insert Given(C)',
      'Instance: p\nInstanceOf: Patient\n* name[0]\n* name[0].given[0] = "A"\n* name[0].given[1] = "B"\n* name[1].given[0] = "C"',
    );
  });

  it('keeps the subject of caret, flag and obeys rules', () => {
    check(
      'Profile: ‸P\nParent: Patient\n* ^contact[+].name = "A"\n* . ^short = "B"\n* contact\n  * name and gender MS SU\n  * ^alias[+] = "C"\n  * obeys a-1',
      'Profile: P\nParent: Patient\n* ^contact[0].name = "A"\n* . ^short = "B"\n* contact.name MS SU\n* contact.gender MS SU\n* contact ^alias[0] = "C"\n* contact obeys a-1',
    );
  });

  it('writes an alias as its place needs', () => {
    const patient = 'http://hl7.org/fhir/StructureDefinition/Patient';
    const aliases = `Alias: $p = ${patient}\nAlias: $s = http://a.org#b\n`;
    check(
      `${aliases}Instance: ‸p\nInstanceOf: $p\n* identifier.system = $s\n* maritalStatus = $s|2#c "$s"`,
      `Instance: p\nInstanceOf: ${patient}\n* identifier.system = "http://a.org#b"\n* maritalStatus = http://a.org\\#b|2#c "$s"`,
    );
    check(`${aliases}Extension: ‸E\nContext: $p.name`, `Extension: E\nContext: ${patient}#name`);
  });

  it('spells out concept paths', () => {
    check(
      'CodeSystem: ‸C\n* #a "A"\n  * #b "B"\n    * ^designation[+].value = "b"',
      'CodeSystem: C\n* #a "A"\n* #a #b "B"\n* #a #b ^designation[0].value = "b"',
    );
    check(
      'Alias: $s = http://a.org\nValueSet: ‸V\n* $s#a "A"\n  * ^designation.value = "a"\n* exclude codes from system $s',
      'ValueSet: V\n* http://a.org#a "A"\n* http://a.org#a ^designation.value = "a"\n* exclude codes from system http://a.org',
    );
  });

  it('keeps an insert that fails', () => {
    check(
      'Profile: ‸P\nParent: Patient\n* name\n  * insert Missing(a)',
      'Profile: P\nParent: Patient\n* name insert Missing(a)',
    );
  });

  it('gives the rules of one insert, with those of nested ones', () => {
    const { project } = open(
      'RuleSet: A\n* name[+].text = "a"\nRuleSet: B\n* insert A\n* active = true\nInstance: p\nInstanceOf: Patient\n* insert A\n* insert B\n* insert A',
    );
    const [instance] = project.model.named('Instance', 'p');
    assert.deepEqual(insertedRulesText(project.model, instance, instance.item.runs[0].rules[1]), [
      '* name[1].text = "a"',
      '* active = true',
    ]);
  });
});
