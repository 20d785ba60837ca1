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

  function holds(text) {
    return eventually(async () => {
      await code.press('ControlOrMeta+s');
      assert.equal(sandbox.read(DRAFT), text);
    });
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
    await code.press('Tab', '"', 'Enter');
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

  it('marks an unfinished line after a pause', async () => {
    await startWith(PATIENT);
    await code.showsErrors(0);
    await code.type('* gender from');
    await code.showsErrors(1);
  });

  it('leaves no stray quote or bracket after an undo, an edit elsewhere or a backspace', async () => {
    await startWith(PATIENT);
    await code.typeAsAuthor('Description: "One\ntwo thre');
    await code.press('ControlOrMeta+z');
    await code.typeAsAuthor(' three."\nTitle: "A');
    await code.press('Escape', 'ControlOrMeta+Home', 'End', 's', 'ControlOrMeta+End');
    await code.typeAsAuthor(' b"\n* name ^short = "x');
    await code.press('Backspace', 'Backspace');
    await code.typeAsAuthor('"y"\n* link.other only Reference(x');
    await code.press('Backspace', 'Backspace');
    await code.typeAsAuthor("(Patient)\n* include codes from system X where a regex /it's/");
    await holds(
      'Profile: Drafts\nParent: Patient\nDescription: "One\ntwo three."\nTitle: "A b"\n* name ^short = "y"\n' +
        "* link.other only Reference(Patient)\n* include codes from system X where a regex /it's/",
    );
  });

  it("goes to a snippet's next gap on Tab after a name that is typed in full", async () => {
    await startWith('');
    await typeForList('pro', 'Profile…');
    await code.press('Tab');
    await code.type('Draft');
    await code.press('Tab');
    await code.suggestions.first().waitFor();
    await code.type('Patient');
    // The bold letters of the first entry show that the list has followed the last key.
    await code.shows(code.suggestions.first().locator('.highlight'), 'Patient');
    await code.press('Tab');
    await code.shows(code.position, 'Ln 5,');
    await code.type('A draft.');
    await holds(`${PATIENT}Id: draft\nTitle: "Draft"\nDescription: "A draft."\n* `);
  });

  it('closes a list that only offers the typed word, so that Down moves the cursor', async () => {
    await startWith(`${PATIENT}* name\n* gender MS`);
    await code.press('ArrowUp', 'End');
    await typeForList(' M', 'MS');
    await code.type('S');
    await code.suggestions.first().waitFor({ state: 'detached' });
    await code.press('ArrowDown');
    await code.shows(code.position, 'Ln 4,');
  });

  it('breaks the line on Enter in the configuration while a list is open', async () => {
    const file = 'guide/sushi-config.yaml';
    const start = sandbox.read(file);
    await code.open('sushi-config.yaml');
    await code.press('ControlOrMeta+End');
    await code.typeAsAuthor('releaseLabel: ci-build\n');
    await typeForList('experimental: t', 'true');
    await code.typeAsAuthor('rue\n');
    await typeForList('license: CC', 'CC');
    await code.press('Enter');
    await code.typeAsAuthor('dependencies:\n');
    await typeForList('  hl7.fhir.us.core: lates', 'latest');
    await code.typeAsAuthor('t\n# End');
    await code.press('ControlOrMeta+s');
    const typed =
      'releaseLabel: ci-build\nexperimental: true\nlicense: CC\ndependencies:\n  hl7.fhir.us.core: latest\n  # End';
    await eventually(() => assert.equal(sandbox.read(file), start + typed));
  });
});
