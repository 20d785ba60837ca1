// The expected values are what HL7's Java library makes of such differentials.
import assert from 'node:assert/strict';
import { definitionOf } from '../../src/fhir/merge/definition';
import { snapshotJson } from '../../src/fhir/merge/snapshot';
import { Structures } from '../../src/validation/core/structures';
import { CORE, profile, storeOf, urlOf } from '../validation/json-guide';

function merged(...definitions) {
  const structure = new Structures(storeOf(definitions)).find(definitions[0].url);
  const { element } = snapshotJson(definitions[0], structure.root.element).snapshot;
  const at = (id) => element.find((one) => one.id === `${definitions[0].type}.${id}`);
  return { structure, at, ids: element.map(({ id }) => id.replace(/^\w+\./, '')) };
}

const keys = ({ constraint }) => constraint.map(({ key }) => key);
const slicing = (type, path) => ({ slicing: { discriminator: [{ type, path }], rules: 'open' } });
const invariant = (key) => ({ constraint: [{ key, severity: 'error', human: key, expression: 'true' }] });

describe('the merge of a differential with its base', () => {
  it('gives a whole definition, with the prose of the base and absolute links', () => {
    const { at } = merged(
      profile('P', 'Patient', { gender: { min: 1, comment: '... Ask.', ...invariant('p-1') } }),
    );
    const { min, max, base, comment, constraint, binding, mapping } = at('gender');
    assert.deepEqual([min, max, base], [1, '1', { path: 'Patient.gender', min: 0, max: '1' }]);
    assert.match(comment, /^The gender might not match[^]* Ask\.$/);
    assert.deepEqual(constraint.at(-1), { ...invariant('p-1').constraint[0], source: urlOf('P') });
    assert.equal(binding.strength, 'required');
    assert(mapping.some(({ identity }) => identity === 'v2'));
    assert.match(at('id').definition, /logical id/);
    assert.doesNotMatch(JSON.stringify(at('link.other')), /\]\((?!http)/);
  });

  it('gives an element below the snapshot too', () => {
    const { structure, ids } = merged(profile('P', 'Patient', { name: { min: 1 } }));
    assert(!ids.includes('name.family'));
    const { path, base, max } = definitionOf(structure.root.element.find('Patient.name.family'));
    assert.deepEqual([path, base.path, max], ['Patient.name.family', 'HumanName.family', '1']);
  });

  it('starts a slice from the list as the base has it', () => {
    const rules = { component: { ...slicing('value', 'code'), max: '3', mustSupport: true } };
    const { at } = merged(
      profile('P', 'Observation', { ...rules, 'component.value[x]': { min: 1 }, 'component:a': {} }),
    );
    const { min, max, mustSupport, slicing: own } = at('component:a');
    assert.deepEqual([min, max, mustSupport, own], [0, '3', undefined, undefined]);
    assert.deepEqual([at('component.value[x]').min, at('component:a.value[x]').min], [1, 0]);
  });

  it('slices extensions by URL, and describes each by its own definition', () => {
    const type = [{ code: 'Extension', profile: [`${CORE}patient-birthPlace`] }];
    const { at } = merged(profile('P', 'Patient', { 'extension:born': { min: 1, max: '*', type } }));
    assert.deepEqual(at('extension').slicing.discriminator, [{ type: 'value', path: 'url' }]);
    assert.equal(at('extension').min, 1);
    assert.match(at('extension:born').short, /birth/i);
  });

  it('holds an extension to its own maximum only where the list was sliced already', () => {
    const born = { max: '*', type: [{ code: 'Extension', profile: [`${CORE}patient-birthPlace`] }] };
    const { at } = merged(profile('P', 'Patient', { 'extension:born': born, 'name.extension:born': born }));
    assert.deepEqual([at('extension:born').max, at('name.extension:born').max], ['*', '1']);
  });

  it("starts a child's slice from the list as it was before any profile sliced it", () => {
    const base = (name) => ({ baseDefinition: urlOf(name) });
    const first = profile('A', 'Observation', { 'component.interpretation': { max: '1' } });
    const list = {
      component: { ...slicing('value', 'code'), mustSupport: true },
      'component.code': { mustSupport: true },
    };
    const value = {
      'component:b.value[x]': { type: [{ code: 'Quantity' }] },
      'component:b.value[x].unit': { min: 1 },
    };
    const { at } = merged(
      profile('C', 'Observation', { 'component:b': {}, ...value }, base('B')),
      profile('B', 'Observation', list, base('A')),
      first,
    );
    assert.deepEqual(
      [at('component:b').mustSupport, at('component:b.code').mustSupport],
      [undefined, undefined],
    );
    assert.deepEqual([at('component:b.interpretation').max, at('component:b.value[x].unit').min], ['1', 1]);
  });

  it('names the slice of a choice after its type', () => {
    const { at } = merged(
      profile('P', 'Observation', {
        'effective[x]:stay': { type: [{ code: 'Period' }] },
        'effective[x]:stay.start': { min: 1 },
      }),
    );
    assert.equal(at('effective[x]:effectivePeriod').sliceName, 'effectivePeriod');
    assert.equal(at('effective[x]:effectivePeriod.start').min, 1);
  });

  it("eases the binding of a vital sign's components", () => {
    const { at } = merged(profile('P', 'Observation', {}, { baseDefinition: `${CORE}vitalsigns` }));
    assert.equal(at('component.value[x]').binding.strength, 'extensible');
  });

  it('gives each type of a sliced choice a slice', () => {
    const { at, ids } = merged(
      profile('P', 'Patient', {
        'deceased[x]': slicing('type', '$this'),
        'deceased[x]:deceasedDateTime': {},
      }),
    );
    assert.equal(at('deceased[x]').slicing.rules, 'closed');
    assert.deepEqual(at('deceased[x]:deceasedDateTime').type, [{ code: 'dateTime' }]);
    assert.deepEqual(
      ids.filter((id) => id.startsWith('deceased')),
      ['deceased[x]', 'deceased[x]:deceasedDateTime', 'deceased[x]:deceasedBoolean'],
    );
  });

  it('narrows a choice to a required type, but not to an optional one', () => {
    const choice = (min) => merged(profile('P', 'Patient', { deceasedBoolean: { min } })).at('deceased[x]');
    assert.deepEqual([choice(1).min, choice(1).type.length, choice(1).slicing.rules], [1, 1, 'closed']);
    assert.deepEqual([choice(0).min, choice(0).type.length, choice(0).slicing.rules], [0, 2, 'open']);
  });

  it("takes the invariants of a data type's profile", () => {
    const card = profile('Card', 'Identifier', { '.': invariant('card-1') }, { kind: 'complex-type' });
    const type = [{ code: 'Identifier', profile: [card.url] }];
    assert.deepEqual(keys(merged(profile('P', 'Patient', { identifier: { type } }), card).at('identifier')), [
      'ele-1',
      'card-1',
    ]);
    assert.deepEqual(keys(merged(profile('P', 'Observation', {})).at('referenceRange.low')), [
      'ele-1',
      'sqty-1',
    ]);
  });

  it('spells out a content reference only where the differential goes into it', () => {
    assert.equal(
      merged(profile('P', 'Questionnaire', {})).at('item.item').contentReference,
      `${CORE}Questionnaire#Questionnaire.item`,
    );
    const { at } = merged(profile('P', 'Questionnaire', { 'item.item.text': { min: 1 } }));
    assert.deepEqual(
      [at('item.item').contentReference, at('item.item').type],
      [undefined, [{ code: 'BackboneElement' }]],
    );
    assert.deepEqual([at('item.text').min, at('item.item.text').min], [0, 1]);
  });

  it('lists the entries that name no element', () => {
    const { structure, at } = merged(
      profile('P', 'Patient', { nmae: {}, 'nmae.text': {}, 'name.family': { min: 1 } }),
    );
    assert.deepEqual(
      structure.unplaced.map(({ id }) => id),
      ['Patient.nmae', 'Patient.nmae.text'],
    );
    assert.equal(at('name.family').min, 1);
  });
});
