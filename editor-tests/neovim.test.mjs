import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { CLI, manifest, ROOT, run } from '../scripts/toolchain.mjs';
import { Sandbox } from './support/sandbox.mjs';

describe('Neovim, set up as docs/editors.md says', () => {
  let sandbox, seen;

  before(() => {
    sandbox = new Sandbox();
    const [, configuration] = /```lua\n(.*?)```/s.exec(
      fs.readFileSync(path.join(ROOT, 'docs/editors.md'), 'utf8'),
    );
    sandbox.write('init.lua', configuration);
    sandbox.write(
      'guide/input/fsh/new.fsh',
      'Profile: Night\nParent: SleepNight\n* component[deep].code MS\n',
    );
    fs.mkdirSync(sandbox.path('bin'));
    fs.symlinkSync(CLI, sandbox.path(`bin/${manifest.name}`));
    const env = { ...sandbox.env, PATH: sandbox.path('bin') + path.delimiter + process.env.PATH };
    const session = path.join(ROOT, 'editor-tests/support/neovim-session.lua');
    const args = [
      '--headless',
      '-n',
      '-i',
      'NONE',
      '-u',
      'init.lua',
      'guide/input/fsh/new.fsh',
      '-S',
      session,
    ];
    run('nvim', args, { cwd: sandbox.folder, env, timeout: 110_000 });
    seen = JSON.parse(sandbox.read('seen.json'));
  });
  after(() => sandbox.remove());

  it('shows one error for a wrong path, and none once it is gone', () => {
    assert.deepEqual(
      seen.diagnostics.map(({ lnum, col, end_col }) => [lnum, col, end_col]),
      [[3, 2, 8]],
    );
    assert.match(seen.diagnostics[0].message, /status/);
    assert.equal(seen.cleared, true);
  });

  it('completes a slice name, without snippets', () => {
    const items = seen.completion.items ?? seen.completion;
    assert.ok(items.some(({ label }) => label === 'deep'));
    assert.ok(items.every(({ insertTextFormat }) => insertTextFormat !== 2));
  });

  it('hovers', () => {
    assert.match(seen.hover.contents.value, /0\.\.\\?\*/);
  });

  it('goes to a definition in another file', () => {
    const [target] = [seen.definition].flat();
    assert.match(target.targetUri ?? target.uri, /sleep\.fsh$/);
  });
});
