import assert from 'node:assert/strict';
import { SCT, startTerminologyServer } from '../server/test/terminology/test-server.mjs';
import { useVsCode } from './support/suite.mjs';
import { eventually } from './support/workbench.mjs';

const DRAFT = 'guide/input/fsh/pulse.fsh';
const TEXT = `Alias: $snomed = ${SCT}\n\nInstance: pulse\nInstanceOf: Observation\n* status = #final\n* code.text = "Pulse"\n`;

describe('VS Code in a workspace that names a terminology server', function () {
  let sandbox, code, remote;

  useVsCode(this, {
    settings: { 'fshLanguageServer.downloadPackages': false },
    async prepare(created) {
      [sandbox, remote] = [created, await startTerminologyServer()];
      sandbox.env.FSH_OFFLINE = '0';
      sandbox.write(DRAFT, TEXT);
      sandbox.write(
        'guide/.vscode/settings.json',
        JSON.stringify({ 'fshLanguageServer.terminologyServer': remote.address }),
      );
    },
    async started(workbench) {
      code = workbench;
      await code.openLoaded('pulse.fsh');
    },
  });
  after(() => remote?.stop());

  it('asks the user before it sends anything', async () => {
    await code.showsStatus('Terminology: 127.0.0.1', 'not in use');
    await code.press('Escape');
    await code.command('Notifications: Show Notifications');
    await code.shows(code.notifications, remote.address);
    assert.deepEqual(remote.requests, []);
    await code.click(code.page.getByRole('button', { name: 'Allow in This Workspace' }));
    await code.press('Escape');
    await code.open('pulse.fsh');
    await eventually(async () => assert.doesNotMatch(await statusText(), /not in use/));
  });

  it('completes a code by its words', async () => {
    await code.goTo(7);
    await code.type('* method = $snomed#cardiac ra');
    await code.shows(code.suggestions, '#364075005', 'Heart rate');
    // A key could fall between two lists: each answer of the terminology server opens a new one.
    await code.click(code.suggestions.filter({ hasText: '#364075005' }));
    await code.shows(code.editor.locator('.view-line'), '* method = $snomed#364075005 "Heart rate"');
  });

  it('says in the status that the server fails', async () => {
    remote.misbehave = (_, response) => Boolean(response.writeHead(503).end());
    await code.press('Enter');
    await code.type('* bodySite = $snomed#80891009 ');
    await code.showsStatus('failing', '503');
  });

  async function statusText() {
    const text = await code.showsStatus('Terminology');
    await code.press('Escape');
    return text;
  }
});
