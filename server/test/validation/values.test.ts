import assert from 'node:assert/strict';
import { claiming, CORE, expectFindings, profile, validate } from './json-guide';

const patient = (more) => ({ resourceType: 'Patient', ...more });
const withValue = (value) => ({ resourceType: 'Parameters', parameter: [{ name: 'p', ...value }] });
const narrative = (html, more = {}) =>
  patient({
    text: { status: 'generated', div: `<div xmlns="http://www.w3.org/1999/xhtml">${html}</div>` },
    ...more,
  });

describe('validation of primitives', () => {
  for (const [type, wrong, right, code = 'malformed-value'] of [
    ['String', '', 'a', 'empty-value'],
    ['String', 7, '7'],
    ['Boolean', 'true', true],
    ['Integer', 1.5, -1],
    ['Integer', 2 ** 31, 2 ** 31 - 1, 'value-out-of-range'],
    ['PositiveInt', 0, 1],
    ['Code', 'a  b', 'a b'],
    ['Id', 'a_b', 'a-b'],
    ['Date', '2021-02-29', '2020-02-29', 'value-out-of-range'],
    ['DateTime', '2021-02-03T10:00:00', '2021-02-03T10:00:00Z'],
    ['Uri', 'oid:1.2.3.4', 'urn:oid:1.2.3.4'],
    ['Uri', 'urn:oid:1.02.3.4', 'urn:oid:1.3.6'],
    ['Uri', 'urn:uuid:0B8E2B5C-6A0E-4F0B-9A57-3C1F4D2E7A10', 'urn:uuid:0b8e2b5c-6a0e-4f0b-9a57-3c1f4d2e7a10'],
    ['Uuid', '1234', 'urn:uuid:0b8e2b5c-6a0e-4f0b-9a57-3c1f4d2e7a10'],
    ['Canonical', 'Questionnaire/form', 'http://elsewhere.test/Questionnaire/form'],
    ['Base64Binary', 'QW5', 'QW5u'],
  ]) {
    it(`refuses ${JSON.stringify(wrong)} as ${type}, and takes ${JSON.stringify(right)}`, () => {
      expectFindings([`${code} at parameter[0].value${type}`], withValue({ [`value${type}`]: wrong }));
      expectFindings([], withValue({ [`value${type}`]: right }));
    });
  }

  it('offers the URN for a bare OID as a system', () => {
    const [{ remedies }] = expectFindings(
      ['malformed-value at identifier[0].system'],
      patient({ identifier: [{ system: '1.2.3.4' }] }),
    );
    assert.equal(remedies[0].mends[0].value, 'urn:oid:1.2.3.4');
  });

  it('wants a URI where the system says that the value is one', () => {
    expectFindings(
      ['malformed-value at identifier[0].value'],
      patient({ identifier: [{ system: 'urn:ietf:rfc:3986', value: '7' }] }),
    );
  });

  it("compares an attachment's size and hash with its data", () => {
    const photo = (more) => patient({ photo: [{ contentType: 'text/plain', data: 'QW5u', ...more }] });
    const [, { remedies }] = expectFindings(
      ['invalid-attachment at photo[0].size: 3 bytes', 'invalid-attachment at photo[0].hash'],
      photo({ size: 9, hash: 'QW5u' }),
    );
    expectFindings([], photo({ size: 3, hash: remedies[0].mends[0].value }));
  });

  it('finds an element with nothing in it, and an id used twice', () => {
    expectFindings(['empty-value at name[0]: ele-1'], patient({ name: [{ id: 'a' }] }));
    expectFindings(
      ['repeated-id at name[1].id'],
      patient({
        name: [
          { id: 'a', text: 'A' },
          { id: 'a', text: 'B' },
        ],
      }),
    );
  });
});

describe("validation of a file's structure", () => {
  for (const [words, json] of [
    ['Did you mean "gender"', { gendre: 'male' }],
    ['must be a list', { name: { text: 'A' } }],
    ['must not be a list', { maritalStatus: [{ text: 'A' }] }],
    ['must not be an empty list', { name: [] }],
    ['must not be null', { active: null }],
    ['must be an object', { maritalStatus: 'M' }],
    ['only a primitive value', { _maritalStatus: { id: 'a' } }],
  ]) {
    it(`says "${words}"`, () => void expectFindings([`invalid-structure at .: ${words}`], patient(json)));
  }

  it('takes null for a value that has only extensions', () => {
    const absent = { extension: [{ url: `${CORE}data-absent-reason`, valueCode: 'unknown' }] };
    expectFindings([], patient({ name: [{ given: [null, 'B'], _given: [absent, null] }] }));
  });

  it('does not also miss the element that is misspelt', () => {
    expectFindings(['invalid-structure at .'], { resourceType: 'Basic', cod: { text: 'A' } });
  });

  it('survives any depth', () => {
    let item = { linkId: '0', type: 'string' };
    for (let depth = 1; depth < 3000; depth++) item = { linkId: String(depth), type: 'group', item: [item] };
    expectFindings([], { resourceType: 'Questionnaire', status: 'draft', item: [item] });
  });
});

describe('validation of narratives', () => {
  for (const [html, words] of [
    ['<script>x</script>', '<script>'],
    ['<p onclick="x">A</p>', 'onclick'],
    ['<p><div>A</div></p>', '<div> inside a <p>'],
    ['<li>A</li>', 'outside a <ul> or <ol>'],
    ['<ul>A</ul>', 'text directly'],
    ['<a href="javascript:x">A</a>', 'cannot follow'],
    ['<a href="a b">A</a>', 'must be escaped'],
    ['<a href="#top">A</a>', 'nothing in it has that id'],
    ['<b>A', 'well-formed'],
    [' ', 'no text'],
  ]) {
    it(`refuses ${html}`, () =>
      void expectFindings([`invalid-narrative at text.div: ${words}`], narrative(html)));
  }

  it('takes links to its own anchors, to elements and to contained resources', () => {
    const html = '<a name="top">A&nbsp;</a><a href="#top">B</a><a href="#n">C</a><img src="#pic" alt=""/>';
    const contained = [{ resourceType: 'Binary', id: 'pic', contentType: 'image/png' }];
    expectFindings([], narrative(html, { name: [{ id: 'n', text: 'A' }], contained }));
  });

  it('expands no entity that a document declares', () => {
    const div = '<!DOCTYPE div [<!ENTITY a "aaaa">]><div xmlns="http://www.w3.org/1999/xhtml">&a;</div>';
    expectFindings(
      ['invalid-narrative at text.div: DOCTYPE'],
      patient({ text: { status: 'generated', div } }),
    );
  });
});

describe('what the Publisher does first', () => {
  const library = (more) => ({
    resourceType: 'Library',
    status: 'draft',
    type: { text: 'A' },
    ...claiming('P'),
    ...more,
  });

  it('fills in version, date and publisher', () => {
    const constraint = [
      { key: 'v-1', severity: 'error', human: 'Versioned', expression: 'version.exists()' },
    ];
    const strict = profile('P', 'Library', {
      '.': { constraint },
      date: { min: 1 },
      publisher: { min: 1 },
      purpose: { min: 1 },
    });
    expectFindings(['incomplete-instance at .: purpose'], library(), [strict]);
  });

  it('loads attachments', () => {
    const strict = profile('P', 'Library', { 'content.data': { min: 1 }, 'content.contentType': { min: 1 } });
    expectFindings([], library({ content: [{ id: 'ig-loader-Logic.cql' }] }), [strict]);
  });

  it('writes a narrative, unless no guide is published', () => {
    const [json, strict] = [patient(claiming('P')), profile('P', 'Patient', { text: { min: 1 } })];
    assert.equal(validate(json, [strict], { isFshOnly: false }).findings.length, 0);
    expectFindings(['incomplete-instance at .: text'], json, [strict]);
  });
});
