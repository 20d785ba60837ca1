import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { complete, describeCompletion } from '../../src/features/completion';
import { open } from '../marked';

const PACK = 'http://hl7.org/fhir/StructureDefinition/';
const R5 = 'http://hl7.org/fhir/5.0/StructureDefinition/extension-';
const profile = (parent, rules) => `Profile: P\nParent: ${parent}\n${rules}`;
const instance = (type, rules) => `Instance: i\nInstanceOf: ${type}\n${rules}`;
const SLICED = `Profile: Sliced
Parent: Observation
* component ^slicing.discriminator.type = #value
* component ^slicing.discriminator.path = "code"
* component ^slicing.rules = #open
* component contains upper 1..1 and lower 0..1
* component[upper].value[x] only Quantity
* method 0..0
`;
const COLOURS = 'CodeSystem: Colours\n* #red "Red"\n* #"sky blue" "Sky blue"\n';

function listAt(marked, { snippets = false, ...options } = {}) {
  const { project, uri, position, document } = open(marked, options);
  const { items, isIncomplete } = complete(project, uri, position, { snippets, markdown: true });
  const texts = items.map(({ textEdit }) => textEdit.newText);
  const item = (start) => items.find(({ textEdit }) => textEdit.newText.startsWith(start));
  const accept = (start) =>
    TextDocument.applyEdits(document, [item(start).textEdit]).split('\n')[position.line];
  return { project, uri, items, texts, isIncomplete, item, accept };
}

function expectList(marked, offers, omits = [], options = {}) {
  const { texts } = listAt(marked, options);
  assert.deepEqual(
    offers.filter((text) => !texts.includes(text)),
    [],
    `not among ${texts.slice(0, 30)}`,
  );
  assert.deepEqual(
    omits.filter((text) => texts.includes(text)),
    [],
  );
}

function expectOrder(marked, ...wanted) {
  assert.deepEqual(
    listAt(marked).texts.filter((text) => wanted.includes(text)),
    wanted,
  );
}

describe('completion', () => {
  describe('of paths', () => {
    it('lists the children of the element before the dot', () => {
      expectList(
        profile('Patient', '* ‸'),
        ['birthDate', 'deceased[x]', 'deceasedBoolean', 'insert'],
        ['family'],
      );
      expectList(profile('Patient', '* contact.name.‸'), ['family'], ['birthDate', 'insert']);
      expectList(profile('Patient', '* contact\n  * name\n    * f‸'), ['family'], ['telecom']);
      expectList(profile('Patient', '* name and ‸'), ['gender']);
    });

    it('lists caret paths of the element and of the item', () => {
      expectList(profile('Patient', '* name ^‸'), ['slicing'], ['publisher']);
      expectList(profile('Patient', '* ^contact.‸'), ['telecom'], ['publisher']);
    });

    it('gives an instance only what can hold a value, the required first', () => {
      expectList(SLICED + instance('Sliced', '* ‸'), ['valueString'], ['value[x]', 'method']);
      expectList(SLICED + instance('Sliced', '* component[upper].v‸'), ['valueQuantity'], ['valueString']);
      expectOrder(instance('Observation', '* ‸'), 'status', 'identifier', 'meta');
    });

    it('lists the type of an inline resource, and then its elements', () => {
      expectList(instance('Bundle', '* entry.resource.r‸'), ['resourceType']);
      expectList(instance('Bundle', '* entry.resource.resourceType = "Patient"\n* entry.resource.‸'), [
        'gender',
      ]);
    });

    it('lists slices, soft indexes and reference targets in brackets', () => {
      expectList(SLICED + profile('Sliced', '* component[‸]'), ['upper', 'lower'], ['+']);
      expectList(SLICED + instance('Sliced', '* component[‸'), ['upper', '+'], ['=']);
      expectList(instance('Patient', '* name[+].family = "A"\n* name[‸'), ['+', '=']);
      expectList(profile('Observation', '* subject[‸]'), ['Patient']);
    });

    it("lists a slice's extension by its other names", () => {
      const rules = `* extension contains ${PACK}patient-birthPlace named born 0..1\n* extension[p‸`;
      expectList(profile('Patient', rules), ['patient-birthPlace'], ['patient-religion']);
    });

    it('replaces one segment, and no more than was typed of an unclosed bracket', () => {
      assert.equal(
        listAt(profile('Patient', '* contact.na‸me.text MS')).accept('address'),
        '* contact.address.text MS',
      );
      const unclosed = listAt(SLICED + profile('Sliced', '* component[u‸.code MS'));
      assert.equal(unclosed.accept('upper'), '* component[upper.code MS');
    });

    it('leaves the project as it was after supposing a word', () => {
      const { project, uri } = listAt(profile('Patient', '* name only ‸'));
      assert.equal(project.file(uri).tree.text, profile('Patient', '* name only '));
    });
  });

  describe('of names', () => {
    it('lists local items first, and never the item as its own parent', () => {
      const text = SLICED + profile('‸', '');
      expectOrder(text, 'Sliced', 'Patient', `${PACK}bp`);
      expectList(text, ['HumanName'], ['P']);
    });

    it('lists the extensions for the place first, and modifiers for modifierExtension', () => {
      const [own, general, other] = ['patient-birthPlace', 'data-absent-reason', 'request-doNotPerform'].map(
        (id) => PACK + id,
      );
      expectOrder(profile('Patient', `* extension contains ${PACK}‸`), own, general);
      expectList(profile('NutritionOrder', `* extension contains ${PACK}‸`), [general], [other]);
      expectList(profile('NutritionOrder', `* modifierExtension contains ${PACK}‸`), [other], [general]);
      expectList(profile('Patient', '* extension contains ‸'), [own, general]);
    });

    it('replaces the whole of a URL, and keeps its version', () => {
      const list = listAt(profile('Patient', `* extension contains ${PACK}patient-bi‸rd|5.3.0 named a 0..1`));
      assert.equal(
        list.accept(`${PACK}patient-birthPlace`),
        `* extension contains ${PACK}patient-birthPlace|5.3.0 named a 0..1`,
      );
      assert.equal(list.item(`${PACK}patient-birthPlace`).filterText, `${PACK}patient-birthPlace`);
    });

    it('lists the aliases whose target fits', () => {
      const aliases = `Alias: $born = ${PACK}patient-birthPlace\nAlias: $sct = http://snomed.info/sct\n`;
      expectList(aliases + profile('Patient', '* extension contains $‸'), ['$born'], ['$sct']);
      expectList(`${aliases}ValueSet: V\n* include codes from system $‸`, ['$sct'], ['$born']);
      expectList(`${aliases}ValueSet: V\n* ‸`, ['$sct', 'include']);
    });

    it('lists only the types and targets that the element allows', () => {
      expectList(
        profile('Observation', '* value[x] only ‸'),
        ['Quantity', 'SimpleQuantity'],
        ['Age', 'Address'],
      );
      expectList(
        SLICED + profile('Observation', '* hasMember only Reference(‸)'),
        ['Observation', 'Sliced'],
        ['Patient'],
      );
      expectList(profile('Bundle', '* entry.resource only Pa‸'), ['Patient']);
      expectList('Logical: L\n* a 0..1 ‸', ['string', 'Reference', 'SU'], ['MS']);
    });

    it('lists value sets, rule sets and invariants', () => {
      const items = 'ValueSet: Mine\nRuleSet: Rules(a)\n* {a} MS\nInvariant: inv-1\n';
      expectList(items + profile('Patient', '* gender from ‸'), ['Mine'], ['Rules']);
      expectList(items + profile('Patient', '* insert ‸'), ['Rules'], ['Mine']);
      expectList(items + profile('Patient', '* name obeys ‸'), ['inv-1'], ['Mine']);
    });

    it('lists the instances that a reference or an element can take', () => {
      const others = 'Instance: device\nInstanceOf: Device\nInstance: person\nInstanceOf: Patient\n';
      expectList(others + instance('AllergyIntolerance', '* patient = Reference(‸)'), ['person'], ['device']);
      expectList(others + instance('Bundle', '* entry.resource = ‸'), ['person'], ['i']);
    });

    it('lists an instance by its id, and by a name that starts with a digit', () => {
      const other = 'Instance: 7-up\nInstanceOf: Patient\n* id = "seven"\n';
      expectList(other + instance('Bundle', '* entry.resource = 7‸'), ['7-up']);
      expectList(other + instance('Observation', '* subject = Reference(s‸)'), ['seven']);
    });

    it('lists the value set that the element is bound to first', () => {
      assert.equal(
        listAt(profile('Patient', '* gender from ‸')).texts[0],
        'http://hl7.org/fhir/ValueSet/administrative-gender',
      );
    });

    it('cuts a long list, and says so', () => {
      const { items, isIncomplete } = listAt(profile('Patient', '* gender from ‸'));
      assert.ok(isIncomplete && items.length < 500);
      expectList(profile('Patient', '* gender from gender‸'), [
        'http://hl7.org/fhir/ValueSet/administrative-gender',
      ]);
    });

    it('lists contexts', () => {
      expectList('Extension: E\nContext: Encounter, ‸', ['Patient', 'HumanName', 'E']);
      expectList(`Extension: E\nContext: ${PACK}Patient#contact.‸`, ['name'], ['birthDate']);
    });
  });

  describe('of cross-version URLs with no package', () => {
    it('lists what the release lacks, and names the package', () => {
      const { item, texts } = listAt(profile('Observation', `* extension contains ${R5}‸`));
      assert.equal(item(`${R5}Observation.triggeredBy`).data.dependency, 'hl7.fhir.uv.xver-r5.r4');
      assert.match(item(`${R5}Observation.triggeredBy`).detail, /hl7\.fhir\.uv\.xver-r5\.r4/);
      assert.ok(texts.includes(`${R5}Observation.instantiates`));
      assert.ok(!texts.includes(`${R5}Observation.status`));
    });

    it('lists them in an alias, and from older releases', () => {
      expectList(`Alias: $by = ${R5}Obs‸`, [`${R5}Observation.triggeredBy`]);
      const url = 'http://hl7.org/fhir/4.3/StructureDefinition/extension-Substance.description';
      expectList(
        profile('Encounter', '* extension contains classHi‸'),
        [url.replace(/Substance.*/, 'Encounter.classHistory')],
        [url],
        { release: 'r5' },
      );
    });
  });

  describe('of codes and values', () => {
    it('writes a bound code with the system that its type needs', () => {
      assert.equal(listAt(instance('Patient', '* gender = #m‸')).accept('male'), '* gender = #male');
      assert.equal(listAt(instance('Patient', '* gender = ‸')).accept('#male'), '* gender = #male');
      const alias = 'Alias: $clinical = http://terminology.hl7.org/CodeSystem/condition-clinical\n';
      const list = listAt(alias + instance('Condition', '* clinicalStatus = #act‸'));
      assert.equal(list.accept('$clinical#active'), '* clinicalStatus = $clinical#active "Active"');
    });

    it('lists the codes of a local system, quoted where they must be', () => {
      expectList(COLOURS + instance('Observation', '* code = Colours#‸'), [
        'red "Red"',
        '"sky blue" "Sky blue"',
      ]);
      expectList(COLOURS + instance('Observation', '* code = Colours#r‸ "Mine"'), ['red']);
      expectList(`${COLOURS}ValueSet: V\n* Colours#‸`, ['red "Red"']);
    });

    it('lists booleans, and the codes of keywords and caret paths', () => {
      expectList(instance('Patient', '* active = ‸'), ['true', 'false'], ['Reference']);
      expectList('Instance: i\nUsage: #‸', ['#inline'], ['#error']);
      expectList('Logical: L\nCharacteristics: #can-bind, #‸', ['#has-size'], ['has-size']);
      expectList('Invariant: i\n* severity = ‸', ['#error']);
      expectList('Invariant: i\nSeverity: ‸', ['#error'], ['#inline']);
      expectList(profile('Patient', '* name ^slicing.rules = #‸'), ['openAtEnd']);
    });
  });

  describe("of the language's words", () => {
    it('lists the keywords that the item takes and does not have yet', () => {
      expectList('Extension: E\nId: e\n‸', ['Context: ', 'Profile: '], ['InstanceOf: ', 'Id: ']);
      expectList('Extension: E\n* value[x] only string\n\nIn‸', ['Instance: '], ['Context: ']);
      expectList('‸', ['Alias: '], ['Title: ']);
    });

    it('lists what can go on with a rule', () => {
      expectList(profile('Patient', '* name ‸'), ['MS', 'only', 'contains', 'obeys'], ['named']);
      expectList(instance('Patient', '* name ‸'), ['=', 'insert'], ['MS']);
      expectList(profile('Patient', '* gender from X ‸'), ['(required)'], ['MS']);
      expectList(profile('Patient', '* extension contains X ‸'), ['named'], ['0..1']);
      expectList('Extension: E\n* extension contains x ‸', ['named', '0..1']);
      expectList(profile('Patient', `* extension contains ${PACK}patient-birthPlace named ‸`), [
        'birthPlace',
      ]);
      expectList('ValueSet: V\n* codes from system http://loinc.org where concept ‸', ['is-a', 'regex']);
    });

    it('lists nothing in a comment, a string, a new name or indentation', () => {
      for (const line of [
        '// * name.‸',
        '* name ^short = "a.‸"',
        'Id: ‸',
        '* name\n  ‸',
        '* identifier contains ‸',
      ]) {
        assert.deepEqual(listAt(profile('Patient', line)).texts, [], line);
      }
    });

    it('writes snippets only for a client that takes them', () => {
      const text = `Alias: $born = ${PACK}patient-birthPlace\n${profile('Patient', '* extension contains $‸')}`;
      assert.deepEqual(listAt(text).texts, ['$born']);
      assert.deepEqual(listAt(text, { snippets: true }).texts, ['\\$born named ${1:birthPlace} ${2:0..1}']);
    });
  });

  describe('in rule sets and FHIRPath', () => {
    it('works from where the rule set is inserted', () => {
      expectList(`RuleSet: R\n* ‸\n\n${profile('Patient', '* name insert R')}`, ['family'], ['gender']);
      expectList(`RuleSet: R(a)\n* {a}.‸\n\n${profile('Patient', '* insert R(name)')}`, ['family']);
      expectList(`RuleSet: R(a)\n* {a} MS\n\n${profile('Patient', '* insert R(‸)')}`, ['gender']);
    });

    it('lists parameters after a brace', () => {
      assert.equal(listAt('RuleSet: R(text)\n* ^short = "{‸}"').accept('text'), '* ^short = "{text}"');
      assert.equal(listAt('RuleSet: R(path)\n* {p‸ MS').accept('path'), '* {path} MS');
    });

    it('works from the element that obeys the invariant', () => {
      const obeying = profile('Observation', '* component obeys inv-1');
      expectList(
        `Invariant: inv-1\nExpression: "‸"\n${obeying}`,
        ['value', 'exists()'],
        ['value[x]', 'status'],
      );
      expectList(`Invariant: inv-1\nExpression: "code.where(coding.‸"\n${obeying}`, ['system']);
      expectList('Extension: E\nContext: "Patient.name.‸"', ['family']);
    });
  });

  it('describes an item of the latest list on request', () => {
    const { project, item } = listAt(profile('Patient', '* ‸'));
    assert.equal(item('gender').documentation, undefined);
    const { documentation } = describeCompletion(project, item('gender'), { markdown: false });
    assert.match(documentation.value, /^Patient\.gender\n0\.\.1 · code/);
    assert.deepEqual(describeCompletion(project, { label: 'other' }, { markdown: true }), { label: 'other' });
  });
});
