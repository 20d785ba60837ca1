// A read-only virtual workspace, where the server runs on Node and cannot reach the files by itself.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { startVsCode } from './support/hosts.mjs';
import { useVsCode } from './support/suite.mjs';
import { addProbe } from './web/editor.mjs';

describe('a read-only virtual workspace in VS Code', function () {
  let code;
  useVsCode(this, {
    start(sandbox) {
      fs.renameSync(sandbox.guide, sandbox.path('repository'));
      fs.mkdirSync(sandbox.guide);
      sandbox.write('repository/input/fsh/ward.fsh', 'Profile: Ward\nParent: Bed\n* nmae MS\n');
      sandbox.write('repository/input/fsh/bed.fsh', 'Profile: Bed\nParent: Patient\n* gender 1..1\n');
      addProbe(sandbox);
      const repository = pathToFileURL(sandbox.path('repository')).href;
      return startVsCode(sandbox, { settings: { 'probe.repository': repository } });
    },
    async started(workbench) {
      code = workbench;
      const loaded = code.page.waitForEvent('load');
      await code.command('Probe: Open the Repository');
      await loaded;
      // The probe's file system cannot be searched, so only an FSH file starts the extension.
      for (const name of ['input', 'bed.fsh'])
        await code.click(code.page.locator('.explorer-folders-view').getByText(name, { exact: true }));
    },
  });

  it('checks the files that are not open', async () => {
    await code.showsErrors(1);
    await code.command('Go to Next Problem in Files');
    await code.shows(code.editor, 'Did you mean "name"?');
    assert.match(await code.editor.first().getAttribute('data-uri'), /^vscode-vfs:.*ward\.fsh$/);
    await code.press('Escape');
  });

  it('goes to a definition in another file', async () => {
    await code.goTo(2, 10);
    await code.answers(() => code.press('F12'), code.editor, 'Profile: Bed');
  });

  it('offers no command that runs SUSHI', async () => {
    await code.press('F1');
    await code.input.fill('>FSH: JSON');
    assert.doesNotMatch(await code.shows(code.choices, 'Show JSON'), /SUSHI/);
    await code.press('Escape');
  });

  it('shows the JSON and the preview', async () => {
    await code.command('FSH: Show JSON');
    await code.shows(code.page.locator('.monaco-editor[data-uri^="fsh-json"]'), '"name": "Bed"');
    await code.command('FSH: Show Preview');
    await code.shows(
      code.page.frameLocator('iframe.webview').frameLocator('#active-frame').locator('h1'),
      'Bed',
    );
  });
});
