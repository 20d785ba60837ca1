import assert from 'node:assert/strict';
import { cleanUpAfterEach, CONFIG } from '../lsp/fixture';
import { configWith, FSH } from '../pages/ward';
import {
  cellsOf,
  classed,
  currentRows,
  keysIn,
  previewing,
  rowOf,
  shownText,
  tagged,
  textOf,
  viewOf,
} from './reading';

const NIGHT = `Profile: Night
Parent: Observation
Title: "A Night"
Description: "Sleep, in **stages**."
* obeys night-1
* status = #final
* subject 1.. MS
* subject only Reference(Patient)
* method from http://hl7.org/fhir/ValueSet/observation-methods (required)
* extension contains Room named room 0..1
* component ^slicing.discriminator.type = #value
* component ^slicing.discriminator.path = "code"
* component ^slicing.rules = #open
* component contains deep 1..1 and light 0..1
* insert Stage(deep)
* insert Stage(light)
* issued and note MS

RuleSet: Stage(name)
* component[{name}].code = http://example.org/stages#{name}

Invariant: night-1
Description: "A night has a time."
Expression: "effective.exists()"
Severity: #error

Extension: Room
Context: Observation
* extension contains number 1..1 and floor 0..1
* extension[number].value[x] only string
* extension[floor].value[x] only integer

Profile: Nap
Parent: Night
* bodySite 0..0

Instance: monday
InstanceOf: Night
`;

describe('the preview of a structure', () => {
  cleanUpAfterEach();

  it('has the header, the three views, the summaries and the details', async () => {
    const { at } = await previewing(NIGHT, {
      'input/intro-notes/StructureDefinition-Night-intro.md': 'Read this first.',
      'input/intro-notes/StructureDefinition-Night-notes.md': 'Read this last.',
    });
    const { html, title } = at('Profile: Night');
    assert.equal(title, 'A Night');
    assert.match(
      shownText(html),
      /StructureDefinition\/Night.*1\.0\.0.*draft.*ParentObservation.*Sleep, in stages.*Read this first.*Key Elements.*Terminology Bindings.*Constraints.*effective\.exists\(\).*DerivedNapExamplesmonday.*Read this last.*Element Details.*Observation\.bodySite/,
    );
    const [key, differential, snapshot] = ['Key Elements', 'Differential', 'Snapshot'].map((label) =>
      viewOf(html, label),
    );
    const holders = (id) =>
      [differential, key, snapshot].map((view) => keysIn(view).includes(`Observation.${id}`));
    assert.deepEqual(holders('subject'), [true, true, true]);
    assert.deepEqual(holders('code'), [false, true, true]);
    assert.deepEqual(holders('bodySite'), [false, false, true]);
    assert.deepEqual(cellsOf(snapshot, 'Observation.subject').slice(0, 4), [
      'subject',
      'SΣ',
      '1..1',
      'Reference(Patient)',
    ]);
    const description = (id) => cellsOf(differential, `Observation${id}`)[4];
    assert.match(description(''), /Constraints: night-1/);
    assert.match(description('.status'), /Required Pattern: final/);
    assert.match(description('.method'), /Binding: Observation Methods \(required\)/);
    assert.match(description('.component'), /Slice: Unordered, Open by value:code/);
    assert.match(description('.component:deep.code'), /Required Pattern: deep/);
    assert.match(
      description('.extension:room'),
      /URL: http:\/\/example.org\/fhir\/StructureDefinition\/Room/,
    );
  });

  it('dims in the differential what the profile does not state', async () => {
    const { html } = (await previewing(NIGHT)).at('Profile: Night');
    const dimmed = (label) =>
      classed(rowOf(viewOf(html, label), 'Observation.subject'), 'inherited').map(textOf);
    assert.deepEqual(dimmed('Differential'), ['Σ', '1', 'Who and/or what the observation is about']);
    assert.deepEqual(dimmed('Snapshot'), []);
  });

  it("shows an extension's contexts, sub-extensions and users", async () => {
    const { html } = (await previewing(NIGHT)).at('Extension: Room');
    assert.match(shownText(html), /ContextsObservation.*Used ByA Night/);
    assert.deepEqual(cellsOf(viewOf(html, 'Differential'), 'Extension.extension:number').slice(0, 3), [
      'extension:number',
      '',
      '1..1',
    ]);
  });

  it('marks the rows of the rule at the cursor, in a rule set too', async () => {
    const { at } = await previewing(NIGHT);
    const marked = (words) =>
      currentRows(viewOf(at(words, { shown: 'item:Profile Night' }).html, 'Snapshot')).map((id) =>
        id.replace('Observation', ''),
      );
    assert.deepEqual(marked('only Reference'), ['.subject']);
    assert.deepEqual(marked('light 0..1'), ['.component:light']);
    assert.deepEqual(marked('insert Stage(deep)'), ['.component:deep.code']);
    assert.deepEqual(marked('stages#'), ['.component:deep.code', '.component:light.code']);
    assert.deepEqual(marked('issued'), ['.issued', '.note']);
    assert.deepEqual(marked('Title'), []);
    assert.equal(at('stages#').title, 'A Night');
  });

  it("takes a row to its rule, which may be a rule set's or the parent's", async () => {
    const { at, lineBehind } = await previewing(NIGHT);
    const { page } = at('Profile: Nap');
    assert.equal(lineBehind(page, 'Observation.bodySite'), '* bodySite 0..0');
    assert.equal(lineBehind(page, 'Observation.subject'), '* subject 1.. MS');
    assert.equal(lineBehind(page, 'Observation.component'), '* component contains deep 1..1 and light 0..1');
    assert.match(lineBehind(page, 'Observation.component:deep.code'), /^\* component\[\{name\}\]/);
    assert.equal(lineBehind(page, 'Observation.device'), null);
  });

  it('has a row in each view for the element at the cursor, before its rule says anything', async () => {
    const { at } = await previewing('Profile: P\nParent: Patient\n* gender MS\n* photo\n');
    for (const label of ['Key Elements', 'Differential']) {
      assert.deepEqual(currentRows(viewOf(at('photo').html, label)), ['Patient.photo']);
      assert.ok(!keysIn(viewOf(at('gender').html, label)).includes('Patient.photo'));
    }
  });

  it("gives the guide's version, as the Publisher does unless that is turned off", async () => {
    const fsh = 'Profile: P\nParent: Patient\n* ^version = "7.7"\n';
    const shown = async (files) => shownText((await previewing(fsh, files)).at('Profile').html);
    assert.match(await shown({}), /Version1\.0\.0/);
    assert.match(
      await shown({ [CONFIG]: configWith('parameters:\n  apply-version: false\n') }),
      /Version7\.7/,
    );
  });

  it('lists a Bundle as an example once an instance inside it uses the extension', async () => {
    const text = (rule) =>
      `Extension: Room\n\nInstance: all\nInstanceOf: Bundle\n* type = #collection\n* entry.resource = bea\n\nInstance: bea\nInstanceOf: Patient\nUsage: #inline\n${rule}\n`;
    const { at, type } = await previewing(text(''));
    assert.doesNotMatch(shownText(at('Room').html), /Examplesall/);
    type(text('* extension[Room].valueString = "7"'));
    assert.match(shownText(at('Room').html), /Examplesall/);
  });

  it('links a name in three brackets in a description', async () => {
    const { html } = (
      await previewing(
        'Profile: P\nParent: Patient\nDescription: "No [[[Q]]], no [[[Flag]]]."\n\nProfile: Q\nParent: Group\n',
      )
    ).at('Profile');
    const paragraph = tagged(html, 'p')[0];
    assert.equal(textOf(paragraph), 'No Q, no Flag.');
    assert.equal(tagged(paragraph, 'a')[0].attribs.href, 'StructureDefinition-Q.html');
  });

  it('shows an error on its row, and a warning once validation has found it', async () => {
    const { at, guide, uri } = await previewing(
      'Profile: P\nParent: Patient\n* gender 0..2\n\nInstance: ann\nInstanceOf: Patient\n* active = true\n* maritalStatus = http://terminology.hl7.org/CodeSystem/v3-MaritalStatus#M "Wed"\n',
    );
    assert.match(cellsOf(viewOf(at('Profile').html, 'Differential'), 'Patient.gender')[4], /Error: /);
    assert.doesNotMatch(shownText(at('Instance:').html), /Error: |Warning: /);
    guide.validate(uri(FSH), Infinity);
    assert.match(cellsOf(at('Instance:').html, '/maritalStatus')[1], /Warning: .*Married/);
  });

  it('keeps its rows at each key of a line that is being typed', async () => {
    const { at, type } = await previewing('');
    const text = (parent, rule) => `Profile: P\n${parent}\n* name 1..1\n${rule}\n* gender MS\n`;
    const starts = (line) => [...line].map((_, index) => line.slice(0, index + 1));
    const texts = [
      ...starts('* identifier contains a 1..1 and b').map((rule) => text('Parent: Patient', rule)),
      ...starts('Parent: Patient').map((parent) => text(parent, '')),
    ];
    for (const each of texts) {
      type(each);
      assert.ok(keysIn(viewOf(at('Profile').html, 'Snapshot')).includes('Patient.birthDate'), each);
    }
    type(text('Parent: Pat', ''));
    assert.match(shownText(at('Profile').html), /does not build now/);
  });

  it("opens a parent, a type and a binding, a package's too", async () => {
    const { at } = await previewing(NIGHT);
    const opened = (html, label) => {
      const { attribs } = tagged(html, 'a').find((link) => textOf(link) === label);
      return at('', { page: attribs['data-page'] ?? attribs.href });
    };
    const { html } = at('Profile: Nap');
    assert.equal(opened(html, 'Night').page, 'item:Profile Night');
    assert.ok(
      keysIn(viewOf(opened(html, 'CodeableConcept').html, 'Snapshot')).includes('CodeableConcept.coding'),
    );
    assert.match(
      shownText(opened(html, 'ObservationStatus').html),
      /hl7\.fhir\.r4\.core.*Expansion.*preliminary/,
    );
    assert.equal(at('', { page: 'http://example.org/none' }), null);
  });

  it('draws only the view that is asked for of a long structure', async () => {
    const elements = Array.from({ length: 250 }, (_, at) => `* e${at} 0..1 string "E"\n`).join('');
    const { at } = await previewing(`Logical: Long\n${elements}`);
    const counts = (view) =>
      ['Key Elements', 'Snapshot'].map((label) => keysIn(viewOf(at('Logical', { view }).html, label)).length);
    assert.deepEqual(
      [counts(undefined), counts('Snapshot')],
      [
        [251, 0],
        [0, 251],
      ],
    );
  });

  it('unfolds a recursive model one level at a time', async () => {
    const { at } = await previewing(
      'Logical: Tree\n* label 0..1 string "Label"\n* branch 0..* Tree "Branch"\n',
    );
    const view = (...unfolded) => viewOf(at('Logical', { unfolded }).html, 'Differential');
    assert.deepEqual(keysIn(view()), ['Tree', 'Tree.label', 'Tree.branch']);
    assert.equal(classed(rowOf(view(), 'Tree.branch'), 'folded').length, 1);
    assert.equal(keysIn(view('Tree.branch', 'Tree.branch.branch')).at(-1), 'Tree.branch.branch.branch');
  });
});
