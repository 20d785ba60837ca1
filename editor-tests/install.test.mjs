import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { packTarball } from '../scripts/packaging.mjs';
import { manifest, npm, ROOT } from '../scripts/toolchain.mjs';
import { Sandbox } from './support/sandbox.mjs';

const WRONG = 'guide/input/fsh/wrong.fsh';
const GIT_URL = `git+${pathToFileURL(ROOT)}`;

function installGlobally(sandbox, source) {
  npm(['install', '--global', '--prefix', sandbox.path('installed'), source], { cwd: sandbox.folder });
  return 'bin';
}

/** Each installs into the sandbox's folder "installed", and gives the bin's place in it. */
const WAYS = {
  'the tarball': (sandbox) => installGlobally(sandbox, packTarball(sandbox.folder)),
  "the last commit's git URL, globally": (sandbox) => installGlobally(sandbox, GIT_URL),
  "the last commit's git URL, into a project": (sandbox) => {
    sandbox.write('installed/package.json', {});
    npm(['install', GIT_URL], { cwd: sandbox.path('installed') });
    return 'node_modules/.bin';
  },
};

for (const [way, install] of Object.entries(WAYS)) {
  describe(`installed from ${way}, offline, with an empty home`, () => {
    let sandbox, bin;
    const cli = (...args) => spawnSync(bin, args, { cwd: sandbox.guide, env: sandbox.env, encoding: 'utf8' });

    before(function () {
      this.timeout(900_000);
      sandbox = new Sandbox();
      bin = sandbox.path(`installed/${install(sandbox)}/${manifest.name}`);
    });
    afterEach(() => fs.rmSync(sandbox.path(WRONG), { force: true }));
    after(() => sandbox.remove());

    it('answers --version and --help', () => {
      assert.ok(cli('--version').stdout.includes(manifest.version));
      assert.match(cli('--help').stdout, /check/);
    });

    it('finds nothing in the example', () => {
      const { status, stdout, stderr } = cli('check', '--format', 'json');
      assert.equal(status, 0, stdout + stderr);
      assert.deepEqual(JSON.parse(stdout), []);
    });

    it('finds a wrong path', () => {
      sandbox.write(WRONG, 'Profile: Wrong\nParent: Patient\n* nmae MS\n');
      const { status, stdout } = cli('check', '--format', 'json');
      assert.equal(status, 1);
      assert.deepEqual(
        JSON.parse(stdout).map(({ line, column }) => [line, column]),
        [[3, 3]],
      );
    });

    it('serves diagnostics on --stdio', async () => {
      sandbox.write(WRONG, 'Profile: Wrong\nParent: Patinet\n');
      const server = spawn(bin, ['--stdio'], { env: sandbox.env, stdio: ['pipe', 'pipe', 'inherit'] });
      const ended = once(server, 'exit');
      const connection = createProtocolConnection(server.stdout, server.stdin);
      connection.listen();
      try {
        await connection.sendRequest('initialize', {
          processId: process.pid,
          rootUri: pathToFileURL(sandbox.guide),
          capabilities: {},
        });
        await connection.sendNotification('initialized', {});
        const textDocument = { uri: pathToFileURL(sandbox.path(WRONG)) };
        const { items } = await connection.sendRequest('textDocument/diagnostic', { textDocument });
        assert.equal(items.length, 1);
        assert.match(items[0].message, /Patinet/);
      } finally {
        connection.dispose();
        server.kill();
        await ended;
      }
    });

    it('carries the notices for bundled code and data', () => {
      const notices = fs.readFileSync(
        fs.realpathSync(bin).replace(/cli\.js$/, 'THIRD-PARTY-NOTICES.txt'),
        'utf8',
      );
      assert.match(notices, /^chevrotain \d/m);
      assert.match(notices, /hl7\.fhir\.r5\.core/);
    });
  });
}
