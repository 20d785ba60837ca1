import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../scripts/toolchain.mjs';
import { useVsCode } from './support/suite.mjs';
import { eventually } from './support/workbench.mjs';

const REAL_GUIDE = path.join(ROOT, '../shared/guides/be-core/input/fsh');
const REAL_LINES = 40;
const DRAFT = 'guide/input/fsh/draft.fsh';
const PATIENT = 'Profile: Draft\nParent: Patient\n';

/** Each line is one that an editor's help has garbled, or could. */
const PASSAGE = String.raw`Alias: $by = http://loinc.org

Profile: TypedPatient
Parent: Patient
Id: typed-patient
Title: "A sleep log (short"
Description: """
  One "quoted" word, [a link](x) and
  * a bullet
  """
* name MS${' '}
  * given 1..*
    * ^short = "Say \"a\" :("
* contact
* contact.extension contains${' '}
    NightContact named night 0..1 and
    Later named later 0..1
* link.other only Reference(Patient or
    Sleep
  )
* gender ^comment = "Two
lines"
* insert Note(a ( b\), [[c, (d]], 5' e)
// It's (open
* insert Note(
    a, b, c
  )

Instance: typed
InstanceOf: Observation
* component[+].code = $by#a(1 "x" /* ( */
* component[=].valueQuantity = 5 '[in_i]'
* subject = Reference(ExamplePatient)

RuleSet: Note(a, b, c)
* ^purpose = """{a} {b}"""
* ^title = "{c}"
`;

/** The start of the guide's file that has the most indented rules there, among those that are quick to type. */
function realPassage() {
  const files = fs.readdirSync(REAL_GUIDE, { recursive: true }).filter((name) => name.endsWith('.fsh'));
  const indented = (text) => text.match(/^ +\S/gm)?.length ?? 0;
  return files
    .sort()
    .map((name) => fs.readFileSync(path.join(REAL_GUIDE, name), 'utf8').split(/\r?\n/).slice(0, REAL_LINES))
    .filter((lines) => lines.length === REAL_LINES)
    .map((lines) => lines.join('\n'))
    .filter((text) => text.length < 2000 && !text.includes('\t'))
    .sort((a, b) => indented(b) - indented(a))[0];
}

describe('typing in VS Code with default settings', function () {
  let sandbox, code;

  useVsCode(this, {
    prepare(created) {
      sandbox = created;
      sandbox.write(DRAFT, '');
      sandbox.write('guide/.vscode/settings.json', {});
    },
    async started(workbench) {
      code = workbench;
      await code.openLoaded('draft.fsh');
    },
  });

  /** Puts the text in place of the file's, without typing it. */
  async function startWith(text) {
    await code.press('Escape', 'Escape');
    await code.open('draft.fsh');
    await code.press('ControlOrMeta+a', 'Backspace');
    await code.page.keyboard.insertText(text);
    await code.press('Escape');
  }

  function holds(text, patience) {
    return eventually(async () => {
      await code.press('ControlOrMeta+s');
      assert.equal(sandbox.read(DRAFT), text);
    }, patience);
  }

  async function typeForList(text, first) {
    await code.type(text);
    await code.shows(code.suggestions.first(), first);
  }

  it('gives exactly the text that was typed', async () => {
    await startWith('');
    await code.typeAsAuthor(PASSAGE);
    await holds(PASSAGE);
  });

  it('gives exactly the first lines of a real guide', async function () {
    if (!fs.existsSync(REAL_GUIDE)) this.skip();
    this.timeout(900_000);
    const passage = realPassage();
    await startWith('');
    await code.typeAsAuthor(passage);
    await holds(passage);
  });

  it('breaks the line on Enter while a list is open', async () => {
    await startWith(PATIENT);
    await typeForList('* gend', 'gender');
    await code.press('Enter');
    await typeForList('* contact.extension contains ', 'NightContact');
    await code.press('Enter');
    await holds(`${PATIENT}* gend\n* contact.extension contains \n`);
  });

  it('accepts with Tab, or with Enter after an arrow key, and leads on', async () => {
    await startWith('Profile: ShortSleepNight\n');
    await typeForList('Par', 'Parent');
    await code.press('Tab');
    await code.shows(code.suggestions.first(), 'SleepNight');
    await code.press('ArrowDown', 'Enter', 'Enter');
    await typeForList('* component[de', 'deep');
    await code.press('Tab');
    await typeForList(' M', 'MS');
    await code.press('Tab', 'Enter');
    await typeForList('* performer on', 'only');
    await code.press('Tab');
    await code.shows(code.suggestions.first(), 'Reference');
    await code.press('Tab');
    await code.shows(code.suggestions.first(), 'SleepPatient');
    await code.press('Tab');
    await holds(
      'Profile: ShortSleepNight\nParent: SleepNight\n* component[deep] MS\n* performer only Reference(SleepPatient)',
    );
  });

  it('finds a code system by the word that people use', async () => {
    await startWith('');
    await typeForList('Alias: $u = ucum', 'http://unitsofmeasure.org');
    await code.press('Tab');
    await holds('Alias: $u = http://unitsofmeasure.org');
  });

  it('has item snippets at the start of a line only, in any letter case', async () => {
    await startWith(PATIENT);
    await typeForList('* ext', 'extension');
    await code.press('Tab', 'Enter');
    await code.typeAsAuthor('* ^title = "A sleep log');
    await code.press('Tab', 'End', 'Enter');
    await typeForList('VS', 'ValueSet…');
    await code.press('Tab');
    await code.type('NightKinds');
    await code.press('Tab');
    await holds(
      `${PATIENT}* extension\n* ^title = "A sleep log "\n` +
        'ValueSet: NightKinds\nId: night-kinds\nTitle: "Night Kinds"\nDescription: ""\n* ',
    );
  });

  it("opens the list in a snippet's gaps, and leaves the gaps unmarked", async () => {
    await startWith('');
    await typeForList('pro', 'Profile…');
    await code.press('Tab');
    await code.type('NightProcedure');
    await code.press('Tab');
    await code.shows(code.suggestions.first(), 'Procedure');
    await code.showsErrors(0);
    await code.press('Tab', 'Tab', 'Tab');
    await code.shows(code.suggestions, 'subject');
    await code.showsErrors(1);
  });

  it('marks an unfinished line only after a pause', async () => {
    const rule = '* maritalStatus from SleepStages (required)';
    const marks = code.editor.locator('.squiggly-error, .squiggly-warning');
    // A machine that stalls between two keys makes a pause of its own, so the rule is then typed again.
    await eventually(async () => {
      await startWith(`${PATIENT}Title: "Draft"\nDescription: "A draft."\n`);
      await code.showsErrors(0);
      let marked = 0;
      for (const key of rule) {
        await code.page.keyboard.type(key, { delay: 120 });
        marked += Math.min(await marks.count(), 1);
      }
      assert.ok(marked < rule.length / 4, `${marked} keys showed a mark`);
    });
    await code.type('\n* gender from');
    await code.showsErrors(1);
  });

  it('continues rules on Enter, where that is set', async () => {
    await code.open('settings.json');
    await code.press('ControlOrMeta+a', 'Backspace');
    await code.page.keyboard.insertText('{ "fshLanguageServer.continueRules": true }');
    await code.press('ControlOrMeta+s');
    await eventually(async () => {
      await startWith(PATIENT);
      await code.typeAsAuthor('  * given MS');
      await code.press('Enter');
      await holds(`${PATIENT}  * given MS\n  * `, 3000);
    });
    await code.typeAsAuthor('extension contains\nA named a 0..1 and\nB named b 0..1\n\n// End');
    await holds(
      `${PATIENT}  * given MS\n  * extension contains\n      A named a 0..1 and\n      B named b 0..1\n\n// End`,
    );
  });
});
