import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { memoryHost } from '../../../src/hosts/memory/host';
import { BUILT_IN } from '../../../src/hosts/node/built-in';
import { NODE_ZLIB } from '../../../src/hosts/node/zlib';
import { indexPackages, loadLibrary } from '../../../src/workspace/library';
import { filesInArchive } from '../../../src/workspace/packages/archive';
import { BuiltInPackages } from '../../../src/workspace/packages/built-in';
import { downloadPackages } from '../../../src/workspace/packages/download';
import { configurationOf, profile, R4, withDependencies } from './fixtures';
import { archive, localServer, packageArchive } from './registry';

const PATIENT = 'http://hl7.org/fhir/StructureDefinition/Patient';
const found = (library, key) => library.packages.flatMap((each) => each.find(key));

describe('a host with only memory and fetch', () => {
  const registry = localServer();
  const online = () =>
    memoryHost({
      zlib: NODE_ZLIB,
      packages: BUILT_IN,
      network: { connect: () => fetch },
      packageServers: { registries: [{ url: registry.url, protocol: 'fhir' }], builds: registry.url },
    });

  it('downloads, opens and reads a package, which another host does not see', async () => {
    registry.routes = {
      '/a.b': { 'dist-tags': { latest: '1.0.0' } },
      '/a.b/1.0.0': packageArchive({}, { 'package/p.json': profile('P') }),
    };
    const [host, request] = [online(), { id: 'a.b', version: 'latest' }];
    assert.deepEqual((await downloadPackages([request], host)).failures, []);
    const store = host.packages;
    assert.equal(store.find(store.resolve(request)), 'unopened');
    await store.open(store.resolve(request));
    const configuration = configurationOf(withDependencies('a.b: latest'));
    const { library } = loadLibrary(configuration, undefined, { store, skipUnindexed: true });
    assert.equal(found(library, 'P')[0].read().type, 'Patient');
    assert.deepEqual(loadLibrary(configuration, undefined, { store: online().packages }).library.missing, [
      'a.b',
    ]);
  });

  it('keeps nothing of a damaged archive', async () => {
    registry.routes['/a.b/1.0.0'] = packageArchive().subarray(0, -4);
    const host = online();
    const { failures } = await downloadPackages([{ id: 'a.b', version: '1.0.0' }], host);
    assert.match(failures[0].message, /cut off/);
    assert.deepEqual(host.packages.cache.list(), []);
  });

  it("fetches only the built-in files of the guide's release, and another when it is looked into", async () => {
    const loaded = new Map();
    const source = {
      isLoaded: (name) => loaded.has(name),
      load: async (name) =>
        void loaded.set(name, fs.readFileSync(path.join(__dirname, '../../../../dist/data', name))),
      read: (name) => loaded.get(name),
    };
    const store = memoryHost({ zlib: NODE_ZLIB, packages: new BuiltInPackages(source, NODE_ZLIB) }).packages;
    const load = () => loadLibrary(configurationOf(R4), undefined, { store });
    assert.deepEqual([load().unindexed, load().problems], [true, []]);
    await indexPackages(configurationOf(R4), { store });
    const { library, unindexed } = load();
    assert.deepEqual([unindexed, found(library, PATIENT)[0].read().fhirVersion], [false, '4.0.1']);
    assert.deepEqual([...loaded.keys()].sort(), ['r4-automatic.bin', 'r4-core.bin']);
    assert.deepEqual(library.core('r5').find(PATIENT), []);
    assert.equal(library.core('r5').find(PATIENT)[0].read().fhirVersion, '5.0.0');
  });
});

describe('an archive in memory', () => {
  it('gives its files, without its links', async () => {
    const files = await filesInArchive(
      packageArchive(
        {},
        { 'package/example/a.json': 'é', 'package/empty': '', 'package/l': { linkTo: '..' } },
      ),
    );
    assert.deepEqual([...files.keys()], ['package/package.json', 'package/example/a.json', 'package/empty']);
    assert.equal(new TextDecoder().decode(files.get('package/example/a.json')), 'é');
  });

  const MEGABYTE = 1024 ** 2;
  const half = 'x'.repeat(MEGABYTE / 2);
  for (const [what, bytes, message] of [
    ['one large file', packageArchive({}, { 'package/a': half.repeat(3) }), /more than 1 MB/],
    ['many files', packageArchive({}, { a: half, b: half, c: half }), /more than 1 MB/],
    ['endless padding', gzipSync(Buffer.alloc(4 * MEGABYTE)), /more than 1 MB/],
    ['a path with backslashes that goes up', archive({ 'package\\..\\..\\a': 'x' }), /outside the package/],
    ['text', Buffer.from('Sign in. '.repeat(500)), /damaged/],
  ]) {
    it(`is refused for ${what}`, () => assert.rejects(filesInArchive(bytes, MEGABYTE), message));
  }
});
