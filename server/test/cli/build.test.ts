import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { CLI, environment } from '../lsp/editor';
import {
  A,
  BAD,
  cleanUpAfterEach,
  CONFIG,
  config,
  eventually,
  folder,
  GOOD,
  guide,
  write,
} from '../lsp/fixture';
import { configWith, FSH, INDEX, wardFolder } from '../pages/ward';
import { run } from './run';

const GUIDE = 'resources/ImplementationGuide-example.ward.json';
const MENU = 'includes/menu.xml';
const LINKS = 'includes/fsh-link-references.md';
const ITEMS = ['resources/Patient-ann.json', 'resources/StructureDefinition-ward-patient.json'];
const ALL = ['data/fsh-index.json', 'fsh-index.txt', LINKS, MENU, GUIDE, ...ITEMS];

const read = (root, name) => fs.readFileSync(path.join(root, 'fsh-generated', name), 'utf8');
const builtIn = (root) =>
  fs
    .readdirSync(path.join(root, 'fsh-generated'), { recursive: true, encoding: 'utf8' })
    .map((name) => name.replaceAll(path.sep, '/'))
    .filter((name) => /\w\.\w+$/.test(name))
    .sort();

describe('build', () => {
  cleanUpAfterEach();

  it('writes all of fsh-generated, and nothing the second time', async () => {
    const root = wardFolder();
    const first = await run(root, ['build']);
    assert.equal(first.status, 0);
    assert.deepEqual(builtIn(root), ALL);
    assert.match(first.stderr, /Built 7 files in fsh-generated: 7 written, 0 unchanged, 0 removed/);
    assert.match((await run(root, ['build'])).stderr, /0 written, 7 unchanged, 0 removed/);
  });

  it('writes into the folder of --out, and only resources and indexes with FSHOnly', async () => {
    const [root, out] = [guide({ [A]: GOOD }), folder()];
    assert.equal((await run(out, ['build', root, '--out', 'new'])).status, 0);
    assert.deepEqual(builtIn(path.join(out, 'new')), [
      ...ALL.slice(0, 2),
      'resources/StructureDefinition-Core.json',
    ]);
    assert.equal(fs.existsSync(path.join(root, 'fsh-generated')), false);
  });

  it("removes what the guide no longer gives, and none of the author's files", async () => {
    const own = [
      'includes/mine.md',
      'resources/ImplementationGuide-mine.json',
      'resources/Patient-mine.json',
    ];
    const root = wardFolder(Object.fromEntries(own.map((name) => [`fsh-generated/${name}`, '{}'])));
    await run(root, ['build']);
    write(root, {
      [CONFIG]: configWith().replace('example.ward', 'example.other'),
      [FSH]: '',
      'input/includes/menu.xml': '<ul/>',
    });
    await run(root, ['build']);
    assert.deepEqual(builtIn(root), [...ALL.slice(0, 2), ...own, GUIDE.replace('ward', 'other')].sort());
    write(root, { [`fsh-generated/${MENU}`]: '<ul/>', [`fsh-generated/${LINKS}`]: 'My notes' });
    await run(root, ['build']);
    assert.deepEqual([read(root, MENU), read(root, LINKS)], ['<ul/>', 'My notes']);
  });

  it('leaves its files to stand through an export', async () => {
    const root = wardFolder();
    await run(root, ['build']);
    assert.equal((await run(root, ['export', '--check'])).status, 0);
    await run(root, ['export']);
    assert.deepEqual(builtIn(root), ALL);
  });

  it("writes the home page of indexPageContent, but not over an author's", async () => {
    const root = wardFolder({ [CONFIG]: configWith('indexPageContent: Hello\n'), [INDEX]: undefined });
    const other = folder({ [INDEX]: 'Mine' });
    await run(root, ['build', '--out', other]);
    assert.equal(fs.readFileSync(path.join(other, INDEX), 'utf8'), 'Mine');
    await run(root, ['build']);
    assert.match(fs.readFileSync(path.join(root, INDEX), 'utf8'), /-->\n\nHello$/);
  });

  const TWIN = {
    resourceType: 'StructureDefinition',
    id: 'ward-patient',
    url: 'http://example.org/fhir/StructureDefinition/ward-patient',
  };
  for (const [fault, files, said] of [
    ['an error in the FSH', { [A]: BAD }, /nmae/],
    ['an error in the configuration', { [CONFIG]: configWith('template: a\n') }, /no longer supported/],
    [
      'a missing package',
      { [CONFIG]: configWith('dependencies:\n  a.b: 1.0.0\n') },
      /a\.b could not be loaded/,
    ],
    ['a predefined file that is not JSON', { 'input/resources/a.json': '{"a":' }, /a\.json is left out/],
    [
      'a predefined twin of an item',
      { 'input/profiles/a.json': JSON.stringify(TWIN) },
      /WardPatient is left out/,
    ],
    [
      'a group member that SUSHI does not list',
      {
        [CONFIG]: configWith('groups: { g: { resources: [Patient/deep] } }\n'),
        'input/examples/in/deep.json': '{"resourceType":"Patient","id":"deep"}',
      },
      /Patient\/deep/,
    ],
  ] as const) {
    it(`fails on ${fault}, and writes the rest`, async () => {
      const root = wardFolder(files);
      const { status, stdout, stderr } = await run(root, ['build']);
      assert.equal(status, 1);
      assert.match(stdout + stderr, said);
      assert.ok(builtIn(root).includes(GUIDE));
    });
  }

  it('writes nothing for a broken configuration, and refuses a wrong call', async () => {
    const root = wardFolder({ [CONFIG]: configWith().replace('name: Ward\n', '') });
    const { status, stderr } = await run(root, ['build']);
    assert.deepEqual([status, fs.existsSync(path.join(root, 'fsh-generated'))], [1, false]);
    assert.match(stderr, /Nothing is built/);
    for (const args of [['--out', CONFIG], ['--out='], ['.', '.'], ['--fix']])
      assert.equal((await run(root, ['build', ...args])).status, 2, args.join(' '));
  });

  it('names a file that cannot be written', async () => {
    const { status, stderr } = await run(wardFolder({ 'fsh-generated/includes': '' }), ['build']);
    assert.equal(status, 2);
    assert.match(stderr, /menu\.xml cannot be written/);
  });

  it('validates only where a flag asks for it', async () => {
    const root = wardFolder({ [INDEX]: '[Gone](gone.html)\n' });
    const outcome = async (...flags) => {
      const { status, stdout } = await run(root, ['build', '--format', 'json', ...flags]);
      return [status, stdout.includes('broken-link')];
    };
    assert.deepEqual(await outcome(), [0, false]);
    assert.deepEqual(await outcome('--validate'), [0, true]);
    assert.deepEqual(await outcome('--fail-on', 'warning'), [1, true]);
    assert.deepEqual(await outcome('--fail-on', 'warning', '--no-validate'), [0, false]);
  });

  it('adds snapshots where asked', async () => {
    const root = folder({ [CONFIG]: config(), [A]: GOOD });
    assert.equal((await run(root, ['build', '--snapshot'])).status, 0);
    const { snapshot } = JSON.parse(read(root, 'resources/StructureDefinition-Core.json'));
    assert.equal(snapshot.element.find(({ id }) => id === 'Patient.name').min, 1);
  });

  it('builds again at each change, but not from a configuration that is being typed', async () => {
    const root = wardFolder();
    const child = spawn(process.execPath, [CLI, 'build', '--watch'], {
      cwd: root,
      env: environment(folder()),
    });
    let said = '';
    child.stderr.on('data', (data) => (said += data));
    child.stdout.resume();
    try {
      await eventually(() => assert.match(said, /Watching/));
      write(root, { 'input/pagecontent/more.md': '' });
      await eventually(() => assert.match(read(root, GUIDE), /more\.html/));
      write(root, { [CONFIG]: configWith('title: [\n') });
      await eventually(() => assert.match(said, /Nothing is built/));
      assert.deepEqual(builtIn(root), ALL);
      write(root, { [CONFIG]: configWith('title: Wards\n') });
      await eventually(() => assert.equal(JSON.parse(read(root, GUIDE)).title, 'Wards'));
    } finally {
      child.kill();
      await once(child, 'close');
    }
  });
});
