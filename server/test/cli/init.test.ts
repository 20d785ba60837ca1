import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { A, at, cleanUpAfterEach, CONFIG, config, edit, folder, GOOD, guide } from '../lsp/fixture';
import { run } from './run';

const read = (...parts) => fs.readFileSync(path.join(...parts), 'utf8');

describe('a new guide', () => {
  cleanUpAfterEach();

  for (const [name, version] of [
    ['Schlaf Größe', 'R4'],
    ['2nd.try', '4.3.0'],
    ['睡眠', 'r5'],
    ['x'.repeat(90), '4.0.1'],
  ]) {
    it(`in "${name.slice(0, 20)}", for ${version}, has nothing to report`, async () => {
      const root = folder();
      assert.equal((await run(root, ['init', `new/${name}`, '--fhir-version', version])).status, 0);
      const { stdout } = await run(root, ['check', `new/${name}`, '--hints']);
      assert.equal(stdout, 'Checked 1 file: 0 errors, 0 warnings.\n');
    });
  }

  it('takes its id and canonical, and names the same id in ig.ini', async () => {
    const root = folder();
    await run(root, ['init', '--id', 'acme.fhir.night-care', '--canonical', 'https://acme.example/ig/']);
    assert.match(
      read(root, CONFIG),
      /^id: acme.fhir.night-care\ncanonical: https:..acme.example.ig\nname: NightCareIG\n/,
    );
    assert.match(read(root, 'ig.ini'), /ImplementationGuide-acme.fhir.night-care.json/);
  });

  it('overwrites nothing', async () => {
    const root = folder({ '.gitignore': 'mine', [A]: GOOD });
    const { status, stderr } = await run(root, ['init']);
    assert.deepEqual(
      [status, read(root, '.gitignore'), fs.readdirSync(path.join(root, 'input/fsh'))],
      [0, 'mine', ['a.fsh']],
    );
    assert.match(stderr, /\.gitignore was there already/);
    const old = folder({ 'sushi-config.yml': config() });
    assert.deepEqual([(await run(old, ['init'])).status, fs.readdirSync(old)], [2, ['sushi-config.yml']]);
  });

  it('names the cause and leaves no file where it cannot be made', async () => {
    const root = folder({ 'input/pagecontent': 'in the way' });
    const files = () => fs.readdirSync(root, { recursive: true }).filter((name) => name.includes('.'));
    for (const [args, cause] of [
      [['--id', '../up'], /not a package id/],
      [['--canonical', 'example.org'], /not a canonical URL/],
      [['--fhir-version', '3.0.2'], /FHIR versions/],
      [['a', 'b'], /one folder/],
      [[], /could not be written.*pagecontent/],
    ]) {
      const { status, stderr } = await run(root, ['init', ...args]);
      assert.deepEqual([status, files()], [2, []]);
      assert.match(stderr, cause);
    }
  });

  it('is made for an editor, which then has it, with help in its configuration', async () => {
    const editor = await edit(folder());
    const { written } = await editor.request('fsh/newGuide', { uri: editor.uri('.') });
    assert.ok(written.includes(editor.uri(CONFIG)));
    assert.match((await editor.ask('hover', CONFIG, at(1, 3))).contents.value, /\*\*canonical\*\*/);
    editor.type(CONFIG, 'status: ');
    assert.equal((await editor.ask('completion', CONFIG, at(0, 8))).items[0].label, 'draft');
    await assert.rejects(editor.request('fsh/newGuide', { uri: editor.uri(guide()) }), /a guide already/);
  });
});
