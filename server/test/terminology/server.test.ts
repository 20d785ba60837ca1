import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { ownCacheFolder } from '../../src/hosts/node/folders';
import { nodeHost } from '../../src/hosts/node/host';
import { serverAddress } from '../../src/workspace/terminology/choice';
import { readValidation } from '../../src/workspace/terminology/replies';
import { TerminologyServer } from '../../src/workspace/terminology/server';
import { cleanUpAfterEach, eventually, folder } from '../lsp/fixture';
import { ABSENT, SCT, startTerminologyServer } from './test-server.mjs';

const TIMING = { debounceMs: 5, timeLimitMs: 20_000, firstPauseMs: 5 };
const RATE = { system: SCT, code: '364075005' };
const QUESTIONS = [
  { ...RATE, display: 'Cardiac rate' },
  { ...RATE, display: 'Pulse' },
  { system: SCT, code: ABSENT },
  { system: 'urn:other', code: 'a' },
];
const ANSWERS = ['valid', 'wrong display', 'invalid', undefined];

describe('a terminology server', () => {
  let remote, home, clients;
  cleanUpAfterEach();
  beforeEach(async () => ([remote, home, clients] = [await startTerminologyServer(), folder(), []]));
  afterEach(() => Promise.all([...clients.map((client) => client.close()), remote.stop()]));

  function connect(options = {}) {
    clients.push(
      new TerminologyServer(remote.address, { host: nodeHost({ home }), timing: TIMING, ...options }),
    );
    return clients.at(-1);
  }

  async function answers({ validations }, questions = QUESTIONS) {
    questions.forEach((question) => validations.answer(question));
    await validations.settled();
    return questions
      .map((question) => validations.answer(question))
      .map(
        (answer) =>
          answer && (answer.isDisplayWrong ? 'wrong display' : answer.isValid ? 'valid' : 'invalid'),
      );
  }

  const reply =
    (status, body = '', headers = {}) =>
    (_, response) =>
      Boolean(response.writeHead(status, headers).end(body));

  it('is asked in one batch, and not again in the next run', async () => {
    const first = connect();
    assert.deepEqual(await answers(first), ANSWERS);
    await first.close();
    assert.deepEqual([await answers(connect()), remote.operations()], [ANSWERS, ['batch-validate-code']]);
  });

  it('is asked again where the cache has expired or is damaged', async () => {
    const run = async (daysAgo = 0) => {
      const clock = { now: () => Date.now() - daysAgo * 24 * 3600_000 };
      const client = connect({ host: { ...nodeHost({ home }), clock } });
      assert.deepEqual(await answers(client), ANSWERS);
      await client.close();
    };
    await run(31);
    await run();
    const cache = path.join(ownCacheFolder(home), 'terminology-2');
    const file = path.join(cache, fs.readdirSync(cache)[0]);
    fs.writeFileSync(file, 'damaged');
    await run();
    assert.equal(remote.requests.length, 3);
  });

  it('that takes no batches is asked code by code', async () => {
    remote.misbehave = (operation, response) =>
      operation.startsWith('batch') && reply(404)(operation, response);
    const client = connect();
    assert.deepEqual([await answers(client), client.fault, remote.requests.length], [ANSWERS, undefined, 5]);
  });

  it('is asked again after it was busy', async () => {
    remote.misbehave = (operation, response) =>
      remote.requests.length < 3 && reply(remote.requests.length === 1 ? 429 : 503)(operation, response);
    const faults = [];
    const client = connect({ onChange: () => faults.push(client.fault) });
    assert.deepEqual(await answers(client), ANSWERS);
    assert.deepEqual([...new Set(faults)], ['it asks for fewer requests (429)', undefined]);
  });

  it('is left alone for as long as it asks', async () => {
    remote.misbehave = reply(429, '', { 'retry-after': '120' });
    const client = connect();
    await answers(client);
    client.lookUp(RATE, 'en');
    await client.lookup;
    assert.equal(remote.requests.length, 1);
  });

  const ABOUT_ANOTHER = {
    resourceType: 'Parameters',
    parameter: [
      { name: 'result', valueBoolean: false },
      { name: 'code', valueCode: 'z' },
    ],
  };
  for (const [how, misbehave, fault] of [
    ['hangs up', (_, response) => Boolean(response.destroy()), /cannot be reached/],
    ['never answers', () => true, /in time/],
    ['fails', reply(500), /status 500/],
    ['answers with a page', reply(200, '<html>'), /cannot be understood/],
    ['answers about another code', reply(200, JSON.stringify(ABOUT_ANOTHER)), /cannot be understood/],
    ['redirects', reply(302, '', { location: '/elsewhere' }), /redirects/],
  ]) {
    it(`that ${how} marks no code`, async () => {
      remote.misbehave = misbehave;
      const client = connect({
        timing: { ...TIMING, timeLimitMs: how === 'never answers' ? 30 : TIMING.timeLimitMs },
      });
      assert.deepEqual(
        await answers(client),
        QUESTIONS.map(() => undefined),
      );
      assert.match(client.fault, fault);
    });
  }

  it('is searched only for the latest words', async () => {
    let found = 0;
    const client = connect({ onFound: () => found++ });
    const search = (words) =>
      client.search({ system: SCT, words, language: 'de', edition: `${SCT}/11000274103` });
    assert.deepEqual(['hea', 'hear', 'heart'].map(search).at(-1), { codes: [], isFinal: false });
    await eventually(() => assert.equal(found, 1));
    assert.deepEqual(['filter', 'displayLanguage', 'system-version'].flatMap(remote.values), [
      'heart',
      'de',
      `${SCT}|${SCT}/11000274103`,
    ]);
    assert.deepEqual([search('heart').codes.length, search('heart').isFinal], [2, true]);
    assert.deepEqual([search('heart r').codes.length, search('heart r').isFinal], [2, false]);
  });

  it('has a search that is under way cancelled by the next', async () => {
    let closed = 0;
    remote.misbehave = (_, response) =>
      remote.requests.length === 1 && Boolean(response.on('close', () => closed++));
    const client = connect();
    client.search({ system: SCT, words: 'hea', language: 'en' });
    await eventually(() => assert.equal(remote.requests.length, 1));
    client.search({ system: SCT, words: 'resp', language: 'en' });
    await eventually(() =>
      assert.deepEqual([closed, remote.requests.length, client.fault], [1, 2, undefined]),
    );
  });

  it('without coded issues is believed only where it is clear', () => {
    const read = (message, display) =>
      readValidation(
        { ...RATE, display: 'Pulse' },
        {
          resourceType: 'Parameters',
          parameter: [
            { name: 'result', valueBoolean: false },
            { name: 'message', valueString: message },
            { name: 'display', valueString: display },
          ],
        },
      );
    assert.deepEqual(read("The code '364075005' was not found in this code system."), { isValid: false });
    assert.equal(read('The display is incorrect.', 'Heart rate').isDisplayWrong, true);
    assert.deepEqual(
      [read('CodeSystem is unknown and cannot be validated'), read('Code system not found'), read('Oops')],
      [null, null, null],
    );
  });

  it('has a plain web address', () => {
    assert.deepEqual(
      [
        ' https://tx.example.org/r4/ ',
        'tx.example.org',
        'file:///x',
        'https://ann:secret@tx.example.org',
        'https://tx.example.org?a',
      ].map(serverAddress),
      ['https://tx.example.org/r4', undefined, undefined, undefined, undefined],
    );
  });
});
