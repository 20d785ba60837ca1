import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import {
  A,
  B,
  cleanUpAfterEach,
  CONFIG,
  config,
  folder,
  GOOD,
  guide,
  preloading,
  write,
} from '../lsp/fixture';
import { run } from './run';

const OUT = 'fsh-generated/resources';
const ANN = 'Instance: ann\nInstanceOf: Core\n* name.family = "Ann"\n';
const BOTH = ['Patient-ann.json', 'StructureDefinition-Core.json'];
const resourcesIn = (...parts) =>
  fs.readdirSync(path.join(...parts)).filter((name) => name.endsWith('.json'));

describe('export removes a file only when its item is known to be gone', () => {
  cleanUpAfterEach();

  it('keeps the examples of a profile with a typo, and removes them once they are deleted', async () => {
    const root = guide({ [A]: GOOD, [B]: ANN });
    await run(root, ['export']);
    for (const typo of [GOOD.replace('Patient', 'Pt'), GOOD.replace('Core', 'Renamed')]) {
      write(root, { [A]: typo });
      const { status, stderr } = await run(root, ['export']);
      assert.equal(status, 1);
      assert.match(stderr, /since the guide has errors/);
      for (const name of BOTH) assert.ok(resourcesIn(root, OUT).includes(name), name);
    }
    write(root, { [A]: GOOD, [B]: '' });
    await run(root, ['export']);
    assert.deepEqual(resourcesIn(root, OUT), ['StructureDefinition-Core.json']);
  });

  it('keeps what is behind a broken link', async () => {
    const [root, shared] = [guide({ [A]: GOOD }), folder({ 'in/b.fsh': ANN })];
    fs.symlinkSync(path.join(shared, 'in'), path.join(root, 'input/fsh/shared'));
    await run(root, ['export']);
    fs.renameSync(path.join(shared, 'in'), path.join(shared, 'away'));
    assert.match((await run(root, ['export'])).stderr, /since shared is a broken link/);
    assert.deepEqual(resourcesIn(root, OUT), BOTH);
  });

  it("keeps another guide's files in the same folder", async () => {
    const out = folder();
    const first = guide({ [A]: GOOD + ANN });
    const second = guide({ [A]: 'Instance: bea\nInstanceOf: Patient\n' });
    for (const root of [first, second, first]) await run(root, ['export', '--out', out]);
    assert.equal(resourcesIn(out).length, 3);
    write(second, { [A]: '' });
    await run(second, ['export', '--out', out]);
    assert.deepEqual(resourcesIn(out), BOTH);
  });

  it('keeps its own files current where path-resource names their folder', async () => {
    const root = guide({ [A]: GOOD + ANN, [CONFIG]: `${config()}parameters:\n  path-resource: built\n` });
    await run(root, ['export', '--out', 'built']);
    write(root, { [A]: GOOD + ANN.replace('"Ann"', '"Anne"') });
    assert.equal((await run(root, ['export', '--out', 'built'])).status, 0);
    assert.deepEqual(resourcesIn(root, 'built'), BOTH);
    assert.match(fs.readFileSync(path.join(root, 'built/Patient-ann.json'), 'utf8'), /Anne/);
  });

  it('reads a list of version 1, and takes its files only for the guide that wrote it', async () => {
    const [root, other, out] = [
      guide({ [A]: GOOD + ANN }),
      guide({ [A]: 'Instance: bea\nInstanceOf: Patient\n' }),
      folder(),
    ];
    write(other, { [CONFIG]: config().replace(/canonical: .*/, 'canonical: http://example.com/other') });
    await run(root, ['export', '--out', out]);
    write(out, { '.fsh-export': 'Patient-ann.json\nStructureDefinition-Core.json\n' });
    await run(other, ['export', '--out', out]);
    assert.equal(resourcesIn(out).length, 3);
    write(root, { [A]: GOOD });
    await run(root, ['export', '--out', out]);
    assert.deepEqual(resourcesIn(out), ['Patient-bea.json', 'StructureDefinition-Core.json']);
  });

  it('leaves a folder alone whose list is of a newer version', async () => {
    const root = guide({ [A]: GOOD, [`${OUT}/.fsh-export`]: '# fsh-export 3\n' });
    const { status, stderr } = await run(root, ['export']);
    assert.deepEqual([status, /newer release/.test(stderr), resourcesIn(root, OUT)], [2, true, []]);
  });

  it('clears the draft of an export that was killed', async () => {
    const root = guide({ [A]: GOOD, [`${OUT}/.fsh-export-4711`]: '{"half' });
    await run(root, ['export']);
    assert.deepEqual(fs.readdirSync(path.join(root, OUT)), ['.fsh-export', 'StructureDefinition-Core.json']);
  });

  it('says what was written to a folder that refuses', async () => {
    // Permissions do not bind root, as whom CI runs.
    const refusingAfter = (count) =>
      preloading(`const fs = require('node:fs'), { writeFileSync } = fs; let left = ${count};
        fs.writeFileSync = (file, ...rest) => {
          if (String(file).includes('.fsh-export-') && left-- <= 0) throw Object.assign(new Error('EACCES'), { code: 'EACCES' });
          return writeFileSync(file, ...rest);
        };`);
    const root = guide({ [A]: GOOD + ANN });
    const none = await run(root, ['export'], { env: refusingAfter(0) });
    assert.equal(none.status, 2);
    assert.match(none.stderr, /resources cannot be written to: permission is denied\. Nothing was written/);
    assert.match(
      (await run(root, ['export'], { env: refusingAfter(2) })).stderr,
      /1 of 2 files were written/,
    );
  });
});
