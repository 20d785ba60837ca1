import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { NodeFiles } from '../../src/hosts/node/files';
import { uriOf } from '../../src/hosts/node/paths';
import { cleanUpAfterEach, eventually, folder, write } from '../lsp/fixture';

describe('watching the disk', () => {
  cleanUpAfterEach();

  for (const remade of ['guide/input/fsh/more', 'guide/input', 'guide']) {
    it(`sees new files after ${remade} is removed and made again, as by a branch switch`, async () => {
      const old = { 'guide/input/fsh/more/old.fsh': '' };
      const root = folder(old);
      const changes = new Set();
      let starts = 0;
      const watcher = await new NodeFiles().watch([uriOf(path.join(root, 'guide'))], {
        concerns: () => true,
        onChange: (uri) => changes.add(uri),
        onReady: () => starts++,
        onError: assert.ifError,
      });
      try {
        await eventually(() => assert.equal(starts, 1));
        fs.rmSync(path.join(root, remade), { recursive: true });
        write(root, old);
        await eventually(() => assert.ok(starts > 1));
        write(root, { 'guide/input/fsh/more/new.fsh': '' });
        await eventually(() =>
          assert.ok(changes.has(uriOf(path.join(root, 'guide/input/fsh/more/new.fsh')))),
        );
      } finally {
        await watcher.close();
      }
    });
  }
});
