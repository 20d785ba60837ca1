import assert from 'node:assert/strict';
import { cleanUpAfterEach, CONFIG, config, profileJson } from '../lsp/fixture';
import { builtFrom, imported, rewritten, roundTrip } from './round-trip';

const patient = (more = {}) => ({ resourceType: 'Patient', id: 'ann', ...more });
const note = (valueString) => ({ url: 'http://example.org/note', valueString });
const div = (inner) => `<div xmlns="http://www.w3.org/1999/xhtml">${inner}</div>`;

describe('what an import keeps', () => {
  cleanUpAfterEach();

  it('keeps any text', async () => {
    const texts = [
      'a "b" \\ \\n """ // /* “c”',
      ' lead\n  two\n',
      'a\r\nb\tc',
      'Ærø 😀\u00a0\u2028',
      'x\nProfile: Y',
    ];
    await roundTrip([patient({ name: texts.map((text) => ({ text })) })]);
  });

  it('keeps the extensions and ids of primitives, with gaps in their lists', async () => {
    const name = { given: ['a', null, 'c'], _given: [null, { extension: [note('b')] }, { id: 'third' }] };
    await roundTrip([patient({ name: [name], _gender: { extension: [note('unasked')] } })]);
  });

  it('keeps the order of known and unknown extensions', async () => {
    const place = {
      url: 'http://hl7.org/fhir/StructureDefinition/patient-birthPlace',
      valueAddress: { city: 'Leeds' },
    };
    await roundTrip([patient({ extension: [note('first'), place, note('last')] })]);
  });

  it("keeps the order of an extension's parts, where SUSHI would put the required one first", async () => {
    const stay =
      'Extension: Stay\n* extension contains bed 0..1 and ward 0..* and text 1..1\n* extension[text].value[x] 1..1\n* extension[text].value[x] only string\n';
    const parts = ['bed', 'ward', 'ward', 'ward', 'ward', 'text'].map((url) => ({ url, valueString: url }));
    const extension = [{ url: 'http://example.org/fhir/StructureDefinition/Stay', extension: parts }];
    await roundTrip([patient({ extension })], { 'input/fsh/stay.fsh': stay });
  });

  it("keeps a rule on one type of a logical model's own choice", async () => {
    const rule = '* itemCode from http://example.org/items (preferred)';
    const { fsh } = await rewritten(`Logical: Order\n* item[x] 1..1 code or string "Item"\n${rule}\n`);
    assert.ok(fsh.includes(rule), fsh);
  });

  it('adds an extension to a list after its slices, where they do not repeat it', async () => {
    const { fsh } = await rewritten(`Profile: Called
Parent: Patient
* telecom ^slicing.discriminator.type = #value
* telecom ^slicing.discriminator.path = "system"
* telecom ^slicing.rules = #open
* telecom contains phone 0..1
* telecom[phone].system = #phone
* telecom.extension contains contactpoint-area named area 1..1
* telecom.extension[area] ^short = "Area"
`);
    assert.ok(fsh.indexOf('named area') > fsh.indexOf('telecom[phone].system'), fsh);
  });

  it('makes up no description for an element that has none', async () => {
    await rewritten('Logical: Order\n* item 1..1 string ""\n* note 0..1 string "" "A note"\n');
  });

  it('makes inline instances of contained and bundled resources, also where they share an id', async () => {
    const holder = patient({
      contained: [{ resourceType: 'Organization', id: 'o', name: 'Ward' }],
      managingOrganization: { reference: '#o' },
    });
    const entry = [holder, patient({ active: true }), { resourceType: 'Device', status: 'active' }].map(
      (resource) => ({ resource }),
    );
    const { fsh } = await roundTrip([
      { resourceType: 'Bundle', id: 'all', type: 'collection', entry },
      holder,
    ]);
    assert.deepEqual(fsh.match(/(?<=^Instance: ).*/gm).sort(), [
      'Patient-ann',
      'Patient-ann-Organization',
      'all',
      'all-Patient',
    ]);
  });

  it('keeps the versions of one resource apart', async () => {
    const entry = [true, false, true].map((active) => ({ resource: patient({ id: 'anna', active }) }));
    await roundTrip([{ resourceType: 'Bundle', id: 'all', type: 'history', entry }]);
  });

  it('gives no id to a bundled resource that is also imported by itself', async () => {
    const resource = { resourceType: 'Patient', active: true };
    const bundle = { resourceType: 'Bundle', id: 'all', type: 'collection', entry: [{ resource }] };
    const guide = { [CONFIG]: `${config()}instanceOptions:\n  setId: standalone-only\n` };
    const { files } = await imported([resource, bundle], guide);
    assert.deepEqual((await builtFrom({ ...guide, ...files }))[0], bundle);
  });

  it('leaves out a generated narrative, and keeps any other', async () => {
    await roundTrip([patient({ text: { status: 'additional', div: div('<p>a &amp; b</p>\n  <p>c</p>') } })]);
    const { fsh, resources } = await imported([patient({ text: { status: 'generated', div: div('Ann') } })]);
    assert.deepEqual(
      [fsh, resources[0].result],
      ['Instance: ann\nInstanceOf: Patient\nUsage: #example\n', 'equal'],
    );
  });

  it("writes a decimal's digits from JSON and XML, and says that SUSHI shortens them", async () => {
    const json =
      '{"resourceType":"Basic","id":"j","code":{"text":"a"},"extension":[{"url":"http://a/b","valueDecimal":1.50}]}';
    const xml =
      '<Basic xmlns="http://hl7.org/fhir"><id value="x"/><extension url="http://a/b"><valueDecimal value="1.50"/></extension><code><text value="a"/></code></Basic>';
    const { fsh, resources } = await imported([json, xml]);
    assert.equal(fsh.match(/valueDecimal = 1\.50$/gm).length, 2);
    for (const { problems } of resources) assert.match(problems.join(), /1\.50 as 1\.5/);
  });

  it('names each value that the build does not give back', async () => {
    const { resources } = await imported([patient({ active: 'yes', address: [{}] })]);
    assert.equal(resources[0].result, 'different');
    assert.deepEqual(resources[0].problems.slice(-2), [
      'The build lacks active: "yes".',
      'The build lacks address: [{}].',
    ]);
  });

  it('tells what only repeats the parent from what is lost', async () => {
    const element = [{ id: 'Patient.name', path: 'Patient.name', min: 1, max: '*' }];
    const [{ result, problems }] = (
      await imported([profileJson('Named', { fhirVersion: '4.0.1', differential: { element } })])
    ).resources;
    assert.equal(result, 'equivalent');
    assert.match(problems.join(), /repeats the parent: Patient\.name \^max/);
  });

  it('takes a resource, a text, a path or a package, and nothing else', async () => {
    await assert.rejects(imported([{ id: 'ann' }]), /sources\[0\] must be a resource/);
    await assert.rejects(
      imported([{ package: 'no.such#1.0.0' }]),
      /no\.such#1\.0\.0 is not in the package cache/,
    );
  });
});
