import assert from 'node:assert/strict';
import { hover } from '../../src/features/hover';
import { libraryWith } from '../compiler/library';
import { CANONICAL, open } from '../marked';

const PACK = 'http://hl7.org/fhir/StructureDefinition/';
const profile = (parent, rules) => `Profile: P\nParent: ${parent}\n${rules}`;
const TRIP = `Extension: Trip
Id: trip
Title: "A trip"
Context: Patient
* extension contains leg 0..* and purpose 1..1
* extension[purpose].value[x] only string
* extension[leg].extension contains origin 1..1
* extension[leg].extension[origin].value[x] only Address
`;

function hoverAt(marked, markdown = false, options = {}) {
  const { project, uri, position, document } = open(marked, options);
  const answer = hover(project, uri, position, { markdown });
  return answer && { ...answer.contents, word: document.getText(answer.range) };
}

function expectHover(marked, ...parts) {
  const value = hoverAt(marked)?.value ?? '';
  assert.deepEqual(
    parts.filter((part) => !value.includes(part)),
    [],
    value,
  );
}

describe('hover', () => {
  it('shows an element after all constraints, and who set them', () => {
    const base = 'Profile: Base1\nParent: Observation\n* subject 1..1\n* subject only Reference(Patient)\n';
    const text = base + profile('Base1', '* sub‸ject MS');
    expectHover(
      text,
      '1..1 · Reference(Patient) · must support',
      'Base1 (cardinality, type), P (must support)',
    );
    assert.equal(hoverAt(text).word, 'subject');
  });

  it('puts structure before prose', () => {
    for (const [marked, structure, prose] of [
      [profile('Patient', '* gen‸der MS'), 'Binding:', 'Administrative Gender -'],
      [
        TRIP.replace('Trip', 'Tr‸ip').replace('Context', 'Description: "Far away."\nContext'),
        'origin 1..1',
        'Far away.',
      ],
      ['ValueSet: V‸\nDescription: "Some."\n* http://example.org#a', '#a', 'Some.'],
    ]) {
      const { value } = hoverAt(marked);
      assert.ok(value.includes(structure) && value.indexOf(structure) < value.indexOf(prose), value);
    }
  });

  it('writes patterns as FSH', () => {
    const alias = 'Alias: $loinc = http://loinc.org\n';
    expectHover(alias + profile(`${PACK}bp`, '* code.coding[BPCode].co‸de'), 'Fixed value: #85354-9');
    expectHover(
      alias + profile('Observation', '* co‸de = $loinc#8867-4 "Rate"'),
      'Pattern: $loinc#8867-4 "Rate"',
    );
    expectHover(profile('Observation', `* valueQuan‸tity = 5 'mg' "mg"`), `Pattern: 5 'mg' "mg"`);
    expectHover(profile('Patient', '* birthD‸ate = 2020-01-02'), 'Pattern: 2020-01-02');
    const card =
      'Instance: Card\nInstanceOf: Identifier\nUsage: #inline\n* use = #usual\n* type = http://example.org#a\n* period.start = 2020-01\n';
    expectHover(
      card + profile('Patient', '* ident‸ifier = Card'),
      '* use = #usual\n* type = http://example.org#a\n* period.start = 2020-01',
    );
  });

  it('shows obligations by actor, inherited ones too', () => {
    const oblige = (head, code, actor) =>
      `* ${head}^extension[${PACK}obligation][+].extension[code].valueCode = #${code}\n` +
      `* ${head}^extension[${PACK}obligation][=].extension[actor].valueCanonical = "${CANONICAL}/ActorDefinition/${actor}"\n`;
    const base = `Profile: Base1\nParent: Patient\n${oblige('name ', 'SHALL:handle', 'Reader')}${oblige('name ', 'SHOULD:display', 'Reader')}${oblige('', 'SHALL:persist', 'Store')}`;
    expectHover(base + profile('Base1', '* na‸me MS'), 'Obligations of Reader: SHALL:handle, SHOULD:display');
    expectHover(base + profile('Bas‸e1', ''), 'Obligations of Store: SHALL:persist');
  });

  it("says when a name's package is missing", () => {
    const library = libraryWith('r4', [], ['example.other', 'hl7.fhir.us.core']);
    const textAt = (marked) => hoverAt(marked, false, { library })?.value ?? '';
    assert.match(textAt(profile('USCore‸Patient', '')), /be in hl7\.fhir\.us\.core, which is missing/);
    assert.match(
      textAt(profile('Patient', '* gender from Else‸where')),
      /example\.other or hl7\.fhir\.us\.core/,
    );
    assert.doesNotMatch(textAt('Alias: $a = http://exam‸ple.com/codes'), /missing/);
    assert.equal(hoverAt(profile('Oth‸er', '')), null);
  });

  it("tells which of a package's profiles set what", () => {
    expectHover(
      profile(`${PACK}bp`, '* sub‸ject'),
      'Constrained by: observation-vitalsigns (cardinality, type, must support)',
      'observation-definitions.html',
    );
    expectHover(profile(`${PACK}bp`, '* component[Systolic‸BP]'), 'Defined in: observation-bp');
  });

  it('shows a binding with its codes, a fixed value and a slicing', () => {
    expectHover(profile('Patient', '* gen‸der MS'), 'Binding: required', '#male, #female');
    expectHover(profile('Patient', '* gen‸der = #male (exactly)'), 'Fixed value: #male');
    expectHover(
      profile(`${PACK}bp`, '* comp‸onent MS'),
      'by value of code.coding.code',
      'SystolicBP, DiastolicBP',
    );
  });

  it("shows a package's extension", () => {
    const text = `Alias: $why = ${PACK}workflow-reason\n${profile('Observation', '* extension contains $w‸hy named why 0..*')}`;
    expectHover(
      text,
      `Alias: $why = ${PACK}workflow-reason`,
      'maturity',
      'DiagnosticReport',
      'hl7.fhir.uv.extensions.r4',
      '- concept',
    );
    expectHover(
      profile('NutritionOrder', `* modifierExtension contains ${PACK}request-doNot‸Perform named no 0..1`),
      'Modifier: yes',
      'Value: boolean',
    );
  });

  it('shows the tree of a local extension, at its name and at a use', () => {
    const parts = [
      'A trip',
      `${CANONICAL}/StructureDefinition/trip`,
      'Context: Patient',
      '- leg 0..*',
      '\n  - origin 1..1 Address',
    ];
    expectHover(TRIP.replace('Trip', 'Tr‸ip'), ...parts);
    expectHover(TRIP + profile('Patient', '* extension contains Tr‸ip named trip 0..1'), ...parts);
    expectHover(
      `${TRIP}Instance: i\nInstanceOf: Patient\n* extension[Trip].extension[pur‸pose].valueString = "a"`,
      '1..1',
      'Value: string',
    );
  });

  it('shows a context as it is exported', () => {
    const on = (context) => `${TRIP}Extension: Note\nContext: ${context}`;
    expectHover(on('Encounter, Patient.con‸tact.name'), 'type element, expression Patient.contact.name');
    expectHover(
      on('Trip.extension[l‸eg]'),
      `type extension, expression ${CANONICAL}/StructureDefinition/trip#leg`,
    );
    expectHover(on('"Patient.na‸me"'), 'type fhirpath', '0..* · HumanName');
  });

  it('shows the element behind a cross-version URL whose package is lacking', () => {
    const url = 'http://hl7.org/fhir/5.0/StructureDefinition/extension-Observation.trig‸geredBy';
    expectHover(
      profile('Observation', `* extension contains ${url} named by 0..*`),
      'FHIR R5',
      '- observation',
      'hl7.fhir.uv.xver-r5.r4',
    );
  });

  it('shows codes and value sets', () => {
    const colours = 'CodeSystem: Colours\n* #red "Red" "As blood"\n* #blue\n';
    expectHover(`${colours}ValueSet: V\n* Colours#r‸ed`, '#red Red', 'As blood');
    expectHover(colours.replace('#red', '#r‸ed'), 'As blood');
    expectHover(
      'Instance: i\nInstanceOf: Patient\n* gender = #ma‸le',
      'Male',
      'http://hl7.org/fhir/administrative-gender',
    );
    expectHover(
      `${colours}ValueSet: V‸\n* codes from system Colours\n* exclude Colours#blue`,
      'Includes all codes',
      '1 code\n\n- #red Red',
    );
    expectHover(
      'ValueSet: V‸\n* codes from system http://snomed.info/sct where concept is-a #1',
      'where concept is-a 1',
    );
  });

  it('shows what an insert yields, an invariant, a soft index and a keyword', () => {
    expectHover(
      `RuleSet: R(a)\n* {a} MS\n${profile('Patient', '* name insert ‸R(family)')}`,
      '* name.family MS',
    );
    expectHover(
      `Invariant: inv-1\nDescription: "Has a name"\n${profile('Patient', '* obeys in‸v-1')}`,
      'Has a name',
    );
    expectHover('Instance: i\nInstanceOf: Patient\n* name[+].text = "a"\n* name[‸+].text = "b"', 'index 1');
    expectHover('Prof‸ile: P', 'Constrains', '#defining-profiles');
  });

  it('works in a rule set and in FHIRPath from where they are used', () => {
    expectHover(`RuleSet: R\n* fam‸ily MS\n${profile('Patient', '* name insert R')}`, 'Patient.name.family');
    expectHover(
      `Invariant: inv-1\nExpression: "fam‸ily.exists()"\n${profile('Patient', '* name obeys inv-1')}`,
      'Patient.name.family',
    );
  });

  it('has nothing for a comment, a gap or an unknown name', () => {
    for (const line of ['// na‸me', '* name  ‸  MS', '* no‸pe MS', '* fr‸om MS'])
      assert.equal(hoverAt(profile('Patient', line)), null, line);
  });

  it('keeps what authors and packages wrote as text', () => {
    const attack =
      '<img src=x> ![a](http://a.example/b.png) [run](command:quit (now)) `` ` *b* $(zap) www.a.example a@b.example';
    const { value, kind } = hoverAt(
      `Profile: P‸\nParent: Patient\nTitle: "${attack}"\nDescription: "${attack}\\n\\n# Head\\n\\n1. x"`,
      true,
    );
    assert.equal(kind, 'markdown');
    assert.doesNotMatch(value.replace(/`[^`]*`/g, ''), /(?<!\\)(<|\[|^#|\$\()|^1\.|www\.|\w@/m);
  });

  it('cannot be led out of a code block', () => {
    const { value } = hoverAt('RuleSet: R‸\n* ^description = """\n```\n<b>\n"""', true);
    assert.match(value, /^````fsh\n[^]*\n````$/);
  });
});
