import assert from 'node:assert/strict';
import { CANONICAL, claiming, expectFindings, profile, validate } from './json-guide';

const ann = { resourceType: 'Patient', id: 'ann' };
const flag = (subject, more = {}) => ({
  resourceType: 'Flag',
  id: 'f',
  status: 'active',
  code: { text: 'A' },
  subject: typeof subject === 'string' ? { reference: subject } : subject,
  ...more,
});
const uuid = (number) => `urn:uuid:0b8e2b5c-6a0e-4f0b-9a57-${String(number).padStart(12, '0')}`;
const rest = ({ resourceType, id }) => `http://ward.test/server/${resourceType}/${id}`;
const bundle = (type, resources, urlOf = (_, at) => uuid(at), more = {}) => ({
  ...{ resourceType: 'Bundle', type, ...more },
  entry: resources.map((resource, at) => ({ fullUrl: urlOf(resource, at), resource })),
});
const letter = (subject) => ({
  resourceType: 'Composition',
  id: 'c',
  status: 'final',
  type: { text: 'A' },
  date: '2024',
  title: 'A',
  author: [{ display: 'A' }],
  subject: { reference: subject },
});
const document = (resources, urlOf?) =>
  bundle('document', resources, urlOf, {
    identifier: { system: 'urn:x', value: '7' },
    timestamp: '2024-03-01T10:00:00Z',
  });

describe('validation of references', () => {
  it("finds the guide's resources, and suggests one for a slip", () => {
    for (const reference of [
      'Patient/ann',
      'Patient/ann/_history/2',
      `${CANONICAL}/Patient/ann`,
      'http://example.org/Patient/x',
      'Patient?name=A',
    ])
      expectFindings([], flag(reference), [ann]);
    for (const reference of ['Patient/anne', 'ann'])
      expectFindings(['unresolved-reference at subject.reference: "Patient/ann"?'], flag(reference), [ann]);
  });

  it('refuses a target of the wrong type, and a type that is not the target', () => {
    expectFindings(['wrong-target at subject.reference: a Basic'], flag('Basic/b'), [
      { resourceType: 'Basic', id: 'b' },
    ]);
    expectFindings(['wrong-target at subject.type'], flag({ reference: 'Patient/ann', type: 'Group' }), [
      ann,
    ]);
  });

  it('keeps to the aggregation that a profile asks for', () => {
    const within = profile('P', 'Flag', {
      subject: { type: [{ code: 'Reference', aggregation: ['contained'] }] },
    });
    expectFindings(
      ['wrong-target at subject.reference: a contained resource'],
      flag('Patient/ann', claiming('P')),
      [ann, within],
    );
    expectFindings([], flag('#ann', { ...claiming('P'), contained: [ann] }), [within]);
  });

  it('tells in a contained target why it does not fit its profile', () => {
    const named = profile('Named', 'Patient', { name: { min: 1 } });
    const strict = profile('P', 'Flag', {
      subject: { type: [{ code: 'Reference', targetProfile: [named.url] }] },
    });
    expectFindings(
      ['incomplete-instance at contained[0]: Named requires'],
      flag('#ann', { ...claiming('P'), contained: [ann] }),
      [named, strict],
    );
  });

  it('gives one finding for a slip in the id of a contained resource', () => {
    expectFindings(
      ['unresolved-reference at subject.reference: "#ann"?'],
      flag('#anne', { contained: [ann] }),
    );
  });

  it('wants each contained resource reached from its container, or referring to it', () => {
    const linked = (id, reference) => ({ ...ann, id, link: [{ type: 'seealso', other: { reference } }] });
    expectFindings([], flag('#a', { contained: [linked('a', '#b'), linked('b', '#a')] }));
    expectFindings([], { ...ann, contained: [linked('a', '#')] });
    expectFindings(['unused-contained at contained[0]'], { ...ann, contained: [linked('a', '#a')] });
  });
});

describe('validation of canonical URLs', () => {
  const response = (questionnaire) => ({
    resourceType: 'QuestionnaireResponse',
    status: 'stopped',
    questionnaire,
  });

  it("warns in HL7's space, hints in the guide's, and is silent elsewhere", () => {
    expectFindings(
      ['unresolved-canonical at questionnaire'],
      response('http://hl7.org/fhir/uv/none/Questionnaire/x'),
    );
    expectFindings([], response('http://hl7.org/fhir/uv/none/Questionnaire/x'), [], {
      missing: ['hl7.fhir.uv.none'],
    });
    expectFindings(['hint unresolved-canonical at questionnaire'], response(`${CANONICAL}/Questionnaire/x`));
    expectFindings([], response('http://elsewhere.test/Questionnaire/x'));
  });

  it('refuses one of the wrong type', () => {
    expectFindings(
      ['wrong-target at questionnaire: a ValueSet'],
      response('http://hl7.org/fhir/ValueSet/name-use'),
    );
  });

  it("takes HL7's pages, sites and naming systems as plain URLs", () => {
    const having = (system) => ({ ...ann, identifier: [{ system }] });
    for (const path of [
      '',
      '/R4',
      '/5.0/StructureDefinition/Patient',
      '/us/core',
      '/patient.html#x',
      '/sid/us-ssn',
      '/sid/us-medicare',
    ])
      expectFindings([], having(`http://hl7.org/fhir${path}`));
    expectFindings(
      ['unresolved-canonical at identifier[0].system'],
      having('http://hl7.org/fhir/sid/us-snn'),
    );
  });
});

describe('validation of bundles', () => {
  it("resolves a relative reference against the entry's URL", () => {
    expectFindings([], bundle('collection', [flag('Patient/ann'), ann], rest));
    const [{ remedies }] = expectFindings(
      ['unresolved-reference at entry[0].resource.subject.reference'],
      bundle('collection', [flag('Patient/ann'), ann]),
    );
    assert.equal(remedies[0].mends[0].value, uuid(1));
  });

  it('gives one finding for a slip in a full URL', () => {
    const slipped = (_, at) => (at === 1 ? `${uuid(1)}q` : uuid(at));
    expectFindings(['malformed-value at entry[1].fullUrl'], document([letter(uuid(1)), ann], slipped));
  });

  it('wants full URLs that are there, distinct, and true to their resources', () => {
    expectFindings(
      ['invalid-bundle at entry[0]: no fullUrl'],
      bundle('collection', [ann], () => undefined),
    );
    expectFindings(['invalid-bundle at entry[1].fullUrl: bdl-7'], bundle('collection', [ann, ann], rest));
    expectFindings(
      ['invalid-bundle at entry[0].fullUrl: Patient/ann'],
      bundle('collection', [ann], () => rest({ ...ann, id: 'bob' })),
    );
  });

  it('wants a document to hold its subject, and nothing that is not tied to it', () => {
    expectFindings(
      ['unresolved-reference at entry[0].resource.subject.reference: must be an entry'],
      document([letter('Patient/ann')]),
      [ann],
    );
    expectFindings([], document([letter(uuid(1)), ann, flag(uuid(1))]));
    expectFindings(
      ['invalid-bundle at entry[2]: Patient/bob'],
      document([letter(uuid(1)), ann, { ...ann, id: 'bob' }, flag(uuid(2))]),
    );
  });

  it("only hints at a message's loose entry", () => {
    const header = { resourceType: 'MessageHeader', eventUri: 'urn:x', source: { endpoint: 'urn:x' } };
    expectFindings(['hint invalid-bundle at entry[1]'], bundle('message', [header, ann]));
  });

  it("checks a search set's matches, and pages elsewhere", () => {
    const found = bundle('searchset', [ann], rest, {
      link: [{ relation: 'self', url: 'http://ward.test/server/Flag?code=a' }],
    });
    expectFindings(['invalid-bundle at entry[0]: was for Flag'], {
      ...found,
      entry: [{ ...found.entry[0], search: { mode: 'match' } }],
    });
    expectFindings(
      ['invalid-bundle at link[0]'],
      bundle('collection', [ann], rest, { link: [{ relation: 'next', url: 'urn:x' }] }),
    );
  });

  it('resolves among the resources of Parameters', () => {
    expectFindings([], {
      resourceType: 'Parameters',
      parameter: [flag('Patient/ann'), ann].map((resource) => ({ name: 'a', resource })),
    });
  });

  it('ends on a long circle of profiled references, and pauses as it goes', function () {
    this.timeout(30_000);
    const size = 3000;
    const url = `${CANONICAL}/StructureDefinition/Linked`;
    const linked = profile('Linked', 'Patient', {
      link: { slicing: { discriminator: [{ type: 'profile', path: 'other.resolve()' }], rules: 'closed' } },
      'link:next': {},
      'link:next.other': { type: [{ code: 'Reference', targetProfile: [url] }] },
    });
    const patients = Array.from({ length: size }, (_, at) => ({
      ...{ resourceType: 'Patient', ...(at % 1000 === 0 && claiming('Linked')) },
      link: [{ type: 'seealso', other: { reference: uuid((at + 1) % size) } }],
    }));
    const { findings, pauses } = validate(bundle('collection', patients), [linked]);
    assert.deepEqual(findings, []);
    assert.ok(pauses > size / 100);
  });
});

describe('validation of entries that are sliced by profile', () => {
  const [named, born] = [
    profile('Named', 'Patient', { name: { min: 1 } }),
    profile('Born', 'Patient', { birthDate: { min: 1 } }),
  ];
  const slice = (name, { url }, min) => ({
    [`entry:${name}`]: { min },
    [`entry:${name}.resource`]: { type: [{ code: 'Patient', profile: [url] }] },
  });
  const slicing = { discriminator: [{ type: 'profile', path: 'resource' }], rules: 'closed' };
  const profiles = [
    named,
    born,
    profile('P', 'Bundle', { entry: { slicing }, ...slice('named', named, 1), ...slice('born', born, 0) }),
  ];
  const holding = (patient) => bundle('collection', [{ ...ann, ...patient }], rest, claiming('P'));

  it('tries an entry that claims nothing, and says what keeps it out', () => {
    expectFindings([], holding({ name: [{ text: 'A' }] }), profiles);
    expectFindings(['unmatched-slice at entry[0].resource: has no name'], holding({}), profiles);
  });

  it('takes an entry at its claim, and tells its fault once', () => {
    expectFindings(
      ['incomplete-instance at entry[0].resource: has no name'],
      holding(claiming('Named')),
      profiles,
    );
  });
});
