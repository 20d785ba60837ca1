// The preview, in a real VS Code.
import assert from 'node:assert/strict';
import { useVsCode } from './support/suite.mjs';
import { eventually } from './support/workbench.mjs';

const FILES = {
  'guide/input/fsh/ward.fsh': 'Profile: WardPatient\nParent: Patient\n* gender 1..1\n* birthDate MS\n',
  'guide/input/pagecontent/ward.md': '### Purpose\n\n<img src=x onerror="document.body.remove()">\n\nFor ',
};

describe('the preview in VS Code', function () {
  let code, preview;
  const row = (id) => preview.locator(`.panel:visible tr[data-row="${id}"]`);
  const scrollPosition = () => preview.locator('body').evaluate(() => Math.round(globalThis.scrollY));

  useVsCode(this, {
    prepare(sandbox) {
      for (const [name, text] of Object.entries(FILES)) sandbox.write(name, text);
    },
    started: async (workbench) => {
      code = workbench;
      preview = code.page.frameLocator('iframe.webview').frameLocator('#active-frame');
      await code.openLoaded('ward.fsh');
    },
  });

  it('shows a cardinality as it is typed, and takes a click on a row back to its rule', async () => {
    await code.click(code.page.locator('.editor-actions').getByLabel('Show Preview'));
    await code.shows(preview.locator('h1'), 'WardPatient');
    await code.open('ward.fsh');
    await code.press('Control+End');
    await code.typeAsAuthor('* name 2..7');
    await code.press('Escape');
    await code.shows(row('Patient.name'), '2..7');
    await row('Patient.name').and(preview.locator('[aria-current]')).waitFor();
    await code.click(row('Patient.gender').locator('.name'));
    await code.shows(code.position, 'Ln 3,');
    await row('Patient.gender').and(preview.locator('[aria-current]')).waitFor();
  });

  it('shows an error on its row, until it is mended', async () => {
    await code.goTo(3, 14);
    await code.type('5');
    await code.shows(row('Patient.gender'), 'Error');
    await code.press('Backspace');
    await row('Patient.gender').locator('.finding').waitFor({ state: 'detached' });
  });

  it("opens a package's type, and goes back", async () => {
    await code.click(row('Patient.name').getByText('HumanName'));
    await code.shows(preview.locator('main'), 'hl7.fhir.r4.core', 'Family name');
    await code.click(preview.locator('#fsh-back'));
    await code.shows(preview.locator('h1'), 'WardPatient');
  });

  it('works by keyboard', async () => {
    await preview.getByLabel('Key Elements').focus();
    await code.press('ArrowRight', 'Tab', 'Home', 'ArrowDown', 'ArrowRight');
    await row('Patient.name.family').waitFor();
    await code.press('Enter');
    await code.shows(code.position, 'Ln 5,');
  });

  it('keeps its view, open rows and scroll position through an edit and a reload', async () => {
    await code.click(preview.getByText('Snapshot', { exact: true }));
    await code.click(row('Patient.contact').locator('.toggle'));
    await row('Patient.contact.name').waitFor({ state: 'hidden' });
    await code.command('View: Focus First Editor Group');
    await code.goTo(5, 12);
    await preview.locator('body').evaluate(() => globalThis.scrollTo(0, 700));
    const isAsLeft = () =>
      eventually(async () => {
        assert.match(await row('Patient.name').innerText(), /2\.\.79/);
        const shown = ['Patient.name.family', 'Patient.photo', 'Patient.contact.name'].map((id) =>
          row(id).isVisible(),
        );
        assert.deepEqual(await Promise.all(shown), [true, true, false]);
        assert.equal(await scrollPosition(), 700);
      });
    await code.type('9');
    await isAsLeft();
    await code.command('File: Save All');
    await code.tabs.and(code.page.locator('.dirty')).waitFor({ state: 'detached' });
    await code.reload();
    await isAsLeft();
  });

  it('follows the cursor to a Markdown page, and its unsaved text', async () => {
    await code.command('View: Focus First Editor Group');
    await code.open('ward.md');
    await code.press('Control+End');
    await code.type('inpatients.');
    await code.shows(preview.locator('main'), 'Purpose', 'For inpatients.');
  });
});
