import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { prepareRename, rename, RenameRefusal } from '../../src/features/navigation/rename';
import { CANONICAL, open, unmark } from '../marked';

const STRUCTURES = `${CANONICAL}/StructureDefinition`;
const SLICING =
  '* component ^slicing.discriminator.type = #value\n* component ^slicing.discriminator.path = "code"\n* component ^slicing.rules = #open\n';
const observation = (name) => `Profile: ${name}\nParent: Observation\n${SLICING}`;
const PATIENT = 'Instance: p\nInstanceOf: Patient\n';

function renamed(fsh, newName) {
  const { project, uri, position, document } = open(fsh);
  return TextDocument.applyEdits(document, rename(project, uri, position, newName).changes[uri]);
}

describe('rename', () => {
  const cases = {
    'an item, but not the uses of its id': `Extension: ⟦No‸te⟧\nId: note\nTitle: "Note"\nProfile: P\nParent: Patient\n* extension contains ⟦Note⟧ named n 0..1\n${PATIENT}* extension[⟦Note⟧].valueString = "Note"\n* extension[note][1].valueString = "a"`,
    'an item without an id, in its URL too': `Alias: $a = ${STRUCTURES}/⟦A⟧|1.0.0\nProfile: ⟦‸A⟧\nParent: Patient\nProfile: B\nParent: ${STRUCTURES}/⟦A⟧\nProfile: C\nParent: $a\n${PATIENT}* meta.profile[0] = "${STRUCTURES}/⟦A⟧|1.0.0"\n* meta.profile[1] = "http://other.org/StructureDefinition/A"`,
    'an item whose id is its name, but not that id': `Profile: ⟦‸A⟧\nParent: Patient\nId: A\nProfile: B\nParent: ⟦A⟧\nProfile: C\nParent: ${STRUCTURES}/A`,
    'an item whose URL is set apart': `Profile: ⟦‸A⟧\nParent: Patient\n* ^url = "http://other.org/A"\nProfile: B\nParent: http://other.org/A`,
    'an id, from a use': `Profile: A\nParent: Patient\nId: ⟦a⟧\nProfile: B\nParent: ⟦‸a⟧\nProfile: C\nParent: A\nProfile: D\nParent: ${STRUCTURES}/⟦a⟧`,
    'an instance, in references of every form': `Instance: ⟦‸g⟧\nInstanceOf: Organization\n${PATIENT}* contained = ⟦g⟧\n* managingOrganization = Reference(⟦g⟧)\n* generalPractitioner[0] = Reference(Organization/⟦g⟧)\n* generalPractitioner[1].reference = "Organization/⟦g⟧"\n* generalPractitioner[2].reference = "#⟦g⟧"\n* generalPractitioner[3].reference = "Practitioner/g"`,
    'an alias that is declared twice':
      'Alias: ⟦$a⟧ = http://a.org\nAlias: ⟦$a⟧ = http://a.org\nValueSet: V\n* ⟦$‸a⟧#x\n* codes from system ⟦$a⟧|2',
    'an invariant':
      'Invariant: ⟦a-1⟧\nSeverity: #error\nDescription: "A"\nRuleSet: R(i)\n* obeys {i}\nProfile: P\nParent: Patient\n* name obeys ⟦a‸-1⟧\n* insert R(⟦a-1⟧)',
    'a rule set':
      'RuleSet: ⟦‸R⟧(p)\n* {p} MS\nRuleSet: Unused\n* insert ⟦R⟧(a)\nProfile: P\nParent: Patient\n* contact insert ⟦R⟧ (name)',
    'a parameter':
      'RuleSet: R(⟦p⟧, q)\n* {⟦‸p⟧} ^short = "p { ⟦p⟧ } {q}"\nRuleSet: S(p)\n* {p} MS\nProfile: P\nParent: Patient\n* insert R(name, p)',
    'a name in a rule set that nothing inserts':
      'Alias: ⟦$‸a⟧ = http://a.org\nRuleSet: R\n* code = ⟦$a⟧#x\nRuleSet: S(c)\n* code = ⟦$a⟧#{c}',
    'a code in a rule set that nothing inserts': 'CodeSystem: C\n* #⟦‸a⟧\nRuleSet: R(p)\n* {p} = C#⟦a⟧',
    'an extension, but not a slice of that name in a rule set':
      'Extension: ⟦‸E⟧\nRuleSet: R\n* extension[E] MS\nRuleSet: S(p)\n* {p}.extension[⟦E⟧] MS\nProfile: P\nParent: Patient\n* extension contains ⟦E⟧ named E 0..1\n* insert R',
    'a logical model, in a content reference': `Logical: ⟦‸L⟧\n* a 0..1 BackboneElement "A"\n  * b 0..1 contentReference ${STRUCTURES}/⟦L⟧#⟦L⟧.a "B"`,
    'a logical element, in a content reference':
      'Logical: L\n* ⟦‸a⟧ 0..1 BackboneElement "A"\n* ⟦a⟧.b 0..1 contentReference #L.⟦a⟧ "B"',
    'a name that a rule set which nothing inserts passes on':
      'Alias: ⟦$‸a⟧ = http://a.org\nRuleSet: R(v)\n* code from {v}\nRuleSet: S\n* insert R(⟦$a⟧)\nRuleSet: T(p)\n* {p} insert R(⟦$a⟧)',
    'a name beyond a path that does not resolve': `Extension: ⟦‸E⟧\nAlias: $a = http://a.org\n${PATIENT}* nmae.extension[⟦E⟧].valueString = "a"\n* nmae.url = Canonical(⟦E⟧)`,
    'a slice, in a reslice too': `${observation('A')}* component contains ⟦‸a⟧ 0..*\nProfile: B\nParent: A\n* component[⟦a⟧] contains b 0..1\n* component[⟦a⟧/b] MS\n* component[⟦a⟧][b] ^short = "a"`,
    'the slices that one line of a rule set declares': `RuleSet: R\n* component contains ⟦a⟧ 0..1\n${observation('A')}* insert R\n* component[⟦‸a⟧] MS\n${observation('B')}* insert R\n* component[⟦a⟧] MS`,
    'only the slice of this argument': `RuleSet: R(n)\n* component contains {n} 0..1\n* component[{n}] MS\n${observation('A')}* insert R(⟦a⟧)\n* component[⟦‸a⟧] ^short = "a"\n${observation('B')}* insert R(a)`,
    'a slice and a code that one argument names': `CodeSystem: C\n* #⟦a⟧\nRuleSet: R(n)\n* component contains {n} 0..1\n* component[{n}].code = C#{n}\n${observation('A')}* insert R(⟦‸a⟧)`,
    'a sub-extension, whose name is its url': `Invariant: e-1\nSeverity: #error\nDescription: "A"\nExpression: "extension('⟦a⟧').exists() or extension.where(url = '⟦a⟧').value = 'a'"\nExtension: E\n* obeys e-1\n* extension contains ⟦‸a⟧ 0..*\n* extension[⟦a⟧].url = "⟦a⟧" (exactly)\n${PATIENT}* extension[E].extension[⟦a⟧].valueString = "a"\n* name.extension[0].url = Canonical(E)\n* name.extension[=].extension[+].url = "⟦a⟧"\n* name.extension[=].extension[=].valueString = "a"`,
    'a code': `CodeSystem: C\n* #⟦a⟧\n* #⟦a⟧ #b\nValueSet: V\n* C#⟦‸a⟧\n* codes from system C where concept is-a #⟦a⟧\n${PATIENT}* maritalStatus = C#"⟦a⟧"\n* meta.tag.code = #⟦a⟧\n* meta.tag[0].system = Canonical(C)\n* meta.tag[1].code = #a`,
    'a logical element with a choice of types':
      'Logical: L\n* ⟦si‸ze⟧[x] 0..1 integer or string "Size"\nProfile: P\nParent: L\n* ⟦size⟧String MS\n* ⟦size⟧[x] 1..1',
  };
  for (const [name, fsh] of Object.entries(cases)) {
    it(`of ${name}`, () => {
      assert.equal(renamed(fsh, 'Renamed'), unmark(fsh.replace(/⟦.*?⟧/g, 'Renamed')).text);
    });
  }

  it('adds and drops the quotes of a code', () => {
    assert.equal(renamed('CodeSystem: C\n* #‸a', 'a "b"'), 'CodeSystem: C\n* #"a \\"b\\""');
    assert.equal(renamed('CodeSystem: C\n* #"‸a b"', 'c'), 'CodeSystem: C\n* #c');
  });

  it('reaches other files, and leaves the project as it was', () => {
    const files = { 'b.fsh': 'Profile: B\nParent: A' };
    const { project, uri, position, text } = open('Profile: ‸A\nParent: Patient', { files });
    assert.equal(Object.keys(rename(project, uri, position, 'C').changes).length, 2);
    assert.deepEqual(
      project.uris().map((one) => project.file(one).tree.text),
      [files['b.fsh'], text],
    );
    assert.deepEqual(
      project.uris().flatMap((one) => project.problemsOf(one)),
      [],
    );
  });

  it('is prepared with the part of the word that changes', () => {
    const { project, uri, position, document } = open(
      `Profile: A\nParent: Patient\nProfile: B\nParent: ${STRUCTURES}/‸A|1.0.0`,
    );
    const { range, placeholder } = prepareRename(project, uri, position);
    assert.deepEqual([document.getText(range), placeholder], ['A', 'A']);
  });

  const refusals = {
    'no name': ['Profile: A\nParent: Patient\nTitle: "‸A"', 'B', /no name here/],
    'a definition from a package': ['Profile: A\nParent: Pat‸ient', 'B', /package hl7\.fhir\.r4/],
    'an element from a package': ['Profile: A\nParent: Patient\n* na‸me MS', 'b', /package/],
    'an unknown name': ['Profile: A\nParent: Noth‸ing', 'B', /does not resolve/],
    'an invalid name': ['Profile: ‸A\nParent: Patient', 'B C', /not valid/],
    'an index as a slice name': [`${observation('A')}* component contains ‸a 0..1`, '1', /not valid/],
    "another structure's name": [
      'Profile: ‸A\nParent: Patient\nExtension: B',
      'B',
      /taken by the Extension B in main\.fsh, line 3/,
    ],
    "another structure's id": ['Profile: ‸A\nParent: Patient\nExtension: B\nId: b', 'b', /taken/],
    'a taken code': ['CodeSystem: C\n* #‸a\n* #b', 'b', /taken by the code b/],
    'a taken parameter': ['RuleSet: R(‸a, b)\n* {a} MS', 'b', /taken/],
    'a slice name that a child has taken': [
      `${observation('A')}* component contains ‸a 0..1\nProfile: B\nParent: A\n* component contains b 0..1`,
      'b',
      /taken by the slice b/,
    ],
    'a name that would hide another': [
      'Profile: ‸A\nParent: Patient\nProfile: B\nParent: Group',
      'Group',
      /would change what "Group" means in main\.fsh, line 4/,
    ],
    'a name that is built from parameters': [
      'Profile: ‸A1\nParent: Patient\nRuleSet: R(n)\n* subject only Reference(A{n})\nProfile: B\nParent: Observation\n* insert R(1)',
      'C',
      /line 4, "A1" is built from "A\{n\}"/,
    ],
    'an argument that is also a part of a name': [
      `RuleSet: R(n)\n* component contains {n} 0..1 and {n}2 0..1\n${observation('A')}* insert R(‸a)`,
      'b',
      /also a part of "a2"/,
    ],
    'an argument that is also a foreign code': [
      `RuleSet: R(n)\n* component contains {n} 0..1\n* component[{n}].code = http://a.org#{n}\n${observation('A')}* insert R(‸a)`,
      'b',
      /another meaning/,
    ],
    'a slice that a broken path may use': [
      `${observation('A')}* component contains ‸a 0..1\n* compnent[a] MS`,
      'b',
      /does not resolve/,
    ],
    'a name in an insert that fails': [
      'Profile: ‸A\nParent: Patient\n* insert Missing(A)',
      'C',
      /line 3.* has an error/,
    ],
    'a name in a broken rule': [
      'Profile: ‸A\nParent: Patient\nProfile: B\nParent: Observation\n* subject olny Reference(A)',
      'C',
      /has an error/,
    ],
  };
  for (const [name, [fsh, newName, reason]] of Object.entries(refusals)) {
    it(`refuses ${name}`, () => {
      assert.throws(
        () => renamed(fsh, newName),
        (error) => error instanceof RenameRefusal && (assert.match(error.message, reason), true),
      );
    });
  }
});
