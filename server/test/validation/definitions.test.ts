import assert from 'node:assert/strict';
import { CANONICAL, CORE, expectFindings, profile, urlOf, validate } from './json-guide';

const GENDER = 'http://hl7.org/fhir/administrative-gender';
const GENDERS = 'http://hl7.org/fhir/ValueSet/administrative-gender';
const PROPERTIES = 'http://hl7.org/fhir/concept-properties#';
const resource = (resourceType, id, more) => ({
  resourceType,
  id,
  url: `${CANONICAL}/${resourceType}/${id}`,
  status: 'draft',
  ...more,
});
const system = (more) =>
  resource('CodeSystem', 'beds', { content: 'complete', concept: [{ code: 'cot' }], ...more });
const fixOf = ([{ remedies }]) => remedies[0].mends[0].value;

describe('validating a code system', () => {
  it('counts its concepts at every depth', () => {
    const concept = [{ code: 'cot', concept: [{ code: 'crib' }] }];
    assert.equal(fixOf(expectFindings(['wrong-count at count'], system({ concept, count: 1 }))), 2);
    expectFindings([], system({ concept, count: 2 }));
    expectFindings(['hint wrong-count at count'], system({ content: 'fragment', count: 1 }));
  });

  it('checks its content', () => {
    expectFindings(['invalid-content at content'], system({ content: 'not-present' }));
    expectFindings(['invalid-content at content'], system({ content: 'supplement' }), [], { release: 'r5' });
    expectFindings(
      ['invalid-content at concept[1].code'],
      system({ concept: [{ code: 'cot' }, { code: 'cot' }] }),
    );
    expectFindings(['invalid-content at valueSet'], system({ valueSet: GENDERS }));
  });

  it('lets a supplement add no code', () => {
    const supplement = (code, more = {}) =>
      system({ content: 'supplement', supplements: GENDER, concept: [{ code }], ...more });
    expectFindings([], supplement('male'));
    assert.equal(fixOf(expectFindings(['invalid-content at concept[0].code'], supplement('mael'))), 'male');
    expectFindings(['invalid-content at caseSensitive'], supplement('male', { caseSensitive: true }));
    expectFindings(['invalid-content at content'], supplement('male', { content: 'complete' }));
  });

  it('checks properties against their declarations', () => {
    const using = (declared, use) =>
      system({ property: [declared], concept: [{ code: 'cot', property: [use] }] });
    const width = { code: 'width', type: 'integer' };
    const parent = { code: 'above', uri: `${PROPERTIES}parent`, type: 'code' };
    expectFindings([], using(width, { code: 'width', valueInteger: 60 }));
    expectFindings(
      ['invalid-property at concept[0].property[0].valueDecimal'],
      using(width, { code: 'width', valueDecimal: 60.5 }),
    );
    expectFindings(
      ['hint invalid-property at concept[0].property[0].code'],
      using(width, { code: 'widht', valueInteger: 60 }),
    );
    expectFindings(
      ['invalid-property at concept[0].property[0].valueCode'],
      using(parent, { code: 'above', valueCode: 'bed' }),
    );
    expectFindings(
      ['invalid-property at property[0].type'],
      using({ ...parent, type: 'string' }, { code: 'above', valueCode: 'cot' }),
    );
    expectFindings(['invalid-property at property[1].code'], system({ property: [width, width] }));
  });

  it('pauses in a long one', () => {
    const concept = Array.from({ length: 5000 }, (_, index) => ({ code: `c${index}` }));
    const { findings, pauses } = validate(system({ concept }));
    assert.deepEqual(findings, []);
    assert.ok(pauses >= 5);
  });
});

describe('validating a value set', () => {
  const including = (include) => resource('ValueSet', 'some', { compose: { include: [include] } });
  const filtered = (url, property, op, value) =>
    including({ system: url, filter: [{ property, op, value }] });
  const SYSTEM = 'invalid-include at compose.include[0].system';
  const FILTER = 'invalid-filter at compose.include[0].filter[0]';

  it('wants a code system as a system', () => {
    for (const wrong of [GENDERS, 'urn:oid:2.16.840.1.113883.4.642.4.2'])
      assert.equal(fixOf(expectFindings([SYSTEM], including({ system: wrong }))), GENDER);
    expectFindings([SYSTEM], including({ system: 'beds' }));
    expectFindings([SYSTEM], including({ system: `${GENDER}|4.0.1` }));
    const supplement = system({ content: 'supplement', supplements: GENDER });
    expectFindings([`${SYSTEM}: supplement`], including({ system: supplement.url }), [supplement]);
    expectFindings([], including({ system: 'http://ward.test/unknown' }));
  });

  it("checks a filter's property, operator and value", () => {
    const beds = system({ property: [{ code: 'width', type: 'integer' }] });
    expectFindings([], filtered(beds.url, 'width', '=', 'gt60'), [beds]);
    expectFindings([`${FILTER}.value: an integer`], filtered(beds.url, 'width', 'in', '60,wide'), [beds]);
    expectFindings([`hint ${FILTER}.property`], filtered(beds.url, 'widht', '=', '60'), [beds]);
    assert.equal(
      fixOf(expectFindings([`${FILTER}.value`], filtered(beds.url, 'concept', 'is-a', 'cott'), [beds])),
      'cot',
    );
    expectFindings([`${FILTER}.op`], filtered('http://snomed.info/sct', 'concept', '=', '125605004'));
    expectFindings([`${FILTER}.value: regular expression`], filtered(GENDER, 'code', 'regex', '(male'));
    expectFindings([], filtered(GENDER, 'code', 'regex', '(?i)\\Q(\\Em++ale'));
    expectFindings([], filtered('http://ward.test/unknown', 'size', 'is-a', 'large'));
  });
});

describe('validating a concept map', () => {
  const map = (source, code, more = {}, target = { equivalence: 'unmatched' }) =>
    resource('ConceptMap', 'map', { group: [{ source, element: [{ code, target: [target] }] }], ...more });
  const CODE = 'invalid-map at group[0].element[0].code';

  it('checks its codes against their system and its value set', () => {
    expectFindings([], map(GENDER, 'male', { sourceCanonical: GENDERS }));
    expectFindings([CODE], map(GENDER, 'mael'));
    expectFindings(
      [`${CODE}: source value set`],
      map('http://hl7.org/fhir/name-use', 'old', { sourceCanonical: GENDERS }),
    );
    expectFindings(['invalid-map at sourceUri'], map(GENDER, 'male', { sourceUri: GENDER }));
    expectFindings(['invalid-map at targetUri: Bundle'], map(GENDER, 'male', { targetUri: 'Bundle' }));
    expectFindings([], map(GENDER, 'male', { targetUri: 'Wards' }));
    expectFindings([], map('http://ward.test/unknown', 'any'));
  });

  describe('whose system is a structure', () => {
    const slicing = { discriminator: [{ type: 'value', path: 'code' }], rules: 'open' };
    const EPISODE = { type: [{ code: 'Extension', profile: [`${CORE}workflow-episodeOfCare`] }] };
    const structures = [
      profile('Pulse', 'Observation', {
        'extension:episode': EPISODE,
        'code.text': { min: 1 },
        'value[x]': { type: [{ code: 'Quantity' }, { code: 'string' }] },
        'value[x]:valueQuantity': { type: [{ code: 'Quantity' }] },
        'value[x]:valueQuantity.unit': { min: 1 },
        component: { slicing },
        'component:rest': {},
      }),
      profile('Kid', 'Observation', {}, { baseDefinition: urlOf('Pulse') }),
      profile('Orphan', 'Observation', {}, { baseDefinition: 'http://other.test/StructureDefinition/gone' }),
    ];
    const check = (expected, code, system = urlOf('Kid')) =>
      expectFindings(expected, map(system, code), structures);

    it('takes the ids in its snapshot', () => {
      const ids = ['', '.code.coding', '.value[x]', '.value[x]:valueQuantity.value', '.value[x]:valueString'];
      for (const id of [...ids, '.component:rest.interpretation', '.extension:episode'])
        check([], `Observation${id}`);
      check([], 'Patient.contact.name', `${CORE}Patient`);
    });

    it('offers the id that another code stands for', () => {
      const meant = {
        status: 'Observation.status',
        'Kid.status': 'Observation.status',
        'Observation.stauts': 'Observation.status',
        'Observation.value': 'Observation.value[x]',
        'Observation.valueQuantity.unit': 'Observation.value[x]:valueQuantity.unit',
        'Observation.effectivePeriod.start': 'Observation.effective[x]',
        'Observation.component:rset': 'Observation.component:rest',
        'Observation.code.coding.system': 'Observation.code.coding',
      };
      for (const [code, id] of Object.entries(meant))
        assert.equal(fixOf(check([`${CODE}: Kid is a profile`], code)), id);
      check([`${CODE}: none below Patient.name`], 'Patient.name.family', `${CORE}Patient|4.0.1`);
    });

    it('is silent where the snapshot cannot be told', () => {
      check([], 'Observation.extension:episode.value[x]');
      check([], 'Observation.nope', urlOf('Orphan'));
      check([], 'Patient.animal', `${CORE}Patient|3.0.2`);
    });

    it('warns in a Coding too, and hints in a value set', () => {
      const coding = { system: `${CORE}data-absent-reason`, code: 'unknown' };
      const basic = { resourceType: 'Basic', code: { coding: [coding] } };
      expectFindings(['code-not-in-system at code.coding[0].code: is an extension'], basic);
      const include = [{ system: coding.system, concept: [{ code: coding.code }] }];
      expectFindings(
        ['hint code-not-in-system at compose.include[0].concept[0].code'],
        resource('ValueSet', 'absent', { compose: { include } }),
      );
    });
  });

  it('wants its properties declared', () => {
    const target = (use) => ({ code: 'a', relationship: 'equivalent', property: [use] });
    const check = (expected, use) =>
      expectFindings(
        expected,
        map(GENDER, 'male', { property: [{ code: 'rank', type: 'integer' }] }, target(use)),
        [],
        { release: 'r5' },
      );
    check([], { code: 'rank', valueInteger: 1 });
    check(['invalid-map at group[0].element[0].target[0].property[0].code'], {
      code: 'rnak',
      valueInteger: 1,
    });
    check(['invalid-map at group[0].element[0].target[0].property[0].valueString'], {
      code: 'rank',
      valueString: 'first',
    });
  });
});

describe('validating an operation', () => {
  const input = (value) =>
    profile('Input', 'Parameters', {
      parameter: { slicing: { discriminator: [{ type: 'value', path: 'name' }], rules: 'open' } },
      'parameter:floor': { min: 1, max: '1' },
      'parameter:floor.name': { patternString: 'floor' },
      'parameter:floor.value[x]': { type: [{ code: 'integer' }], ...value },
    });
  const operation = (parameter, inputProfile = urlOf('Input')) =>
    resource('OperationDefinition', 'move', {
      ...{
        name: 'Move',
        kind: 'operation',
        code: 'move',
        system: true,
        type: false,
        instance: false,
        inputProfile,
      },
      parameter: [{ name: 'floor', use: 'in', min: 1, max: '1', type: 'integer', ...parameter }],
    });
  const REQUIRED = [input({ min: 1 })];

  it('compares each parameter with its slice', () => {
    expectFindings([], operation({}), REQUIRED);
    assert.equal(
      fixOf(
        expectFindings(['definition-mismatch at parameter[0].type'], operation({ type: 'string' }), REQUIRED),
      ),
      'integer',
    );
    expectFindings(
      ['definition-mismatch at parameter[0].min: 1..1'],
      operation({ min: 0, max: '*' }),
      REQUIRED,
    );
    expectFindings(
      ['definition-mismatch at parameter[0].type: parameter[floor].resource 0..0'],
      operation({}),
      [input({})],
    );
    expectFindings(
      ['hint definition-mismatch at parameter[0].name', 'hint definition-mismatch at inputProfile'],
      operation({ name: 'ward' }),
      REQUIRED,
    );
    expectFindings(['definition-mismatch at inputProfile: Parameters'], operation({}, `${CORE}bp`));
  });
});

describe('validating search parameters', () => {
  const NAME = 'http://hl7.org/fhir/SearchParameter/Location-name';
  const parameter = (more) =>
    resource('SearchParameter', 'called', {
      name: 'Called',
      description: 'By name',
      code: 'name',
      base: ['Location'],
      type: 'string',
      expression: 'Location.name',
      ...more,
    });

  it('checks the expression against the bases', () => {
    expectFindings(
      [],
      parameter({ base: ['Location', 'Patient'], expression: 'Location.alias | Patient.name' }),
    );
    assert.equal(
      fixOf(expectFindings(['invalid-fhirpath at expression'], parameter({ expression: 'Location.nmae' }))),
      'Location.name',
    );
    expectFindings(['invalid-fhirpath at expression'], parameter({ expression: 'Patient.name' }));
  });

  it('compares one with the one that it derives from', () => {
    expectFindings([], parameter({ derivedFrom: NAME }));
    expectFindings(['definition-mismatch at type: #string'], parameter({ derivedFrom: NAME, type: 'token' }));
    expectFindings(
      ['definition-mismatch at base[0]'],
      parameter({ derivedFrom: NAME, base: ['Patient'], expression: 'name' }),
    );
    expectFindings(['definition-mismatch at type: two components'], parameter({ type: 'composite' }));
  });

  it('compares their types in a capability statement', () => {
    const statement = (type) =>
      resource('CapabilityStatement', 'ward', {
        ...{
          date: '2024',
          kind: 'requirements',
          description: 'A server',
          fhirVersion: '4.0.1',
          format: ['json'],
        },
        rest: [
          {
            mode: 'server',
            resource: [{ type: 'Location', searchParam: [{ name: 'name', definition: NAME, type }] }],
          },
        ],
      });
    expectFindings([], statement('string'));
    expectFindings(['definition-mismatch at rest[0].resource[0].searchParam[0].type'], statement('token'));
  });
});

describe('validating what is published', () => {
  const url = 'http://ward.test/beds';

  it('wants a URL under the canonical, or a special one', () => {
    const findings = expectFindings(['url-mismatch at url'], system({ url }), [], { isFshOnly: false });
    assert.deepEqual(findings[0].remedies[0].mends, [{ kind: 'parameter', name: 'special-url', value: url }]);
    expectFindings([], system({ url }));
    expectFindings([], system({ url }), [], { isFshOnly: false, parameters: { 'special-url': [url] } });
    expectFindings([], system({ url: 'http://old.test/CodeSystem/beds' }), [], {
      isFshOnly: false,
      parameters: { 'special-url-base': ['http://old.test'] },
    });
  });

  it("wants one of HL7's definitions published by its one work group", () => {
    const group = (valueCode) => ({ url: `${CORE}structuredefinition-wg`, valueCode });
    const hl7 = (publisher, ...extension) =>
      system({ url: 'http://hl7.org/fhir/uv/ward/CodeSystem/beds', publisher, extension });
    const right = 'HL7 International / Patient Care';
    expectFindings([], hl7(right, group('pc')));
    assert.equal(
      fixOf(expectFindings(['work-group at publisher'], hl7('HL7 International / Pharmacy', group('pc')))),
      right,
    );
    expectFindings(['hint work-group at publisher'], hl7('HL7', group('pc')));
  });
});
