// Downloads and package precedence as a user meets them, through `check`.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { CLI, environment } from '../lsp/editor';
import {
  A,
  CHILD,
  cleanUpAfterEach,
  CONFIG,
  config,
  eventually,
  folder,
  guide,
  packageFiles,
  write,
} from '../lsp/fixture';
import { archive, localServer } from '../workspace/packages/registry';
import { run } from './run';

const CACHE = '.fhir/packages';
/** Its one error shows only once the package is loaded. */
const USES_CORE = `${CHILD}* nmae MS\n`;

describe('check, with packages', () => {
  const registry = localServer();
  let home;
  cleanUpAfterEach();
  beforeEach(() => (home = folder()));

  const online = (more = {}) => ({ FSH_OFFLINE: undefined, FPL_REGISTRY: registry.url, ...more });
  const project = (dependencies, fsh = USES_CORE) =>
    guide({ [CONFIG]: config('4.0.1', ...dependencies), [A]: fsh });
  const installed = () =>
    (fs.existsSync(path.join(home, CACHE)) ? fs.readdirSync(path.join(home, CACHE)) : []).filter(
      (name) => name.includes('#') && !name.startsWith('.'),
    );
  const cache = (id, version, files = packageFiles(id, version)) =>
    write(path.join(home, CACHE, `${id}#${version}`), files);

  async function check(root, env = {}) {
    const { stdout, stderr } = await run(root, ['check', '--format', 'json'], { home, env });
    const found = JSON.parse(stdout);
    return { found, codes: found.map(({ code }) => code), output: stdout + stderr };
  }

  function publish(...versions) {
    const entries = versions.map((version) => [
      version,
      { dist: { tarball: `${registry.url}/${version}.tgz` } },
    ]);
    registry.routes['/example.base'] = {
      'dist-tags': { latest: versions.at(-1) },
      versions: Object.fromEntries(entries),
    };
    for (const version of versions)
      registry.routes[`/${version}.tgz`] = archive(packageFiles('example.base', version));
    return registry.routes[`/${versions[0]}.tgz`] as Buffer;
  }

  const spellings = {
    'example.base: latest': '2.0.0',
    'example.base: 1.2.x': '1.2.7',
    'Example.BASE: 1.2.0': '1.2.0',
    'old@npm:example.base: 1.2.0': '1.2.0',
  };
  for (const [line, version] of Object.entries(spellings)) {
    it(`takes "${line}" to mean ${version}`, async () => {
      publish('1.2.0', '1.2.7', '2.0.0');
      assert.ok((await check(project([line]), online())).codes.includes('unknown-element'));
      assert.deepEqual(installed(), [`example.base#${version}`]);
    });
  }

  const faults = {
    'a 404': () => 404,
    'a 500': () => 500,
    'a cut-off archive': (whole) => whole.subarray(0, whole.length >> 1),
    'an entry outside the package': () =>
      archive({ ...packageFiles('example.base', '1.0.0'), 'package/../../../escaped': 'x' }),
  };
  for (const [name, answer] of Object.entries(faults)) {
    it(`warns once after ${name}, and leaves nothing`, async () => {
      registry.routes['/1.0.0.tgz'] = answer(publish('1.0.0'));
      assert.deepEqual((await check(project(['example.base: 1.0.0']), online())).codes, [
        'dependency-missing',
      ]);
      assert.deepEqual(installed(), []);
      assert.ok(!fs.readdirSync(home, { recursive: true }).some((file) => String(file).includes('escaped')));
    });
  }

  it('asks nothing for an id or a version that is a path', async () => {
    const { codes } = await check(project(['../outside: 1.0.0', 'example.base: ../1.0.0']), online());
    assert.ok(codes.length > 0 && !codes.includes('unknown-element'));
    assert.deepEqual(registry.requests, []);
  });

  it('lets two processes fetch one package at once', async () => {
    const whole = publish('1.0.0');
    const waiting = [];
    registry.routes['/1.0.0.tgz'] = (response) =>
      waiting.push(response) === 2 && waiting.forEach((one) => one.end(whole));
    const root = project(['example.base: 1.0.0']);
    for (const { codes } of await Promise.all([check(root, online()), check(root, online())]))
      assert.deepEqual(codes, ['unknown-element']);
    assert.deepEqual(installed(), ['example.base#1.0.0']);
  });

  it('leaves no package when it is killed in mid-download, and fetches it the next time', async () => {
    const whole = publish('1.0.0');
    let hasBegun = false;
    registry.routes['/1.0.0.tgz'] = (response) =>
      response.write(whole.subarray(0, whole.length >> 1), () => (hasBegun = true));
    const root = project(['example.base: 1.0.0']);
    const child = spawn(process.execPath, [CLI, 'check'], {
      cwd: root,
      env: environment(home, online()),
      stdio: 'ignore',
    });
    await eventually(() => assert.ok(hasBegun));
    child.kill('SIGKILL');
    await once(child, 'close');
    assert.deepEqual(installed(), []);
    publish('1.0.0');
    assert.deepEqual((await check(root, online())).codes, ['unknown-element']);
  });

  it('sends the token to its registry, and does not print it when it is refused', async () => {
    registry.routes['/example.base'] = 401;
    const { output } = await check(
      project(['example.base: 1.0.0']),
      online({ FPL_REGISTRY_TOKEN: 'open-sesame' }),
    );
    assert.equal(registry.requests[0].authorization, 'Bearer open-sesame');
    assert.ok(output.includes('dependency-missing') && !output.includes('open-sesame'));
  });

  it('goes through HTTPS_PROXY', async () => {
    const { host } = new URL(registry.url);
    await check(
      project(['example.base: 1.0.0']),
      online({ FPL_REGISTRY: `https://${host}`, HTTPS_PROXY: registry.url }),
    );
    assert.equal(registry.requests[0].url, `CONNECT ${host}`);
  });

  it('uses a cached current or dev build', async () => {
    for (const version of ['current', 'dev']) {
      cache('example.base', version);
      assert.deepEqual((await check(project([`example.base: ${version}`]))).codes, ['unknown-element']);
    }
  });

  it('names a damaged package', async () => {
    cache('example.base', '1.0.0', {
      ...packageFiles('example.base', '1.0.0'),
      'package/StructureDefinition-cut.json': '{"resourceType":',
    });
    const { found } = await check(project(['example.base: 1.0.0'], CHILD));
    assert.equal(found.length, 1);
    assert.match(found[0].message, /example\.base#1\.0\.0/);
  });

  it("does not count a dependency's own dependencies", async () => {
    cache('example.base', '1.0.0');
    const manifest = { name: 'example.top', version: '1.0.0', dependencies: { 'example.base': '1.0.0' } };
    cache('example.top', '1.0.0', { 'package/package.json': JSON.stringify(manifest) });
    assert.deepEqual((await check(project(['example.top: 1.0.0'], CHILD))).codes, ['unknown-name']);
  });

  it('fetches a newer automatic package only for a name that is not at hand', async () => {
    const id = 'hl7.fhir.uv.extensions.r4';
    registry.routes[`/${id}`] = {
      'dist-tags': { latest: '9.0.0' },
      versions: { '9.0.0': { dist: { tarball: `${registry.url}/pack.tgz` } } },
    };
    registry.routes['/pack.tgz'] = archive(packageFiles(id, '9.0.0'));
    await check(project([], 'Profile: P\nParent: Patient\n* nmae MS\n'), online());
    assert.deepEqual(registry.requests, []);
    assert.deepEqual((await check(project([]), online())).codes, ['unknown-element']);
    assert.deepEqual(installed(), [`${id}#9.0.0`]);
  });

  it('adds no warning when the automatic packages cannot be updated', async () => {
    assert.deepEqual((await check(project([]), online())).codes, ['unknown-name']);
    assert.equal(registry.requests.length, 3);
  });

  it('has the automatic dependencies, and the R5 types that are lent to R4', async () => {
    const fsh = [
      'Profile: P\nParent: Patient\n* extension contains patient-sexParameterForClinicalUse named sex 0..1\n* maritalStatus from v3-MaritalStatus',
      'Instance: a\nInstanceOf: ActorDefinition\n* status = #draft\n* type = #system',
    ];
    assert.deepEqual((await check(project([], fsh.join('\n')))).codes, []);
  });
});
