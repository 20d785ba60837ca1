import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { run } from '../cli/run';
import {
  A,
  at,
  B,
  CHILD,
  cleanUpAfterEach,
  codes,
  CONFIG,
  config,
  edit,
  errorLines,
  eventually,
  folder,
  guide,
  packageFiles,
  write,
} from './fixture';
import { startRegistry } from './registry';

const NEEDS_BASE = config('4.0.1', 'example.base: 1.0.0');
/** Its error shows only once the package is loaded. */
const FILES = {
  [CONFIG]: NEEDS_BASE,
  [A]: 'Profile: Own\nParent: Patient\n* name MS\n',
  [B]: `${CHILD}* nmae MS\n`,
};

describe('downloads', () => {
  let registry;
  let home;
  cleanUpAfterEach();
  beforeEach(async () => ([registry, home] = [await startRegistry(), folder()]));
  afterEach(() => registry.stop());

  const start = (options = {}, files = FILES) => edit(guide(files), { home, env: registry.env, ...options });
  const isCached = () => fs.existsSync(path.join(home, '.fhir/packages/example.base#1.0.0'));
  const progress = (editor) => editor.sent('$/progress').map(({ value }) => value.kind);
  const command = async (editor) => (await editor.request('fsh/downloadDependencies', {})).message;
  const loaded = (editor) =>
    eventually(() => assert.deepEqual([errorLines(editor.pushed(B)), editor.pushed(CONFIG)], [[2], []]));

  it('fetches a missing dependency, shows progress, and checks against it', async () => {
    const editor = await start();
    await loaded(editor);
    assert.ok(fs.existsSync(path.join(home, '.fhir/packages/example.base#1.0.0/package/package.json')));
    assert.deepEqual([progress(editor)[0], progress(editor).at(-1)], ['begin', 'end']);
    assert.equal(await command(editor), 'All dependencies are loaded.');
  });

  it('fetches a package once for all the guides that need it', async () => {
    const editor = await start({}, { ...FILES, [`second/${CONFIG}`]: NEEDS_BASE, [`second/${B}`]: FILES[B] });
    await loaded(editor);
    await eventually(() => assert.deepEqual(errorLines(editor.pushed(`second/${B}`)), [2]));
    assert.equal(registry.requests.filter((url) => url === '/base.tgz').length, 1);
  });

  it('asks once for newer automatic packages, when a name resolves to nothing', async () => {
    const editor = await start({}, { [B]: CHILD });
    await eventually(() => assert.equal(progress(editor).at(-1), 'end'));
    assert.deepEqual(codes(await editor.pull(B)), ['unknown-name']);
    assert.deepEqual(registry.requests.toSorted(), [
      '/hl7.fhir.uv.extensions.r4',
      '/hl7.fhir.uv.tools.r4',
      '/hl7.terminology.r4',
    ]);
  });

  const refusals = [
    ['with FSH_OFFLINE=1', () => ({ env: { ...registry.env, FSH_OFFLINE: '1' } }), /FSH_OFFLINE/],
    [
      'while the setting is off',
      () => ({ settings: { downloadPackages: false } }),
      /downloadPackages/,
      (editor) => {
        editor.settings = {};
        editor.notify('workspace/didChangeConfiguration', { settings: null });
      },
    ],
    [
      'until the workspace is trusted',
      () => ({ initializationOptions: { trusted: false } }),
      /untrusted/,
      (editor) => editor.notify('fsh/trustGranted'),
    ],
  ];
  for (const [when, options, reason, allow] of refusals) {
    it(`asks the registry nothing ${when}`, async () => {
      const editor = await start(options());
      await eventually(() => assert.deepEqual(codes(editor.pushed(CONFIG)), ['dependency-missing']));
      assert.match(await command(editor), reason);
      editor.type(CONFIG, config('4.0.1', 'example.base: '));
      await editor.ask('completion', CONFIG, at(4, 16));
      editor.close(CONFIG);
      assert.deepEqual([registry.requests, await editor.pull(B)], [[], []]);
      allow?.(editor);
      if (allow) await loaded(editor);
    });
  }

  it('keeps answering during a stall, can be cancelled, and tries again on command', async () => {
    registry.stalls = true;
    const editor = await start();
    await eventually(() => assert.ok(registry.requests.includes('/base.tgz')));
    assert.ok(await editor.ask('hover', A, at(2, 3)));
    assert.deepEqual(await editor.pull(B), []);
    assert.match(editor.sent('fsh/status').at(-1).projects[0].busy, /Downloading/);
    editor.notify('window/workDoneProgress/cancel', editor.sent('window/workDoneProgress/create')[0]);
    await eventually(() => assert.equal(progress(editor).at(-1), 'end'));
    assert.ok(!isCached());
    registry.stalls = false;
    assert.equal(await command(editor), 'All dependencies are loaded.');
    await loaded(editor);
  });

  it('gives the cause of a failure on the line of the dependency, and does not ask again by itself', async () => {
    const editor = await start({}, { ...FILES, [CONFIG]: config('4.0.1', 'example.absent: 1.0.0') });
    await eventually(() => assert.match(editor.pushed(CONFIG)[0].message, /could not be downloaded/));
    assert.equal(editor.pushed(CONFIG)[0].range.start.line, 4);
    const asked = registry.requests.length;
    editor.type(A, 'Profile: Own\nParent: Patient\n* nmae MS\n');
    await eventually(() => assert.equal(editor.pushed(A).length, 1));
    assert.equal(registry.requests.length, asked);
  });

  it('waits until the configuration is saved', async () => {
    const editor = await start({ capabilities: {} }, { ...FILES, [CONFIG]: config() });
    await eventually(() => assert.deepEqual(errorLines(editor.pushed(B)), [1]));
    await eventually(() => assert.equal(registry.requests.length, 3));
    editor.type(CONFIG, NEEDS_BASE);
    await eventually(() => assert.deepEqual(editor.pushed(B), []));
    await eventually(() => assert.equal(editor.sent('fsh/status').at(-1).projects[0].busy, undefined));
    assert.ok(!registry.requests.includes('/example.base'));
    write(editor.root, { [CONFIG]: NEEDS_BASE });
    editor.notify('textDocument/didSave', { textDocument: { uri: editor.uri(CONFIG) } });
    await loaded(editor);
  });

  it('takes up, at the next save, a package that another tool has fetched', async () => {
    const editor = await start({ settings: { downloadPackages: false } });
    await editor.pull(B);
    write(home, packageFiles('example.base', '1.0.0', '.fhir/packages/example.base#1.0.0/'));
    editor.notify('textDocument/didSave', { textDocument: { uri: editor.uri(A) } });
    await loaded(editor);
  });

  it('is done by check too, unless --offline', async () => {
    const root = guide(FILES);
    const check = (...args) => run(root, ['check', '--format', 'json', ...args], { home, env: registry.env });
    assert.deepEqual([(await check('--offline')).status, registry.requests], [0, []]);
    const { status, stdout } = await check();
    assert.deepEqual([status, JSON.parse(stdout).map(({ line }) => line), isCached()], [1, [3], true]);
  });
});
