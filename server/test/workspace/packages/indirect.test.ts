import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import { nodeHost } from '../../../src/hosts/node/host';
import { mayBeInMissingIndirect } from '../../../src/fhir/package-views';
import { Project } from '../../../src/project/project';
import { loadLibrary } from '../../../src/workspace/library';
import { completeDependencies } from '../../../src/workspace/config/complete';
import { Setup } from '../../../src/workspace/setup';
import {
  cachePackage,
  configurationOf,
  marked,
  profile,
  temporaryFolder,
  withDependencies,
  writeFiles,
} from './fixtures';

describe("a dependency's own dependencies", () => {
  const home = temporaryFolder();
  const cache = (label, dependencies = {}, files = {}) =>
    cachePackage(home.path, label, {
      'package.json': { canonical: `http://${label.split('#')[0]}.test`, dependencies },
      ...files,
    });
  const load = (lines, options = {}) => {
    const configuration = configurationOf(withDependencies(...lines));
    const loaded = loadLibrary(configuration, undefined, {
      store: nodeHost({ home: home.path }).packages,
      ...options,
    });
    return { ...loaded, model: new Project(configuration.settings, loaded.library).model };
  };
  const states = ({ library }) =>
    library.indirect.map(({ id, version, content }) => `${id}#${version}${content ? '' : ' absent'}`);
  const URL = profile('Deep').url;

  it('are seen by validation, and not by the compiler', () => {
    cache('top#1.0.0', { mid: '1.0.x' });
    cache('mid#1.0.2', { base: '1.0.0' });
    cache('base#1.0.0', {}, { 'a.json': profile('Deep') });
    const { model } = load(['top: 1.0.0']);
    assert.equal(model.definitions.find(URL, ['profile']), undefined);
    assert.equal(model.store.withUrl(URL)[0].summary.name, 'Deep');
  });

  it('end at a circle, and leave out what every guide has', () => {
    cache('top#1.0.0', { mid: '1.0.0', 'hl7.fhir.r4.core': '4.0.1', 'hl7.terminology.r4': '5.0.0' });
    cache('mid#1.0.0', { top: '1.0.0', mid: '1.0.0', broken: 7 });
    assert.deepEqual(states(load(['top: 1.0.0'])), ['mid#1.0.0']);
  });

  it('are downloaded later where they are missing, and do not count as missing for the compiler', () => {
    cache('top#1.0.0', { gone: '1.0.0', '../invalid': '1.0.0' });
    const { library, wanted, wantedLater } = load(['top: 1.0.0']);
    assert.deepEqual([library.missing, wanted, wantedLater], [[], [], [{ id: 'gone', version: '1.0.0' }]]);
    assert.ok(mayBeInMissingIndirect(library, 'http://gone.test/ValueSet/a'));
    assert.ok(!mayBeInMissingIndirect(library, 'http://top.test/ValueSet/a'));
  });

  it('are neither indexed nor downloaded where nothing is validated', () => {
    cache('top#1.0.0', { mid: '1.0.0', gone: '1.0.0' });
    cache('mid#1.0.0');
    const loaded = load(['top: 1.0.0'], { skipIndirect: true });
    assert.deepEqual(states(loaded), ['mid#1.0.0 absent', 'gone#1.0.0 absent']);
    assert.deepEqual([loaded.wantedLater, loaded.unindexed], [[], false]);
  });

  it('give each package the version that it names', () => {
    cache('top#1.0.0', { 'old@npm:base': '1.0.0' });
    for (const version of ['1.0.0', '2.0.0'])
      cache(`base#${version}`, {}, { 'a.json': profile('Deep', { version }) });
    const { model, library } = load(['top: 1.0.0', 'base: 2.0.0']);
    const top = library.packages.find(({ id }) => id === 'top');
    const version = (url, from?) => model.store.withUrl(url, undefined, from)[0].summary.version;
    assert.deepEqual(
      [version(URL), version(URL, top), version(`${URL}|2.0.0`, top)],
      ['2.0.0', '1.0.0', '2.0.0'],
    );
  });

  it('have examples that only validation finds, whatever their files are named', () => {
    const patient = (id) => ({ resourceType: 'Patient', id });
    cache('top#1.0.0', { base: '1.0.0' }, { 'example/Patient-ann.json': patient('ann') });
    cache('base#1.0.0', {}, { 'example/second.json': patient('bob'), 'example/Patient-cut.json': '{' });
    const { model } = load(['top: 1.0.0']);
    const found = (type, id) => model.store.packaged(type, id).map((one) => one.json());
    assert.deepEqual(
      [found('Patient', 'ann'), found('Patient', 'bob'), found('Patient', 'cut'), found('Flag', 'bob')],
      [[patient('ann')], [patient('bob')], [], []],
    );
    assert.equal(model.definitions.find('ann', ['instance']), undefined);
  });
});

describe("the configuration's problems with what its packages depend on", () => {
  const home = temporaryFolder();
  const cache = (label, dependencies = {}) =>
    cachePackage(home.path, label, { 'package.json': { dependencies } });
  const problemsWith = (...lines) => {
    const text = withDependencies(...lines);
    const { problems } = loadLibrary(configurationOf(text), undefined, {
      store: nodeHost({ home: home.path }).packages,
    });
    return { marks: marked(text, problems), message: problems[0]?.message };
  };

  it('name a missing package once', () => {
    cache('one#1.0.0', { gone: '1.0.0' });
    cache('two#1.0.0', { gone: '1.0.0' });
    const { marks, message } = problemsWith('one: 1.0.0', 'two: 1.0.0');
    assert.deepEqual(marks, ['dependency-indirect-missing two']);
    assert.match(message, /gone#1\.0\.0/);
  });

  it('say that a dependency needs another version, unless that is its purpose', () => {
    for (const label of ['top#1.0.0', 'base.v100#1.0.0']) cache(label, { base: '1.0.0' });
    for (const label of ['base#1.0.0', 'base#2.0.0']) cache(label);
    assert.deepEqual(problemsWith('top: 1.0.0', 'base: 2.0.0').marks, ['dependency-other-version base']);
    assert.deepEqual(problemsWith('top: 1.0.0', 'base: 1.0.0').marks, []);
    assert.deepEqual(problemsWith('base.v100: 1.0.0', 'base: 2.0.0').marks, []);
  });

  it('warn of a package for another release', () => {
    cache('top#1.0.0', { 'hl7.fhir.r5.core': '5.0.0' });
    assert.deepEqual(problemsWith('top: 1.0.0').marks, ['dependency-other-release top']);
  });
});

describe('indexing in the background', () => {
  const [home, root] = [temporaryFolder(), temporaryFolder()];

  it('loads the declared packages before it indexes their own dependencies', async () => {
    cachePackage(home.path, 'top#1.0.0', { 'package.json': { dependencies: { base: '1.0.0' } } });
    cachePackage(home.path, 'base#1.0.0', { 'a.json': profile('Deep') });
    writeFiles(root.path, { 'sushi-config.yaml': withDependencies('top: 1.0.0') });
    const options = { host: nodeHost({ home: home.path }), onFault: assert.ifError, onIndexed() {} };
    const setup = new Setup(pathToFileURL(root.path).href, options, () => undefined);
    const state = () => [setup.library.missing, setup.library.indirect[0].content?.id];
    await setup.indexingDeclared;
    assert.deepEqual(state(), [[], undefined]);
    await setup.indexing;
    assert.deepEqual(state(), [[], 'base']);
  });
});

describe('completion of package ids', () => {
  const home = temporaryFolder();

  it("offers only those for the guide's release", async () => {
    const text = withDependencies('hl7');
    const options = { host: nodeHost({ home: home.path }), online: false };
    const ids = (await completeDependencies(text, text.length - 1, options)).items.map(({ label }) => label);
    assert.ok(ids.includes('hl7.fhir.uv.xver-r5.r4') && ids.includes('hl7.fhir.us.core'));
    assert.deepEqual(
      ids.filter((id) => /\.(r5|r4b)$/.test(id)),
      [],
    );
  });
});
