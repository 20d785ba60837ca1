import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { WATCHING } from './editor';
import { cleanUpAfterEach, CONFIG, config, edit, eventually, guide, profileJson, write } from './fixture';
import { Random } from './random';

const SEEDS = (process.env.FSH_TEST_SEEDS ?? '1,2,3').split(',').map(Number);
const ROUNDS = 5;
const STEPS_PER_ROUND = 15;
const FILES = ['a', 'b', 'c', 'inner/d', 'inner/e'].map((name) => `input/fsh/${name}.fsh`);
const RESOURCE = 'input/resources/outside.json';
/** Items that refer to each other, with rivals for some names. */
const ITEMS = [
  'Alias: $codes = http://example.org/fhir/CodeSystem/Codes\n',
  'Alias: $codes = http://loinc.org\n',
  'Profile: Core\nParent: Observation\n* extension contains Note named note 0..1\n* insert Shared\n',
  'Profile: Core\nParent: Patient\n* name 1..1\n',
  'Profile: Core\nParent: Child\n',
  'Profile: Child\nParent: Core\n* extension[note] 1..1\n* code from Chosen\n* obeys rule-1\n',
  'Profile: Far\nParent: Outside\n* name 0..1\n',
  'Profile: Newer\nParent: Observation\n* triggeredBy MS\n* subject only Reference(Core)\n',
  'Extension: Note\nContext: Core\n* value[x] only string\n',
  'Extension: Note\nContext: Patient.name\n* extension contains Note named again 0..1\n',
  'RuleSet: Shared\n* subject 1..1\n* insert Titled(Shared)\n',
  'RuleSet: Shared\n* insert Shared\n',
  'RuleSet: Titled(title)\n* ^title = "{title}"\n',
  'CodeSystem: Codes\n* #one "One"\n* #two "Two"\n',
  'ValueSet: Chosen\n* $codes#one\n* Codes#two\n',
  'Invariant: rule-1\nDescription: "Has a code"\nSeverity: #error\nExpression: "code.exists()"\n',
  'Instance: seen\nInstanceOf: Child\n* status = #final\n* code = $codes#two\n* extension[note].valueString = "A"\n* subject = Reference(someone)\n',
  'Instance: someone\nInstanceOf: Patient\n* contained[0] = seen\n',
];

function randomText(random) {
  return Array.from({ length: random.below(6) }, () => random.pick(ITEMS)).join('');
}

function mutate(random, text) {
  const at = random.below(text.length + 1);
  const lines = text.split(/^/m);
  return random.pick([
    () => text.slice(0, at) + text.slice(at + 1 + random.below(5)),
    () => text.slice(0, at) + random.pick(['x', '\n', '"', '[', '/*', ' ']) + text.slice(at),
    () => lines.toSpliced(random.below(lines.length + 1), 1).join(''),
    () => random.pick(ITEMS) + text,
    () => text + random.pick(ITEMS),
    () => randomText(random),
  ])();
}

async function step(random, editor, open) {
  const file = random.pick(FILES);
  const save = (name, content) => {
    if (content === undefined) fs.rmSync(path.join(editor.root, name), { recursive: true, force: true });
    else write(editor.root, { [name]: content });
    editor.changedOnDisk(name);
  };
  const onDisk = () =>
    fs.existsSync(path.join(editor.root, file)) ? fs.readFileSync(path.join(editor.root, file), 'utf8') : '';
  const type = () => editor.type(file, open.set(file, mutate(random, open.get(file) ?? onDisk())).get(file));
  const changeOnDisk = () => save(file, mutate(random, onDisk()));
  const rare = [
    () =>
      save(
        CONFIG,
        config(random.pick(['4.0.1', '4.3.0', '5.0.0']), ...random.pick([[], [], ['example.absent: 1.0.0']])),
      ),
    () => save(RESOURCE, random.pick([profileJson('Outside'), profileJson('Core'), undefined])),
    () => save('input/fsh/inner'),
  ];
  const close = () => open.delete(file) && editor.close(file);
  random.pick([type, type, type, changeOnDisk, changeOnDisk, close, () => save(file), random.pick(rare)])();
  // Results are remembered only once they have been asked for, so the asking is random too.
  if (random.below(2)) await editor.pull(random.pick(FILES));
}

describe('after random edits, creations and deletions', () => {
  cleanUpAfterEach();

  for (const seed of SEEDS) {
    it(`the diagnostics equal those of a fresh start (seed ${seed})`, async () => {
      const random = new Random(seed);
      const root = guide(Object.fromEntries(FILES.map((file) => [file, randomText(random)])));
      const editor = await edit(root, { capabilities: { workspace: WATCHING.workspace } });
      const open = new Map();
      for (let round = 0; round < ROUNDS; round++) {
        for (let done = 0; done < STEPS_PER_ROUND; done++) await step(random, editor, open);
        const fresh = await edit(root, { capabilities: WATCHING });
        for (const [file, text] of open) fresh.type(file, text);
        for (const file of [CONFIG, ...FILES]) {
          const expected = await fresh.pull(file);
          // Pushes come first, since a pull would hide a file that the server failed to see as stale.
          await eventually(() => assert.deepEqual(editor.pushed(file), expected));
          assert.deepEqual(await editor.pull(file), expected);
        }
        await fresh.stop();
      }
    });
  }
});
