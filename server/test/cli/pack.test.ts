import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import {
  A,
  BAD,
  CHILD,
  cleanUpAfterEach,
  CONFIG,
  config,
  edit,
  errorLines,
  eventually,
  folder,
  GOOD,
  guide,
  write,
} from '../lsp/fixture';
import { run } from './run';

const ward = (fsh) => guide({ [CONFIG]: `id: example.ward\nversion: 1.0.0\n${config()}`, [A]: fsh });

describe('pack', () => {
  cleanUpAfterEach();

  it('writes the same bytes from another folder and time zone', async () => {
    const [first, second] = await Promise.all(
      ['UTC', 'Pacific/Auckland'].map(async (TZ) => {
        const root = ward(GOOD);
        const { status, stderr } = await run(root, ['pack', '--out', 'out/ward.tgz'], { env: { TZ } });
        assert.equal(status, 0);
        assert.match(stderr, /Packed example\.ward#1\.0\.0 to out.ward\.tgz: 2 definitions and 0 examples/);
        return fs.readFileSync(path.join(root, 'out/ward.tgz'));
      }),
    );
    assert.deepEqual(first, second);
  });

  it('shows the error, and leaves the earlier package and the cache alone', async () => {
    const [root, home] = [ward(BAD), folder()];
    write(root, { 'ward.tgz': 'earlier' });
    const { status, stdout, stderr } = await run(root, ['pack', '--out', 'ward.tgz', '--install'], { home });
    assert.equal(status, 1);
    assert.match(stdout, /nmae/);
    assert.match(stderr, /No package is made/);
    assert.equal(fs.readFileSync(path.join(root, 'ward.tgz'), 'utf8'), 'earlier');
    assert(!fs.existsSync(path.join(home, '.fhir/packages')));
  });

  it('refuses a place that it should not or cannot write to', async () => {
    const root = ward(GOOD);
    const refusals = [
      [[], /needs --out/],
      [['--out', 'input'], /is a folder/],
      [['--out', CONFIG], /only a file that ends in \.tgz is replaced/],
      [['--out', `${CONFIG}/ward.tgz`], /ward\.tgz cannot be written/],
    ];
    await Promise.all(
      refusals.map(async ([args, reason]) => {
        const { status, stderr } = await run(root, ['pack', ...args]);
        assert.equal(status, 2);
        assert.match(stderr, reason);
      }),
    );
  });

  it('installs id#dev, and an open guide that depends on it follows', async () => {
    const [root, home] = [ward(GOOD), folder()];
    const install = async (fsh) => {
      write(root, { [A]: fsh });
      assert.equal((await run(root, ['pack', '--install'], { home })).status, 0);
    };
    const user = guide({ [CONFIG]: config('4.0.1', 'example.ward: dev'), [A]: `${CHILD}* name 0..1\n` });
    const editor = await edit(user, { home });
    assert.deepEqual(errorLines(await editor.pull(A)), []);

    await install(GOOD);
    await eventually(() => assert.deepEqual(errorLines(editor.pushed(A)), [2]));
    await install('Profile: Other\nParent: Patient\n');
    assert.deepEqual(errorLines(await editor.pull(A)), [1]);
    const cache = path.join(home, '.fhir/packages');
    assert.deepEqual(fs.readdirSync(cache), ['example.ward#dev']);
    assert(!fs.existsSync(path.join(cache, 'example.ward#dev/package/StructureDefinition-Core.json')));
  });
});
