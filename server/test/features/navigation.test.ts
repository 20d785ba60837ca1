import assert from 'node:assert/strict';
import { DocumentHighlightKind } from 'vscode-languageserver-types';
import { definitionOf } from '../../src/features/navigation/definition';
import { prepareHierarchy, subtypes, supertypes } from '../../src/features/navigation/hierarchy';
import { highlightsOf, referencesOf } from '../../src/features/navigation/references';
import { itemAt, workspaceSymbols } from '../../src/features/navigation/symbols';
import { CANONICAL, open } from '../marked';

const BASE = 'Profile: ⟦Base1⟧\nParent: Patient\nId: base-1\n\n';
const SLICING =
  '* component ^slicing.discriminator.type = #value\n* component ^slicing.discriminator.path = "code"\n* component ^slicing.rules = #open\n';
const sliced = (profile, slice) =>
  `Profile: ${profile}\nParent: Observation\n${SLICING}* component contains ${slice} 0..1\n`;
const spans = (document, found) =>
  found.map(({ range }) => [document.offsetAt(range.start), document.offsetAt(range.end)]);

describe('definition', () => {
  const cases = {
    'a name': `${BASE}Profile: P\nParent: Ba‸se1`,
    'an id': `${BASE}Instance: p\nInstanceOf: ba‸se-1`,
    'a URL with a version': `${BASE}Profile: P\nParent: ${CANONICAL}/StructureDefinition/ba‸se-1|1.0.0`,
    'a URL in quotes': `${BASE}Instance: p\nInstanceOf: Patient\n* meta.profile = "${CANONICAL}/StructureDefinition/ba‸se-1"`,
    'a context': `${BASE}Extension: E\nContext: Ba‸se1.name`,
    'a target': `${BASE}Profile: P\nParent: Observation\n* subject only Reference(Group or Ba‸se1)`,
    "an alias's value": `${BASE}Alias: $b = ${CANONICAL}/StructureDefinition/ba‸se-1`,
    'an alias': 'Alias: ⟦$ln⟧ = http://loinc.org\nProfile: P\nParent: Observation\n* code = $l‸n|2.7#1-8',
    'an invariant':
      'Invariant: ⟦a-1⟧\nSeverity: #error\nDescription: "A"\nProfile: P\nParent: Patient\n* obeys a‸-1',
    'a slice': `${sliced('A', '⟦upper⟧')}Profile: B\nParent: A\n* component[upper] MS\nProfile: P\nParent: B\n* component[up‸per].code MS`,
    'a slice that an argument names': `RuleSet: Add(n)\n* component contains {n} 0..1\n${sliced('A', 'a')}* insert Add(⟦b⟧)\n* component[‸b] MS`,
    'a code, from its #':
      'CodeSystem: C\n* #a\n  * #⟦b⟧\nValueSet: V\n* #a from system C\n* ‸#b from system C',
    'a code that a binding gives its system':
      'CodeSystem: C\n* #⟦a⟧\nValueSet: V\n* codes from system C\nExtension: E\n* value[x] only code\n* value[x] from V\nInstance: p\nInstanceOf: Patient\n* extension[E].valueCode = #‸a',
    'a parent concept': 'CodeSystem: C\n* #⟦a⟧\n* #‸a #b',
    'a logical element':
      'Logical: L\n* ⟦size⟧ 0..1 integer "Size"\n* size ^comment = "A"\n* si‸ze ^requirements = "B"',
    'a parameter, from its brace': 'RuleSet: R(⟦a⟧)\n* ‸{a} MS',
    'a parameter': 'RuleSet: R(a, ⟦b⟧)\n* {a} ^short = "x{‸b}"',
    'a name in an argument': `${BASE}RuleSet: R(t)\n* subject only {t}\nProfile: P\nParent: Observation\n* insert R(Reference(Ba‸se1\\))`,
    'a name that an argument is a part of': `${BASE}RuleSet: R(t)\n* subject only Reference({t}1)\nProfile: P\nParent: Observation\n* insert R(Ba‸se)`,
    'a slice in a rule set': `RuleSet: R\n* component[up‸per] MS\n${sliced('A', '⟦upper⟧')}* insert R`,
    'an element, to the nearest rule that constrains it':
      'Profile: A\nParent: Patient\n* name 1..*\nProfile: B\nParent: A\n* gender and ⟦name⟧ MS\nProfile: C\nParent: B\nProfile: P\nParent: C\n* na‸me 1..1\n* name SU',
    'an element of an instance':
      'Profile: A\nParent: Patient\n* name.⟦family⟧ 1..1\nInstance: p\nInstanceOf: A\n* name.fam‸ily = "A"',
  };
  for (const [name, fsh] of Object.entries(cases)) {
    it(`of ${name}`, () => {
      const { project, uri, position, document, targets } = open(fsh);
      assert.deepEqual(spans(document, definitionOf(project, uri, position)), targets);
    });
  }

  it('leads into a package, at the element', () => {
    const at = (rule) => {
      const { project, uri, position } = open(`Profile: P\nParent: Observation\n* ${rule}`);
      return definitionOf(project, uri, position).map(({ entry, elementId }) => [entry.name, elementId]);
    };
    assert.deepEqual(at('code.te‸xt MS'), [['CodeableConcept', 'CodeableConcept.text']]);
    assert.deepEqual(at('value‸Quantity MS'), [['Observation', 'Observation.value[x]']]);
    assert.deepEqual(at('subject only Reference(Pat‸ient)'), [['Patient', undefined]]);
    assert.deepEqual(at('no‸thing MS'), []);
  });
});

describe('references', () => {
  const cases = {
    'an item, however it is named': `Alias: $b = ⟦${CANONICAL}/StructureDefinition/base-1⟧\n${BASE}Profile: P\nParent: ⟦base‸-1⟧\nTitle: "Base1"\nProfile: Q\nParent: ⟦$b⟧`,
    'an alias, not its look-alikes':
      'Alias: ⟦$l‸n⟧ = http://loinc.org\n// $ln\nProfile: P\nParent: Observation\nTitle: "$ln"\n* code = ⟦$ln⟧|2.7#1-8',
    'a slice, not its namesake': `${sliced('A', '⟦up‸per⟧')}* component[⟦upper⟧] MS\n${sliced('B', 'upper')}* component[upper] MS`,
    'a code, not that of another system':
      'CodeSystem: C\n* #⟦‸a⟧\n* #⟦a⟧ ^designation.value = "a"\nCodeSystem: D\n* #a\nValueSet: V\n* C#⟦a⟧\n* D#a',
    'a resource from a package': 'Profile: P\nParent: ⟦Pat‸ient⟧\nInstance: p\nInstanceOf: ⟦Patient⟧',
    'a word in a rule set, once': `${BASE}RuleSet: R\n* subject only Reference(⟦Ba‸se1⟧)\nProfile: P\nParent: Observation\n* insert R\nProfile: Q\nParent: Observation\n* insert R`,
  };
  for (const [name, fsh] of Object.entries(cases)) {
    it(`of ${name}`, () => {
      const { project, uri, position, document, targets } = open(fsh);
      assert.deepEqual(spans(document, referencesOf(project, uri, position, true)), targets);
    });
  }

  it('reach other files, and leave the declaration out on request', () => {
    const { project, uri, position } = open('Profile: ‸A\nParent: Patient', {
      files: { 'b.fsh': 'Profile: B\nParent: A' },
    });
    assert.deepEqual(
      referencesOf(project, uri, position, false).map((found) => found.uri.split('/').pop()),
      ['b.fsh'],
    );
  });

  it('are highlighted in this file, without checking another', () => {
    const files = { 'b.fsh': 'Profile: C\nParent: A' };
    const { project, uri, position, document, targets } = open(
      'Profile: ⟦A⟧\nParent: Patient\nProfile: B\nParent: ⟦‸A⟧',
      { files },
    );
    const highlights = highlightsOf(project, uri, position);
    assert.deepEqual(spans(document, highlights), targets);
    assert.deepEqual(
      highlights.map(({ kind }) => kind),
      [DocumentHighlightKind.Write, DocumentHighlightKind.Read],
    );
    assert.equal(project.model.isChecked(project.model.named('Profile', 'C')[0]), false);
  });
});

describe('symbols', () => {
  const fsh =
    'Profile: BloodPressure\nParent: Observation\nId: bp\nValueSet: Sites\nTitle: "Cuff places"\nInstance: bp-1\nInstanceOf: Blood‸Pressure';

  it('are found by name, id and title, the closest first', () => {
    const names = (query) => workspaceSymbols(open(fsh).project, query).map(({ name }) => name);
    assert.deepEqual(names('BP'), ['BloodPressure', 'bp-1']);
    assert.deepEqual(names('blpr'), ['BloodPressure']);
    assert.deepEqual(names('cuff'), ['Sites']);
    assert.equal(names('').length, 3);
  });

  it('say what the item at the cursor is exported as', () => {
    const { project, uri, position } = open(fsh);
    assert.deepEqual(itemAt(project, uri, position), {
      name: 'bp-1',
      kind: 'Instance',
      id: 'bp-1',
      resourceType: 'Observation',
    });
  });
});

describe('type hierarchy', () => {
  const names = (items) => items.map(({ name }) => name);

  it('goes up into packages, and down to the project again', () => {
    const { project, uri, position } = open(
      'Profile: A\nParent: vitalsigns\n* co‸de MS\nProfile: B\nParent: A\nProfile: C\nParent: Observation',
    );
    const [item] = prepareHierarchy(project, uri, position);
    assert.deepEqual(names(subtypes(project, item)), ['B']);
    const [observation] = supertypes(project, supertypes(project, item)[0]);
    assert.equal(observation.name, 'Observation');
    assert.deepEqual(names(subtypes(project, observation)), ['observation-vitalsigns', 'C']);
  });

  it('starts at the structure that is named, and at nothing in a value set', () => {
    const named = open('Instance: p\nInstanceOf: Pat‸ient');
    assert.deepEqual(names(prepareHierarchy(named.project, named.uri, named.position)), ['Patient']);
    const other = open('ValueSet: ‸V');
    assert.equal(prepareHierarchy(other.project, other.uri, other.position), null);
  });
});
