// Compare with a Release, and the hints of the setting compareWith, in a real VS Code.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { useVsCode } from './support/suite.mjs';
import { eventually } from './support/workbench.mjs';

const profile = (rules) => `Profile: WardPatient\nParent: Patient\n${rules.join('\n')}\n`;
const EXAMPLE = 'Instance: ann\nInstanceOf: WardPatient\n* name.family = "Lee"\n';

describe('comparing with a release in VS Code', function () {
  let code;
  useVsCode(this, {
    settings: { 'fshLanguageServer.compareWith': '../old' },
    prepare(sandbox) {
      fs.rmSync(path.join(sandbox.guide, 'input'), { recursive: true });
      sandbox.write('old/sushi-config.yaml', sandbox.read('guide/sushi-config.yaml'));
      sandbox.write('old/input/fsh/ward.fsh', `${profile(['* name MS'])}\n${EXAMPLE}`);
      sandbox.write('guide/input/fsh/ward.fsh', profile(['* name MS', '* address MS', '* birthDate 1..1']));
    },
    started: async (workbench) => {
      code = workbench;
      await code.openLoaded('ward.fsh');
    },
  });
  const view = () => code.page.locator('.sidebar .pane').filter({ hasText: 'since ../old' });
  const rows = () => view().locator('.monaco-list-row');

  async function compareWith(release) {
    await code.command('FSH: Compare with a Release');
    await code.shows(code.page.locator('.quick-input-widget'), 'id#version');
    await code.input.fill(release);
    await code.press('Enter');
  }

  it('lists the changes by impact, each a click from its rule', async () => {
    await compareWith('../old');
    const text = await code.shows(rows(), 'from 0..1 to 1..1', 'must-support');
    assert.match(text, /Breaking.*WardPatient\.birthDate.*Patient\/ann now fails.*Compatible.*\.address/s);
    await code.click(rows().filter({ hasText: 'WardPatient.birthDate' }));
    await code.shows(code.position, 'Ln 5,');
  });

  it('hints at a breaking rule as it is typed, and lists it before it is saved', async () => {
    await code.open('ward.fsh');
    await code.goTo(6);
    await code.type('* gender 1..1');
    await eventually(async () => assert.equal(await code.editor.locator('.squiggly-hint').count(), 2));
    await code.goTo(6, 3);
    await code.showsHover('This breaks ../old. WardPatient.gender');
    await code.press('Escape');
    await code.answers(() => code.command('FSH: Compare with the Same Release Again'), rows(), '.gender');
  });

  it('opens the change log', async () => {
    const lines = code.editor.locator('.view-lines');
    await code.answers(() => code.command('FSH: Show the Change Log'), lines, '#### Breaking changes');
  });

  it('says why a release cannot be read', async () => {
    await code.answers(() => compareWith('../absent'), code.notifications, 'There is no file or folder');
  });
});
