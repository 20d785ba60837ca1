import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { nodeHost } from '../../src/hosts/node/host';
import { saveConsent } from '../../src/workspace/terminology/consent';
import { run } from '../cli/run';
import { ABSENT, SCT, startTerminologyServer } from '../terminology/test-server.mjs';
import { A, at, cleanUpAfterEach, codes, CONFIG, config, edit, eventually, folder, guide } from './fixture';
import { startRegistry } from './registry';

const HEAD = `Alias: $sct = ${SCT}
ValueSet: Observables
* codes from system $sct where concept is-a #363787002
Profile: Reading
Parent: Observation
* code from Observables
Instance: ann-secret
InstanceOf: Reading
* status = #final
`;
const LINE = HEAD.split('\n').length - 1;
const FAULTY = `${HEAD}* code = $sct#80891009
* method = $sct#364075005 "Pulse"
* bodySite = $sct#${ABSENT}
* valueCodeableConcept = $sct#271594007
* category = http://example.org/own#secret "Secret"
* category[1] = $sct#364075005 "Cardiac rate"
`;
const FOUND = ['code-outside-binding', 'wrong-display', 'code-not-in-system', 'retired-code'];

describe('terminology from outside', () => {
  let remote, registry, home;
  cleanUpAfterEach();
  beforeEach(
    async () =>
      ([remote, registry, home] = [await startTerminologyServer(), await startRegistry(), folder()]),
  );
  afterEach(() => (registry.stop(), remote.stop()));

  const warnings = (diagnostics) =>
    codes(
      diagnostics
        .filter(({ severity, code }) => severity <= 2 || code === 'retired-code')
        .sort((a, b) => a.range.start.line - b.range.start.line),
    );
  const status = (editor) => editor.sent('fsh/status').at(-1)?.terminology;
  const questions = (editor) => editor.sent('window/showMessageRequest');

  async function start(text, { agreed = true, files = {}, ...options } = {}) {
    if (agreed) await saveConsent({ address: remote.address }, nodeHost({ home }));
    const settings = { terminologyServer: remote.address };
    return edit(guide({ [A]: text, ...files }), { home, env: registry.env, settings, ...options });
  }

  describe('in the editor', () => {
    it('marks codes once the server has answered, and sends it nothing else', async () => {
      const editor = await start(FAULTY);
      await eventually(async () => assert.deepEqual(warnings(await editor.pull(A)), FOUND));
      await eventually(() => assert.deepEqual(status(editor), { address: remote.address }));
      assert.doesNotMatch(JSON.stringify(remote.requests), /secret|Reading|example\.org/i);
    });

    it("searches by words within the binding, in the guide's edition, and writes the display", async () => {
      const parameter = [{ name: 'system-version', valueUri: `${SCT}|${SCT}/731000124108` }];
      const files = {
        [CONFIG]: `${config()}parameters:\n  path-expansion-params: ../../input/expansion.json\n`,
        'input/expansion.json': JSON.stringify({ resourceType: 'Parameters', parameter }),
      };
      const editor = await start(`${HEAD}* code = $sct#rate card`, { files });
      await eventually(async () => {
        const { items } = await editor.ask('completion', A, at(LINE, 23));
        assert.deepEqual(
          items.map(({ textEdit }) => [textEdit.newText, textEdit.range.start.character]),
          [['364075005 "Heart rate"', 14]],
        );
      });
      const { body } = remote.requests.find(({ operation }) => operation === 'expand');
      assert.match(JSON.stringify(body), /"is-a","value":"363787002".*"rate card".*731000124108/);
    });

    it('completes while the server is silent', async () => {
      remote.misbehave = () => true;
      const editor = await start(`${HEAD}* method = $sct#364075005 "Heart rate"\n* code = $sct#heart`);
      await eventually(async () => {
        const { items } = await editor.ask('completion', A, at(LINE + 1, 19));
        assert.deepEqual([items[0].label, remote.operations().includes('expand')], ['#364075005', true]);
      });
    });

    it('looks a code up for a hover, in which its text stays text', async () => {
      const editor = await start(`${HEAD}* method = $sct#80891009`);
      await eventually(async () => {
        const { contents } = await editor.ask('hover', A, at(LINE, 18));
        assert.ok(contents.value.includes(String.raw`Heart \[structure\](command:x)`), contents.value);
      });
    });

    it('shows a failing server in the status, and marks no code', async () => {
      remote.misbehave = (_, response) => Boolean(response.writeHead(503).end());
      const editor = await start(FAULTY);
      await eventually(() => assert.equal(status(editor)?.fault, 'it answered with status 503'));
      assert.deepEqual(warnings(await editor.pull(A)), []);
    });

    for (const [when, options, obstacle] of [
      ['without consent', { agreed: false }, 'not allowed by you'],
      [
        'in an untrusted workspace',
        { initializationOptions: { trusted: false } },
        'the workspace is not trusted',
      ],
      ['with FSH_OFFLINE', { env: {} }, 'FSH_OFFLINE is set'],
    ]) {
      it(`asks nothing ${when}`, async () => {
        const editor = await start(FAULTY, options);
        await eventually(() => assert.equal(status(editor)?.obstacle, obstacle));
        await editor.ask('hover', A, at(LINE, 18));
        assert.deepEqual([warnings(await editor.pull(A)), remote.requests], [[], []]);
        assert.equal(questions(editor).length, options.agreed === false ? 1 : 0);
      });
    }

    it('asks again where consent was given for another workspace', async () => {
      await saveConsent({ address: remote.address, folders: [folder()] }, nodeHost({ home }));
      const editor = await start(FAULTY, { agreed: false });
      await eventually(() => assert.ok(questions(editor)[0].message.includes(remote.address)));
    });

    it('takes its marks back when the setting is removed', async () => {
      const editor = await start(FAULTY);
      await eventually(async () => assert.deepEqual(warnings(await editor.pull(A)), FOUND));
      editor.notify('workspace/didChangeConfiguration', { settings: { fshLanguageServer: {} } });
      await eventually(async () =>
        assert.deepEqual([warnings(await editor.pull(A)), status(editor)], [[], undefined]),
      );
    });
  });

  describe('in check', () => {
    const check = (root, ...more) =>
      run(root, ['check', '--terminology-server', remote.address, ...more], { home, env: registry.env });
    const printed = ({ stdout }) =>
      [...stdout.matchAll(/warning: .*\[([\w-]+)\]$/gm)].map((match) => match[1]);

    it('waits for the answers, and has them cached the next time', async () => {
      const root = guide({ [A]: FAULTY });
      const expected = FOUND.filter((code) => code !== 'retired-code');
      assert.deepEqual(printed(await check(root)), expected);
      const asked = remote.requests.length;
      assert.deepEqual([printed(await check(root)), remote.requests.length], [expected, asked]);
    });

    it('says once that the server fails, and passes', async () => {
      remote.misbehave = (_, response) => Boolean(response.writeHead(429, { 'retry-after': '120' }).end());
      const outcome = await check(guide({ [A]: FAULTY }), '--fail-on', 'warning');
      assert.deepEqual([outcome.status, outcome.stderr.match(/server fails/g).length], [0, 1]);
    });

    it('asks nothing offline, and refuses what is no address', async () => {
      const root = guide({ [A]: FAULTY });
      assert.deepEqual([printed(await check(root, '--offline')), remote.requests], [[], []]);
      assert.equal((await run(root, ['check', '--terminology-server', 'tx.example.org'])).status, 2);
    });
  });

  describe("from the Publisher's cache", () => {
    const issues = (kind) => ({
      resourceType: 'OperationOutcome',
      issue: [{ severity: 'error', details: { coding: [{ code: kind }] } }],
    });
    const refusal = (kind, display) => ({
      display,
      severity: 'error',
      class: 'UNKNOWN',
      issues: issues(kind),
    });
    const entry = (code, result, more = {}) =>
      `${JSON.stringify({ code, valueSet: null, langs: 'en', ...more })}####\r\nv: ${JSON.stringify(result)}`;
    const compose = {
      include: [{ system: SCT, filter: [{ property: 'concept', op: 'is-a', value: '363787002' }] }],
    };
    const expansion = { contains: [{ system: SCT, code: '86290005', display: 'Respiratory rate' }] };
    const CACHE = [
      '',
      entry({ system: SCT, code: '80891009' }, refusal('not-in-vs', 'Heart structure'), {
        valueSet: { compose },
      }),
      entry(
        { coding: [{ system: SCT, code: '364075005', display: 'Pulse' }] },
        refusal('invalid-display', 'Heart rate'),
      ),
      '{"code" : cut off####\r\nv: {',
      entry({ system: SCT, code: ABSENT }, refusal('invalid-code')),
      entry({ system: SCT, code: '271594007' }, { display: 'Syncope', inactive: true }),
      `{"hierarchical" : false}####\r\ne: {\r\n  "source" : tx.example.org,\r\n  "valueSet" : ${JSON.stringify({ resourceType: 'ValueSet', expansion })}\r\n}`,
      '',
    ].join(`\r\n${'-'.repeat(85)}\r\n`);
    const FILE = 'input-cache/txcache/snomed.cache';

    it('marks and offers codes with no server, and leaves the cache as it is', async () => {
      const root = guide({ [A]: FAULTY, [FILE]: CACHE });
      const editor = await edit(root);
      assert.deepEqual(warnings(await editor.pull(A)), FOUND);
      editor.type(A, `${HEAD}* code = $sct#respir`);
      const { items } = await editor.ask('completion', A, at(LINE, 20));
      assert.equal(items[0].textEdit.newText, '86290005 "Respiratory rate"');
      assert.deepEqual(
        [fs.readdirSync(path.join(root, path.dirname(FILE))), fs.readFileSync(path.join(root, FILE), 'utf8')],
        [['snomed.cache'], CACHE],
      );
    });

    for (const isAbsolute of [false, true]) {
      it(`is where ${isAbsolute ? 'an absolute' : 'a relative'} path-tx-cache says`, async () => {
        const root = guide({ [A]: FAULTY, 'tx/snomed.cache': CACHE });
        const written = JSON.stringify(isAbsolute ? path.join(root, 'tx') : 'tx');
        fs.appendFileSync(path.join(root, CONFIG), `\nparameters:\n  path-tx-cache: ${written}\n`);
        assert.deepEqual(warnings(await (await edit(root)).pull(A)), FOUND);
      });
    }

    it('is read again at a save', async () => {
      const root = guide({ [A]: FAULTY, [FILE]: '' });
      const editor = await edit(root);
      assert.deepEqual(warnings(await editor.pull(A)), []);
      fs.writeFileSync(path.join(root, FILE), CACHE);
      editor.notify('textDocument/didSave', { textDocument: { uri: editor.uri(A) } });
      assert.deepEqual(warnings(await editor.pull(A)), FOUND);
    });
  });
});
