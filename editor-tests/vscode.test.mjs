import assert from 'node:assert/strict';
import fs from 'node:fs';
import { run } from '../scripts/toolchain.mjs';
import { useVsCode } from './support/suite.mjs';
import { eventually } from './support/workbench.mjs';

const CROSS_VERSION_URL = 'http://hl7.org/fhir/5.0/StructureDefinition/extension-Observation.triggeredBy';
const STAND_IN_SUSHI = `#!/usr/bin/env node
const fs = require('fs'), [, , , project, , out] = process.argv;
fs.mkdirSync(out + '/fsh-generated/resources', { recursive: true });
const seen = fs.readFileSync(project + '/input/fsh/sleep.fsh', 'utf8').includes('// unsaved');
fs.writeFileSync(out + '/fsh-generated/resources/StructureDefinition-sleep-night.json', JSON.stringify({ seen }));
`;

/** A stand-in for HL7's cross-version package, with one extension. */
function addCrossVersionPackage(sandbox) {
  const [name, version] = ['hl7.fhir.uv.xver-r5.r4', '0.1.0'];
  const folder = `home/.fhir/packages/${name}#${version}/package`;
  sandbox.write(`${folder}/package.json`, { name, version, fhirVersions: ['4.0.1'] });
  sandbox.write(`${folder}/StructureDefinition-triggeredBy.json`, {
    resourceType: 'StructureDefinition',
    id: 'ext-R5-Observation.triggeredBy',
    url: CROSS_VERSION_URL,
    name: 'ObservationTriggeredBy',
    status: 'active',
    fhirVersion: '4.0.1',
    kind: 'complex-type',
    abstract: false,
    context: [{ type: 'element', expression: 'Observation' }],
    type: 'Extension',
    baseDefinition: 'http://hl7.org/fhir/StructureDefinition/Extension',
    derivation: 'constraint',
    differential: { element: [{ id: 'Extension.url', path: 'Extension.url', fixedUri: CROSS_VERSION_URL }] },
  });
  sandbox.addDependency(name, version);
}

describe('the packaged extension in VS Code', function () {
  let sandbox, code;

  useVsCode(this, {
    prepare(created) {
      sandbox = created;
      addCrossVersionPackage(sandbox);
      sandbox.write('guide/node_modules/.bin/sushi', STAND_IN_SUSHI, { mode: 0o755 });
      sandbox.write('guide/notes.md', '```fsh\nProfile: Fenced\n```\n');
    },
    async started(workbench) {
      code = workbench;
      await code.openLoaded('patient.fsh');
    },
  });

  afterEach(async () => {
    await code.discardEditor();
    await code.showsErrors(0);
  });

  /** Opens a file of the guide with the cursor just after `text`, and gives the line. */
  async function openAfter(name, text) {
    const source = sandbox.read(`guide/input/fsh/${name}`);
    assert.ok(source.includes(text), text);
    const lines = source.slice(0, source.indexOf(text) + text.length).split('\n');
    await code.open(name);
    await code.goTo(lines.length, lines.at(-1).length + 1);
    return lines.length;
  }

  async function newRule(name, after) {
    await openAfter(name, after);
    await code.page.keyboard.insertText('\n* ');
  }

  async function accept(label) {
    await code.click(code.suggestions.filter({ hasText: label }).first());
  }

  it('shows one error for a wrong Context, and a quick fix mends it', async () => {
    await openAfter('patient.fsh', 'Context: Patient.cont');
    await code.type('t');
    await code.press('Escape');
    await code.showsErrors(1);
    await code.command('View: Focus Problems');
    await code.shows(code.page.locator('.markers-panel'), 'conttact');
    await code.showsErrors(1);
    await code.command('View: Toggle Panel Visibility');
    await openAfter('patient.fsh', 'Context: Patient.cont');
    const firstFix = code.page.locator('.action-widget .monaco-list-row.focused');
    await code.answers(() => code.press('ControlOrMeta+Period'), firstFix, 'contact');
    await code.press('Enter');
    await code.shows(code.editor, 'Context: Patient.contact');
    await code.showsErrors(0);
  });

  it('completes a cross-version URL', async () => {
    await newRule('sleep.fsh', '* obeys sleep-1');
    await code.type(
      'extension contains http://hl7.org/fhir/5.0/StructureDefinition/extension-Observation.tr',
    );
    await accept('triggeredBy');
    await code.shows(code.editor, `contains ${CROSS_VERSION_URL}`);
  });

  it('completes a slice name', async () => {
    await newRule('sleep.fsh', '* insert Stage(rem)');
    await code.type('component[de');
    await accept('deep');
    await code.type('.interpretation MS');
    await code.shows(code.editor, '* component[deep].interpretation MS');
  });

  it('hovers over a path', async () => {
    await openAfter('patient.fsh', '* birthD');
    await code.showsHover('birthDate', '1..1', 'date');
  });

  it('opens the definition of a core resource', async () => {
    await openAfter('patient.fsh', 'Parent: Pat');
    await code.press('F12');
    await code.shows(code.editor, '"resourceType": "StructureDefinition"');
  });

  it('shows the element tree, filters it, follows an edit and goes to a rule', async () => {
    const line = await openAfter('patient.fsh', '* birthDate 1..1 MS');
    await code.command('FSH: Show Element Tree');
    await code.shows(code.element('gender'), '0..1', 'code');
    await code.shows(code.element('birthDate'), '1..1');
    await code.command('FSH: Show Only Changed Elements');
    await code.element('gender').waitFor({ state: 'detached' });
    await code.shows(code.elements, 'family', 'night');

    await openAfter('patient.fsh', '* birthDate 1..1 MS');
    await code.page.keyboard.insertText('\n* gender 1..1');
    await code.shows(code.element('gender'), '1..1');
    await code.answers(() => code.click(code.element('birthDate')), code.position, `Ln ${line},`);
    await code.command('FSH: Show All Elements');
  });

  it('selects the row of the element at the cursor, and adds a rule from a row', async () => {
    await openAfter('patient.fsh', '  * fam');
    await code.command('FSH: Show Element Tree');
    const selected = code.elements.and(code.page.locator('.selected'));
    await code.shows(selected, 'family');
    await openAfter('patient.fsh', '* birthD');
    await code.shows(selected, 'birthDate');
    await code.element('active').hover();
    await code.click(code.element('active').getByLabel('Add a Rule'));
    await code.shows(code.suggestions, 'MS');
    await code.type('MS');
    await code.shows(code.editor, 'night 0..1 MS', '* active MS');
  });

  it('shows the FHIR version and the packages in the status item', async () => {
    await code.open('sleep.fsh');
    const showPackages = async () => {
      await code.showsStatus('FHIR 4.0.1');
      await code.click(code.status.getByText('Show Packages'), { timeout: 3000 });
    };
    await code.answers(showPackages, code.choices, 'hl7.fhir.r4.core#4.0.1', 'hl7.fhir.uv.xver-r5.r4#0.1.0');
  });

  it('shows the expanded FSH', async () => {
    await openAfter('sleep.fsh', '* obeys sleep-1');
    await code.command('FSH: Show Expanded FSH');
    const expanded = code.page.locator('.monaco-editor[data-uri^="fsh-expanded"]');
    await code.shows(expanded, 'component[rem].code');
    await code.command('View: Close Editors in Other Groups');
    await expanded.waitFor({ state: 'detached' });
  });

  it('creates an example, with tab stops', async () => {
    await openAfter('sleep.fsh', '* obeys sleep-1');
    await code.command('FSH: Create an Example');
    await code.shows(code.editor, 'InstanceOf: SleepNight', '* component[deep]');
    await code.type('A restless night.');
    await code.press('Tab');
    await accept('#final');
    await code.shows(code.editor, 'Description: "A restless night."\n* status = #final\n');
    await code.showsErrors(0);
  });

  it('fills in the id, the title and the path of snippets', async () => {
    await newRule('sleep.fsh', '* obeys sleep-1');
    await code.page.keyboard.insertText('category ');
    await code.type('^slicing');
    await accept('slicing…');
    await code.shows(
      code.editor,
      '* category ^slicing.discriminator.type = #value',
      '* category ^slicing.rules = #open',
    );
    await code.press('Escape');

    await openAfter('sleep.fsh', 'unitsofmeasure.org');
    await code.page.keyboard.insertText('\n');
    await code.command('Snippets: Insert Snippet');
    await code.shows(code.choices, 'A profile of');
    await code.click(code.choices.filter({ hasText: 'A profile of' }));
    await code.type('USCorePatient');
    await code.press('Tab');
    await code.shows(code.editor, 'Id: us-core-patient\n', 'Title: "US Core Patient"');
  });

  it("offers SUSHI as a task, and converts unsaved FSH with the project's SUSHI", async function () {
    // The stand-in is a script that only POSIX systems can start.
    if (process.platform === 'win32') this.skip();
    await openAfter('sleep.fsh', '* obeys sleep-1');
    await code.offersBuildTask('SUSHI: build');
    await code.press('Escape');
    await openAfter('sleep.fsh', '* obeys sleep-1');
    await code.page.keyboard.insertText(' // unsaved');
    await code.command('FSH: Convert to JSON with SUSHI');
    await code.shows(code.editor, '{"seen":true}');
    await code.discardEditor();
    assert.equal(fs.existsSync(sandbox.path('guide/fsh-generated')), false);
  });

  it('highlights an fsh fence in Markdown', async () => {
    await code.open('notes.md');
    const classOf = (text) =>
      code.editor.locator('.view-line span span', { hasText: text }).getAttribute('class');
    await eventually(async () => assert.notEqual(await classOf('Profile'), await classOf('Fenced')));
  });

  /** The id of the server that runs from this sandbox's copy of the extension. */
  function serverProcess() {
    const lines = run('ps', ['-A', '-ww', '-o', 'pid=,args='], { stdio: 'pipe' }).split('\n');
    const found = lines.filter(
      (line) => line.includes(sandbox.path('extensions')) && line.includes('cli.js'),
    );
    assert.equal(found.length, 1);
    return parseInt(found[0]);
  }

  const INTERRUPTIONS = {
    'the restart command': () => code.command('FSH: Restart the Server'),
    'a crash': (id) => process.kill(id, 'SIGKILL'),
    // The extension host is held, so that it writes to the server before it learns of the crash.
    async 'a crash while the author types'(id) {
      await openAfter('sleep.fsh', '* obeys sleep-1');
      const host = parseInt(run('ps', ['-o', 'ppid=', '-p', String(id)], { stdio: 'pipe' }));
      process.kill(host, 'SIGSTOP');
      try {
        await code.type(' // A comment');
        process.kill(id, 'SIGKILL');
      } finally {
        process.kill(host, 'SIGCONT');
      }
    },
  };
  for (const [cause, interrupt] of Object.entries(INTERRUPTIONS)) {
    it(`finds errors again after ${cause}`, async function () {
      if (process.platform === 'win32') this.skip();
      const first = serverProcess();
      await interrupt(first);
      await eventually(() => assert.notEqual(serverProcess(), first));
      await newRule('sleep.fsh', '* obeys sleep-1');
      await code.page.keyboard.insertText('nothing MS');
      await code.showsErrors(1);
    });
  }

  it('renames a profile in every file', async () => {
    await openAfter('patient.fsh', 'Profile: Sleep');
    await code.press('F2');
    await code.page.locator('.rename-box input:focus').fill('Sleeper');
    await code.press('Enter');
    // VS Code saves the files that a refactoring changes.
    await eventually(() => {
      assert.match(sandbox.read('guide/input/fsh/sleep.fsh'), /Reference\(Sleeper\)/);
      assert.match(sandbox.read('guide/input/fsh/patient.fsh'), /InstanceOf: Sleeper\n/);
    });
  });
});
