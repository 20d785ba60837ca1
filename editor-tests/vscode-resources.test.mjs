// The built JSON and validation, in a real VS Code.
import fs from 'node:fs';
import path from 'node:path';
import { useVsCode } from './support/suite.mjs';

const FILES = {
  'input/fsh/ward.fsh': 'Profile: WardPatient\nParent: Patient\n',
  'input/fsh/rules.fsh':
    'Invariant: ward-1\nDescription: "A patient on the ward has a bed"\nSeverity: #error\nExpression: "address.exists()"\n',
  'input/fsh/ann.fsh': 'Instance: ward-ann\nInstanceOf: WardPatient\n* gender = #female\n',
  'input/examples/bea.json':
    '{\n  "resourceType": "Patient",\n  "id": "ward-bea",\n  "gender": "female"\n}\n',
};

describe('resources in VS Code', function () {
  let code;
  useVsCode(this, {
    prepare({ guide }) {
      fs.rmSync(path.join(guide, 'input'), { recursive: true });
      for (const [name, text] of Object.entries(FILES)) {
        fs.mkdirSync(path.dirname(path.join(guide, name)), { recursive: true });
        fs.writeFileSync(path.join(guide, name), text);
      }
    },
    started: async (workbench) => {
      code = workbench;
      await code.openLoaded('ann.fsh');
    },
  });

  it('warns in an example of an invariant that is added in another file, until it is mended', async () => {
    await code.open('ward.fsh');
    await code.shows(code.editor.locator('.codelens-decoration'), 'Tried on 1 example: it passes');
    await code.press('Control+End');
    await code.type('* obeys ward-1');
    await code.showsWarnings(1);
    await code.shows(code.editor.locator('.codelens-decoration'), 'Tried on 1 example: 1 fails');
    await code.press('Escape');
    const lens = code.editor.locator('.codelens-decoration a');
    await code.answers(() => code.click(lens), code.choices, 'ward-ann');
    await code.press('Enter');
    await code.editor.and(code.page.locator('[data-uri$="/ann.fsh"]')).waitFor();
    await code.showsHover('ward-1', 'has a bed');
    await code.press('Escape', 'Control+End');
    await code.type('* address.city = "Leeds"');
    await code.showsWarnings(0);
    await code.command('File: Save All');
  });

  it('warns in a predefined file as it is typed', async () => {
    await code.open('bea.json');
    await code.goTo(4, 14);
    await code.type('x');
    await code.showsWarnings(1);
    await code.discardEditor();
    await code.showsWarnings(0);
  });

  it('shows the JSON of a rule as it is typed, and leads back to the rule', async () => {
    const json = code.page.locator('.monaco-editor[data-uri^="fsh-json"]');
    await code.open('ann.fsh');
    await code.command('FSH: Show JSON');
    await code.shows(json, '"gender": "female"');
    await code.press('Control+End', 'Enter');
    await code.type('* birthDate = 1970-01-02');
    await code.shows(json, '"birthDate": "1970-01-02"');
    await code.press('Escape');
    await code.click(json.getByText('"female"'));
    await code.press('F12');
    await code.editor.and(code.page.locator('[data-uri$="/ann.fsh"]')).waitFor();
    await code.shows(code.position, 'Ln 3,');
  });
});
