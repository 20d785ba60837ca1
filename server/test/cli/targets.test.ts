import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { CLI, environment } from '../lsp/editor';
import {
  A,
  B,
  BAD,
  CHILD,
  cleanUpAfterEach,
  CONFIG,
  config,
  eventually,
  folder,
  GOOD,
  guide,
  preloading,
  write,
} from '../lsp/fixture';
import { run } from './run';

/** Permissions would not stop a test that runs as root. */
const LOCKED = `
  const fs = require('node:fs'), { readdirSync } = fs;
  fs.readdirSync = (folder, ...rest) => {
    if (String(folder).endsWith('locked')) throw Object.assign(new Error('denied'), { code: 'EACCES' });
    return readdirSync(folder, ...rest);
  };`;

describe('what check is pointed at', () => {
  cleanUpAfterEach();

  it('may be several paths, of which each file is checked once', async () => {
    const root = folder({
      ...{
        [`one/${CONFIG}`]: config(),
        [`one/${A}`]: BAD,
        [`one/${B}`]: `${CHILD}* no MS\n`,
        'one/input/fsh/c.fsh': '?',
      },
      ...{ [`two/${CONFIG}`]: config(), [`two/${B}`]: CHILD, 'lone.fsh': BAD },
    });
    const paths = [`one/${A}`, 'two', `one/${B}`, 'lone.fsh', `two/${B}`, 'lone.fsh'];
    const { status, stdout } = await run(root, ['check', '--format', 'json', ...paths]);
    assert.equal(status, 1);
    assert.deepEqual(
      JSON.parse(stdout).map(({ file }) => file),
      [`one/${A}`, `one/${B}`, `two/${B}`, 'lone.fsh'],
    );
    assert.deepEqual((await run(root, ['check', 'two', 'nowhere'])).status, 2);
  });

  it('is never an empty guide for want of reading a folder', async () => {
    const env = preloading(LOCKED);
    const root = guide({ 'input/fsh/locked/a.fsh': GOOD });
    const { status, stdout } = await run(root, ['check'], { env });
    assert.equal(status, 1);
    assert.match(stdout, /^input.fsh.locked:1:1: error: This folder cannot be read: permission is denied/);
    for (const args of [['check', 'locked'], ['check'], ['format', '.']]) {
      const other = await run(folder({ 'locked/a.fsh': GOOD, 'b.fsh': GOOD }), args, { env });
      assert.equal(other.status, 2);
      assert.match(other.stderr, /locked cannot be read: permission is denied/);
    }
  });

  it('is never an empty guide for a link that does not resolve', async () => {
    for (const [link, target] of [
      ['input/fsh', 'gone'],
      ['input/fsh', 'fsh'],
      ['input', 'gone'],
    ]) {
      const root = guide();
      fs.mkdirSync(path.dirname(path.join(root, link)), { recursive: true });
      fs.symlinkSync(target, path.join(root, link));
      const { status, stdout } = await run(root, ['check']);
      assert.equal(status, 1);
      assert.match(stdout, /it is a (broken link|link that leads)/);
    }
    assert.equal((await run(guide(), ['check'])).status, 0);
  });

  it('is read where the system cannot resolve its path', async () => {
    const env = preloading("require('node:fs').realpathSync.native = () => { throw new Error('EISDIR'); };");
    assert.match((await run(guide({ [A]: BAD }), ['check'], { env })).stdout, /Checked 1 file: 1 error/);
  });

  it('has its FSH where SUSHI looks for it', async () => {
    for (const file of ['input/FSH/a.fsh', 'fsh/a.fsh', 'input/a.fsh', 'a.fsh']) {
      const root = guide({ [file]: GOOD });
      if (!fs.existsSync(path.join(root, A)))
        assert.match((await run(root, ['check'])).stdout, /misplaced-sources/);
    }
  });
});

describe('check --hints', () => {
  cleanUpAfterEach();

  it('lists the hints that are otherwise only counted, and still exits with 0', async () => {
    const root = guide({ [A]: 'Alias: $unused = http://example.org\n' });
    assert.equal((await run(root, ['check'])).stdout, 'Checked 1 file: 0 errors, 0 warnings, 1 hint.\n');
    const { status, stdout } = await run(root, ['check', '--hints']);
    assert.equal(status, 0);
    assert.match(stdout, /^input.fsh.a\.fsh:1:8: hint: .*\[unused-alias\]/);
    assert.match((await run(root, ['check', '--hints', '--format', 'github'])).stdout, /^::notice file=/);
  });
});

describe('check --watch', () => {
  cleanUpAfterEach();

  it('reports again when files or the configuration change, and outlives a guide that is gone for a while', async () => {
    const root = guide({ [A]: BAD });
    const child = spawn(process.execPath, [CLI, 'check', '--watch'], {
      cwd: root,
      env: environment(folder()),
    });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    const after = (change, expected) => {
      output = '';
      change();
      return eventually(() => assert.match(output, expected));
    };
    try {
      await eventually(() => assert.match(output, /Watching/));
      assert.equal(output.match(/Checked 1 file: 1 error/g).length, 1);
      await after(() => write(root, { [A]: GOOD }), /Checked 1 file: 0 errors/);
      const r5 = 'Profile: Triggered\nParent: Observation\n* triggeredBy MS\n';
      await after(() => write(root, { 'input/fsh/new/b.fsh': r5 }), /Checked 2 files: 1 error/);
      await after(() => fs.rmSync(path.join(root, CONFIG)), /no sushi-config.yaml/);
      await after(() => write(root, { [CONFIG]: config('5.0.0') }), /Checked 2 files: 0 errors/);
    } finally {
      child.kill();
      await once(child, 'close');
    }
  });

  it('refuses --fix, and a path that does not exist', async () => {
    for (const more of ['--fix', 'nowhere'])
      assert.equal((await run(guide(), ['check', '--watch', more])).status, 2);
  });
});
