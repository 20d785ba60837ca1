import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { openGuide } from '../../src/api';
import { run } from '../cli/run';
import { environment } from '../lsp/editor';
import {
  A,
  B,
  BAD,
  CHILD,
  cleanUpAfterEach,
  CONFIG,
  config,
  folder,
  GOOD,
  guide,
  profileJson,
  write,
} from '../lsp/fixture';

const ROOT = path.join(__dirname, '../../..');
const ANN = 'Instance: ann\nInstanceOf: Core\n* name.family = "Ann"\n* gender = #woman\n';

describe('the library', () => {
  cleanUpAfterEach();
  const open = (options) => openGuide({ offline: true, home: folder(), ...options });
  const inMemory = (files) => open({ files: { [CONFIG]: config(), ...files } });
  const errorsOf = async (opened) =>
    (await opened.diagnostics()).filter(({ severity }) => severity === 'error').map(({ file }) => file);

  it('gives what check and export give, from a folder and from memory', async () => {
    const files = {
      [A]: `${GOOD}* nmae MS\n`,
      [B]: `${CHILD}${ANN}Instance: bea\nInstanceOf: Patient\n* gender = #woman\n`,
    };
    const root = guide(files);
    const checked = JSON.parse((await run(root, ['check', '--format', 'json'])).stdout);
    assert.ok(['error', 'warning'].every((wanted) => checked.some(({ severity }) => severity === wanted)));
    const out = folder();
    await run(root, ['export', '--out', out]);
    const names = fs.readdirSync(out).filter((name) => name.endsWith('.json'));
    const exported = names.map((name) => JSON.parse(fs.readFileSync(path.join(out, name), 'utf8')));
    for (const opened of [await open({ folder: root }), await inMemory(files)]) {
      assert.deepEqual(await opened.diagnostics(), checked);
      assert.deepEqual(await opened.resources(), exported);
      assert.deepEqual(Object.keys(await opened.resourceFiles()), names);
    }
  });

  it('follows updates and the disk, and never writes', async () => {
    const root = guide({ [A]: BAD, [B]: CHILD });
    const opened = await open({ folder: root });
    await opened.update(A, GOOD);
    assert.deepEqual(await errorsOf(opened), []);
    await opened.update(A, null);
    assert.deepEqual(await errorsOf(opened), [B]);
    assert.deepEqual(
      (await opened.omissions()).map(({ name }) => name),
      ['Child'],
    );
    await opened.update('input/resources/core.json', profileJson('Core'));
    assert.deepEqual(await errorsOf(opened), []);
    write(root, { [B]: BAD.replace('Core', 'Other') });
    assert.deepEqual(await errorsOf(opened), [B]);
    assert.equal(fs.readFileSync(path.join(root, A), 'utf8'), BAD);
  });

  it('builds nothing on a broken configuration, and goes on once it is corrected', async () => {
    const opened = await inMemory({ [A]: GOOD });
    await opened.update(CONFIG, 'canonical: [');
    await assert.rejects(opened.resources(), /configuration has an error/);
    await opened.update(CONFIG, config());
    assert.equal((await opened.resources()).length, 1);
  });

  it("validates a resource against the guide's profiles, with findings at JSON paths", async () => {
    const opened = await inMemory({ [A]: GOOD });
    const [{ url }] = await opened.resources();
    const warnings = async (...args) =>
      (await opened.validate(...args))
        .filter(({ severity }) => severity === 'warning')
        .map(({ path: at }) => at);
    const nameless = { resourceType: 'Patient', telecom: [{ system: 'pigeon', value: '1' }] };
    assert.deepEqual(await warnings(nameless), ['telecom[0].system']);
    assert.deepEqual((await warnings(nameless, { profile: url })).sort(), ['', 'telecom[0].system']);
    assert.deepEqual(await warnings({ resourceType: 'Patient', meta: { profile: [url] } }), ['']);
    assert.deepEqual(
      await warnings({ resourceType: 'Patient', name: [{ text: 'Ann' }] }, { profile: url }),
      [],
    );
    await assert.rejects(opened.validate({ resourceType: 'Patinet' }), /"Patinet" is not a resource type/);
    await assert.rejects(opened.validate(nameless, { profile: 'http://nowhere' }), /not in the guide/);
  });

  it('keeps two guides apart', async () => {
    const [first, second] = [await inMemory({ [A]: GOOD, [B]: CHILD }), await inMemory({ [B]: CHILD })];
    assert.deepEqual(await Promise.all([first, second].map(errorsOf)), [[], [B]]);
  });

  it('names a wrong argument', async () => {
    const opened = await inMemory({});
    for (const [call, message] of [
      [() => openGuide(), /options of openGuide must be of type object/],
      [() => open({}), /either "folder" or "files"/],
      [() => open({ fodler: '.' }), /no option "fodler"/],
      [() => open({ folder: folder() }), /holds no sushi-config.yaml/],
      [() => open({ files: { [A]: 1 } }), /content of input\/fsh\/a.fsh/],
      [() => opened.update('../a.fsh', ''), /not a relative path inside the guide/],
      [() => opened.validate('{}'), /resource must be of type object/],
      [() => opened.diagnostics({ disable: ['nothing'] }), /No diagnostic has the code "nothing"/],
      [() => opened.close().then(() => opened.diagnostics()), /closed/],
    ])
      await assert.rejects(call, message);
  });

  it('runs the examples of its page, prints nothing, and lets the process end', () => {
    const page = fs.readFileSync(path.join(ROOT, 'docs/library.md'), 'utf8');
    const examples = [...page.matchAll(/^```js\n([^]*?)^```/gm)].map(([, code]) => code);
    assert.ok(examples.length > 0);
    // Inside the package, its own name leads to its exports.
    for (const code of examples) {
      const options = { cwd: ROOT, env: environment(folder()), input: code, encoding: 'utf8' };
      assert.equal(execFileSync(process.execPath, ['--input-type=module'], options), '');
    }
  });
});
