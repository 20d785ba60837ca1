import assert from 'node:assert/strict';
import { CANONICAL, claiming, CORE, expectFindings, profile, urlOf, validate } from './json-guide';

const patient = (more) => ({ resourceType: 'Patient', ...claiming('P'), ...more });
const ofPatient = (elements, more?) => [profile('P', 'Patient', elements, more)];
const slicing = (type, path, more = {}) => ({
  slicing: { discriminator: [{ type, path }], rules: 'open', ...more },
});
const UCUM = 'http://unitsofmeasure.org';

describe('validation against profiles', () => {
  it('counts values, and links to the rule', () => {
    const profiles = ofPatient({ name: { max: '1' }, birthDate: { min: 1 }, photo: { max: '0' } });
    const findings = expectFindings(
      [
        'too-many-values at name[1]: 0..1',
        'too-many-values at photo[0]: does not allow',
        'incomplete-instance at .: no birthDate',
      ],
      patient({ name: [{ text: 'A' }, { text: 'B' }], photo: [{ title: 'A' }] }),
      profiles,
    );
    assert.deepEqual([findings[2].cause.elementId, findings[2].cause.property], ['Patient.birthDate', 'min']);
  });

  it('tells a fault once where a profile and its parent share it', () => {
    const child = profile('Q', 'Patient', {}, { baseDefinition: urlOf('P') });
    expectFindings(['incomplete-instance at .: P requires'], patient(claiming('P', 'Q')), [
      ...ofPatient({ name: { min: 1 } }),
      child,
    ]);
  });

  it('applies imposed and global profiles', () => {
    const named = profile('Named', 'Patient', { name: { min: 1 } });
    const extension = [{ url: `${CORE}structuredefinition-imposeProfile`, valueCanonical: named.url }];
    expectFindings(['incomplete-instance at .'], patient(), [named, ...ofPatient({}, { extension })]);
    const global = [{ type: 'Patient', profile: named.url }];
    expectFindings(['incomplete-instance at .'], { resourceType: 'Patient' }, [named], { global });
  });

  it('refuses a profile of another type', () => {
    expectFindings(['wrong-type at meta.profile[0]'], patient(), [profile('P', 'Group', {})]);
  });

  it('is silent on a profile whose bases are a circle or are not at hand', () => {
    for (const baseDefinition of [urlOf('P'), 'http://elsewhere.test/StructureDefinition/X'])
      expectFindings([], patient(), ofPatient({ name: { min: 1 } }, { baseDefinition }));
  });

  it('lets a pattern have more, and a fixed value not', () => {
    const json = patient({
      maritalStatus: {
        text: 'Wed',
        coding: [{ system: 'http://terminology.hl7.org/CodeSystem/v3-MaritalStatus', code: 'M' }],
      },
    });
    expectFindings([], json, ofPatient({ maritalStatus: { patternCodeableConcept: { text: 'Wed' } } }));
    expectFindings(
      ['differs-from-profile at maritalStatus.coding[0]'],
      json,
      ofPatient({ maritalStatus: { fixedCodeableConcept: { text: 'Wed' } } }),
    );
  });

  it('offers the value that the profile requires', () => {
    const [{ remedies }] = expectFindings(
      ['differs-from-profile at gender: requires #female'],
      patient({ gender: 'male' }),
      ofPatient({ gender: { patternCode: 'female' } }),
    );
    assert.deepEqual(remedies[0].mends, [{ kind: 'replace', path: ['gender'], value: 'female' }]);
  });

  it("refuses a choice's other types", () => {
    expectFindings(
      ['wrong-type at deceasedBoolean: only dateTime'],
      patient({ deceasedBoolean: true }),
      ofPatient({ 'deceased[x]': { type: [{ code: 'dateTime' }] } }),
    );
  });

  it('keeps lengths, ranges and regular expressions', () => {
    const profiles = ofPatient({
      'name.family': { maxLength: 3 },
      'name.text': { extension: [{ url: `${CORE}regex`, valueString: '(?i)\\p{L}+' }] },
      birthDate: { minValueDate: '1900-01-01' },
    });
    expectFindings([], patient({ name: [{ family: 'Lee', text: 'Zoë' }], birthDate: '1900' }), profiles);
    expectFindings(
      [
        'value-out-of-range at name[0].family',
        'value-out-of-range at name[0].text',
        'value-out-of-range at birthDate',
      ],
      patient({ name: [{ family: 'Leeds', text: 'Z0e' }], birthDate: '1899-12-31' }),
      profiles,
    );
  });

  it('converts units for a range', () => {
    const profiles = [
      profile('P', 'Observation', {
        'value[x]': { maxValueQuantity: { value: 2, system: UCUM, code: 'm' } },
      }),
    ];
    const height = (value) => ({
      resourceType: 'Observation',
      ...claiming('P'),
      status: 'final',
      code: { text: 'A' },
      valueQuantity: { value, system: UCUM, code: 'cm' },
    });
    expectFindings([], height(180), profiles);
    expectFindings(['value-out-of-range at valueQuantity: at most 2 m'], height(210), profiles);
  });

  it("takes any one of a type's profiles", () => {
    const names = [
      profile('Family', 'HumanName', { family: { min: 1 } }),
      profile('Text', 'HumanName', { text: { min: 1 } }),
    ];
    const profiles = [
      ...names,
      ...ofPatient({ name: { type: [{ code: 'HumanName', profile: names.map(({ url }) => url) }] } }),
    ];
    expectFindings([], patient({ name: [{ text: 'A' }] }), profiles);
    expectFindings(
      ['unfit-profile at name[0]: Family or Text'],
      patient({ name: [{ given: ['A'] }] }),
      profiles,
    );
  });

  it('holds a vital sign to its profile, but a component to no unit', () => {
    const code = { coding: [{ system: 'http://loinc.org', code: '8867-4' }] };
    const pulse = {
      ...{ resourceType: 'Observation', status: 'final', code, subject: { display: 'Ann' } },
      category: [
        {
          coding: [
            { system: 'http://terminology.hl7.org/CodeSystem/observation-category', code: 'vital-signs' },
          ],
        },
      ],
      valueQuantity: { value: 60, unit: '/min', system: UCUM, code: '/min' },
    };
    expectFindings(['incomplete-instance at .: effective[x]'], pulse);
    const component = [{ code: { text: 'Flow' }, valueQuantity: { value: 2, system: UCUM, code: 'L/min' } }];
    const { findings } = validate({ ...pulse, effectivePeriod: { start: '2020' }, component });
    assert.deepEqual(
      findings.filter(({ isHint }) => !isHint),
      [],
    );
  });

  it('records what its own profiles were tried on', () => {
    const { trials } = validate(patient(), ofPatient({ name: { min: 1 } }));
    assert.deepEqual(trials, [{ kind: 'profile', key: urlOf('P'), path: [], passed: false }]);
  });
});

describe('validation of slices', () => {
  const cards = (list = {}, card = {}, more = {}) =>
    ofPatient({
      identifier: slicing('value', 'system', list),
      'identifier:card': card,
      'identifier:card.system': { patternUri: 'http://ward.test/cards' },
      'identifier:card.value': { min: 1 },
      ...more,
    });
  const band = { 'identifier:band': {}, 'identifier:band.system': { patternUri: 'http://ward.test/bands' } };
  const having = (...names) =>
    patient({ identifier: names.map((name) => ({ system: `http://ward.test/${name}`, value: '7' })) });

  it("applies a slice's rules to the entries that fall into it", () => {
    const identifier = [{ system: 'http://ward.test/other' }, { system: 'http://ward.test/cards' }];
    expectFindings(['incomplete-instance at identifier[1]: no value'], patient({ identifier }), cards());
  });

  it('says once why an entry misses a required slice of a closed slicing', () => {
    const [{ remedies }] = expectFindings(
      ['unmatched-slice at identifier[0].system: has no identifier[card]'],
      having('crads'),
      cards({ rules: 'closed' }, { min: 1 }),
    );
    assert.equal(remedies[0].mends[0].value, 'http://ward.test/cards');
  });

  it('names a missing slice, and not its list too', () => {
    expectFindings(
      ['incomplete-instance at .: no identifier[card]'],
      patient(),
      cards({}, { min: 1 }, { identifier: { min: 1, ...slicing('value', 'system') } }),
    );
  });

  it('keeps order and maximum', () => {
    expectFindings([], having('cards', 'bands'), cards({ ordered: true }, {}, band));
    expectFindings(
      ['unmatched-slice at identifier[1]: before identifier[band]'],
      having('bands', 'cards'),
      cards({ ordered: true }, {}, band),
    );
    expectFindings(['too-many-values at identifier[1]'], having('cards', 'cards'), cards({}, { max: '1' }));
    expectFindings(
      ['hint unmatched-slice at identifier[1]'],
      having('other', 'cards'),
      cards({ rules: 'openAtEnd' }),
    );
  });

  it('finds an entry that fits two slices', () => {
    const twin = {
      'identifier:twin': {},
      'identifier:twin.system': { patternUri: 'http://ward.test/cards' },
    };
    expectFindings(
      ['unmatched-slice at identifier[0]: identifier[card] and identifier[twin]'],
      having('cards'),
      cards({}, {}, twin),
    );
  });

  it('judges no entry where a slice has nothing at its discriminator', () => {
    expectFindings([], having('other'), cards({ rules: 'closed' }, {}, { 'identifier:blank': { min: 1 } }));
  });

  it('sorts into reslices', () => {
    const old = {
      'identifier:card/old': { min: 1 },
      'identifier:card/old.use': { patternCode: 'old' },
      'identifier:card/old.period': { min: 1 },
    };
    const profiles = cards({}, slicing('value', 'use'), old);
    const card = (more) =>
      patient({ identifier: [{ system: 'http://ward.test/cards', value: '7', ...more }] });
    expectFindings(
      ['unmatched-slice at identifier[0].use: identifier[card][old]'],
      card({ use: 'temp' }),
      profiles,
    );
    expectFindings(['incomplete-instance at identifier[0]: no period'], card({ use: 'old' }), profiles);
  });

  it('goes by existence and by position', () => {
    const name = [{ text: 'A' }, { text: 'B', period: { end: '2020' } }];
    const former = {
      name: slicing('exists', 'period'),
      'name:former': {},
      'name:former.use': { min: 1 },
      'name:former.period': { min: 1 },
    };
    expectFindings(['incomplete-instance at name[1]: no use'], patient({ name }), ofPatient(former));
    const first = {
      name: slicing('position', '$this'),
      'name:first': { min: 1, max: '1' },
      'name:first.use': { min: 1 },
    };
    expectFindings(['incomplete-instance at name[0]: no use'], patient({ name }), ofPatient(first), {
      release: 'r5',
    });
  });

  it('goes by a binding, and is silent where the value set is not at hand', () => {
    const byUse = (valueSet) =>
      ofPatient({
        telecom: slicing('value', 'use', { rules: 'closed' }),
        'telecom:own': {},
        'telecom:own.use': { binding: { strength: 'required', valueSet } },
      });
    const include = [{ system: 'http://hl7.org/fhir/contact-point-use', concept: [{ code: 'home' }] }];
    const own = {
      resourceType: 'ValueSet',
      id: 'own',
      url: `${CANONICAL}/ValueSet/own`,
      compose: { include },
    };
    const phone = (use) => patient({ telecom: [{ system: 'phone', value: '1', use }] });
    expectFindings([], phone('home'), [own, ...byUse(own.url)]);
    expectFindings(['unmatched-slice at telecom[0].use: value set own'], phone('work'), [
      own,
      ...byUse(own.url),
    ]);
    expectFindings([], phone('work'), byUse('http://elsewhere.test/ValueSet/own'));
  });

  it("goes by an extension's value", () => {
    const [url, part] = [`${CORE}data-absent-reason`, 'name:masked.extension:why'];
    const profiles = ofPatient({
      name: slicing('value', `extension('${url}').value`),
      'name:masked': { max: '0' },
      [part]: { type: [{ code: 'Extension', profile: [url] }] },
      [`${part}.value[x]`]: { patternCode: 'masked' },
    });
    const absent = (valueCode) => patient({ name: [{ extension: [{ url, valueCode }] }] });
    expectFindings([], absent('unknown'), profiles);
    expectFindings(['too-many-values at name[0]'], absent('masked'), profiles);
  });

  describe('through resolve()', () => {
    const doctor = profile('Doctor', 'Practitioner', { active: { min: 1, patternBoolean: true } });
    const by = (type, path) => [
      doctor,
      ...ofPatient({
        generalPractitioner: slicing(type, path),
        'generalPractitioner:doctor': { min: 1, type: [{ code: 'Reference', targetProfile: [doctor.url] }] },
      }),
    ];
    const seeing = (reference) => patient({ generalPractitioner: [{ reference }] });
    const others = [
      { resourceType: 'Practitioner', id: 'on', active: true },
      { resourceType: 'Practitioner', id: 'off', active: false },
      { resourceType: 'Organization', id: 'clinic', name: 'A' },
    ];

    for (const [type, path, wrong] of [
      ['type', 'resolve()', 'Organization/clinic'],
      ['profile', '$this.resolve()', 'Practitioner/off'],
      ['value', 'resolve().active', 'Practitioner/off'],
    ]) {
      it(`goes by ${type}`, () => {
        expectFindings([], seeing('Practitioner/on'), [...by(type, path), ...others]);
        const { findings } = validate(seeing(wrong), [...by(type, path), ...others]);
        assert.deepEqual(
          findings.map(({ message }) => message.includes('no generalPractitioner[doctor]')),
          [true],
        );
      });
    }

    it('tells only of the reference where that leads nowhere', () => {
      expectFindings(
        ['unresolved-reference at generalPractitioner[0].reference'],
        seeing('Practitioner/none'),
        by('profile', 'resolve()'),
      );
    });
  });
});

describe('validation of extensions', () => {
  const extension = (elements, more = {}) =>
    profile(
      'E',
      'Extension',
      { url: { fixedUri: urlOf('E') }, ...elements },
      { kind: 'complex-type', context: [{ type: 'element', expression: 'Patient' }], ...more },
    );
  const text = { extension: { max: '0' }, 'value[x]': { min: 1, type: [{ code: 'string' }] } };
  const use = (more = { valueString: 'A' }) => [{ url: urlOf('E'), ...more }];
  const bare = (more) => ({ resourceType: 'Patient', ...more });

  it('suggests the URL that was meant, and is silent where a missing package may define it', () => {
    expectFindings(
      [`unknown-extension at extension[0].url: "${CORE}patient-birthPlace"?`],
      bare({ extension: [{ url: `${CORE}patient-birthPlase`, valueString: 'A' }] }),
    );
    const foreign = bare({
      extension: [{ url: 'http://elsewhere.test/StructureDefinition/x', valueString: 'A' }],
    });
    expectFindings(['unknown-extension at extension[0].url'], foreign);
    expectFindings([], foreign, [], { missing: ['elsewhere.core'] });
  });

  it('gives one finding for a wrong or a missing value', () => {
    expectFindings(
      ['wrong-type at extension[0].valueBoolean'],
      bare({ extension: use({ valueBoolean: true }) }),
      [extension(text)],
    );
    expectFindings(['incomplete-instance at extension[0]: no valueString'], bare({ extension: use({}) }), [
      extension(text),
    ]);
    expectFindings(['invalid-extension at extension[0]: ext-1'], bare({ extension: use({}) }), [
      extension({}),
    ]);
  });

  it('knows the parts of a complex extension', () => {
    const parts = extension({ 'extension:bed': { min: 1 }, 'extension:bed.url': { fixedUri: 'bed' } });
    const withPart = (url) => bare({ extension: use({ extension: [{ url, valueString: 'A' }] }) });
    expectFindings([], withPart('bed'), [parts]);
    expectFindings(['unmatched-slice at extension[0].extension[0].url'], withPart('bad'), [parts]);
  });

  it('keeps modifiers apart', () => {
    expectFindings(
      ['invalid-extension at modifierExtension[0]: not a modifier'],
      bare({ modifierExtension: use() }),
      [extension(text)],
    );
    expectFindings(['invalid-extension at extension[0]: is a modifier'], bare({ extension: use() }), [
      extension({ '.': { isModifier: true }, ...text }),
    ]);
  });

  for (const [type, expression, isAllowed] of [
    ['element', 'Patient', false],
    ['element', 'Patient.name', true],
    ['element', 'HumanName', true],
    ['element', 'HumanName.family', false],
    ['element', 'Practitioner.name', false],
    // These name no element, which is told in the extension.
    ['element', 'Patient.nmae', true],
    ['element', 'Patient.name.first()', true],
    ['extension', `${CORE}patient-birthPlace`, false],
    ['fhirpath', "Patient.name.where(use = 'old')", true],
    ['fhirpath', "Patient.name.where(use = 'usual')", false],
  ]) {
    it(`${isAllowed ? 'allows' : 'refuses'} an old name in the context ${expression}`, () => {
      const json = bare({ name: [{ use: 'old', extension: use() }] });
      expectFindings(isAllowed ? [] : ['extension-out-of-context at name[0].extension[0]'], json, [
        extension(text, { context: [{ type, expression }] }),
      ]);
    });
  }

  it('keeps a context invariant', () => {
    const definition = extension(text, { contextInvariant: ['active'] });
    expectFindings([], bare({ active: true, extension: use() }), [definition]);
    expectFindings(
      ['extension-out-of-context at extension[0]: "active"'],
      bare({ active: false, extension: use() }),
      [definition],
    );
  });
});
