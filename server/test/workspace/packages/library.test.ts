import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { nodeHost } from '../../../src/hosts/node/host';
import { indexPackages, loadLibrary } from '../../../src/workspace/library';
import { ownCacheFolder } from '../../../src/hosts/node/folders';
import { summarize } from '../../../src/workspace/packages/summary';
import { builtInCore, builtInLibrary } from '../../built-in';
import { trimResource } from '../../../src/workspace/packages/trim';
import {
  applyEdits,
  cachePackage,
  configurationOf,
  HEAD,
  marked,
  profile,
  R4,
  temporaryFolder,
  withDependencies,
  writeFiles,
} from './fixtures';

const find = (library, key) => library.packages.flatMap((each) => each.find(key));
const labels = (library) => library.packages.map(({ id, version }) => `${id}#${version}`);

describe('the built-in definitions', () => {
  for (const [release, version] of [
    ['r4', '4.0.1'],
    ['r4b', '4.3.0'],
    ['r5', '5.0.0'],
  ] as const) {
    it(`hold core, extensions and terminology for ${release}`, () => {
      const library = builtInLibrary(release);
      const [patient] = find(library, 'Patient');
      assert.deepEqual([patient.kind, patient.version, patient.source.role], ['resource', version, 'core']);
      assert.ok(patient.read().snapshot.element.some(({ id }) => id === 'Patient.birthDate'));
      assert.equal(find(library, patient.url)[0], patient);
      const [birthPlace] = find(library, 'patient-birthPlace');
      assert.match(birthPlace.source.id, /^hl7\.fhir\.uv\.extensions/);
      assert.deepEqual(birthPlace.contexts, [{ type: 'element', expression: 'Patient' }]);
      assert.equal(find(library, 'request-doNotPerform')[0].isModifier, true);
      assert.ok(
        find(library, 'http://terminology.hl7.org/CodeSystem/v2-0203')[0].read().concept.length > 100,
      );
      assert.deepEqual(
        ['Extension', 'SimpleQuantity', 'Patient-everything'].map((key) => find(library, key)[0].kind),
        ['type', 'profile', 'instance'],
      );
    });
  }

  it('lend R5 types to R4, below all else', () => {
    assert.equal(find(builtInLibrary('r4'), 'ActorDefinition').at(-1).source.role, 'lent');
    assert.deepEqual(
      find(builtInLibrary('r4b'), 'CodeableReference').map(({ source }) => source.role),
      ['core', 'lent'],
    );
    assert.ok(builtInLibrary('r5').packages.every(({ role }) => role !== 'lent'));
    assert.equal(builtInLibrary('r4').core('r5').find('InventoryItem')[0].kind, 'resource');
  });

  it('find each entry by each of its keys', () => {
    const core = builtInLibrary('r4').core('r4');
    for (const entry of [
      ...core.entries('valueSet'),
      ...core.entries('resource'),
      ...core.entries('instance'),
    ]) {
      for (const key of [entry.id, entry.name, entry.url])
        assert.ok(!key || core.find(key).includes(entry), key);
    }
    assert.deepEqual(core.find('constructor'), []);
  });
});

describe('a library', () => {
  const home = temporaryFolder();
  let store;
  beforeEach(() => (store = nodeHost({ home: home.path }).packages));
  const load = (text, options = {}) => loadLibrary(configurationOf(text), undefined, { store, ...options });
  const cache = (label, files?) => cachePackage(home.path, label, files);

  it("has SUSHI's order, without the dependencies of dependencies", () => {
    for (const label of ['a#2.0.0', 'a#10.0.0', 'c#1.0.0', 'hl7.terminology#6.0.0']) cache(label);
    cache('b#1.0.0', { 'package.json': { dependencies: { c: '1.0.0' } } });
    const { library, problems } = load(
      withDependencies('new@npm:a: 10.0.0', 'B: 1.0.0', 'a: 2.0.0', 'hl7.terminology: 6.0.0'),
    );
    assert.deepEqual(labels(library), [
      'hl7.fhir.uv.extensions.r4#5.3.0-ballot-tc1',
      'hl7.fhir.r4.core#4.0.1',
      'b#1.0.0',
      'a#10.0.0',
      'a#2.0.0',
      'hl7.terminology#6.0.0',
      'hl7.fhir.uv.tools.r4#1.1.0',
      'hl7.fhir.r5.core#5.0.0',
    ]);
    assert.deepEqual(problems, []);
  });

  it('prefers, within a package, structures and then the last file', () => {
    cache('a#1.0.0', {
      '1.json': profile('P', { id: 'one' }),
      '2.json': profile('P', { id: 'two' }),
      '3.json': { resourceType: 'ValueSet', id: 'P' },
    });
    assert.deepEqual(
      find(load(withDependencies('a: 1.0.0')).library, 'P').map(({ id }) => id),
      ['two', 'one', 'P'],
    );
  });

  it('takes an automatic dependency from the cache only if it is newer', () => {
    for (const label of [
      'hl7.terminology.r4#8.0.0',
      'hl7.fhir.uv.tools.r4#1.1.0',
      'hl7.fhir.uv.extensions.r4#5.2.0',
      'hl7.fhir.uv.extensions.r4#current',
    ])
      cache(label);
    const { packages, wanted } = load(R4);
    assert.deepEqual(
      packages.map(({ version, state }) => `${version} ${state}`),
      ['5.3.0-ballot-tc1 built-in', '4.0.1 built-in', '8.0.0 loaded', '1.1.0 built-in'],
    );
    assert.deepEqual(wanted, []);
  });

  it('resolves versions that move from what is cached', () => {
    for (const version of ['1.2.3', '1.2.10', '1.2.11-ballot', '1.10.0', 'current']) cache(`a#${version}`);
    for (const [version, found] of [
      ['latest', '1.10.0'],
      ['1.2.x', '1.2.10'],
      ['dev', 'current'],
    ]) {
      const { library, wanted, refreshable } = load(withDependencies(`a: ${version}`));
      assert.ok(labels(library).includes(`a#${found}`));
      assert.deepEqual([wanted, refreshable], [[], [{ id: 'a', version }]]);
    }
  });

  it('warns once of each missing dependency, on its line', () => {
    const text = withDependencies('a.b: 1.0.0', 'hl7.fhir.uv.extensions.r4: 1.0.0', '../x: 1.0.0');
    const { library, problems, wanted } = load(text);
    assert.deepEqual(marked(text, problems), [
      'dependency-missing a.b',
      'dependency-missing ../x',
      'dependency-missing hl7.fhir.uv.extensions.r4',
    ]);
    assert.deepEqual(library.missing, ['a.b', '../x', 'hl7.fhir.uv.extensions.r4']);
    assert.deepEqual(
      wanted.map(({ id }) => id),
      ['a.b', 'hl7.fhir.uv.extensions.r4'],
    );
    assert.equal(library.packages[0].version, '5.3.0-ballot-tc1');
  });

  it('reads a ballot of FHIR as the nearest release until its core is cached', () => {
    const text = `${HEAD}fhirVersion: 6.0.0-ballot3\n`;
    const before = load(text);
    assert.deepEqual(marked(text, before.problems), ['dependency-missing 6.0.0-ballot3']);
    assert.equal(before.library.core('r5').version, '5.0.0');
    cache('hl7.fhir.r6.core#6.0.0-ballot3');
    assert.equal(load(text).library.core('r5').version, '6.0.0-ballot3');
  });

  it('maps the old cross-version package to the newest new one, with a fix', () => {
    const text = withDependencies('hl7.fhir.extensions.r5: 4.0.1 # why');
    assert.deepEqual(load(text).wanted, [{ id: 'hl7.fhir.uv.xver-r5.r4', version: 'latest' }]);
    assert.equal(load(text).problems.length, 1);
    for (const snapshot of [2, 3]) cache(`hl7.fhir.uv.xver-r5.r4#0.0.1-snapshot-${snapshot}`);
    const { library, problems } = load(text);
    assert.ok(labels(library).includes('hl7.fhir.uv.xver-r5.r4#0.0.1-snapshot-3'));
    assert.equal(
      applyEdits(text, problems[0].fixes[0].edits),
      withDependencies('hl7.fhir.uv.xver-r5.r4: 0.0.1-snapshot-3 # why'),
    );
  });

  it('names a damaged package, and uses what is left of it', () => {
    fs.rmSync(cache('a#1.0.0'), { recursive: true });
    cache('b#1.0.0', {
      'cut.json': '{"resourceType',
      'list.json': '[]',
      'p.json': `\ufeff${JSON.stringify(profile('P'))}`,
    });
    const { library, problems } = load(withDependencies('a: 1.0.0', 'b: 1.0.0'));
    assert.match(problems[0].message, /^a#1\.0\.0 is damaged.*package\.json/);
    assert.match(problems[1].message, /^b#1\.0\.0 is damaged: cut\.json cannot/);
    assert.equal(find(library, 'P').length, 1);
    // SUSHI skips a file that it cannot parse, so a name that is not found is still an error.
    assert.deepEqual(library.missing, ['a']);
  });

  it("takes none of the IG Publisher's lock files for a package", () => {
    cache('a#1.0.0-ballot');
    for (const name of ['a#1.0.0-ballot.lock', 'a#2.0.0-ballot.lock', 'hl7.terminology.r4#9.0.0-ballot.lock'])
      writeFiles(home.path, { [`.fhir/packages/${name}`]: '' });
    const { library, problems } = load(withDependencies('a: latest'));
    assert.deepEqual([problems, library.missing], [[], []]);
    assert.ok(labels(library).includes('a#1.0.0-ballot'));
  });

  it('warns of a package that has no snapshots, however large its files', () => {
    const element = Array.from({ length: 30_000 }, () => ({ id: 'Patient', path: 'Patient' }));
    cache('a#1.0.0', { 'p.json': profile('P', { snapshot: undefined, differential: { element } }) });
    cache('b#1.0.0', { 'q.json': profile('Q', { snapshot: { element } }) });
    const { library, problems } = load(withDependencies('a: 1.0.0', 'b: 1.0.0'));
    assert.deepEqual(
      problems.map(({ code, message }) => `${code} ${message.split(' ')[0]}`),
      ['dependency-no-snapshots a#1.0.0'],
    );
    assert.deepEqual([find(library, 'P').length, library.missing], [1, []]);
  });

  it('warns of a damaged core in the cache, which only SUSHI reads', () => {
    const types = ['StructureDefinition', 'ElementDefinition', 'Extension', 'ValueSet', 'CodeSystem'];
    const files = Object.fromEntries(types.map((type) => [`StructureDefinition-${type}.json`, '{}\n']));
    const folder = cache('hl7.fhir.r4.core#4.0.1', files);
    const messages = () =>
      load(R4)
        .problems.map(({ message }) => message)
        .join();
    assert.equal(messages(), '');
    writeFiles(folder, { 'StructureDefinition-Extension.json': '{"resou' });
    assert.match(
      messages(),
      /^hl7.fhir.r4.core#4.0.1 is damaged: StructureDefinition-Extension.json .*SUSHI will fail/,
    );
    fs.rmSync(folder, { recursive: true });
    assert.match(messages(), /package\.json/);
    assert.deepEqual(load(R4).library.missing, []);
  });

  it('shares packages between loads until they change', () => {
    const folder = cache('a#1.0.0', { 'p.json': profile('P') });
    const text = withDependencies('a: 1.0.0');
    assert.equal(find(load(text).library, 'P')[0], find(load(text).library, 'P')[0]);
    writeFiles(folder, { 'q.json': profile('Q') });
    fs.utimesSync(folder, 1, 1);
    const [entry] = find(load(text).library, 'Q');
    fs.rmSync(folder, { recursive: true });
    assert.equal(entry.read(), undefined);
  });

  it('can leave indexing for later, which lets other events in', async () => {
    const concept = Array.from({ length: 50_000 }, (_, index) => ({ code: `c${index}`, display: '"}],\\' }));
    cache('a#1.0.0', { 'large.json': { concept, resourceType: 'CodeSystem', name: 'Large é' } });
    const text = withDependencies('a: 1.0.0');
    const early = load(text, { skipUnindexed: true });
    assert.deepEqual(
      [early.unindexed, early.library.missing, early.problems, early.wanted],
      [true, ['a'], [], []],
    );
    let otherEventRan = false;
    setImmediate(() => (otherEventRan = true));
    await indexPackages(configurationOf(text), { store });
    assert.ok(otherEventRan);
    assert.deepEqual(find(load(text, { skipUnindexed: true }).library, 'Large é')[0].read().concept, concept);
  });

  it('keeps an index for the next process, which does not trust a damaged one', () => {
    cache('a#1.0.0', { 'p.json': profile('P') });
    const configuration = configurationOf(withDependencies('a: 1.0.0'));
    const script = `const { loadLibrary } = require(${JSON.stringify(require.resolve('../../../src/workspace/library'))});
      const [configuration, home] = JSON.parse(process.argv[1]);
      const store = require(${JSON.stringify(require.resolve('../../../src/hosts/node/host'))}).nodeHost({ home }).packages;
      const { unindexed } = loadLibrary(configuration, undefined, { store, skipUnindexed: true });
      const { library } = loadLibrary(configuration, undefined, { store });
      console.log(JSON.stringify([unindexed, library.packages.flatMap((each) => each.find('P')).length]));`;
    const start = () =>
      JSON.parse(
        execFileSync(
          process.execPath,
          ['-r', 'tsx/cjs', '-e', script, JSON.stringify([configuration, home.path])],
          { encoding: 'utf8' },
        ),
      );
    assert.deepEqual(start(), [true, 1]);
    assert.deepEqual(start(), [false, 1]);
    const folder = ownCacheFolder(home.path);
    const file = path.join(folder, fs.readdirSync(folder)[0], 'a#1.0.0');
    const bytes = fs.readFileSync(file);
    bytes[bytes.length - 20] ^= 1;
    fs.writeFileSync(file, bytes);
    assert.deepEqual(start(), [true, 1]);
  });

  it('works where no index can be kept', () => {
    cache('a#1.0.0', { 'p.json': profile('P') });
    writeFiles(ownCacheFolder(home.path), { '.': 'a file in the way' });
    const { library, problems } = load(withDependencies('a: 1.0.0'));
    assert.deepEqual([find(library, 'P').length, problems], [1, []]);
  });
});

describe('a built-in definition', () => {
  const entry = (name) => builtInCore('r4').as('core').find(`http://hl7.org/fhir/${name}`)[0];
  const gender = (json) => json.snapshot.element.find(({ id }) => id === 'Patient.gender');

  it('has its constraints at once, and its long prose when it is read whole', () => {
    const patient = entry('StructureDefinition/Patient');
    assert.match(gender(patient.read()).constraint[0].expression, /^hasValue\(\)/);
    assert.equal(gender(patient.read()).comment, undefined);
    const whole = gender(patient.readWhole());
    assert.match(whole.comment, /^The gender might not match/);
    assert.deepEqual(Object.keys(whole).slice(0, 7), [
      'id',
      'path',
      'short',
      'definition',
      'comment',
      'requirements',
      'min',
    ]);
    assert.equal(whole.mapping[0].identity, 'v2');
  });

  it('may be a search parameter or an operation', () => {
    assert.equal(entry('SearchParameter/Patient-active').readWhole().expression, 'Patient.active');
    assert.equal(entry('OperationDefinition/ValueSet-expand').readWhole().code, 'expand');
  });
});

describe('a malformed resource', () => {
  it('loses only what has the wrong shape', () => {
    const element = [
      null,
      { id: 'x' },
      { path: 'Patient', min: '1', max: 'many', type: { code: 'x' }, short: 'S', fixedCode: 'c' },
    ];
    const resource = {
      resourceType: 'StructureDefinition',
      name: 7,
      context: ['Patient'],
      snapshot: { element: 'none' },
      differential: { element },
    };
    assert.deepEqual(trimResource(resource), {
      resourceType: 'StructureDefinition',
      differential: { element: [{ path: 'Patient', short: 'S', fixedCode: 'c' }] },
    });
  });

  it('always has a summary', () => {
    const member = fc.constantFrom(
      'url',
      'kind',
      'type',
      'context',
      'extension',
      'snapshot',
      'differential',
      'concept',
      'compose',
    );
    const value = fc.oneof(fc.jsonValue(), fc.record({ element: fc.array(fc.jsonValue()) }));
    const property = fc.property(fc.dictionary(member, value), (members) => {
      assert.equal(
        summarize({ ...members, resourceType: 'StructureDefinition' })?.resourceType,
        'StructureDefinition',
      );
    });
    fc.assert(property, { seed: 1 });
  });
});
