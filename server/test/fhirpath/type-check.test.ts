import assert from 'node:assert/strict';
import { pathDefinitions } from '../../src/compiler/fhirpath/written';
import { forLibrary } from '../../src/fhirpath/dialect';
import { withEdits } from '../../src/fhirpath/expression';
import { fhirPathFaults } from '../../src/fhirpath/type-check';
import { open, unmark } from '../marked';

const BIRTH_PLACE = 'http://hl7.org/fhir/StructureDefinition/patient-birthPlace';
const FSH = `Profile: Weight
Parent: Observation
* value[x] only Quantity
* subject only Reference(Patient)

Logical: Vehicle
* year 0..1 integer "Built in"
* engine 0..1 BackboneElement "Engine"
* engine.size 0..1 integer "Size"

Logical: Lorry
Parent: Vehicle
* load 0..1 Quantity "Load"
`;

describe('FHIRPath types', () => {
  let definitions;
  before(() => {
    const { model } = open(FSH).project;
    definitions = pathDefinitions(model);
  });

  function settingOf(on) {
    if (typeof on !== 'string') return on;
    const root = definitions.rootOf(on.split('.')[0]);
    const tree = { owner: root.tree.owner, types: definitions, sealed: true };
    return { kind: 'elements', elements: [root.overlay(tree).find(on)] };
  }

  /** ‹…› marks the one fault. `fixed` is the expression after its first fix, which must leave none. */
  function check(on, marked, { says = '', fixed = undefined } = {}) {
    const { text, warnings } = unmark(marked);
    const faultsIn = (expression) => fhirPathFaults(expression, settingOf(on), definitions);
    const faults = faultsIn(text);
    const shown = `${marked}: ${faults.map(({ message }) => message)}`;
    assert.deepEqual(
      faults.map(({ start, end }) => [start, end]),
      warnings,
      shown,
    );
    if (says) assert.ok(faults[0].message.includes(says), shown);
    if (fixed === undefined) return;
    assert.equal(withEdits(text, faults[0].fixes[0].edits), fixed);
    assert.deepEqual(faultsIn(fixed), []);
  }

  it('passes what the Publisher passes', () => {
    for (const expression of [
      "Observation.code.coding.where(system = %loinc and code.startsWith('1')).exists()",
      'Resource.id.exists() and status.value.exists() and status.extension.exists()',
      'component.select(value).unit.exists() and component.referenceRange.low.value > 0',
      'value.ofType(FHIR.Quantity).value.round(1) > 1 or (value as string).length() > 1 or value is String',
      "text.div.exists() and code memberOf 'http://example.org' // a comment",
      'subject.resolve().vaccineCode.exists() and contained.name.family.exists()',
      '%rootResource.gender.exists() and %context.status.exists() and %`vs-a`.exists()',
      "issued + 1 day > now() and note.text.toString().matches('\\\\d')",
      "defineVariable('a', code).select(%a.text).exists() and component.repeat(nothing).empty()",
      'component.aggregate($this.code.coding.count() + $total, 0) > 1 and descendants().display.exists()',
      "status.iif(exists(), true, false) and type().name = 'a' and {}.empty() and -1 < 0",
      "code.text = '😀' and code.coding[0].code.exists() and code.coding.sort(code).first().code.exists()",
    ])
      check('Observation', expression);
  });

  it('finds a misspelt name, once however often it stands there', () => {
    check('Patient', '‹adress›.exists() implies adress.line.exists()', {
      fixed: 'address.exists() implies address.line.exists()',
    });
    check('Patient', "name.where(text = '😀'\n  and ‹famly›.exists())", {
      says: 'HumanName has no element "famly"',
    });
    check('Patient.contact', 'name.exists() or ‹birthDate›.exists()', { says: 'Patient.contact' });
    check('Questionnaire', 'item.item.item.‹linkid›.isDistinct()', {
      fixed: 'item.item.item.linkId.isDistinct()',
    });
    check('Observation', 'status.count().‹size›');
    check('Observation', "defineVariable('a', code).select(%a.‹txt›)");
    check('Observation', `extension('${BIRTH_PLACE}').value.‹coding›.exists()`);
  });

  it('follows choices, unions and references', () => {
    check('Observation', '‹valueQuantity›.value > 0', { fixed: 'value.ofType(Quantity).value > 0' });
    check('Observation', 'value.ofType(Quantity).‹coding›.exists()');
    check('Observation', 'value.ofType(‹Quantty›).exists()', { fixed: 'value.ofType(Quantity).exists()' });
    check('Observation', '(code | subject).reference.exists() and (code | subject).‹start›.exists()');
    check('Weight', 'subject.resolve().‹gendr›.exists()', { fixed: 'subject.resolve().gender.exists()' });
    check('Bundle', 'entry.resource.name.‹famly›.exists()');
  });

  it('lets an expression name what the profile has ruled out', () => {
    check('Weight', 'value.coding.exists() or subject.resolve().member.exists()');
    check('Weight.value[x]', '‹coding›.exists()');
  });

  it('knows logical models and those that build on them', () => {
    check('Vehicle', 'Vehicle.year > 1900 and year > engine.size and load.value > 0');
    check('Vehicle.engine', '‹sise› > 0', { fixed: 'size > 0' });
  });

  it('says where a path starts', () => {
    check('Patient.name', '‹Patient›.gender.exists()', { fixed: '%resource.gender.exists()' });
    check('Patient.contact', '‹Patient›.birthDate.exists()', { fixed: '%resource.birthDate.exists()' });
    check('Observation', '‹Patient›.name.exists()', { says: 'starts at Observation' });
    check('Patient.name', '%‹resouce›.id.exists()', { fixed: '%resource.id.exists()' });
    check({ kind: 'search', bases: ['Patient', 'Group'] }, 'Patient.name | Group.name | ‹Device›.type');
    check({ kind: 'context' }, '(Condition | Observation).‹cdoe›', {
      fixed: '(Condition | Observation).code',
    });
  });

  it('checks functions', () => {
    check('Patient', 'name.‹exsits›()', { fixed: 'name.exists()' });
    check('Patient', 'name.‹exists›', { fixed: 'name.exists()' });
    check('Patient', '‹not›(name.exists())', { says: 'comes after' });
    check('Patient', 'birthDate.‹toDate›() > today()', { says: 'Publisher' });
    check('Patient', 'name.‹where›(family).exists()', { says: 'exists()' });
    check('Patient', "birthDate.‹startsWith›('19')", { fixed: "birthDate.toString().startsWith('19')" });
    check('Patient', 'name.‹length›() > 1', { says: 'count()' });
    check('Patient', 'name.‹resolve›().exists()');
    check('Patient', 'children().‹first›().exists()');
    check('Patient', 'birthDate ‹+› 18 < today()', { says: '1 day' });
  });

  it('mends the spellings of other languages', () => {
    check('Patient', 'active ‹==› true && gender = "male"', { fixed: "active = true and gender = 'male'" });
    check('Patient', 'active ‹AND› name.exists()', { fixed: 'active and name.exists()' });
    check('Patient', 'active = ‹True›', { fixed: 'active = true' });
    check('Patient', "id.matches('‹\\d›+\\.')", { fixed: "id.matches('\\\\d+\\\\.')" });
    check('Patient', '‹name.exists(›', { says: '")"' });
    check('Patient', "gender = ‹'male›", { says: 'never closed' });
  });

  it('gives up quietly on an expression that is too deep to read', () => {
    check('Patient', `${'('.repeat(5000)}active${')'.repeat(5000)}`);
    check('Questionnaire', `${'repeat('.repeat(40)}item${')'.repeat(40)}.exists()`);
  });

  it('respells for the library what only HL7 accepts', () => {
    assert.equal(
      forLibrary("text.div.exists() and year div 2 > 1 year and code memberOf 'a'"),
      "text.`div`.exists() and `year` div 2 > 1 year and code .memberOf('a')",
    );
  });
});
