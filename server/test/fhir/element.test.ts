import assert from 'node:assert/strict';
import { findConflict, matches } from '../../src/fhir/assigned-values';
import { contextFor, mayStandOn } from '../../src/fhir/extension-contexts';
import { counterpartsOf, directSlices, echoesOf } from '../../src/fhir/relatives';
import { fromSnapshot } from '../../src/fhir/structure-json';
import { open } from '../marked';

const owner = { kind: 'profile', resourceType: 'StructureDefinition', name: 'Mine' } as const;
const origin = { owner, elementId: '' };
const tree = (type) => open('').project.model.trees.openType(type);
const ids = (elements) => elements.map(({ id }) => id);

describe('the element tree', () => {
  it('unfolds types and content references on demand', () => {
    const root = tree('Questionnaire');
    assert.equal(root.find('Questionnaire.contact').isUnfolded, false);
    assert.equal(root.find('Questionnaire.contact.telecom.period.start').onlyType.code, 'dateTime');
    assert.equal(root.find('Questionnaire.item.item.item.linkId').facts.min, 1);
  });

  it('gives an id its FHIR type, not that of FHIRPath', () => {
    assert.equal(tree('HumanName').child('id').onlyType.code, 'string');
  });

  it('finds a choice by its typed name', () => {
    const root = tree('Patient');
    const { choice, type } = root.choiceFor('deceasedDateTime');
    assert.deepEqual(
      [choice.name, type.code, root.choiceFor('deceasedString')],
      ['deceased[x]', 'dateTime', undefined],
    );
  });

  it('keeps a change from the tree below, and says who made it', () => {
    const base = tree('Patient');
    base.find('Patient.name.family');
    base.tree.sealed = true;
    const family = base.overlay({ ...base.tree, owner, sealed: false }).find('Patient.name.family');
    family.constrain({ min: 1 }, origin);
    assert.equal(base.find('Patient.name.family').facts.min, 0);
    assert.deepEqual(
      [family.originOf('min').owner.name, family.originOf('max').owner.name],
      ['Mine', 'HumanName'],
    );
  });

  it('relates slices, reslices and their children', () => {
    const list = tree('Observation').child('component');
    const slice = list.addSlice('a', {}, origin);
    const reslice = slice.addSlice('b', {}, origin);
    const inner = reslice.child('code');
    slice.child('code');
    assert.deepEqual([reslice.sliceParent, list.slice('a/b')], [slice, reslice]);
    assert.deepEqual(ids(directSlices(list)), ['Observation.component:a']);
    assert.deepEqual(ids(counterpartsOf(inner)), [
      'Observation.component:a.code',
      'Observation.component.code',
    ]);
    assert.ok(echoesOf(list.child('code')).includes(inner));
  });

  it('reads a snapshot with no ids, and passes over an element with no parent', () => {
    const root = fromSnapshot(owner, [
      { path: 'A' },
      { path: 'A.b', max: '*' },
      { path: 'A.b', sliceName: 'c' },
      { path: 'A.lost.d' },
    ]);
    assert.deepEqual(ids([...root.children(), ...root.child('b').slices()]), ['A.b', 'A.b:c']);
  });
});

describe('patterns', () => {
  it('match a value that holds more, in any order', () => {
    assert.ok(matches({ coding: [{ code: 'b' }, { code: 'a', display: 'A' }] }, { coding: [{ code: 'a' }] }));
    assert.ok(!matches({ coding: [{ code: 'b' }] }, { coding: [{ code: 'a' }] }));
  });

  it('match a partial value that does not contradict them', () => {
    assert.deepEqual(
      [false, true].map((partial) => matches({ a: 1 }, { a: 1, b: 2 }, partial)),
      [false, true],
    );
  });

  it('hold for the elements below them', () => {
    const code = tree('Observation').child('code');
    code.constrain({ assigned: { type: 'CodeableConcept', value: { text: 'A' }, exactly: false } }, origin);
    const conflict = (value) => findConflict(code.child('text'), { type: 'String', value, exactly: true });
    assert.deepEqual([conflict('A'), conflict('B').expected], [undefined, 'A']);
  });
});

describe('extension contexts', () => {
  it('name an element of core by its id', () => {
    assert.deepEqual(contextFor(tree('Patient').find('Patient.contact.name')), {
      type: 'element',
      expression: 'Patient.contact.name',
    });
  });

  it('reach an element by its path, its type or the ancestors of that', () => {
    const host = tree('Patient').find('Patient.name.family');
    const allows = (expression) => mayStandOn([{ type: 'element', expression }], host);
    assert.ok(['Patient.name.family', 'HumanName.family', 'string', 'Element'].every(allows));
    assert.ok(!['Patient', 'HumanName', 'Practitioner.name.family', 'code'].some(allows));
  });
});
