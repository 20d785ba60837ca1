import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import v8 from 'node:v8';
import vm from 'node:vm';
import { gunzipSync, gzipSync } from 'node:zlib';
import { loadLibrary } from '../../../src/workspace/library';
import { downloadPackages } from '../../../src/workspace/packages/download';
import { cachePackage, configurationOf, profile, temporaryFolder, withDependencies } from './fixtures';
import { archive, deadEndProxy, hostWith, localServer, packageArchive } from './registry';

describe('downloading packages', () => {
  const home = temporaryFolder();
  const [first, second, proxy] = [localServer(), localServer(), deadEndProxy()];
  const host = (env?, urls = [first.url, second.url]) => hostWith(home.path, urls, env);
  const download = (version = '1.0.0', { env, urls, ...options } = {}, id = 'a.b') =>
    downloadPackages([{ id, version }], host(env, urls), options);
  const inCache = (...parts) => path.join(home.path, '.fhir/packages', ...parts);
  const cached = () => (fs.existsSync(inCache()) ? fs.readdirSync(inCache()).sort() : []);
  const large = packageArchive({}, { 'package/noise.txt': randomBytes(1_500_000).toString('base64') });
  const sendPart = (response) =>
    response.writeHead(200, { 'content-length': large.length }).write(large.subarray(0, -1000));

  async function assertFails(pattern, ...args) {
    const { installed, failures } = await download(...args);
    assert.deepEqual(installed, []);
    assert.match(failures[0].message, pattern);
    assert.deepEqual(cached(), []);
    return failures;
  }

  it('reads the whole archive where garbage is collected before its first byte is read', async () => {
    v8.setFlagsFromString('--expose-gc');
    const collect = vm.runInNewContext('gc');
    first.routes['/a.b/1.0.0'] = packageArchive({}, { 'package/p.json': profile('P') });
    const slow = host();
    const { cache } = slow.packages;
    const install = cache.install.bind(cache);
    cache.install = async (...args) => {
      for (let round = 0; round < 3; round++) await setTimeout(10).then(() => collect());
      return install(...args);
    };
    assert.deepEqual((await downloadPackages([{ id: 'a.b', version: '1.0.0' }], slow, {})).failures, []);
  });

  it('installs in the layout that SUSHI shares, and the library then has the package', async () => {
    first.routes['/a.b/1.0.0'] = packageArchive({}, { 'package/p.json': profile('P'), 'other/x.txt': 'x' });
    assert.deepEqual(await download('1.0.0', {}, 'A.b'), {
      installed: [{ id: 'a.b', version: '1.0.0' }],
      failures: [],
    });
    assert.deepEqual(cached(), ['a.b#1.0.0']);
    assert.equal(fs.readFileSync(inCache('a.b#1.0.0/package/other/x.txt'), 'utf8'), 'x');
    assert.ok(fs.statSync(inCache('a.b#1.0.0/package/p.json')).mode & 0o400);
    const { library } = loadLibrary(configurationOf(withDependencies('a.b: 1.0.0')), undefined, {
      store: host().packages,
    });
    assert.equal(library.packages.flatMap((each) => each.find('P'))[0].source.id, 'a.b');
  });

  const encoded = (body) => (response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(body);
  const tarball = packageArchive({}, { 'package/p.json': 'p' });
  for (const [form, route] of Object.entries({
    'a plain tar': gunzipSync(tarball),
    'a tar with a Content-Encoding': encoded(tarball),
    'a gzipped tar with a Content-Encoding': encoded(gzipSync(tarball)),
    'a first byte by itself': (response) =>
      response.write(tarball.subarray(0, 1), () => response.end(tarball.subarray(1))),
    'a tar without its end marker': gunzipSync(tarball).subarray(0, -1024),
    'paths that start with a slash or a dot': archive({
      '/package/package.json': {},
      './package/p.json': 'p',
    }),
  })) {
    it(`takes ${form}`, async () => {
      first.routes['/a.b/1.0.0'] = route;
      assert.deepEqual((await download()).failures, []);
      assert.equal(fs.readFileSync(inCache('a.b#1.0.0/package/p.json'), 'utf8'), 'p');
    });
  }

  it('waits for a virus scanner that blocks the rename', async () => {
    first.routes['/a.b/1.0.0'] = tarball;
    const { rename } = fs.promises;
    let blocks = 3;
    fs.promises.rename = (from, to) =>
      blocks-- > 0 ? Promise.reject(Object.assign(new Error('busy'), { code: 'EPERM' })) : rename(from, to);
    try {
      assert.deepEqual([(await download()).failures, cached(), blocks], [[], ['a.b#1.0.0'], -1]);
    } finally {
      fs.promises.rename = rename;
    }
  });

  it('reports progress', async () => {
    first.routes['/a.b/1.0.0'] = large;
    const messages: string[] = [];
    await download('1.0.0', { onProgress: ({ message }) => messages.push(message) });
    assert.deepEqual(messages, ['a.b#1.0.0', 'a.b#1.0.0 (1 MB)']);
  });

  it('asks the registry what latest and 1.2.x mean, and fetches a version once', async () => {
    first.routes = {
      '/a.b': { 'dist-tags': { latest: '2.0.0' }, versions: { '1.2.3': {}, '1.2.10': {}, '2.0.0': {} } },
      '/a.b/2.0.0': packageArchive(),
      '/a.b/1.2.10': packageArchive(),
    };
    for (const version of ['latest', '1.2.x', 'latest']) await download(version);
    assert.deepEqual(cached(), ['a.b#1.2.10', 'a.b#2.0.0']);
    assert.equal(first.requests.filter(({ url }) => url === '/a.b/2.0.0').length, 1);
  });

  for (const [fault, route, pattern] of [
    ['404', 404, /no such package or version/],
    ['500', 500, /status 500/],
    ['silence', () => undefined, /stopped answering/],
    ['a stall in mid-archive', sendPart, /stopped answering/],
    [
      'a dropped connection',
      (response) => response.write(large.subarray(0, 5000), () => response.destroy()),
      /cut off/,
    ],
    ['a cut-off archive', large.subarray(0, -4), /cut off/],
    ['a cut-off plain tar', gunzipSync(large).subarray(0, 9000), /cut off/],
    ['an empty answer', Buffer.alloc(0), /damaged/],
    ['a web page', Buffer.from('<html>Sign in</html>'), /damaged/],
    ['an archive that is no package', archive({ 'readme.txt': 'x' }), /no package\/package.json/],
  ] as const) {
    it(`leaves nothing after ${fault}, and falls back on the second registry`, async () => {
      first.routes['/a.b/1.0.0'] = route;
      const stallMs = pattern.source === 'stopped answering' ? 1500 : undefined;
      await assertFails(pattern, '1.0.0', { stallMs });
      second.routes['/a.b/1.0.0'] = packageArchive();
      await download('1.0.0', { stallMs });
      assert.deepEqual(cached(), ['a.b#1.0.0']);
    });
  }

  it('goes on after a failure, whose cause the warning then gives', async () => {
    first.routes['/c.d/1.0.0'] = packageArchive();
    const configuration = configurationOf(withDependencies('a.b: 1.0.0', 'c.d: 1.0.0'));
    const { wanted } = loadLibrary(configuration, undefined, { store: host().packages });
    const { failures } = await downloadPackages(wanted, host());
    const { problems } = loadLibrary(configuration, undefined, { store: host().packages, failures });
    assert.equal(problems.length, 1);
    assert.match(problems[0].message, /^a\.b#1\.0\.0 could not be downloaded.*404/);
  });

  it('can be cancelled in mid-archive', async () => {
    first.routes['/a.b/1.0.0'] = sendPart;
    const controller = new AbortController();
    const onProgress = ({ message }) => message.includes('MB') && controller.abort();
    assert.deepEqual(await download('1.0.0', { signal: controller.signal, onProgress }), {
      installed: [],
      failures: [],
    });
    assert.deepEqual([cached(), second.requests], [[], []]);
  });

  it('lets several fetch one package at once', async () => {
    first.routes['/a.b/1.0.0'] = large;
    const results = await Promise.all([download(), download(), download()]);
    assert.deepEqual(
      results.flatMap(({ failures }) => failures),
      [],
    );
    assert.deepEqual(cached(), ['a.b#1.0.0']);
    assert.equal(fs.statSync(inCache('a.b#1.0.0/package/noise.txt')).size, 2_000_000);
  });

  it('leaves no package when it is killed, and clears the remains later', async () => {
    first.routes['/a.b/1.0.0'] = sendPart;
    const script = `require(${JSON.stringify(require.resolve('../../../src/workspace/packages/download'))}).downloadPackages(
      [{ id: 'a.b', version: '1.0.0' }],
      require(${JSON.stringify(require.resolve('./registry'))}).hostWith(...JSON.parse(process.argv[1])),
      { onProgress: ({ message }) => message.includes('MB') && console.log(message) })`;
    const options = JSON.stringify([home.path, [first.url]]);
    const child = spawn(process.execPath, ['-r', 'tsx/cjs', '-e', script, options], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    await once(child.stdout, 'data');
    child.kill('SIGKILL');
    await once(child, 'exit');
    assert.match(cached().join(), /^\.partial-\w+$/);

    fs.utimesSync(inCache(cached()[0]), 0, 0);
    first.routes['/a.b/1.0.0'] = large;
    await download();
    assert.deepEqual(cached(), ['a.b#1.0.0']);
  });

  it('asks nothing when offline, or for a name or version that is not one', async () => {
    await assertFails(/FSH_OFFLINE/, '1.0.0', { env: { FSH_OFFLINE: '1' } });
    await assertFails(/not a valid/, '1.0.0', {}, '../a');
    await assertFails(/not a valid/, '1/../../b');
    await assertFails(/1\.2\.x/, '1.x');
    assert.deepEqual(first.requests, []);
  });

  it('writes nothing outside the package, whatever the registry sends', async () => {
    first.routes = {
      '/a.b': { 'dist-tags': { latest: '1/../../../escaped' } },
      '/a.b/1.0.0': packageArchive({}, { '../../../escaped': 'x' }),
      '/a.b/2.0.0': packageArchive({}, { [path.join(path.dirname(inCache()), 'e').slice(0, 99)]: 'x' }),
      '/a.b/3.0.0': packageArchive(
        {},
        { 'package/out': { linkTo: '../../../..' }, 'package/out/escaped': 'x' },
      ),
    };
    await assertFails(/version that is not valid/, 'latest');
    await assertFails(/cannot be unpacked/, '1.0.0');
    await download('2.0.0');
    await download('3.0.0');
    assert.ok(fs.lstatSync(inCache('a.b#3.0.0/package/out')).isDirectory());
    assert.deepEqual(fs.readdirSync(path.dirname(inCache())), ['packages']);
  });

  it('says so when the cache cannot be written', async () => {
    first.routes['/a.b/1.0.0'] = large;
    fs.writeFileSync(path.join(home.path, '.fhir'), '');
    await assertFails(/\.fhir/);
  });

  it('goes through HTTPS_PROXY', async () => {
    const secure = first.url.replace('http:', 'https:');
    await assertFails(/502/, '1.0.0', { urls: [secure] });
    assert.deepEqual(proxy.requests, [{ url: `CONNECT ${new URL(secure).host}` }]);
  });

  it('leaves no connection open to a server that never finishes the handshake', async () => {
    const server = net.createServer();
    await once(server.listen(0, '127.0.0.1'), 'listening');
    process.env.NO_PROXY = '127.0.0.1';
    const controller = new AbortController();
    const urls = [`https://127.0.0.1:${server.address().port}`];
    const done = download('1.0.0', { urls, signal: controller.signal });
    const [socket] = await once(server, 'connection');
    controller.abort();
    await Promise.all([
      done,
      new Promise((resolve) =>
        socket
          .on('error', () => undefined)
          .on('close', resolve)
          .resume(),
      ),
    ]);
    assert.ok(socket.destroyed);
    server.close();
  });

  it('goes through HTTP_PROXY, without a tunnel', async () => {
    process.env.HTTP_PROXY = proxy.url;
    proxy.routes[`${first.url}/a.b/1.0.0`] = packageArchive();
    assert.deepEqual([(await download()).failures, first.requests], [[], []]);
  });

  it('follows a redirect, but not for ever', async () => {
    const redirect = (location) => (response) => response.writeHead(302, { location }).end();
    first.routes = { '/a.b/1.0.0': redirect('/a.b/1.0.0'), '/a.b/2.0.0': redirect(`${second.url}/x.tgz`) };
    second.routes['/x.tgz'] = packageArchive();
    await assertFails(/redirect/);
    await download('2.0.0');
    assert.deepEqual(cached(), ['a.b#2.0.0']);
  });

  describe('from FPL_REGISTRY', () => {
    const env = () =>
      Object.assign(process.env, {
        FSH_OFFLINE: '',
        FPL_REGISTRY: `${first.url}/npm`,
        FPL_REGISTRY_TOKEN: 's3cret',
      });
    const manifest = (tarball) => ({ versions: { '1.0.0': { dist: { tarball } } } });

    it('sends the token there', async () => {
      first.routes['/npm/a.b/-/a.b-1.0.0.tgz'] = packageArchive();
      await download('1.0.0', { env: env() });
      assert.deepEqual(cached(), ['a.b#1.0.0']);
      assert.deepEqual(
        first.requests.map(({ authorization }) => authorization),
        ['Bearer s3cret', 'Bearer s3cret'],
      );
    });

    it('keeps the token from a URL that only starts alike, and from a redirect', async () => {
      const redirect = (location) => (response) => response.writeHead(302, { location }).end();
      first.routes = {
        '/npm/a.b': manifest(`${first.url}/npm-other/a.tgz`),
        '/npm-other/a.tgz': packageArchive(),
        '/npm/c.d/-/c.d-1.0.0.tgz': redirect('/npm-other/a.tgz'),
        '/npm/e.f/-/e.f-1.0.0.tgz': redirect(`${second.url}/npm/e.tgz`),
      };
      second.routes['/npm/e.tgz'] = packageArchive();
      for (const id of ['a.b', 'c.d', 'e.f']) await download('1.0.0', { env: env() }, id);
      assert.equal(cached().length, 3);
      const elsewhere = [...first.requests.filter(({ url }) => url?.includes('other')), ...second.requests];
      assert.deepEqual(
        elsewhere.map(({ authorization }) => authorization),
        [undefined, undefined, undefined],
      );
    });

    it('logs in with a password in the URL, and never shows it', async () => {
      const FPL_REGISTRY = `${first.url.replace('//', '//ann:s3%40cret@')}/npm`;
      const failures = await assertFails(/404/, '1.0.0', { env: { FPL_REGISTRY } });
      assert.doesNotMatch(JSON.stringify(failures), /cret/);
      assert.equal(first.requests[0].authorization, `Basic ${btoa('ann:s3@cret')}`);
    });

    it('has no fallback, and does not show the token when it is refused', async () => {
      first.routes['/npm/a.b/-/a.b-1.0.0.tgz'] = 401;
      const failures = await assertFails(/FPL_REGISTRY_TOKEN/, '1.0.0', { env: env() });
      assert.doesNotMatch(JSON.stringify(failures), /s3cret/);
      assert.deepEqual(second.requests, []);
    });
  });

  describe('of continuous builds', () => {
    function publish(branch, date) {
      first.routes = {
        '/ig/qas.json': [{ 'package-id': 'a.b', repo: `org/ab/branches/${branch}/qa.json` }],
        [`/ig/org/ab/branches/${branch}/package.manifest.json`]: { date },
        [`/ig/org/ab/branches/${branch}/package.tgz`]: packageArchive({ date }),
      };
    }
    const dateOf = (label) =>
      JSON.parse(fs.readFileSync(inCache(label, 'package/package.json'), 'utf8')).date;

    it('replaces current only when there is a new build, and keeps it when that fails', async () => {
      publish('main', '1');
      await download('current');
      await download('current');
      assert.equal(first.requests.filter(({ url }) => url?.endsWith('.tgz')).length, 1);
      publish('main', '2');
      await download('current');
      assert.equal(dateOf('a.b#current'), '2');
      publish('main', '3');
      first.routes['/ig/org/ab/branches/main/package.tgz'] = large.subarray(0, 500);
      assert.equal((await download('current')).failures.length, 1);
      assert.deepEqual([cached(), dateOf('a.b#current')], [['a.b#current'], '2']);
    });

    it('takes a branch, and current in place of a dev that is not cached', async () => {
      publish('next', '1');
      await download('current$next');
      publish('master', '2');
      await download('dev');
      assert.deepEqual(cached(), ['a.b#current', 'a.b#current$next']);
    });

    it('leaves a cached dev alone', async () => {
      cachePackage(home.path, 'a.b#dev');
      assert.equal((await download('dev')).installed[0].version, 'dev');
      assert.deepEqual(first.requests, []);
    });
  });
});
