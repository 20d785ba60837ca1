import assert from 'node:assert/strict';
import { exportedFiles } from '../../src/features/exported-files';
import { findingsIn } from '../../src/features/findings';
import { Findings } from '../../src/project/findings/findings';
import { Random } from '../lsp/random';
import { open, URI } from '../marked';

const SEEDS = Number(process.env.FSH_TEST_SEED_COUNT ?? 8);
const EDITS = 30;
const UUID = 'urn:uuid:0b8e2b5c-6a0e-4f0b-9a57-3c1f4d2e7a1';

/** Items that rest on each other, and mostly build. An item is its header and a choice of the lines after it. */
const ITEMS = [
  ['Alias: $c = http://example.org/fhir/CodeSystem/C'],
  [
    'Profile: A\nParent: Patient',
    '* ^url = "http://example.org/fhir/StructureDefinition/other"',
    '* obeys k-1',
    '* name.family ^maxLength = 3',
    '* maritalStatus from V',
    '* extension contains E named e 0..1',
    '* active 1..1\n* active = true',
    '* communication 1..1\n* communication.language = $c#a "Ay"',
    '* insert Cards',
  ],
  ['Profile: B\nParent: A', '* name obeys k-2', '* link.other only Reference(A)', '* ^status = #retired'],
  ['Profile: Pack\nParent: Bundle', '* entry.resource only B', '* entry ^short = "Entry"'],
  [
    'Extension: E',
    'Context: Patient',
    '* value[x] only string',
    '* value[x] obeys k-2',
    '* value[x] ^maxLength = 2',
  ],
  [
    'RuleSet: Cards\n* identifier ^slicing.discriminator.type = #value\n* identifier ^slicing.discriminator.path = "system"\n* identifier ^slicing.rules = #closed\n* identifier contains card 0..1',
    '* identifier[card].system = "http://example.org/cards"',
    '* identifier[card].value 1..1',
  ],
  ['RuleSet: Card(system)\n* identifier[+].system = "{system}"', '* identifier[=].value = "7"'],
  [
    'Invariant: k-1\nDescription: "One"\nSeverity: #error',
    '* expression = "gender.exists()"',
    '* expression = "link.other.resolve().active"',
  ],
  [
    'Invariant: k-2\nDescription: "Two"\nSeverity: #error',
    '* expression = "famly.exists()"',
    '* expression = "id.exists()"',
  ],
  ['CodeSystem: C', '* #a "A"', '* #b "Bee"', '* ^content = #fragment', '* ^caseSensitive = true'],
  ['ValueSet: V\n* $c#a "A"', '* codes from valueset W', '* $c#b "B"'],
  ['ValueSet: W\n* codes from system $c', '* exclude $c#b'],
  ['Mapping: M\nSource: A', '* name -> "N"'],
  [
    'Instance: ann\nInstanceOf: B',
    '// expect-failure: k-1',
    '* id = "anne"',
    '* gender = #female',
    '* name[+].family = "Featherstone"',
    '* name[+] = nick',
    '* maritalStatus = $c#b "Bee"',
    '* insert Card(http://example.org/cards)',
    '* insert Card(cards)',
    '* extension[E].valueString = "Long"',
    '* link.type = #seealso\n* link.other.reference = "Patient/bea"',
    `* link[+].type = #refer\n* link[=].other.reference = "${UUID}1"`,
    '* contained = cat',
  ],
  [
    'Instance: bea\nInstanceOf: A',
    'Usage: #inline',
    '* id = "b"',
    '* active = true',
    '* telecom.value = "555"',
    '* name = nick',
  ],
  ['Instance: cat\nInstanceOf: Patient\nUsage: #inline', '* telecom.value = "555"', '* name = nick'],
  ['Instance: nick\nInstanceOf: HumanName\nUsage: #inline', '* family = "Annie"', '* text = ""'],
  [
    'Instance: pack\nInstanceOf: Pack\n* type = #collection',
    '// expect-failure: cpt-2',
    `* entry[+].fullUrl = "${UUID}0"\n* entry[=].resource = ann`,
    `* entry[+].fullUrl = "${UUID}1"\n* entry[=].resource = bea`,
    `* entry[+].fullUrl = "${UUID}2"\n* entry[=].resource = cat`,
    '* language = #de',
  ],
  [
    'Instance: form\nInstanceOf: Questionnaire\nUsage: #definition\n* status = #active',
    '* item[+].linkId = "a"\n* item[=].type = #choice\n* item[=].answerValueSet = Canonical(V)',
    '* version = "2"',
  ],
  [
    'Instance: reply\nInstanceOf: QuestionnaireResponse\n* status = #completed',
    '* questionnaire = "http://example.org/fhir/Questionnaire/form"',
    '* item.linkId = "a"\n* item.answer.valueCoding = $c#b',
    '* subject.reference = "Patient/ann"',
  ],
];
const NAMES = ['a.fsh', 'b.fsh', 'main.fsh'];
const uriOf = (name) => new URL(name, URI).href;

function randomItem(random, [header, ...lines]) {
  return [header, ...lines.filter(() => random.below(3) > 0), ''].join('\n');
}

function edit(random, items) {
  const at = random.below(items.length);
  const kind = random.below(12);
  const { template } = items[at] ?? {};
  if (!template) return;
  if (kind === 0) items[at].text = '';
  else if (kind === 1)
    items[at].text = `${items[at].text.slice(0, random.below(items[at].text.length + 1))}\n`;
  else if (kind === 2) items[at].text = `\n${items[at].text}`;
  else if (kind === 3) items.push(...items.splice(at, 1));
  else items[at].text = randomItem(random, template);
}

function start() {
  const { project } = open('');
  const findings = new Findings(project, project.onFault);
  const shownIn = (uri) =>
    findingsIn(findings, uri).map(({ diagnostic, fixes }) => ({ ...diagnostic, fixes: fixes() }));
  return { project, findings, shownIn };
}

function exported({ project }) {
  const { writers, ...rest } = exportedFiles(project);
  return { ...rest, writers: new Map([...writers].map(([file, { name }]) => [file, name])) };
}

describe('after random edits', () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    it(`the JSON and the findings equal those of a fresh start (seed ${seed})`, () => {
      const random = new Random(seed);
      const files = Object.fromEntries(NAMES.map((name) => [name, []]));
      for (const template of ITEMS)
        files[random.pick(NAMES)].push({ template, text: randomItem(random, template) });
      const load = ({ project }) =>
        NAMES.forEach((name) => project.setText(uriOf(name), files[name].map(({ text }) => text).join('\n')));
      const ours = start();
      const shown = {};
      let seen = 0;
      for (let step = 0; step < EDITS; step++) {
        // An edit may come while validation is under way.
        load(ours);
        for (let slice = random.below(6); slice > 0; slice--)
          ours.findings.advance(uriOf(random.pick(NAMES)), 0);
        // A typo comes and goes, and only some files are validated in between.
        const mistyped = random.pick(NAMES);
        const text = files[mistyped].map(({ text }) => text).join('\n');
        const at = text.indexOf('\n* ', random.below(text.length + 1));
        if (at >= 0) ours.project.setText(uriOf(mistyped), `${text.slice(0, at + 3)}q${text.slice(at + 3)}`);
        ours.findings.advance(uriOf(random.pick(NAMES)), Infinity);
        edit(random, files[random.pick(NAMES)]);
        load(ours);
        const withoutFixes = (found) => found.map((each) => ({ ...each, fixes: undefined }));
        for (const uri of [...ours.project.takeStale(), ...ours.findings.takeStale()])
          shown[uri] = ours.shownIn(uri);
        const fresh = start();
        load(fresh);
        for (const uri of NAMES.toReversed().map(uriOf)) {
          const right = fresh.shownIn(uri);
          seen += right.length;
          assert.deepEqual(
            withoutFixes(shown[uri]),
            withoutFixes(right),
            `${uri} was not named as stale at step ${step}`,
          );
          if (random.below(2)) assert.deepEqual(ours.shownIn(uri), right, `${uri} differs at step ${step}`);
        }
        assert.deepEqual(exported(ours), exported(fresh), `The JSON differs at step ${step}`);
        edit(random, files[random.pick(NAMES)]);
      }
      assert.ok(seen > EDITS, 'The items must give findings for this to show anything.');
    });
  }
});
