import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { CLI, environment } from '../lsp/editor';
import { cleanUpAfterEach, folder, write } from '../lsp/fixture';

const bundle = (word) => `(function () { console.log('${word}'); })`;

describe('the compile cache', () => {
  cleanUpAfterEach();
  let home, installed;
  beforeEach(() => {
    home = folder();
    installed = folder({ 'cli.js': fs.readFileSync(CLI), 'main.js': bundle('one') });
  });

  function start(flags = [], more = {}) {
    const env = environment(home, { NODE_DISABLE_COMPILE_CACHE: undefined, ...more });
    const args = [...flags, path.join(installed, 'cli.js')];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8' });
    assert.deepEqual([status, stderr], [0, '']);
    return stdout.trim();
  }

  const cached = () =>
    fs
      .readdirSync(home, { recursive: true })
      .map((name) => path.join(home, name))
      .filter((file) => fs.statSync(file).isFile());

  it('is written once', () => {
    start();
    const [file, ...others] = cached();
    const { ino } = fs.statSync(file);
    assert.equal(start(), 'one');
    assert.deepEqual([others, fs.statSync(file).ino], [[], ino]);
  });

  it('is not used for another source of the same length', () => {
    start();
    write(installed, { 'main.js': bundle('two') });
    assert.deepEqual([start(), start(), cached().length], ['two', 'two', 1]);
  });

  it('is made again when it is cut off or a byte of it has changed', () => {
    start();
    const [file] = cached();
    const good = fs.readFileSync(file);
    const changed = Buffer.from(good.toString('latin1').replace('one', 'owe'), 'latin1');
    assert.notDeepEqual(changed, good);
    for (const damaged of [changed, good.subarray(0, -9), Buffer.alloc(0)]) {
      fs.writeFileSync(file, damaged);
      assert.equal(start(), 'one');
      assert.notDeepEqual(fs.readFileSync(file), damaged);
    }
  });

  it('is kept apart for other flags, and only the newest files stay', () => {
    start();
    start(['--max-old-space-size=500']);
    assert.equal(cached().length, 2);
    for (let n = 0; n < 20; n++) write(path.dirname(cached()[0]), { [`old-${n}`]: '' });
    start(['--max-old-space-size=600']);
    assert.equal(cached().length, 8);
  });

  it('is done without where it cannot be written, or is turned off', () => {
    assert.equal(start([], { NODE_DISABLE_COMPILE_CACHE: '1' }), 'one');
    assert.deepEqual(cached(), []);
    home = path.join(installed, 'main.js');
    assert.equal(start(), 'one');
  });
});
