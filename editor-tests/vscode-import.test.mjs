// Convert to FSH and Paste as FSH, in a real VS Code.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { useVsCode } from './support/suite.mjs';
import { eventually } from './support/workbench.mjs';

const patient = (id) => `{\n  "resourceType": "Patient",\n  "id": "${id}",\n  "gender": "female"\n}\n`;
const FILES = {
  'input/fsh/ward.fsh': 'Profile: WardPatient\nParent: Patient\n* name MS\n',
  'input/examples/bea.json': patient('ward-bea'),
  'cat.json': patient('ward-cat'),
  'dee.xml': '<Patient xmlns="http://hl7.org/fhir">\n  <id value="ward-dee"/>\n</Patient>\n',
};

describe('conversions to FSH in VS Code', function () {
  let code, root;
  useVsCode(this, {
    prepare(sandbox) {
      root = sandbox.guide;
      fs.rmSync(path.join(root, 'input'), { recursive: true });
      for (const [name, text] of Object.entries(FILES)) sandbox.write(`guide/${name}`, text);
    },
    started: async (workbench) => {
      code = workbench;
      await code.openLoaded('ward.fsh');
    },
  });
  const lines = () => code.editor.locator('.view-lines');
  const onDisk = (...names) =>
    names.map(
      (name) => fs.existsSync(path.join(root, name)) && fs.readFileSync(path.join(root, name), 'utf8'),
    );

  async function copyAllOf(name) {
    await code.open(name);
    await code.press('Control+A', 'Control+C');
    await code.open('ward.fsh');
  }

  it('replaces a predefined file by its FSH, and one undo brings it back', async () => {
    const names = ['input/examples/bea.json', 'input/fsh/ward-bea.fsh'];
    const fsh = 'Instance: ward-bea\nInstanceOf: Patient\nUsage: #example\n* gender = #female\n';
    await code.open('bea.json');
    await code.answers(() => code.command('FSH: Convert to FSH'), lines(), 'Instance: ward-bea');
    assert.deepEqual(onDisk(...names), [false, fsh]);
    await code.press('Control+Z');
    await eventually(() => assert.deepEqual(onDisk(...names), [FILES[names[0]], false]));
  });

  it('shows the FSH of the files that are selected in the Explorer, and keeps them', async () => {
    const row = (name) =>
      code.page.locator('.explorer-folders-view .monaco-list-row').filter({ hasText: name });
    await code.click(row('cat.json'));
    await code.click(row('dee.xml'), { modifiers: ['Control'] });
    await row('dee.xml').click({ button: 'right' });
    await code.page.getByRole('menuitem', { name: 'Convert to FSH' }).click({ delay: 200 });
    await code.shows(lines(), 'Instance: ward-cat', 'Instance: ward-dee');
    assert.deepEqual(onDisk('cat.json', 'dee.xml'), [FILES['cat.json'], FILES['dee.xml']]);
    await code.discardEditor();
  });

  it('pastes a resource as an item, and one undo takes it out', async () => {
    await code.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await copyAllOf('cat.json');
    await code.answers(() => code.command('FSH: Paste as FSH'), lines(), 'Instance: ward-cat', '#female');
    await code.press('Control+Z');
    await eventually(async () =>
      assert.doesNotMatch(await code.shows(lines(), 'name MS'), /Instance|female/),
    );
  });

  it('says why a text cannot be pasted', async () => {
    await copyAllOf('sushi-config.yaml');
    await code.answers(() => code.command('FSH: Paste as FSH'), code.notifications, 'The clipboard, line 1');
  });
});
