import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { Range } from 'vscode-languageserver';
import { run } from '../cli/run';
import { WATCHING } from './editor';
import {
  A,
  at,
  B,
  BAD,
  CHILD,
  cleanUpAfterEach,
  codes,
  CONFIG,
  config,
  edit,
  errorLines,
  eventually,
  folder,
  GOOD,
  guide,
  preloading,
} from './fixture';

/** Makes the disk ignore letter case and Unicode form, and keep both, as that of a Mac does. */
const LAX_DISK = `
  const fs = require('node:fs'), path = require('node:path');
  const { readdirSync } = fs, fold = (name) => name.normalize('NFC').toLowerCase();
  function found(file) {
    if (typeof file !== 'string' || path.dirname(file) === file) return file;
    const folder = found(path.dirname(file)), name = path.basename(file);
    let names = [];
    try { names = readdirSync(folder); } catch {}
    return path.join(folder, names.includes(name) ? name : names.find((each) => fold(each) === fold(name)) ?? name);
  }
  const lax = (call) => (file, ...rest) => call(found(file), ...rest);
  fs.realpathSync.native = lax(fs.realpathSync.native);
  for (const name of ['statSync', 'lstatSync', 'readFileSync', 'readdirSync']) fs[name] = lax(fs[name]);`;

describe('one file under several spellings', () => {
  cleanUpAfterEach();
  const onLaxDisk = (root, more = {}) =>
    edit(root, { env: preloading(LAX_DISK), capabilities: WATCHING, ...more });

  for (const [onDisk, inEditor] of [
    ['input/fsh/q.fsh', 'input/fsh/Q.fsh'],
    ['input/fsh/é.fsh'.normalize('NFD'), 'input/fsh/é.fsh'.normalize('NFC')],
    ['Input/FSH/q.fsh', 'input/fsh/q.fsh'],
    ['input/FSH/q.fsh', 'input/FSH/q.fsh'],
  ]) {
    it(`takes ${encodeURI(inEditor)} for ${encodeURI(onDisk)}, and renames in it once`, async () => {
      const child = path.posix.join(path.posix.dirname(onDisk), 'b.fsh');
      const editor = await onLaxDisk(guide({ [onDisk]: GOOD, [child]: CHILD }));
      editor.type(inEditor, BAD);
      assert.deepEqual(codes(await editor.pull(inEditor)), ['unknown-element']);
      const { changes } = await editor.ask('rename', child, { ...at(1, 9), newName: 'Base' });
      assert.deepEqual(Object.keys(changes).sort(), [editor.uri(child), editor.uri(inEditor)].sort());
      assert.equal(changes[editor.uri(inEditor)].length, 1);
    });
  }

  it('keeps two files apart on a disk that does', async function () {
    const root = guide({ [A]: GOOD, 'input/fsh/A.fsh': GOOD });
    if (fs.readdirSync(path.join(root, 'input/fsh')).length === 1) this.skip();
    const editor = await edit(root);
    assert.deepEqual(codes(await editor.pull(A)), ['duplicate-name']);
  });

  it('follows a file that stays open while its name changes case', async () => {
    const editor = await onLaxDisk(guide({ [A]: GOOD }));
    editor.type(A, GOOD);
    await editor.pull(A);
    fs.renameSync(path.join(editor.root, A), path.join(editor.root, 'input/fsh/A.fsh'));
    editor.changedOnDisk(A, 'input/fsh/A.fsh');
    assert.deepEqual(await editor.pull(A), []);
    editor.type(A, BAD);
    assert.deepEqual(codes(await editor.pull(A)), ['unknown-element']);
  });

  it('takes a renamed file for itself before the watcher has spoken', async () => {
    const editor = await onLaxDisk(guide({ [A]: GOOD }));
    await editor.pull(A);
    fs.renameSync(path.join(editor.root, A), path.join(editor.root, 'input/fsh/A.fsh'));
    editor.type('input/fsh/A.fsh', GOOD);
    assert.deepEqual(await editor.pull('input/fsh/A.fsh'), []);
  });

  it('keeps the texts of a file that is open twice apart, and goes by the one edited last', async () => {
    const editor = await onLaxDisk(guide({ [A]: '' }));
    editor.type(A, GOOD);
    editor.type('input/fsh/A.fsh', `\n\n${BAD}`);
    assert.deepEqual(errorLines(await editor.pull(A)), [4]);
    editor.type(A, 'nmae', Range.create(2, 2, 2, 6));
    assert.deepEqual(errorLines(await editor.pull(A)), [2]);
    editor.close(A);
    assert.deepEqual(errorLines(await editor.pull('input/fsh/A.fsh')), [4]);
  });

  it("names closed files by the editor's spelling of its folder", async () => {
    const root = folder({ [`guide/${CONFIG}`]: config(), [`guide/${A}`]: GOOD, [`guide/${B}`]: CHILD });
    const editor = await onLaxDisk(root, { folders: ['GUIDE'] });
    const [target] = [await editor.ask('definition', `GUIDE/${B}`, at(1, 9))].flat();
    assert.equal(target.uri, editor.uri(`GUIDE/${A}`));
    await eventually(() =>
      assert.equal(editor.sent('fsh/status').at(-1).projects[0].root, editor.uri('GUIDE')),
    );
  });

  it('checks the files that the command line names in other letters', async () => {
    const root = folder({ 'Sushi-Config.yaml': config(), 'input/FSH/q.fsh': BAD });
    for (const given of ['.', 'INPUT/fsh', 'input/fsh/Q.fsh']) {
      const { status, stdout } = await run(root, ['check', given], { env: preloading(LAX_DISK) });
      assert.equal(status, 1);
      assert.match(stdout, /^input.FSH.q\.fsh:3:3: [^]*Checked 1 file: 1 error/);
    }
  });
});
