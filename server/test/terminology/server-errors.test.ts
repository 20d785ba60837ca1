import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { ownCacheFolder } from '../../src/hosts/node/folders';
import { nodeHost } from '../../src/hosts/node/host';
import { validationOf } from '../../src/workspace/terminology/requests';
import { TerminologyServer } from '../../src/workspace/terminology/server';
import { temporaryFolder, writeFiles } from '../workspace/packages/fixtures';
import { ABSENT, CONCEPTS, SCT, startTerminologyServer } from './test-server.mjs';

const TIMING = { debounceMs: 1, timeLimitMs: 20_000, firstPauseMs: 1 };
const GOOD = [...CONCEPTS.map(({ code }) => code), ABSENT].map((code) => ({ system: SCT, code }));
const VALIDITY = [...CONCEPTS.map(() => true), false];
const numbered = (count, prefix, system = SCT) =>
  Array.from({ length: count }, (_, number) => ({ system, code: `${prefix}${number}` }));
const outcome = (severity, code, diagnostics) => ({
  resourceType: 'OperationOutcome',
  issue: [{ severity, code, diagnostics }],
});
const send = (response, status, body) =>
  Boolean(response.writeHead(status).end(typeof body === 'string' ? body : JSON.stringify(body)));

describe('a terminology server with habits or errors', () => {
  const home = temporaryFolder();
  let remote, client, faults;
  const connect = () =>
    new TerminologyServer(remote.address, {
      host: nodeHost({ home: home.path }),
      timing: TIMING,
      onChange: () => client.fault !== faults.at(-1) && faults.push(client.fault),
    });
  beforeEach(async () => {
    remote = await startTerminologyServer();
    [client, faults] = [connect(), []];
  });
  afterEach(() => Promise.all([client.close(), remote.stop()]));

  async function validity(questions) {
    questions.forEach((question) => client.validations.answer(question));
    await client.validations.settled();
    return questions.map((question) => client.validations.answer(question)?.isValid);
  }
  const namesIn = ({ parameter }) => parameter.map(({ name }) => name);

  it('gets a `url` for one code, and none in the entries of a batch', async () => {
    await validity([{ system: SCT, code: '1' }]);
    assert.deepEqual(await validity(GOOD), VALIDITY);
    const [single, batch] = remote.requests.map(({ body }) => body);
    assert.deepEqual(
      [namesIn(single), namesIn(batch.parameter[0].resource)],
      [['url', 'coding'], ['coding']],
    );
  });

  it('still gets the `url` of a value set in a batch', async () => {
    await validity(GOOD.map((question) => ({ ...question, within: `${SCT}?fhir_vs=isa/1` })));
    assert.deepEqual(namesIn(remote.requests[0].body.parameter[0].resource), ['url', 'coding']);
  });

  it('gets the edition of SNOMED CT as `version` too', async () => {
    const edition = `${SCT}/11000274103`;
    await validity([{ ...GOOD[0], edition }]);
    assert.deepEqual([remote.values('version'), remote.values('coding')[0].version], [[edition], edition]);
  });

  it('is asked again about what an earlier release cached as unknown', async () => {
    const digest = (text) => createHash('sha256').update(text).digest('base64url').slice(0, 22);
    const entries = GOOD.map(validationOf).map(({ operation, body }) => [
      digest(operation + JSON.stringify(body)),
      [Date.now() + 3600_000, null],
    ]);
    writeFiles(path.join(ownCacheFolder(home.path), 'terminology-1'), {
      [`${digest(remote.address)}.gz`]: gzipSync(JSON.stringify(entries)),
    });
    assert.deepEqual(await validity(GOOD), VALIDITY);
  });

  const WORDS = 'The licence has expired';
  const withFatalIssue = {
    resourceType: 'Parameters',
    parameter: [
      { name: 'result', valueBoolean: false },
      { name: 'issues', resource: outcome('fatal', 'exception', WORDS) },
    ],
  };
  for (const [how, status, body] of [
    ['400', 400, outcome('error', 'invalid', WORDS)],
    ['400 in plain text', 400, WORDS],
    [
      '404 for the operation',
      404,
      outcome('error', 'not-found', `${WORDS}: CodeSystem/$validate-code not found`),
    ],
    ['200 and a fatal outcome', 200, outcome('fatal', 'exception', WORDS)],
    ['200 and a fatal issue', 200, withFatalIssue],
    ['500', 500, outcome('error', 'exception', WORDS)],
  ]) {
    for (const count of [1, 500]) {
      it(`that answers ${count} codes with ${how} is reported once, in its own words`, async () => {
        remote.misbehave = (_, response) => send(response, status, body);
        const questions = numbered(count, 'c').map((each) => ({ ...each, within: 'http://a.org/vs' }));
        assert.deepEqual(new Set(await validity(questions)), new Set([undefined]));
        assert.equal(faults.length, 1);
        assert.ok(faults[0].includes(`says "${WORDS}`), faults[0]);
        assert.ok(remote.requests.length < 30);
      });
    }
  }

  it('has no error kept for the next run', async () => {
    remote.misbehave = (_, response) => send(response, 400, outcome('error', 'invalid', WORDS));
    await validity(GOOD);
    await client.close();
    [remote.misbehave, client] = [undefined, connect()];
    assert.deepEqual(await validity(GOOD), VALIDITY);
  });

  it('cannot put a link into its words', async () => {
    remote.misbehave = (_, response) => send(response, 400, `[Click](command:x)\n${'x'.repeat(5000)}`);
    await validity(GOOD.slice(0, 1));
    assert.match(client.fault, /says "\[Click\] \(command:x\) x{200,300}…"$/);
  });

  for (const [status, body] of [
    [404, outcome('error', 'not-found', 'No such code system: urn:other')],
    [400, outcome('error', 'processing', 'Unable to find code[a] in system[urn:other]')],
  ]) {
    it(`that lacks a code system and says so with ${status} is not at fault`, async () => {
      remote.misbehave = (_, response) => send(response, status, body);
      assert.deepEqual([await validity(numbered(1, 'a', 'urn:other')), faults], [[undefined], []]);
    });
  }

  for (const bad of [numbered(3, 'bad'), numbered(40, 'bad'), numbered(40, 'bad', 'urn:other')]) {
    it(`that gives 500 for ${bad.length} codes of ${bad[0].system} is still asked about the rest`, async () => {
      remote.misbehave = (_, response, body) =>
        JSON.stringify(body).includes('"bad') && send(response, 500, outcome('error', 'exception', 'Oops'));
      assert.deepEqual((await validity([...bad, ...GOOD])).slice(bad.length), VALIDITY);
      assert.match(client.fault, /status 500, and says "Oops"/);
    });
  }

  it('is asked by itself about an entry of a batch that got an error', async () => {
    const parameter = GOOD.map(() => ({
      name: 'validation',
      resource: outcome('error', 'exception', 'Oops'),
    }));
    remote.misbehave = (operation, response) =>
      operation.startsWith('batch') && send(response, 200, { resourceType: 'Parameters', parameter });
    assert.deepEqual([await validity(GOOD), faults], [VALIDITY, []]);
  });
});
