import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { WATCHING } from './editor';
import {
  A,
  B,
  BAD,
  CHILD,
  cleanUpAfterEach,
  codes,
  CONFIG,
  config,
  edit,
  errorLines,
  eventually,
  folder,
  GOOD,
  guide,
  profileJson,
  write,
} from './fixture';

const R5_ONLY = 'Profile: Triggered\nParent: Observation\n* triggeredBy MS\n';
const inFolder = (name, files) =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [`${name}/${file}`, text]));
const roots = (editor) =>
  editor
    .sent('fsh/status')
    .at(-1)
    ?.projects.map(({ root }) => root);

describe('workspaces', () => {
  cleanUpAfterEach();

  it('gives each guide its own names and FHIR version, in any subfolder and with either file name', async () => {
    const editor = await edit(
      folder({
        ...inFolder('one', { [CONFIG]: config(), [A]: GOOD + R5_ONLY, [B]: CHILD }),
        ...inFolder('deep/two', { 'sushi-config.yml': config('5.0.0'), [A]: R5_ONLY, [B]: CHILD }),
      }),
    );
    const files = [`one/${A}`, `one/${B}`, `deep/two/${A}`, `deep/two/${B}`];
    assert.deepEqual((await Promise.all(files.map((file) => editor.pull(file)))).map(errorLines), [
      [5],
      [],
      [],
      [1],
    ]);
  });

  it('follows folders that are added and removed', async () => {
    const files = { [CONFIG]: config(), [A]: BAD };
    const editor = await edit(folder({ ...inFolder('one', files), ...inFolder('two', files) }), {
      folders: ['one'],
    });
    await eventually(() => assert.equal(editor.pushed(`one/${A}`).length, 1));
    const [one, two] = ['one', 'two'].map((name) => ({ uri: editor.uri(name), name }));
    editor.notify('workspace/didChangeWorkspaceFolders', { event: { added: [two], removed: [one] } });
    await eventually(() =>
      assert.deepEqual([editor.pushed(`one/${A}`), errorLines(editor.pushed(`two/${A}`))], [[], [2]]),
    );
  });

  it('finds the guide of a file that is opened with no folder, and lets it go again', async () => {
    const editor = await edit(guide({ [A]: BAD, [B]: CHILD }), { folders: [] });
    editor.type(B, CHILD);
    assert.deepEqual(await editor.pull(B), []);
    await eventually(() => assert.equal(editor.pushed(A).length, 1));
    editor.close(B);
    await eventually(() => assert.deepEqual(editor.pushed(A), []));
  });

  it('finds the guide around a folder that is only its input/fsh', async () => {
    const editor = await edit(guide({ [CONFIG]: config('5.0.0'), [A]: R5_ONLY + BAD }), {
      folders: ['input/fsh'],
    });
    assert.deepEqual(errorLines(await editor.pull(A)), [5]);
  });

  it('reads lone and untitled files as R4, each by itself', async () => {
    const editor = await edit(guide({ [CONFIG]: config('5.0.0'), [A]: GOOD, 'drafts/lone.fsh': '' }), {
      capabilities: {},
    });
    for (const file of ['drafts/lone.fsh', 'untitled:Untitled-1']) {
      editor.type(file, R5_ONLY + CHILD);
      await eventually(() => assert.deepEqual(errorLines(editor.pushed(file)), [2, 4]));
      editor.close(file);
      await eventually(() => assert.deepEqual(editor.pushed(file), []));
    }
  });

  it('keeps the files of an input/fsh together before there is a configuration', async () => {
    const editor = await edit(folder({ [A]: GOOD, [B]: CHILD }));
    editor.type(B, CHILD);
    assert.deepEqual(await editor.pull(B), []);
  });

  for (const [watcher, options] of Object.entries({
    "the client's watchers": { capabilities: WATCHING },
    'its own watcher': {},
  })) {
    it(`follows changes on disk by ${watcher}`, async () => {
      const editor = await edit(guide({ [B]: CHILD }), options);
      const inRoot = (file) => path.join(editor.root, file);
      const expect = (changed, wanted) => {
        if (options.capabilities) editor.changedOnDisk(...changed);
        return eventually(() => {
          for (const [file, lines] of Object.entries(wanted))
            assert.deepEqual(errorLines(editor.pushed(file)), lines, file);
        });
      };
      await expect([], { [B]: [1] });
      assert.equal(editor.sent('client/registerCapability').length, options.capabilities ? 1 : 0);

      write(editor.root, { 'input/fsh/old/a.fsh': BAD });
      await expect(['input/fsh/old'], { [B]: [], 'input/fsh/old/a.fsh': [2] });
      fs.renameSync(inRoot('input/fsh/old'), inRoot('input/fsh/new'));
      await expect(['input/fsh/old', 'input/fsh/new'], {
        'input/fsh/old/a.fsh': [],
        'input/fsh/new/a.fsh': [2],
      });
      write(editor.root, { 'input/fsh/new/a.fsh': R5_ONLY });
      await expect(['input/fsh/new/a.fsh'], { [B]: [1], 'input/fsh/new/a.fsh': [2] });
      write(editor.root, { [CONFIG]: config('5.0.0') });
      await expect([CONFIG], { 'input/fsh/new/a.fsh': [] });
      write(editor.root, { 'input/resources/base.json': profileJson('Core') });
      await expect(['input/resources'], { [B]: [] });
      fs.rmSync(inRoot('input/resources/base.json'));
      await expect(['input/resources/base.json'], { [B]: [1] });
      write(editor.root, inFolder('second', { [CONFIG]: config(), [A]: BAD }));
      await expect(['second'], { [`second/${A}`]: [2] });
      fs.rmSync(inRoot(B));
      fs.rmSync(inRoot('second'), { recursive: true });
      await expect([B, 'second'], { [B]: [], [`second/${A}`]: [] });
    });
  }

  it('follows a configuration that is renamed to .yml', async () => {
    const editor = await edit(guide({ [A]: R5_ONLY }), { capabilities: WATCHING });
    assert.deepEqual(errorLines(await editor.pull(A)), [2]);
    fs.rmSync(path.join(editor.root, CONFIG));
    write(editor.root, { 'sushi-config.yml': config('5.0.0') });
    editor.changedOnDisk(CONFIG, 'sushi-config.yml');
    assert.deepEqual(await editor.pull(A), []);
  });

  it("keeps the editor's text of an open file that changes on disk", async () => {
    const editor = await edit(guide({ [A]: GOOD, [B]: CHILD }), { capabilities: WATCHING });
    editor.type(A, GOOD);
    await editor.pull(A);
    fs.writeFileSync(path.join(editor.root, A), '');
    editor.changedOnDisk(A);
    assert.deepEqual(await editor.pull(B), []);
    editor.close(A);
    assert.deepEqual(errorLines(await editor.pull(B)), [1]);
  });

  it('reads predefined resources in JSON and XML, in nested folders and under path-resource', async () => {
    const xml = `<StructureDefinition xmlns="http://hl7.org/fhir"><id value="x"/><url value="http://example.org/x"/>
      <name value="FromXml"/><status value="active"/><kind value="resource"/><abstract value="false"/><type value="Patient"/>
      <baseDefinition value="http://hl7.org/fhir/StructureDefinition/Patient"/><derivation value="constraint"/>
      <differential><element id="Patient.name"><path value="Patient.name"/><min value="1"/></element></differential>
      </StructureDefinition>`;
    const editor = await edit(
      guide({
        [CONFIG]: `${config()}parameters:\n  path-resource: more/*\n`,
        'input/profiles/a/b/nested.json': profileJson('Nested'),
        'input/resources/x.xml': xml,
        'more/inner/listed.json': profileJson('Listed'),
        [A]: ['Nested', 'FromXml', 'Listed']
          .map((name) => `Profile: Of${name}\nParent: ${name}\n* name 0..1\n`)
          .join(''),
      }),
    );
    assert.deepEqual(errorLines(await editor.pull(A)), [2, 5, 8]);
  });

  it('looks for no guide in generated folders, but reads every folder of input/fsh', async () => {
    const generated = ['node_modules', 'output', 'temp', 'fsh-generated'];
    const copies = generated.map((name) => inFolder(`${name}/copy`, { [CONFIG]: config(), [A]: BAD }));
    const editor = await edit(guide(Object.assign({ 'input/fsh/temp/a.fsh': GOOD, [B]: CHILD }, ...copies)));
    assert.deepEqual(await editor.pull(B), []);
    await eventually(() => assert.deepEqual(roots(editor), [editor.uri('.')]));
  });

  it('survives links that loop or lead nowhere, and reads each file once', async () => {
    const root = guide({ [A]: GOOD, 'shared/b.fsh': CHILD });
    const links = {
      loop: '.',
      'input/fsh/again': '.',
      'input/fsh/self.fsh': 'self.fsh',
      'input/fsh/gone.fsh': 'nowhere',
      'input/fsh/linked': '../../shared',
    };
    for (const [link, target] of Object.entries(links)) fs.symlinkSync(target, path.join(root, link));
    const editor = await edit(root);
    assert.deepEqual(await editor.pull(A), []);
    write(root, { [A]: '' });
    await eventually(() => assert.deepEqual(errorLines(editor.pushed('input/fsh/linked/b.fsh')), [1]));
    assert.deepEqual(roots(editor), [editor.uri('.')]);
  });

  it('drops a file whose old path still leads to it, as on a disk that ignores case', async () => {
    const editor = await edit(guide({ 'input/fsh/old/a.fsh': GOOD }), { capabilities: WATCHING });
    await editor.pull('input/fsh/old/a.fsh');
    fs.renameSync(path.join(editor.root, 'input/fsh/old'), path.join(editor.root, 'input/fsh/new'));
    fs.symlinkSync('new', path.join(editor.root, 'input/fsh/old'));
    editor.changedOnDisk('input/fsh/old', 'input/fsh/new');
    assert.deepEqual(await editor.pull('input/fsh/new/a.fsh'), []);
  });

  it('takes spaces, # and accents in paths, however the client spells them', async () => {
    const [name, file] = ['my guide #1 (é)', 'input/fsh/ü #2 & 100%.fsh'];
    const editor = await edit(folder(inFolder(name, { [CONFIG]: config(), [file]: GOOD, [B]: CHILD })), {
      capabilities: {},
    });
    const spelled = editor
      .uri(`${name}/${file}`)
      .replace('(', '%28')
      .replace('&', '%26')
      .replace('%C3%BC', '%c3%bc');
    editor.type(spelled, BAD);
    await eventually(() => assert.deepEqual(errorLines(editor.pushed(spelled)), [2]));
    assert.deepEqual(await editor.pull(`${name}/${B}`), []);
  });

  it('marks a broken configuration at its line, and keeps the last good one in force', async () => {
    const editor = await edit(guide({ [CONFIG]: config('5.0.0'), [A]: R5_ONLY }));
    await editor.pull(A);
    editor.type(CONFIG, 'canonical: http://example.org/fhir\nfhirVersion: 4.0.1\nFSHOnly: true: false\n');
    const problems = await editor.pull(CONFIG);
    assert.deepEqual([codes(problems), errorLines(problems)], [['config-syntax'], [2]]);
    assert.deepEqual(await editor.pull(A), []);
    editor.type(CONFIG, config('4.0.1'));
    assert.deepEqual(await editor.pull(CONFIG), []);
    assert.deepEqual(errorLines(await editor.pull(A)), [2]);
  });
});
