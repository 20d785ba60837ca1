// A guide's pages, in a real VS Code.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { useVsCode } from './support/suite.mjs';
import { eventually } from './support/workbench.mjs';

const PAGES = 'input/pagecontent';
const FILES = {
  'sushi-config.yaml':
    'id: example.ward\ncanonical: http://example.org/fhir\nname: Ward\nstatus: draft\nversion: 1.0.0\nfhirVersion: 4.0.1\n' +
    'copyrightYear: 2026+\nreleaseLabel: ci-build\nmenu:\n  Home: index.html\n  Usage: usage.html\n',
  'ig.ini':
    '[IG]\nig = fsh-generated/resources/ImplementationGuide-example.ward.json\ntemplate = fhir.base.template#current\n',
  'input/ignoreWarnings.txt': '== Suppressed Messages ==\n',
  'input/fsh/ward.fsh':
    'Profile: WardPatient\nParent: Patient\nId: ward-patient\nTitle: "Ward Patient"\nDescription: "Someone in a bed."\n',
  [`${PAGES}/index.md`]:
    '### Purpose\n\nSee [it](StructureDefinition-ward-patient.html).\n\nRead [on](usage.html#first-steps).\n',
  [`${PAGES}/usage.md`]: 'Start here.\n\n### First steps\n',
  [`${PAGES}/StructureDefinition-ward-patient-intro.md`]: 'For inpatients.\n',
  [`${PAGES}/credits.xml`]:
    '<div xmlns="http://www.w3.org/1999/xhtml">\n<a href="usage.html">Usage</a>\n</div>\n',
  'README.md': '# Ward\n\nSee [this](gone.html).\n',
};

describe('pages in VS Code', function () {
  let code, guide;
  const read = (name) => fs.readFileSync(path.join(guide, name), 'utf8');
  const isIn = (name) => code.editor.and(code.page.locator(`[data-uri$="/${name}"]`)).waitFor();
  // Save All passes over a changed file until VS Code has given it a tab, which it does a little later.
  const saved = (check) =>
    eventually(async () => {
      if (await code.tabs.and(code.page.locator('.dirty')).count()) await code.command('File: Save All');
      await check();
    });
  const takeFix = async (title) => {
    const fixes = code.page.locator('.action-widget .monaco-list-row');
    await code.answers(() => code.command('Quick Fix'), fixes, title);
    await code.click(fixes.filter({ hasText: title }), { force: true });
  };

  useVsCode(this, {
    settings: { 'files.autoSave': 'off', 'files.refactoring.autoSave': false },
    prepare(sandbox) {
      ({ guide } = sandbox);
      fs.rmSync(path.join(guide, 'input'), { recursive: true });
      for (const [name, text] of Object.entries(FILES)) sandbox.write(`guide/${name}`, text);
    },
    started: async (workbench) => {
      code = workbench;
      await code.openLoaded('ward.fsh');
    },
  });

  it('hovers and follows a link, in Markdown and in XHTML', async () => {
    await code.open('index.md');
    await code.goTo(3, 15);
    await code.showsHover('Someone in a bed');
    await code.press('Escape');
    // VS Code draws a link anew when the mouse comes over it, so the click goes to its place.
    const link = code.editor.locator('.detected-link', { hasText: 'StructureDefinition-ward-patient.html' });
    const { x, y, height } = await eventually(
      async () => (await link.boundingBox()) ?? assert.fail('No link.'),
    );
    await code.page.keyboard.down('ControlOrMeta');
    await code.page.mouse.click(x + 20, y + height / 2);
    await code.page.keyboard.up('ControlOrMeta');
    await code.page.mouse.move(0, 0);
    await isIn('ward.fsh');
    await code.open('credits.xml');
    await code.goTo(2, 12);
    await code.press('F12');
    await isIn('usage.md');
  });

  it('completes a page and its anchor', async () => {
    await code.open('usage.md');
    await code.press('Control+End');
    await code.typeAsAuthor('[Home](ind');
    await code.shows(code.suggestions, 'index.html');
    await code.press('Tab');
    await code.type('#');
    await code.shows(code.suggestions, 'purpose');
    await code.type('purp');
    await code.shows(code.suggestions.and(code.page.locator('.focused')), 'purpose');
    await code.press('Tab');
    await code.shows(code.editor, '[Home](index.html#purpose)');
    await code.discardEditor();
  });

  it('lists a page among the references to a profile', async () => {
    await code.open('ward.fsh');
    await code.goTo(1, 12);
    // VS Code goes straight to an only reference.
    await code.press('Shift+F12');
    await isIn('index.md');
  });

  it('renames an id with its links and its introduction, and undoes that in one step', async () => {
    const intro = (id) => fs.existsSync(path.join(guide, PAGES, `StructureDefinition-${id}-intro.md`));
    await code.open('ward.fsh');
    await code.goTo(3, 8);
    await code.press('F2');
    await code.page.locator('.rename-box input').fill('in-patient');
    await code.press('Enter');
    await eventually(() => assert.ok(intro('in-patient')));
    await saved(() => assert.match(read(`${PAGES}/index.md`), /-in-patient\.html/));
    await code.showsWarnings(0);
    await code.open('ward.fsh');
    await code.press('Control+Z');
    await eventually(() => assert.ok(intro('ward-patient')));
    await saved(() => {
      for (const name of [`${PAGES}/index.md`, 'input/fsh/ward.fsh']) assert.equal(read(name), FILES[name]);
    });
  });

  it('warns in a page of a link that a new id breaks, and mends it', async () => {
    await code.open('ward.fsh');
    await code.goTo(3, 17);
    await code.typeAsAuthor('s');
    await code.showsWarnings(1);
    await code.open('index.md');
    await code.goTo(3, 15);
    await code.showsHover('The guide has no page "StructureDefinition-ward-patient.html"');
    await code.press('Escape');
    await takeFix('Change to StructureDefinition-ward-patients.html');
    await code.showsWarnings(0);
    await saved(() => assert.match(read(`${PAGES}/index.md`), /-ward-patients\.html/));
  });

  it('accepts a warning in a page as it is typed, and counts it', async () => {
    await code.open('usage.md');
    await code.press('Control+End');
    await code.type('\n[Soon](zzz.html)');
    await code.showsWarnings(1);
    await code.press('Escape', 'ArrowLeft', 'ArrowLeft');
    await takeFix('Accept this broken-link');
    await code.showsWarnings(0);
    await code.open('ward.fsh');
    await code.showsStatus('1 finding accepted');
    await code.press('Escape');
    await saved(() => assert.match(read(`${PAGES}/usage.md`), /<!-- fsh-ignore broken-link/));
  });

  it('mends the links and the menu when a page is renamed in the Explorer', async () => {
    await code.open('usage.md');
    await code.command('File: Reveal Active File in Explorer View');
    await code.page.locator('.explorer-folders-view .monaco-list:focus').waitFor();
    await code.press('F2');
    await code.page.locator('.explorer-folders-view input').fill('how-to.md');
    await code.press('Enter');
    await code.click(code.page.locator('.monaco-dialog-box').getByRole('button', { name: 'OK' }));
    await eventually(() => assert.ok(fs.existsSync(path.join(guide, PAGES, 'how-to.md'))));
    await saved(() => {
      assert.match(read('sushi-config.yaml'), /Usage: how-to\.html/);
      assert.match(read(`${PAGES}/index.md`), /\(how-to\.html#first-steps\)/);
      assert.match(read(`${PAGES}/credits.xml`), /"how-to\.html"/);
    });
    await code.showsWarnings(0);
  });

  it("leaves other Markdown alone, and keeps VS Code's own features in a page", async () => {
    await code.open('README.md');
    await code.open('index.md');
    await code.answers(() => code.command('Go to Symbol in Editor'), code.choices, 'Purpose');
    await code.press('Escape', 'Control+End');
    // This warning comes after any that README.md would have had.
    await code.type('[a](qqq.html)');
    await code.shows(code.editor, 'qqq');
    await code.editor.locator('.squiggly-warning').waitFor();
    await code.showsWarnings(1);
  });
});
