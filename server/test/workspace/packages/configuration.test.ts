import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseConfiguration } from '../../../src/guide/config';
import { completeDependencies } from '../../../src/workspace/config/complete';
import { addDependency } from '../../../src/guide/config/edit';
import {
  applyEdits,
  cachePackage,
  configurationOf,
  HEAD,
  marked,
  R4,
  temporaryFolder,
  withDependencies,
} from './fixtures';
import { deadEndProxy, hostWith, localServer } from './registry';

describe('the configuration', () => {
  it('gives settings and dependencies in both forms', () => {
    const text = `${withDependencies('a.b: &v 1.0.0', 'c.d:', '  version: *v', 'old@npm:a.b: 0.5')}version: 2.1.0
instanceOptions: { setId: '#standalone-only', manualSliceOrdering: true }\n`;
    const { settings, dependencies } = configurationOf(text);
    const { publication, ...others } = settings;
    assert.deepEqual([publication.packageId, publication.parameters], [undefined, {}]);
    assert.deepEqual(others, {
      canonical: 'http://example.org/fhir',
      version: '2.1.0',
      status: 'draft',
      isFshOnly: true,
      applyExtensionMetadataToRoot: true,
      instanceOptions: { setMetaProfile: 'always', setId: 'standalone-only', manualSliceOrdering: true },
    });
    assert.deepEqual(
      dependencies.map(({ id, version, start, end }) => `${text.slice(start, end)} ${id}#${version}`),
      ['a.b a.b#1.0.0', 'c.d c.d#1.0.0', 'old@npm:a.b a.b#0.5'],
    );
    assert.deepEqual(parseConfiguration(text).problems, []);
  });

  for (const [written, release, core] of [
    ['4.3.0', 'r4b', 'r4b'],
    ['4.1.0', 'r4b', 'r4b'],
    ["'#4.0.1'", 'r4', 'r4'],
    ['[3.0.2, 5.0.0, 4.0.1]', 'r5', 'r5'],
    ['4.6.0', 'r5', 'r5'],
    ['current', 'r5', 'r5'],
    ['6.0.0-ballot2', 'r5', 'r6'],
  ]) {
    it(`reads fhirVersion ${written}`, () => {
      const configuration = configurationOf(`${HEAD}fhirVersion: ${written}\n`);
      assert.deepEqual([configuration.release, configuration.core.id], [release, `hl7.fhir.${core}.core`]);
    });
  }

  for (const [text, problem, usable, fixed] of [
    [`${HEAD}fhirVersion: 4.0\n`, 'config-fhir-version 4.0', false, 'fhirVersion: 4.0.1'],
    [`${HEAD}fhirVersion: R4B\n`, 'config-fhir-version R4B', false, 'fhirVersion: 4.3.0'],
    [`${HEAD}fhirVersion: 4.0.0\n`, 'config-fhir-version 4.0.0', false],
    [`${HEAD}fhirVersion:\n`, 'config-missing-property fhirVersion', false],
    ['', 'config-missing-property ', false],
    ['# c\nfhirVersion: 4.0.1\ncanonical: http://x\n', 'config-missing-property fhirVersion: 4.0.1', true],
    [`${R4}title: a: b\n`, 'config-syntax a', false],
    [`${R4}canonical: again\n`, 'config-syntax c', false],
    [`${R4}status: final\n`, 'config-invalid-value final', true, 'status: draft'],
    [`${R4}dependencies: [a.b]\n`, 'config-invalid-value [a.b]', true],
    [withDependencies('a.b:'), 'dependency-no-version a.b', true],
    [withDependencies('a.b: 1.10'), 'config-numeric-version 1.10', true, 'a.b: "1.10"'],
    [withDependencies('A.b: 1.0.0'), 'dependency-name A.b', true, 'a.b: 1.0.0'],
    [`${R4}version: % of cases\n`, 'config-lax-syntax %', true],
    [`${R4}version: >5 years\n`, 'config-lax-syntax >', true],
    [`${HEAD}fhirVersion: [ # one ]\n4.0.1\n]\n`, 'config-lax-syntax [', true],
  ] as const) {
    it(`reports ${problem}`, () => {
      const { configuration, problems } = parseConfiguration(text);
      assert.deepEqual([marked(text, problems), configuration !== undefined], [[problem], usable]);
      if (fixed) assert.ok(applyEdits(text, problems[0].fixes[0].edits).includes(fixed));
    });
  }

  it('takes tabs on blank lines and before comments, as SUSHI does', () => {
    assert.deepEqual(parseConfiguration(`version: |\r\n  a\r\n\t\r\n  b\r\n\t# c\r\n${R4}`).problems, []);
  });

  it('salvages the FHIR version from a broken file', () => {
    const { configuration, salvaged } = parseConfiguration(`${HEAD}fhirVersion: 5.0.0\nmenu: [a\nb: c\n`);
    assert.deepEqual([configuration, salvaged.release], [undefined, 'r5']);
  });

  it('gives problems inside the text, whatever is typed', () => {
    const whole = withDependencies('a.b: 1.0.0', 'c.d: { version: "2" }');
    const typed = fc.string({ unit: fc.constantFrom(...'[]{}:-#&*!|>%"\' \t\r\na'), maxLength: 6 });
    const property = fc.property(fc.nat(whole.length), typed, (at, inserted) => {
      const text = whole.slice(0, at) + inserted + whole.slice(at);
      const spans = [...parseConfiguration(text).problems, ...addDependency(text, 'x', '1.0.0')];
      assert.ok(spans.every(({ start, end }) => start >= 0 && start <= end && end <= text.length));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('adding a dependency', () => {
  const home = temporaryFolder();

  for (const [before, after] of [
    ['', 'dependencies:\n  x.y: 1.0.0\n'],
    ['id: a # c', 'id: a # c\ndependencies:\n  x.y: 1.0.0\n'],
    ['menu:\n    a: b\n...\n', 'menu:\n    a: b\ndependencies:\n    x.y: 1.0.0\n...\n'],
    ['dependencies:', 'dependencies:\n  x.y: 1.0.0\n'],
    ['dependencies: # c\n#  a: 1\nid: a\n', 'dependencies: # c\n  x.y: 1.0.0\n#  a: 1\nid: a\n'],
    ['dependencies:\n  # a: 1\n\nid: a\n', 'dependencies:\n  x.y: 1.0.0\n  # a: 1\n\nid: a\n'],
    ['dependencies: null # c\nid: a\n', 'dependencies: # c\n  x.y: 1.0.0\nid: a\n'],
    [
      'dependencies:\r\n   a: 1 # c\r\n\r\n# d\r\nid: a\r\n',
      'dependencies:\r\n   a: 1 # c\r\n   x.y: 1.0.0\r\n\r\n# d\r\nid: a\r\n',
    ],
    [
      'dependencies:\n  a:\n    reason: |\n      r\nid: a\n',
      'dependencies:\n  a:\n    reason: |\n      r\n  x.y: 1.0.0\nid: a\n',
    ],
    ['dependencies: {}\n', 'dependencies: { x.y: 1.0.0 }\n'],
    ['dependencies: { a: 1, } # c\n', 'dependencies: { a: 1, x.y: 1.0.0, } # c\n'],
    ['{ "id": "a" }', '{ "id": "a", dependencies: { x.y: 1.0.0 } }'],
    ['dependencies:\n  X.y: 2.0.0\n', 'dependencies:\n  X.y: 2.0.0\n'],
    ['id: [\n', 'id: [\n'],
  ]) {
    it(`edits ${JSON.stringify(before)}`, () => {
      assert.equal(applyEdits(before, addDependency(before, 'x.y', '1.0.0')), after);
    });
  }

  it('quotes a version that YAML would read as a number', () => {
    assert.match(addDependency('', 'x', '1.0')[0].text, /x: "1\.0"/);
  });

  it('takes the newest cached version of a cross-version package', () => {
    assert.equal(hostWith(home.path, []).packages.resolve({ id: 'x', version: 'latest' }).version, 'latest');
    for (const version of ['0.1.0', '0.0.9', 'current']) cachePackage(home.path, `x#${version}`);
    assert.equal(hostWith(home.path, []).packages.resolve({ id: 'x', version: 'latest' }).version, '0.1.0');
  });
});

describe('completing dependencies', () => {
  const home = temporaryFolder();
  const registry = localServer();
  deadEndProxy();
  beforeEach(() => void cachePackage(home.path, 'my.pack#1.2.0'));

  async function complete(source, online = false, env = {}) {
    const { items } = await completeDependencies(source.replace('‸', ''), source.indexOf('‸'), {
      host: hostWith(home.path, [registry.url], env),
      online,
    });
    return items;
  }
  const labels = async (source, online?, env?) =>
    (await complete(source, online, env)).map(({ label }) => label);

  it('offers cached and well-known ids that are not declared yet', async () => {
    for (const lines of [
      ['‸', 'hl7.fhir.us.core: 6.1.0'],
      ['hl7.fhir.us.core: 6.1.0', 'my.‸'],
      ['hl7.fhir.us.core:', '  version: 6.1.0', 'm‸: 1'],
    ]) {
      const offered = await labels(`${withDependencies(...lines)}id: a\n`);
      assert.ok(offered.includes('my.pack') && offered.includes('hl7.fhir.uv.ips'), lines.join());
      assert.ok(!offered.includes('hl7.fhir.us.core'));
    }
    assert.deepEqual(registry.requests, []);
  });

  it('replaces the whole name, and adds a colon', async () => {
    const item = (await complete('dependencies:\n  my.‸p\n')).find(({ label }) => label === 'my.pack');
    const range = { start: { line: 1, character: 2 }, end: { line: 1, character: 6 } };
    assert.deepEqual(item?.textEdit, { range, newText: 'my.pack: ' });
  });

  it('offers versions in the short and the long form', async () => {
    for (const source of [
      withDependencies('my.pack: ‸'),
      withDependencies('x@npm:my.pack:', '  version: "1.‸"'),
      'dependencies: { my.pack: 1‸ }',
    ]) {
      assert.deepEqual(await labels(source), ['1.2.0', 'latest', 'current', 'dev']);
    }
  });

  it('offers nothing elsewhere', async () => {
    for (const source of [
      `${R4}‸`,
      'menu:\n  ‸',
      withDependencies('# my‸'),
      withDependencies('a:', '  uri: ‸'),
      withDependencies('a:', '  ver‸'),
      withDependencies('a:‸'),
    ]) {
      assert.deepEqual(await labels(source), [], source);
    }
  });

  it('adds what the registry has, and does without it when it fails', async () => {
    registry.routes = {
      '/catalog?name=their': [{ Name: 'their.pack' }, { name: 'their: {junk' }, null],
      '/-/v1/search?size=100&text=their': { objects: [{ package: { name: 'their.own' } }] },
      '/my.pack': { versions: { '1.10.0': {}, '1.2.0': {}, '1.0.0': {} } },
    };
    const theirs = async (env?) =>
      (await labels(withDependencies('their‸'), true, env)).filter((id) => id.startsWith('their'));
    assert.deepEqual(await theirs(), ['their.pack']);
    assert.deepEqual(await theirs({ FPL_REGISTRY: registry.url }), ['their.own']);
    assert.deepEqual((await labels(withDependencies('my.pack: ‸'), true)).slice(0, 3), [
      '1.10.0',
      '1.2.0',
      '1.0.0',
    ]);
    registry.routes['/my.pack'] = () => undefined;
    assert.equal((await labels(withDependencies('my.pack: ‸'), true))[0], '1.2.0');
  });
});
