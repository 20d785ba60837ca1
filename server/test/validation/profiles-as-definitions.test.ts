import assert from 'node:assert/strict';
import { coreTypesWithKey } from '../../src/validation/definitions/core-keys';
import { builtInLibrary } from '../built-in';
import { CANONICAL, claiming, CORE, expectFindings, profile, urlOf, validate } from './json-guide';

const whole = (name, type, elements, more = {}) =>
  profile(name, type, elements, { status: 'draft', abstract: false, ...more });
const own = (type, elements, more = {}) => whole('Own', type, elements, more);
const child = (type, elements) => own(type, elements, { baseDefinition: urlOf('Parent') });
const at = (index, rest = '') => `differential.element[${index}]${rest}`;
const by = (type, path, more = {}) => ({
  slicing: { discriminator: [{ type, path }], rules: 'open', ...more },
});
const invariant = (key, expression, more = {}) => ({
  constraint: [{ key, severity: 'error', human: 'A rule', expression, ...more }],
});
const extension = (context, more = {}, url = urlOf('Own')) =>
  own('Extension', { url: { fixedUri: url } }, { kind: 'complex-type', context: [context], ...more });
const onElement = (expression) => ({ type: 'element', expression });
const fixOf = ([{ remedies }]) => remedies[0].mends[0].value;

const CARDS = {
  identifier: by('value', 'system'),
  'identifier:card': {},
  'identifier:card.system': { patternUri: 'http://ward.test/cards' },
};
const BIRTH_PLACE = { type: [{ code: 'Extension', profile: [`${CORE}patient-birthPlace`] }] };

describe('validating a StructureDefinition', () => {
  it('passes a sound profile', () => {
    expectFindings(
      [],
      own('Patient', { '.': invariant('ward-1', 'name.exists()'), 'extension:born': BIRTH_PLACE, ...CARDS }),
    );
  });

  it("goes by the paths and the slices' names where the ids do not fit them", () => {
    const respelt = (definition, change) => {
      const element = definition.differential.element.map((one) => ({ ...one, id: change(one.id) }));
      return { ...definition, differential: { element } };
    };
    const withSlicedRoot = (id) => id.replace(/^\w+/, '$&:own');
    expectFindings([], respelt(extension(onElement('Patient')), withSlicedRoot));

    const cards = own('Patient', { ...CARDS, 'identifier:card': { min: 1 } });
    const holder = (...systems) => ({
      resourceType: 'Patient',
      ...claiming('Own'),
      identifier: systems.map((system) => ({ system, value: '1' })),
    });
    for (const change of [
      withSlicedRoot,
      (id) => id.replace(':card.', '.'),
      (id) => id.replace(':card', ':x'),
    ]) {
      const others = [respelt(cards, change)];
      expectFindings([], holder('http://ward.test/cards', 'http://ward.test/beds'), others);
      assert.match(validate(holder('http://ward.test/beds'), others).findings[0].message, /card\b/);
    }
  });

  it('wants a slice where a backbone element has a slicing and rules below it', () => {
    const sliced = { contact: by('value', 'gender') };
    const below = { ...sliced, 'contact.gender': { min: 1 } };
    expectFindings([`no-snapshot at ${at(0, '.slicing')}: but no slice`], own('Patient', below));
    expectFindings([], own('Patient', sliced));
    expectFindings(
      [],
      own('Patient', { ...below, 'contact:a': {}, 'contact:a.gender': { patternCode: 'male' } }),
    );
    expectFindings(
      [],
      own('Patient', { identifier: by('value', 'system'), 'identifier.system': { min: 1 } }),
    );
  });

  it('wants a slice too where the parent has the slicing, or spells the children out', () => {
    const parent = (elements) => [whole('Parent', 'Patient', elements)];
    const gender = child('Patient', { 'contact.gender': { min: 1 }, 'contact.name': { min: 1 } });
    expectFindings(
      [`no-snapshot at ${at(0)}: cannot apply the rule`],
      gender,
      parent({ contact: by('value', 'gender') }),
    );
    const male = { 'contact:a': {}, 'contact:a.gender': { patternCode: 'male' } };
    const adding = child('Patient', { 'contact.name': { min: 1 }, ...male });
    expectFindings([`no-snapshot at ${at(0)}`], adding, parent({ contact: by('value', 'gender') }));
    expectFindings([], gender, parent({ contact: by('value', 'gender'), ...male }));
    const cards = { identifier: by('value', 'system'), 'identifier.system': { min: 1 } };
    expectFindings(
      [`no-snapshot at ${at(0, '.slicing')}`],
      child('Patient', cards),
      parent({ 'identifier.value': { min: 1 } }),
    );
    expectFindings([], child('Patient', { 'identifier.value': { min: 1 } }), parent(cards));
  });

  it("wants an abstract type for a model's element that has new elements", () => {
    const model = (code, name) =>
      own(
        'Own',
        {
          '.': { short: 'A model', definition: 'A model' },
          illness: { min: 0, max: '1', definition: 'An illness', type: [{ code }] },
          [`illness.${name}`]: { min: 0, max: '1', definition: 'A part', type: [{ code: 'string' }] },
        },
        { kind: 'logical', derivation: 'specialization', baseDefinition: `${CORE}Element` },
      );
    expectFindings([], model('BackboneElement', 'site'));
    expectFindings([], model('CodeableConcept', 'text'));
    expectFindings([`invalid-constraint at ${at(1, '.type[0].code')}`], model('CodeableConcept', 'site'));
  });

  describe('against its base', () => {
    it('wants the same type and kind, and no circle', () => {
      expectFindings(
        ['no-snapshot at type: Patient'],
        own('Group', { name: { min: 1 } }, { baseDefinition: `${CORE}Patient` }),
      );
      expectFindings(
        ['invalid-constraint at kind'],
        own('Patient', { name: { min: 1 } }, { kind: 'complex-type' }),
      );
      const parent = whole('Parent', 'Patient', { name: { min: 1 } }, { baseDefinition: urlOf('Own') });
      expectFindings(
        ['no-snapshot at baseDefinition: its own base'],
        child('Patient', { name: { min: 1 } }),
        [parent],
      );
    });

    it('finds an element that is not there, and not again below it', () => {
      const findings = expectFindings(
        [`no-snapshot at ${at(0, '.path')}`],
        own('Patient', { adress: { min: 1 }, 'adress.city': { min: 1 } }),
      );
      assert.equal(fixOf(findings), 'Patient.address');
    });

    it('lets nothing be widened', () => {
      expectFindings([`invalid-constraint at ${at(0, '.min')}`], own('Observation', { status: { min: 0 } }));
      expectFindings([`invalid-constraint at ${at(0, '.max')}`], own('Observation', { code: { max: '*' } }));
      expectFindings(
        [`no-snapshot at ${at(0, '.type[0].code')}`],
        own('Patient', { 'deceased[x]': { type: [{ code: 'string' }] } }),
      );
      expectFindings(
        [`no-snapshot at ${at(0, '.isSummary')}`],
        own('Patient', { photo: { isSummary: true } }),
      );
      const parent = whole('Parent', 'Patient', {
        name: { mustSupport: true },
        active: { fixedBoolean: true },
      });
      expectFindings(
        [`invalid-constraint at ${at(0, '.mustSupport')}`],
        child('Patient', { name: { mustSupport: false } }),
        [parent],
      );
      expectFindings(
        [`invalid-constraint at ${at(0, '.fixedBoolean')}`],
        child('Patient', { active: { fixedBoolean: false } }),
        [parent],
      );
    });

    it('wants a required binding to stay required, and within its codes', () => {
      const bound = (strength, valueSet) => own('Patient', { gender: { binding: { strength, valueSet } } });
      const valueSets = 'http://hl7.org/fhir/ValueSet/';
      expectFindings(
        [`invalid-constraint at ${at(0, '.binding.strength')}`],
        bound('example', `${valueSets}administrative-gender`),
      );
      expectFindings(
        [`invalid-constraint at ${at(0, '.binding.valueSet')}: #maiden`],
        bound('required', `${valueSets}name-use`),
      );
    });

    it('takes a model for the target of a canonical only if it implements a canonical resource', () => {
      const model = (name, base, more) =>
        whole(
          name,
          name,
          { '.': {} },
          { kind: 'logical', type: urlOf(name), derivation: 'specialization', baseDefinition: base, ...more },
        );
      const claim = { url: `${CORE}structuredefinition-implements`, valueUri: `${CORE}CanonicalResource` };
      const models = [
        model('Plain', `${CORE}DomainResource`),
        model('Plan', `${CORE}DomainResource`, { extension: [claim] }),
        model('WardPlan', urlOf('Plan')),
      ];
      const pointingTo = (name) =>
        own(
          'Extension',
          {
            url: { fixedUri: urlOf('Own') },
            'value[x]': { type: [{ code: 'canonical', targetProfile: [urlOf(name)] }] },
          },
          { kind: 'complex-type', context: [onElement('Patient')] },
        );
      expectFindings(
        [`invalid-constraint at ${at(1, '.type[0].targetProfile[0]')}`],
        pointingTo('Plain'),
        models,
      );
      expectFindings([], pointingTo('Plan'), models);
      expectFindings([], pointingTo('WardPlan'), models);
    });

    it('checks profiles and targets against their types', () => {
      const typed = (path, type) => own('Patient', { [path]: { type: [type] } });
      expectFindings(
        [`no-snapshot at ${at(0, '.type[0].profile[0]')}`],
        typed('name', { code: 'HumanName', profile: [`${CORE}SimpleQuantity`] }),
      );
      for (const target of ['Device', 'Address'])
        expectFindings(
          [`invalid-constraint at ${at(0, '.type[0].targetProfile[0]')}`],
          typed('managingOrganization', { code: 'Reference', targetProfile: [CORE + target] }),
        );
      expectFindings(
        [`invalid-constraint at ${at(0, '.type[0].profile[0]')}: not a modifier`],
        own('Patient', { 'modifierExtension:born': BIRTH_PLACE }),
      );
    });

    it('checks that the type can have each property', () => {
      expectFindings(
        [`invalid-constraint at ${at(0, '.maxLength')}`],
        own('Patient', { name: { maxLength: 4 } }),
      );
      expectFindings(
        [`no-snapshot at ${at(0, '.patternString')}`],
        own('Patient', { birthDate: { patternString: 'soon' } }),
      );
      expectFindings(
        [],
        own('Patient', { 'name.family': { maxLength: 4 }, birthDate: { minValueDate: '1900' } }),
      );
    });
  });

  it('checks a claim to comply with another profile', () => {
    const named = whole('Named', 'Patient', { name: { min: 1 }, active: { patternBoolean: true } });
    const claim = {
      extension: [{ url: `${CORE}structuredefinition-compliesWithProfile`, valueCanonical: named.url }],
    };
    const CLAIM = 'definition-mismatch at extension[0].valueCanonical';
    expectFindings([], own('Patient', { active: { fixedBoolean: true }, name: { min: 2 } }, claim), [named]);
    expectFindings([`${CLAIM}: active = true and name 1..*`], own('Patient', { gender: { min: 1 } }, claim), [
      named,
    ]);
    expectFindings([`${CLAIM}: cannot comply`], own('Group', { name: { min: 1 } }, claim), [named]);
  });

  describe('with slices', () => {
    const parent = whole('Parent', 'Patient', {
      ...CARDS,
      identifier: by('value', 'system', { rules: 'closed', ordered: false }),
      name: { max: '1' },
    });

    it('keeps the slicing that it inherits', () => {
      const changed = (slicing) => child('Patient', { identifier: slicing });
      expectFindings(
        [`no-snapshot at ${at(0, '.slicing.discriminator[0].path')}`],
        changed(by('value', 'use', { rules: 'closed' })),
        [parent],
      );
      expectFindings([`no-snapshot at ${at(0, '.slicing.rules')}`], changed(by('value', 'system')), [parent]);
      expectFindings(
        [`no-snapshot at ${at(0, '.slicing.ordered')}`],
        changed(by('value', 'system', { rules: 'closed', ordered: true })),
        [parent],
      );
      expectFindings(
        [`no-snapshot at ${at(0, '.sliceName')}: closed`],
        child('Patient', { 'identifier:band': {} }),
        [parent],
      );
    });

    it('slices only what repeats, and says how first', () => {
      expectFindings(
        [`invalid-constraint at ${at(0, '.slicing')}`],
        own('Observation', { code: by('value', 'text') }),
      );
      expectFindings(
        [`no-snapshot at ${at(0, '.slicing')}`],
        child('Patient', { name: by('value', 'use') }),
        [parent],
      );
      expectFindings(
        [`no-snapshot at ${at(0, '.sliceName')}: no slicing`],
        own('Patient', { 'name:a': {}, 'name:b': {} }),
      );
    });

    it('slices a choice by its types, under their names', () => {
      const quantity = { type: [{ code: 'Quantity' }] };
      const choice = (slicing, slices) => own('Observation', { 'value[x]': slicing, ...slices });
      expectFindings(
        [`no-snapshot at ${at(0, '.slicing.discriminator[0].type')}`],
        choice(by('value', '$this'), { 'value[x]:weight': quantity }),
      );
      expectFindings(
        [`no-snapshot at ${at(1, '.sliceName')}: valueQuantity`],
        choice(by('type', '$this'), { 'value[x]:weight': quantity }),
      );
      const two = {
        'value[x]:valueQuantity': { ...quantity, min: 1 },
        'value[x]:valueString': { type: [{ code: 'string' }] },
      };
      expectFindings([`no-snapshot at ${at(1, '.min')}`], choice(by('type', '$this'), two));
    });

    it('wants a value at a discriminator', () => {
      const kinds = (slicing, rules, more = {}) =>
        own('Flag', { category: slicing, 'category:kind': {}, ...rules }, more);
      const pattern = { 'category:kind': { patternCodeableConcept: { text: 'Falls' } } };
      const name = `indistinct-slice at ${at(1, '.sliceName')}`;
      expectFindings([], kinds(by('pattern', '$this'), pattern));
      expectFindings([], kinds(by('pattern', '$this'), {}, { abstract: true }));
      expectFindings([], kinds(by('exists', 'text'), { 'category:kind.text': { max: '0' } }));
      expectFindings(
        [`${name}: no value`],
        kinds(by('pattern', '$this'), { 'category:kind.text': { patternString: 'Falls' } }),
      );
      expectFindings([`${name}: on a parent element`], kinds(by('value', 'text'), pattern));
      expectFindings([`${name}: 1.. or 0..0`], kinds(by('exists', 'text'), {}));
      expectFindings(
        [`invalid-fhirpath at ${at(0, '.slicing.discriminator[0].path')}`],
        kinds(by('value', 'txet'), {}),
      );
    });

    it('advises another type of discriminator where slices differ by their targets', () => {
      const members = own('Observation', {
        hasMember: by('pattern', 'resolve()'),
        'hasMember:part': { type: [{ code: 'Reference', targetProfile: [`${CORE}Observation`] }] },
      });
      expectFindings([`indistinct-slice at ${at(1, '.sliceName')}: #profile`], members);
    });

    it('follows a discriminator into the target of a reference', () => {
      const members = own('Observation', {
        hasMember: by('value', 'resolve().code'),
        'hasMember:pulse': { type: [{ code: 'Reference', targetProfile: [urlOf('Pulse')] }] },
      });
      expectFindings([], members, [
        whole('Pulse', 'Observation', { code: { patternCodeableConcept: { text: 'Pulse' } } }),
      ]);
      expectFindings([`indistinct-slice at ${at(1, '.sliceName')}`], members, [
        whole('Pulse', 'Observation', { subject: { min: 1 } }),
      ]);
    });

    it("finds a discriminator that leads nowhere in a slice's type", () => {
      const bundle = (path, code) =>
        own('Bundle', {
          entry: {
            slicing: {
              discriminator: [
                { type: 'type', path: 'resource' },
                { type: 'pattern', path },
              ],
              rules: 'open',
            },
          },
          'entry:one': {},
          'entry:one.resource': { type: [{ code }] },
        });
      const name = `indistinct-slice at ${at(1, '.sliceName')}`;
      expectFindings([`${name}: a Patient, which has no element "code"`], bundle('resource.code', 'Patient'));
      expectFindings([`${name}: a Resource`], bundle('resource.code', 'Resource'));
      expectFindings([], bundle('resource.code', 'Observation'));
      expectFindings([], bundle('resource.ofType(Observation).code', 'Patient'));
      const focus = own('Observation', {
        focus: by('exists', 'resolve().code'),
        'focus:one': { type: [{ code: 'Reference', targetProfile: [`${CORE}Patient`] }] },
      });
      expectFindings([`${name}: a Patient`], focus);
    });

    it('finds one extension under two names', () => {
      const twins = (min) =>
        own('Patient', { 'extension:born': { ...BIRTH_PLACE, min }, 'extension:home': BIRTH_PLACE });
      const finding = `indistinct-slice at ${at(1, '.sliceName')}: extension[born]`;
      expectFindings([finding], twins(1));
      expectFindings([`hint ${finding}`], twins(0));
    });

    it('takes the type Extension, named as a profile, for no extension', () => {
      const any = { type: [{ code: 'Extension', profile: [`${CORE}Extension`] }] };
      expectFindings([], own('Patient', { 'extension:born': any, 'extension:home': any }));
    });
  });

  describe('with invariants', () => {
    it('marks the word that is wrong, and mends the whole expression', () => {
      const findings = expectFindings(
        [`invalid-fhirpath at ${at(0, '.constraint[0].expression')}`],
        own('Patient', { name: invariant('ward-1', 'use.exists() or famly.exists()') }),
      );
      assert.deepEqual(findings[0].within, { start: 16, end: 21 });
      assert.equal(fixOf(findings), 'use.exists() or family.exists()');
    });

    it("wants a key that neither the base nor FHIR's own types use", () => {
      const key = `duplicate-key at ${at(0, '.constraint[0].key')}`;
      const parent = whole('Parent', 'Patient', { contact: invariant('ward-1', 'name.exists()') });
      expectFindings([`${key}: Parent`], child('Patient', { '.': invariant('ward-1', 'active') }), [parent]);
      expectFindings([], child('Patient', { '.': invariant('ward-1', 'name.exists()') }), [parent]);
      expectFindings([`${key}: Observation`], own('Patient', { '.': invariant('obs-3', 'active') }));
      expectFindings(
        [`duplicate-key at ${at(0, '.constraint[0]')}`],
        own('Patient', { '.': invariant('ward-2', 'active', { source: `${CORE}Patient` }) }),
      );
    });

    it("knows where each of FHIR's own keys is", () => {
      for (const release of ['r4', 'r4b', 'r5']) {
        const core = builtInLibrary(release).core(release);
        const keysOf = new Map(
          [...core.entries('resource'), ...core.entries('type')].map((entry) => [
            entry.type,
            entry.read().snapshot.element.flatMap(({ constraint = [] }) => constraint.map(({ key }) => key)),
          ]),
        );
        const lost = [...keysOf.values()]
          .flat()
          .filter((key) => !coreTypesWithKey(key).some((type) => keysOf.get(type)?.includes(key)));
        assert.deepEqual([...new Set(lost)], [], release);
      }
    });
  });

  describe('of an extension', () => {
    it('takes the element contexts that the Publisher takes', () => {
      for (const context of [
        'Patient.name.family',
        'Patient.deceased',
        'Questionnaire.item.item.text',
        'CanonicalResource',
      ])
        expectFindings([], extension(onElement(context)));
      const mended = {
        'Patient.nmae': 'Patient.name',
        Pateint: 'Patient',
        'Extension.valueAddress': 'Extension.value[x]',
        'Patient.name:old.use': 'Patient.name.use',
        [`${CORE}bp`]: `${CORE}bp#Observation`,
      };
      for (const [wrong, right] of Object.entries(mended))
        assert.equal(
          fixOf(expectFindings(['unknown-context at context[0].expression'], extension(onElement(wrong)))),
          right,
        );
    });

    it('changes the type of an element context that is written in FHIRPath', () => {
      const definition = extension(onElement('Observation.value.ofType(Quantity)'));
      assert.equal(
        fixOf(expectFindings(['unknown-context at context[0].expression'], definition)),
        'fhirpath',
      );
    });

    it('checks FHIRPath in contexts and their invariants', () => {
      expectFindings(
        ['invalid-fhirpath at context[0].expression'],
        extension({ type: 'fhirpath', expression: 'Patient.adress' }),
      );
      expectFindings(
        ['invalid-fhirpath at contextInvariant[0]'],
        extension(onElement('Address'), { contextInvariant: ['family.exists()'] }),
      );
    });

    it('wants its own URL fixed', () => {
      expectFindings(
        [`invalid-constraint at ${at(0, '.fixedUri')}`],
        extension(onElement('Patient'), {}, `${CANONICAL}/other`),
      );
    });
  });
});
