// The packed product on builds of Node other than the one that packed it.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { packTarball } from '../scripts/packaging.mjs';
import { findOnPath, manifest, npm, ROOT, run } from '../scripts/toolchain.mjs';
import { Sandbox } from './support/sandbox.mjs';
import { inSession } from './support/stdio-session.mjs';

const VERSIONS = ['20.12.2', '20.19.5', '22', '24', '26'];
const CACHE = path.join(ROOT, 'node_modules/.cache/nodes');
const INSTALL_ATTEMPTS = 3;
const WRONG = 'guide/input/fsh/wrong.fsh';

function installNode(version) {
  const folder = path.join(CACHE, version);
  const done = path.join(folder, 'installed');
  for (let attempt = 1; !fs.existsSync(done); attempt++) {
    if (!findOnPath('micromamba')) throw new Error('These tests need micromamba on the PATH.');
    fs.rmSync(folder, { recursive: true, force: true });
    try {
      const channel = ['--override-channels', '-c', 'conda-forge'];
      run('micromamba', ['create', '-y', '-q', '-p', folder, ...channel, `nodejs=${version}`]);
      fs.writeFileSync(done, '');
    } catch (error) {
      if (attempt === INSTALL_ATTEMPTS) throw error;
    }
  }
  return path.join(folder, 'bin/node');
}

describe('the tarball', () => {
  let sandbox, bin;

  // All share one home, so each meets the caches that the others left there.
  before(function () {
    this.timeout(600_000);
    sandbox = new Sandbox();
    const tarball = packTarball(sandbox.folder);
    npm(['install', '--global', '--prefix', sandbox.path('installed'), tarball], { cwd: sandbox.folder });
    bin = sandbox.path(`installed/bin/${manifest.name}`);
    sandbox.write(WRONG, 'Profile: Wrong\nParent: Patient\n* name MS\n* nmae MS\n');
  });
  after(() => sandbox.remove());

  for (const version of VERSIONS) {
    describe(`on Node ${version}`, () => {
      let node;
      before(function () {
        this.timeout(600_000);
        node = installNode(version);
        assert.ok(run(node, ['--version'], { stdio: 'pipe' }).startsWith(`v${version}`));
      });

      it('checks a guide, on the first start and on the next', () => {
        for (const start of ['first', 'next']) {
          const { status, stdout, stderr } = spawnSync(node, [bin, 'check', '--format', 'json'], {
            cwd: sandbox.guide,
            env: sandbox.env,
            encoding: 'utf8',
          });
          assert.deepEqual([start, status, stderr], [start, 1, '']);
          assert.deepEqual(
            JSON.parse(stdout)
              .filter(({ severity }) => severity !== 'info')
              .map(({ code, line }) => [code, line]),
            [['unknown-element', 4]],
          );
        }
      });

      it('serves a session', async () => {
        const position = { line: 2, character: 3 };
        const status = await inSession([node, bin], sandbox, async (ask) => {
          assert.match((await ask('diagnostic', WRONG)).items[0].message, /nmae/);
          assert.match((await ask('hover', WRONG, { position })).contents.value, /HumanName/);
          const { items } = await ask('completion', WRONG, { position });
          assert.ok(items.some(({ label }) => label === 'name'));
        });
        assert.equal(status, 0);
      });
    });
  }
});
