import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { packTarball } from '../scripts/packaging.mjs';
import { manifest, npm, ROOT } from '../scripts/toolchain.mjs';
import { Sandbox } from './support/sandbox.mjs';
import { inSession } from './support/stdio-session.mjs';

const WRONG = 'guide/input/fsh/wrong.fsh';
const GIT_URL = `git+${pathToFileURL(ROOT)}`;

const PROGRAM = `void (async () => {
  const configuration = 'canonical: http://example.org\\nfhirVersion: 4.0.1\\nFSHOnly: true\\n';
  const fsh = 'Instance: ann\\nInstanceOf: Patient\\n';
  const guide = await openGuide({ files: { 'sushi-config.yaml': configuration, 'input/fsh/a.fsh': fsh + '* actve = true' } });
  const [error] = await guide.diagnostics({ validate: false });
  await guide.update('input/fsh/a.fsh', fsh);
  const [resource] = await guide.resources();
  console.log(error.code, resource.resourceType + '/' + resource.id);
  await guide.close();
})();`;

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

    it('exports the example', () => {
      const { status, stdout, stderr } = cli('export', '--out', sandbox.path('exported'));
      assert.equal(status, 0, stdout + stderr);
      const patient = JSON.parse(sandbox.read('exported/Patient-ExamplePatient.json'));
      assert.deepEqual([patient.name[0].family, patient.birthDate], ['Example', '1984-03-09']);
      const profile = JSON.parse(sandbox.read('exported/StructureDefinition-sleep-patient.json'));
      assert.ok(profile.differential.element.some(({ id, min }) => id === 'Patient.name' && min === 1));
    });

    it('starts a guide, imports into it, and builds, previews, packs and compares it', () => {
      const run = (...args) => {
        const { status, stdout, stderr } = cli(...args);
        assert.equal(status, 0, `${args.join(' ')}: ${stdout}${stderr}`);
        return stdout;
      };
      const [guide, release] = [sandbox.path('new'), sandbox.path('new.tgz')];
      run('init', guide);
      run('pack', guide, '--out', release);
      sandbox.write('bob.xml', '<Patient xmlns="http://hl7.org/fhir"><id value="bob"/></Patient>');
      run('import', sandbox.path('bob.xml'), '--into', guide);
      sandbox.write('new/input/fsh/named.fsh', 'Profile:  Named\nParent: Patient\n*   name 1..\n');
      run('format', guide);
      assert.equal(sandbox.read('new/input/fsh/named.fsh'), 'Profile: Named\nParent: Patient\n* name 1..\n');
      run('build', guide, '--snapshot');
      const built = (name) => JSON.parse(sandbox.read(`new/fsh-generated/resources/${name}.json`));
      assert.equal(built('Patient-bob').id, 'bob');
      assert.ok(built('StructureDefinition-Named').snapshot.element.some(({ id }) => id === 'Patient.link'));
      run('preview', guide, '--out', sandbox.path('site'));
      assert.match(sandbox.read('site/artifacts.html'), /href="StructureDefinition-Named\.html"/);
      const changes = JSON.parse(run('diff', guide, '--against', release, '--format', 'json'));
      assert.ok(
        changes.some(({ definition, impact }) => /Named/.test(definition) && impact === 'compatible'),
      );
    });

    it('serves diagnostics on --stdio', async () => {
      sandbox.write(WRONG, 'Profile: Wrong\nParent: Patinet\n');
      const status = await inSession([bin], sandbox, async (ask) => {
        const { items } = await ask('diagnostic', WRONG);
        assert.equal(items.length, 1);
        assert.match(items[0].message, /Patinet/);
        const link = new URL(items[0].codeDescription.href);
        assert.ok(fs.readFileSync(link, 'utf8').includes(`### ${link.hash.slice(1)}\n`));
      });
      assert.equal(status, 0);
    });

    it('is a library for a JavaScript program, and for a strict TypeScript one', () => {
      // A program finds a globally installed package only through a link.
      fs.mkdirSync(sandbox.path('program/node_modules'), { recursive: true });
      const installed = path.dirname(path.dirname(fs.realpathSync(bin)));
      fs.symlinkSync(installed, sandbox.path(`program/node_modules/${manifest.name}`), 'junction');
      sandbox.write('program/plain.cjs', `const { openGuide } = require('${manifest.name}');\n${PROGRAM}`);
      sandbox.write('program/typed.mts', `import { openGuide } from '${manifest.name}';\n${PROGRAM}`);
      const node = (...args) => {
        const { status, stdout, stderr } = spawnSync(process.execPath, args, {
          cwd: sandbox.path('program'),
          env: sandbox.env,
          encoding: 'utf8',
        });
        assert.deepEqual([status, stderr], [0, ''], stdout);
        return stdout;
      };
      node(
        path.join(ROOT, 'node_modules/typescript/bin/tsc'),
        '--strict',
        '--module',
        'nodenext',
        'typed.mts',
      );
      for (const program of ['plain.cjs', 'typed.mjs'])
        assert.equal(node(program), 'unknown-element Patient/ann\n');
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
