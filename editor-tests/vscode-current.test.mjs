// What VS Code shows must stay true when tabs close, files move and the window reloads.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { useVsCode } from './support/suite.mjs';
import { eventually } from './support/workbench.mjs';

const WARD = 'Profile: WardPatient\nParent: Patient\n* active MS\n* obeys ward-1\n';
const FILES = {
  'ward.fsh': WARD,
  'rules.fsh':
    'Invariant: ward-1\nDescription: "Has a bed"\nSeverity: #error\nExpression: "address.exists()"\n',
  'ann.fsh': 'Instance: ward-ann\nInstanceOf: WardPatient\n* gender = #female\n',
};

describe('what VS Code shows stays true', function () {
  let sandbox, code, json, groups;
  useVsCode(this, {
    prepare(created) {
      sandbox = created;
      for (const [name, text] of Object.entries(FILES)) sandbox.write(`guide/input/fsh/${name}`, text);
    },
    async started(workbench) {
      code = workbench;
      json = code.page.locator('.monaco-editor[data-uri^="fsh-json"]');
      groups = code.page.locator('.editor-group-container');
      await code.openLoaded('ward.fsh');
    },
  });

  const hasGroups = (count) => eventually(async () => assert.equal(await groups.count(), count));
  const isActive = (name) => code.editor.and(code.page.locator(`[data-uri$="/${name}"]`)).waitFor();

  async function showJsonOf(name, expected) {
    await code.open(name);
    await code.command('FSH: Show JSON');
    await code.shows(json, expected);
  }

  afterEach(async () => {
    await code.command('View: Close All Editor Groups');
    await eventually(async () => assert.equal(await code.tabs.count(), 0));
    await hasGroups(1);
    await code.page.locator('.editor-group-container.locked').waitFor({ state: 'detached' });
  });

  it('counts an example that has an error as failing', async () => {
    await code.open('sleep.fsh');
    await code.goTo(34);
    const lenses = code.editor.locator('.codelens-decoration');
    const allSay = (text) =>
      eventually(async () => assert.deepEqual(await code.textsOf(lenses), [text, text]));
    await allSay('Tried on 1 example: it passes');
    await code.page.keyboard.insertText('* effective[x] 1..1\n');
    await code.showsErrors(1);
    await allSay('Tried on 1 example: 1 fails');
    await code.discardEditor();
    await code.showsErrors(0);
  });

  it('keeps the warnings of an example that was opened from a lens, after its tab closes', async () => {
    await code.open('ward.fsh');
    const lens = code.editor.locator('.codelens-decoration a');
    await code.shows(lens, '1 fails');
    await code.showsWarnings(1);
    await code.answers(() => code.click(lens), code.choices, 'ward-ann');
    await code.press('Enter');
    await isActive('ann.fsh');
    await code.editor.locator('.squiggly-warning').waitFor();
    await code.discardEditor();
    // An error that is made after the tab has closed shows that the editor has caught up.
    await code.press('ControlOrMeta+End');
    await code.page.keyboard.insertText('\nProfile: Broken\nParent: Nothing\n');
    await code.showsErrors(1);
    await code.showsWarnings(1);
    await code.discardEditor();
  });

  it('opens a rule beside the JSON, and follows an edit there', async () => {
    await showJsonOf('ann.fsh', '"gender": "female"');
    await code.click(json.getByText('"female"'));
    await code.press('F12');
    await isActive('ann.fsh');
    await code.shows(code.position, 'Ln 3,');
    assert.equal(await code.tabs.count(), 2);
    await code.press('Home');
    await code.page.keyboard.insertText('* active = true\n');
    await code.shows(json, '"active": true');
    await code.click(json.getByText('"female"'));
    await code.press('F12');
    await isActive('ann.fsh');
    await code.shows(code.position, 'Ln 4,');
    await code.command('File: Revert File');
  });

  it('says so when the item of the JSON has an error, or does not build', async () => {
    await showJsonOf('ann.fsh', '"gender": "female"');
    await code.press('ControlOrMeta+End');
    await code.page.keyboard.insertText('* nothing = 1');
    await code.shows(json, 'Incomplete', '"gender"');
    await code.goTo(2, 13);
    await code.page.keyboard.insertText('No');
    assert.doesNotMatch(await code.shows(json, 'does not build'), /gender/);
    await code.command('File: Revert File');
    await code.shows(json, '"gender": "female"');
  });

  it('says so while the configuration is unsaved, and follows a change on disk', async () => {
    await showJsonOf('ward.fsh', '"name": "WardPatient"');
    await code.open('sushi-config.yaml');
    const lines = sandbox.read('guide/sushi-config.yaml').split('\n');
    await code.goTo(
      lines.findIndex((line) => line.startsWith('canonical:')) + 1,
      'canonical: http://'.length + 1,
    );
    await code.page.keyboard.insertText('new.');
    await code.shows(json, 'save sushi-config.yaml');
    await code.press('ControlOrMeta+s');
    await code.shows(json, 'http://new.');
    await eventually(async () => assert.doesNotMatch(await json.innerText(), /sushi-config/));
    sandbox.write('guide/input/fsh/rules.fsh', FILES['rules.fsh'].replace('a bed', 'a room'));
    await code.shows(json, 'Has a room');
  });

  it('switches a profile to its snapshot, and back', async () => {
    await showJsonOf('ward.fsh', '"differential"');
    // Until the lenses have come, VS Code shows the last ones as plain text.
    await code.click(json.locator('.codelens-decoration a', { hasText: 'Show the Snapshot' }));
    assert.doesNotMatch(await code.shows(json, '"mapping"', 'Show the Differential'), /"differential"/);
    await code.command('FSH: Switch the JSON Between Differential and Snapshot');
    await code.shows(json, '"differential"', 'Show the Snapshot');
  });

  it('shows the JSON again after a reload', async () => {
    await showJsonOf('ann.fsh', '"gender": "female"');
    await code.reload();
    await code.shows(json, '"gender": "female"');
    await hasGroups(2);
  });

  it('forgets a file that is renamed while a document without a tab holds its text', async () => {
    await code.open('sleep.fsh');
    await code.press('ControlOrMeta+Backslash');
    await hasGroups(2);
    await code.reload();
    await code.showsStatus('packages loaded');
    await code.press('Escape');
    await code.command('File: Reveal Active File in Explorer View');
    await code.page.locator('.explorer-folders-view .monaco-list:focus').waitFor();
    await code.press('F2');
    await code.page.locator('.explorer-folders-view input:focus').fill('night.fsh');
    await code.press('Enter');
    await code.shows(code.tabs, 'night.fsh');

    await code.open('patient.fsh');
    const line = sandbox.read('guide/input/fsh/patient.fsh').split('\n').indexOf('Profile: SleepPatient');
    await code.goTo(line + 1, 12);
    await code.press('F2');
    await code.page.locator('.rename-box input:focus').fill('Sleeper');
    await code.press('Enter');
    await eventually(() => assert.match(sandbox.read('guide/input/fsh/night.fsh'), /Reference\(Sleeper\)/));
    await code.showsErrors(0);
    await code.command('File: Save All');
    assert.equal(fs.existsSync(sandbox.path('guide/input/fsh/sleep.fsh')), false);
  });
});
