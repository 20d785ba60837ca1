import assert from 'node:assert/strict';
import { complete } from '../../src/features/completion';
import { libraryWith } from '../compiler/library';
import { open } from '../marked';

const PACK = 'http://hl7.org/fhir/StructureDefinition/';
const profile = (parent, rules, name = 'P') => `Profile: ${name}\nParent: ${parent}\n${rules}\n`;
const instance = (type, rules, name = 'i') => `Instance: ${name}\nInstanceOf: ${type}\n${rules}\n`;

function itemsAt(marked, { snippets = false, ...options } = {}) {
  const { project, uri, position } = open(marked, options);
  return complete(project, uri, position, { snippets, markdown: true }).items;
}

const textsAt = (marked, options) => itemsAt(marked, options).map(({ textEdit }) => textEdit.newText);
const expectFirst = (marked, text, options) => assert.equal(textsAt(marked, options)[0], text);

describe('the order of a list', () => {
  it('follows what authors commonly write, in a guide with nothing else in it', () => {
    expectFirst(profile('O‸', ''), 'Observation');
    expectFirst(profile('Patient', '* name ^s‸'), 'short');
    expectFirst(profile('Observation', '* value[x] only s‸'), 'string');
  });

  it('follows what the guide writes in such a place', () => {
    const others = ['A', 'B']
      .map((name) => profile('Observation', '* specimen MS\n* code ^sliceName = "a"', name))
      .join('');
    expectFirst(others + profile('Observation', '* s‸'), 'specimen');
    expectFirst(others + profile('Observation', '* note ^s‸'), 'sliceName');
    expectFirst(others + profile('Condition', '* s‸'), 'subject');
  });

  it("follows the item's name and the element's", () => {
    expectFirst(profile('P‸', '', 'WardProcedure'), 'Procedure');
    expectFirst(profile('Patient', '', 'WardPatient') + profile('‸', '', 'WardEncounter'), 'Encounter');
    const sets = 'ValueSet: WardSites\nValueSet: WardMethods\nValueSet: WardCodes\n';
    expectFirst(sets + profile('Observation', '* method from W‸'), 'WardMethods');
  });

  it("follows the elements that the item's rules name", () => {
    expectFirst(profile('P‸', '* qualification MS\n* name MS'), 'Practitioner');
  });

  it("puts the project's target before the type that it profiles", () => {
    expectFirst(
      profile('Patient', '', 'Pupil') + profile('Observation', '* subject only Reference(P‸)'),
      'Pupil',
    );
  });

  it('puts a value that is set already behind, and what a profile has fixed last', () => {
    expectFirst(instance('Observation', '* status = #final\n* s‸'), 'subject');
    const fixed = profile('Observation', '* status = #final');
    assert.equal(textsAt(fixed + instance('P', '* ‸')).at(-1), 'status');
    assert.equal(textsAt(fixed + profile('P', '* ‸', 'Q')).at(-1), 'status');
  });

  it('puts a whole word first, however rare', () => {
    expectFirst(
      profile('Patient', '', 'PatientA') + profile('PatientA', '', 'B') + profile('Patient‸', ''),
      'Patient',
    );
  });

  it('finds systems and aliases by the words that people use, and keeps them from the filter', () => {
    for (const [word, url] of [
      ['loinc', 'http://loinc.org'],
      ['SNOM', 'http://snomed.info/sct'],
      ['ucum', 'http://unitsofmeasure.org'],
    ]) {
      const [first] = itemsAt(`Alias: $a = ${word}‸`);
      assert.deepEqual([first.textEdit.newText, first.filterText], [url, word]);
      expectFirst(`Alias: $a = ${url}\n${instance('Observation', `* code = ${word}‸`)}`, '$a');
    }
    expectFirst('Alias: $sct = ‸', 'http://snomed.info/sct');
    expectFirst(instance('Observation', '* method = ‸'), 'http://loinc.org');
    expectFirst(`CodeSystem: Scales\n${instance('Observation', '* method = Sc‸')}`, 'Scales');
  });

  it('finds a definition by its title, or in mid-word, with a filter text that starts as typed', () => {
    const found = (marked, text) =>
      itemsAt(marked).find(({ textEdit }) => textEdit.newText === text)?.filterText;
    assert.match(found(profile('pressure‸', ''), 'bp'), /^pressure/);
    assert.match(
      found(profile('Patient', '* extension contains irthpl‸'), `${PACK}patient-birthPlace`),
      /^irthpl/,
    );
  });

  it('has no two rows that look alike', () => {
    const items = itemsAt('Alias: $a = observation-category‸');
    const rows = items.map(({ label, labelDetails }) => `${label} ${labelDetails?.description}`);
    assert.equal(new Set(rows).size, rows.length);
    assert.ok(rows.includes('…/observation-category Value set · hl7.fhir.r4.core'), rows.join('\n'));
    assert.ok(rows.includes('…/observation-category Code system · hl7.fhir.r4.core'), rows.join('\n'));
  });

  it('has the names that the guide uses from a missing package', () => {
    const text = profile('TheirPatient', '', 'A') + profile('T‸', '');
    expectFirst(text, 'TheirPatient', { library: libraryWith('r4', [], ['example.theirs']) });
    assert.ok(!textsAt(text).includes('TheirPatient'));
  });
});

describe('what a list leaves out', () => {
  const ITEMS = `RuleSet: Named\n* name MS\nRuleSet: Titled\n* ^title = "A"\nRuleSet: Dated\n* birthDate = 2020-01
Extension: Own\n* value[x] only string\n${instance('Device', '', 'device')}${instance('Patient', '', 'person')}`;

  // Each entry is accepted, the rest of the rule is added where it needs one, and the checker is asked.
  const ENDINGS = {
    only: ' X',
    from: ' http://example.org/vs',
    obeys: ' X',
    insert: ' X',
    and: ' . SU',
    '^': 'short = "A"',
  };
  for (const marked of [
    profile('Patient', '* gender ‸'),
    profile('Observation', '* status ‸'),
    profile('Observation', '* value[x] ‸'),
    profile('Patient', '* name TU ‸'),
    profile('Patient', '* gender from http://example.org/vs ‸'),
    profile('Patient', '* maritalStatus from http://example.org/vs ‸'),
    profile('Observation', '* value[x] only ‸'),
    profile('Observation', '* subject only Reference(‸)'),
    profile('Observation', '* insert ‸'),
    instance('Patient', '* insert ‸'),
    instance('AllergyIntolerance', '* patient = Reference(‸)'),
    'Extension: E\n* extension 0..1\n* extension contains a ‸',
    'Logical: L\n* a 0..1 string "A"\n* a ‸',
    'Extension: E\nParent: ‸',
    'Logical: L\nParent: ‸',
    'Resource: R\nParent: ‸',
    `${profile('P', '', 'Child')}Profile: P\nParent: C‸`,
    'Instance: i\nInstanceOf: Do‸',
  ]) {
    it(`is all that the checker rejects at ${JSON.stringify(marked)}`, () => {
      const { project, uri, position, document, text } = open(marked, { files: { 'items.fsh': ITEMS } });
      const { items } = complete(project, uri, position, { snippets: false, markdown: true });
      assert.ok(items.length > 0);
      const rejected = items.slice(0, 60).flatMap(({ textEdit: { range, newText } }) => {
        const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
        project.setText(uri, text.slice(0, start) + newText + (ENDINGS[newText] ?? '') + text.slice(end));
        const faults = project
          .problemsOf(uri)
          .filter(({ code }) => /^(invalid|misplaced|circular|abstract|unknown-el|choice)/.test(code));
        return faults.map(({ message }) => `${newText}: ${message}`);
      });
      assert.deepEqual(rejected, []);
    });
  }

  it('is a flag that the rule has, and a flag after obeys', () => {
    assert.deepEqual(textsAt(profile('Patient', '* name MS N ‸')), ['SU', '?!']);
    assert.deepEqual(textsAt(`Invariant: p-1\n${profile('Patient', '* obeys ‸')}`), ['p-1']);
  });

  it('is every stranger where a sub-extension is named', () => {
    const own = 'Extension: Own\nExtension: Inner\nContext: E\n';
    assert.deepEqual(textsAt(`${own}Extension: E\n* extension contains ‸`), ['Inner']);
    assert.deepEqual(textsAt(`${own}Extension: E\n* extension contains da‸`), []);
    assert.ok(textsAt(`${own}Extension: E\n* extension contains O‸`).includes('Own'));
    const parts = textsAt(instance('Patient', `* extension[${PACK}patient-nationality].extension[‸]`));
    assert.deepEqual(parts, ['code', 'period', '+']);
  });
});
