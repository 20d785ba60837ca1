// A guide's life outside its FSH: making one, configuring it, building it, and reading about its diagnostics.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { useVsCode } from './support/suite.mjs';
import { eventually } from './support/workbench.mjs';

/** Stands in for SUSHI. */
const SUSHI = `#!${process.execPath}
console.log('error First line\\nsecond line\\n  File: ' + process.argv[3] + '/input/fsh/patient.fsh\\n  Line: 2');
console.log('error Of no file');
process.exitCode = 2;`;

describe('VS Code, from an empty folder', function () {
  let sandbox, code;
  useVsCode(this, {
    settings: { 'fshLanguageServer.continueRules': true },
    prepare(made) {
      sandbox = made;
      fs.rmSync(sandbox.guide, { recursive: true });
      fs.mkdirSync(sandbox.guide);
    },
    started: (workbench) => (code = workbench),
  });

  it('leads a newcomer from the walkthrough to the manual', async () => {
    await code.command('Welcome: Open Walkthrough');
    await code.answers(() => code.type('FHIR Shorthand'), code.choices, 'Get Started with FHIR Shorthand');
    await code.press('Enter');
    const steps = code.page.locator('.getting-started-step');
    await code.shows(steps, 'Start a guide', 'Write a profile', 'Check the pages', 'Set up CI');
    await code.click(steps.first().getByText('the manual'));
    await code.shows(code.tabs, 'Preview start.md');
    await code.command('View: Close All Editors');
    await eventually(async () => assert.equal(await code.tabs.count(), 0));
  });

  it('makes a new guide by keyboard', async () => {
    await code.command('FSH: New Guide');
    await code.shows(code.choices, 'Another folder');
    await code.press('Enter');
    await code.shows(code.choices, 'FHIR R5');
    await code.press('ArrowDown', 'ArrowDown', 'Enter');
    await code.shows(code.page.locator('.quick-input-message'), 'package id');
    await code.type('Sleep');
    await code.shows(code.page.locator('.quick-input-message'), '"Sleep" is not a package id');
    await code.press('Enter', 'ControlOrMeta+a');
    await code.type('example.fhir.sleep');
    await code.shows(code.page.locator('.quick-input-message'), 'Leave it empty');
    await code.press('Enter');
    await code.shows(code.editor, 'Profile: SleepPatient');
    await code.showsStatus('FHIR 5.0.0');
    await code.press('Escape');
    assert.match(sandbox.read('guide/sushi-config.yaml'), /^id: example.fhir.sleep$/m);
  });

  it('completes and explains keys and values in the configuration', async () => {
    await code.open('sushi-config.yaml');
    await code.press('ControlOrMeta+End');
    await code.type('experi');
    await code.shows(code.suggestions, 'experimental');
    await code.press('Tab');
    await code.shows(code.suggestions, 'true', 'false');
    // A save passes through the extension host, so after it the extension knows of the arrow key.
    await code.press('ArrowDown', 'ControlOrMeta+s');
    await eventually(() => assert.match(sandbox.read('guide/sushi-config.yaml'), /experimental: $/));
    await code.press('Enter');
    await code.shows(code.editor, 'experimental: false');
    await code.press('ControlOrMeta+s');
    await code.press('Home', 'ArrowRight');
    await code.showsHover('only for testing');
    await code.discardEditor();
  });

  it('continues rules on Enter, where that is set', async () => {
    await code.open('patient.fsh');
    await code.press('ControlOrMeta+a');
    await code.typeAsAuthor(
      'Profile: P\nParent: Patient\n* name MS\nextension contains\nA named a 0..1 and\nB named b 0..1\n\n// End',
    );
    await eventually(async () => {
      const lines = await code.textsOf(code.editor.locator('.view-line'));
      const rules = ['* name MS', '* extension contains', '    A named a 0..1 and', '    B named b 0..1'];
      // The editor draws its lines in no fixed order.
      assert.deepEqual(lines.sort(), ['Profile: P', 'Parent: Patient', ...rules, '', '// End'].sort());
    });
    await code.discardEditor();
  });

  it("opens a diagnostic's own entry, rendered", async () => {
    await code.open('patient.fsh');
    await code.goTo(6, 3);
    await code.type('x');
    await code.press('Escape');
    await code.showsErrors(1);
    await code.command('View: Focus Problems');
    await code.click(code.page.locator('.markers-panel a', { hasText: 'unknown-element' }));
    const heading = code.page
      .frameLocator('iframe.webview')
      .frameLocator('#active-frame')
      .locator('h3#unknown-element');
    await eventually(async () => {
      const top = await heading.evaluate((element) => element.getBoundingClientRect().top);
      assert.ok(Math.abs(top) < 40, `The entry is ${top} pixels from the top.`);
    });
    await code.closePreview();
    await code.open('patient.fsh');
    await code.discardEditor();
    await code.showsErrors(0);
  });

  it("lists all of SUSHI's messages as problems", async function () {
    if (process.platform === 'win32') this.skip();
    sandbox.write('guide/node_modules/.bin/sushi', SUSHI, { mode: 0o755 });
    await code.offersBuildTask('SUSHI: build');
    await code.type('SUSHI');
    await code.press('Enter');
    await code.showsErrors(2);
    await code.command('View: Focus Problems');
    await code.shows(code.page.locator('.markers-panel'), 'First line second line', 'Of no file');
  });
});
