import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { A, B, cleanUpAfterEach, folder, GOOD } from '../lsp/fixture';
import { run } from './run';

const UNTIDY = 'Profile:  Core\nParent:     Patient\n*   name 1..*  \n';
const read = (root, file) => fs.readFileSync(path.join(root, file), 'utf8');

describe('format', () => {
  cleanUpAfterEach();

  it('formats the files of a folder, except generated ones', async () => {
    const root = folder({ [A]: UNTIDY, 'input/fsh/temp/c.fsh': UNTIDY, 'output/d.fsh': UNTIDY });
    assert.equal((await run(root, ['format', '.'])).status, 0);
    assert.deepEqual(
      [A, 'input/fsh/temp/c.fsh', 'output/d.fsh'].map((file) => read(root, file)),
      [GOOD, GOOD, UNTIDY],
    );
  });

  it('with --check, lists what would change and writes nothing', async () => {
    const root = folder({ [A]: UNTIDY, [B]: GOOD });
    const { status, stdout } = await run(root, ['format', '--check', '.']);
    assert.deepEqual([status, stdout, read(root, A)], [1, `${path.normalize(A)}\n`, UNTIDY]);
    assert.equal((await run(root, ['format', '--check', B])).status, 0);
  });

  it('keeps the byte-order mark, the line ends, the mode and a link', async () => {
    const asWindows = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
    const root = folder({ [A]: asWindows(UNTIDY) });
    fs.chmodSync(path.join(root, A), 0o640);
    const { mode } = fs.statSync(path.join(root, A));
    fs.symlinkSync(A, path.join(root, 'link.fsh'));
    await run(root, ['format', 'link.fsh']);
    assert.equal(read(root, A), asWindows(GOOD));
    assert.equal(fs.statSync(path.join(root, A)).mode, mode);
    assert.ok(fs.lstatSync(path.join(root, 'link.fsh')).isSymbolicLink());
  });

  it('leaves a file that is not UTF-8 alone, says so, and formats the others', async () => {
    const bytes = Buffer.from(`// é\n${UNTIDY}`, 'latin1');
    const root = folder({ [A]: bytes, [B]: UNTIDY });
    const { status, stderr } = await run(root, ['format', '.']);
    assert.deepEqual([status, fs.readFileSync(path.join(root, A)), read(root, B)], [2, bytes, GOOD]);
    assert.match(stderr, /a\.fsh.*not saved as UTF-8/);
  });

  it('changes nothing if one of the paths is wrong', async () => {
    const root = folder({ [A]: UNTIDY });
    assert.equal((await run(root, ['format', A, 'nowhere.fsh'])).status, 2);
    assert.equal((await run(root, ['format'])).status, 2);
    assert.equal(read(root, A), UNTIDY);
  });
});
