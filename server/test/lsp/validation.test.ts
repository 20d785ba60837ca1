import assert from 'node:assert/strict';
import { run } from '../cli/run';
import { PULLING } from './editor';
import {
  A,
  actionsFor,
  applied,
  B,
  BAD,
  cleanUpAfterEach,
  CONFIG,
  config,
  edit,
  eventually,
  guide,
  write,
} from './fixture';

const ANN = 'Instance: ann\nInstanceOf: Patient\n* telecom.value = "555"\n';
const WARD = 'Profile: Ward\nParent: Patient\n';
const OBEYING = `${WARD}* obeys ward-1\nInvariant: ward-1\nDescription: "Has a bed"\nSeverity: #error\nExpression: "address.exists()"\n`;
const BEA = 'Instance: bea\nInstanceOf: Ward\n* active = true\n';
const JSON_FILE = 'input/examples/cat.json';
const XML_FILE = 'input/resources/dan.xml';
const MARITAL = 'http://terminology.hl7.org/CodeSystem/v3-MaritalStatus';
const catWith = (display) =>
  JSON.stringify(
    {
      resourceType: 'Patient',
      id: 'cat',
      maritalStatus: { coding: [{ system: MARITAL, code: 'M', display }] },
    },
    null,
    2,
  );
const danWith = (content) =>
  `<Patient xmlns="http://hl7.org/fhir">\n  <id value="dan"/>\n  ${content}\n</Patient>\n`;

const faults = (diagnostics) => diagnostics.filter(({ severity }) => severity <= 2);
const severities = (diagnostics) => faults(diagnostics).map(({ severity }) => severity);
const textOf = (text, { range: { start, end } }) =>
  text.split('\n')[start.line].slice(start.character, end.character);

describe('validation in the editor', () => {
  cleanUpAfterEach();

  it('is a provider of its own, and a pull that names none gets both', async () => {
    const editor = await edit(guide({ [A]: BAD + ANN }));
    const pull = async (identifier) => severities((await editor.ask('diagnostic', A, { identifier })).items);
    assert.deepEqual(
      [await pull('fsh'), await pull('validation'), await pull(undefined)],
      [[1], [2], [1, 2]],
    );
  });

  it('is registered where the client can take a second provider, and else pushed', async () => {
    const textDocument = { ...PULLING.textDocument, diagnostic: { dynamicRegistration: true } };
    const able = await edit(guide(), { capabilities: { ...PULLING, textDocument } });
    await eventually(() =>
      assert.match(JSON.stringify(able.sent('client/registerCapability')), /"identifier":"validation"/),
    );
    const plain = await edit(guide({ [A]: '' }));
    plain.type(A, BAD + ANN);
    await plain.ask('diagnostic', A, { identifier: 'fsh' });
    await eventually(() => assert.deepEqual(severities(plain.pushed(A)), [2]));
  });

  it("follows an edit of a profile into its examples' files, and into its lens", async () => {
    const editor = await edit(guide({ [A]: WARD, [B]: BEA }));
    const lensTitle = async () => (await editor.ask('codeLens', A))[0].command.title;
    assert.equal(await lensTitle(), 'Tried on 1 example: it passes');
    editor.type(A, OBEYING);
    await eventually(() => assert.match(faults(editor.pushed(B))[0].message, /ward-1/));
    assert.equal(await lensTitle(), 'Tried on 1 example: 1 fails');
    editor.type(A, WARD);
    await eventually(() => assert.deepEqual(faults(editor.pushed(B)), []));
  });

  it('can be turned off', async () => {
    const editor = await edit(guide({ [A]: ANN }), { settings: { validate: false } });
    assert.deepEqual(await editor.pull(A), []);
  });

  it('shows the findings of a JSON file in it, as it is saved or typed, with their fixes', async () => {
    const root = guide({ [A]: '', [JSON_FILE]: catWith('Wed') });
    const editor = await edit(root);
    const [finding] = faults(await editor.pull(JSON_FILE));
    assert.equal(textOf(catWith('Wed'), finding), '"Wed"');
    const [fix] = await actionsFor(editor, JSON_FILE, finding);
    assert.equal(applied(catWith('Wed'), fix.edit.changes[editor.uri(JSON_FILE)]), catWith('Married'));
    write(root, { [JSON_FILE]: catWith('Married') });
    assert.deepEqual(faults(await editor.pull(JSON_FILE)), []);
    editor.type(JSON_FILE, catWith('Wedded'));
    assert.equal(faults(await editor.pull(JSON_FILE)).length, 1);
    editor.type(JSON_FILE, '{ "resourceType": ');
    assert.deepEqual(
      (await editor.pull(JSON_FILE)).map(({ code }) => code),
      ['predefined-unreadable'],
    );
  });

  it('shows the findings of an XML file in it', async () => {
    const text = danWith(
      '<active value="yes"/>\n  <name><family value="Lee"/></name>\n  <name><famly value="Li"/></name>',
    );
    const editor = await edit(guide({ [A]: '', [XML_FILE]: text }));
    assert.deepEqual(
      faults(await editor.pull(XML_FILE)).map((finding) => textOf(text, finding)),
      ['yes', 'famly'],
    );
  });

  it('expands no entity of an XML file', async () => {
    const text = `<!DOCTYPE Patient [<!ENTITY a "Lee">]>\n${danWith('<name><family value="&a;"/></name>')}`;
    const editor = await edit(guide({ [A]: '', [XML_FILE]: text }));
    assert.match((await editor.pull(XML_FILE))[0].message, /no entity declarations/);
  });

  for (const [before, after] of [
    ['', 'parameters:\n  special-url: http://example.org/beds\n'],
    [
      'parameters:\n  special-url: http://a.org # old\n',
      'parameters:\n  special-url: # old\n    - http://a.org\n    - http://example.org/beds\n',
    ],
    [
      'parameters:\n  special-url:\n  - http://a.org\n  x: y\n',
      'parameters:\n  special-url:\n  - http://a.org\n  - http://example.org/beds\n  x: y\n',
    ],
    ['parameters: { special-url: [a] }\n', 'parameters: { special-url: [a, "http://example.org/beds"] }\n'],
  ]) {
    it(`adds a URL to special-url, after ${JSON.stringify(before)}`, async () => {
      const start = config().replace('FSHOnly: true', 'id: ward\nname: Ward\nstatus: draft');
      const editor = await edit(
        guide({
          [CONFIG]: start + before,
          [A]: 'CodeSystem: Beds\n* ^url = "http://example.org/beds"\n* #cot\n',
        }),
      );
      const actions = await actionsFor(editor, A, faults(await editor.pull(A))[0]);
      const [edits] = actions.flatMap(({ edit: { changes } }) =>
        changes[editor.uri(CONFIG)] ? [changes[editor.uri(CONFIG)]] : [],
      );
      assert.equal(applied(start + before, edits), start + after);
    });
  }
});

describe('validation in check', () => {
  cleanUpAfterEach();

  it('warns, and fails only where it is asked to', async () => {
    const root = guide({ [A]: ANN, [JSON_FILE]: catWith('Wed') });
    const plain = await run(root, ['check']);
    assert.equal(plain.status, 0);
    assert.match(plain.stdout, /a\.fsh:3:1: warning[^]*cat\.json:9:20: warning[^]*0 errors, 2 warnings/);
    assert.equal((await run(root, ['check', '--fail-on', 'warning'])).status, 1);
    assert.equal((await run(root, ['check', '--fail-on', 'warning', '--no-validate'])).status, 0);
    assert.equal((await run(root, ['check', '--fail-on', 'all'])).status, 2);
  });
});
