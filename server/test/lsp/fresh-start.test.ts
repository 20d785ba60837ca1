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
/** It is never changed, so that there is always a lens, whose count the other files change. */
const STEADY = 'input/fsh/steady.fsh';
const STEADY_TEXT =
  'Profile: Named\nParent: Patient\n* name 1..*\nInstance: first\nInstanceOf: Named\n* name.text = "Bea"\n';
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
  'Instance: named\nInstanceOf: Named\n* name.text = "Ann"\n',
  'Instance: nameless\nInstanceOf: Named\n',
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

/** What the author has open. A text whose file is deleted is out of the guide, until it is edited or the file is back. */
class Author {
  readonly open = new Map();

  constructor(
    readonly random,
    readonly editor,
  ) {}

  path = (file) => path.join(this.editor.root, file);
  exists = (file) => fs.existsSync(this.path(file));
  onDisk = (file) => (this.exists(file) ? fs.readFileSync(this.path(file), 'utf8') : '');

  type(file) {
    const text = mutate(this.random, this.open.get(file)?.text ?? this.onDisk(file));
    this.open.set(file, { text, hasFile: this.exists(file), isCounted: true });
    this.editor.type(file, text);
  }

  /** No content deletes the file or folder. */
  async change(contents) {
    // The server looks at the disk as it reads each message, so it must not lag behind.
    await this.editor.request('workspace/symbol', { query: 'none' });
    for (const [name, content] of Object.entries(contents)) {
      if (content === undefined) fs.rmSync(this.path(name), { recursive: true, force: true });
      else write(this.editor.root, { [name]: content });
    }
    for (const [file, open] of this.open)
      if (open.hasFile !== this.exists(file)) open.isCounted = open.hasFile = this.exists(file);
    this.editor.changedOnDisk(...Object.keys(contents));
  }

  async step() {
    const { random, editor, open } = this;
    const [file, other] = [random.pick(FILES), random.pick(FILES)];
    const type = () => this.type(file);
    const changeOnDisk = () => this.change({ [file]: mutate(random, this.onDisk(file)) });
    const save = () => this.change({ [file]: open.get(file)?.text ?? this.onDisk(file) });
    const rename = () => this.change({ [file]: undefined, [other]: this.onDisk(file) });
    const close = () => open.delete(file) && editor.close(file);
    const absent = () => random.pick([[], [], ['example.absent: 1.0.0']]);
    const rare = [
      () => this.change({ [CONFIG]: config(random.pick(['4.0.1', '4.3.0', '5.0.0']), ...absent()) }),
      () =>
        this.change({ [RESOURCE]: random.pick([profileJson('Outside'), profileJson('Core'), undefined]) }),
      () => this.change({ 'input/fsh/inner': undefined }),
      // A branch switch.
      () =>
        this.change({
          'input/fsh': undefined,
          [STEADY]: STEADY_TEXT,
          ...Object.fromEntries(FILES.slice(random.below(3)).map((name) => [name, randomText(random)])),
        }),
    ];
    const remove = () => this.change({ [file]: undefined });
    await random.pick([
      type,
      type,
      type,
      changeOnDisk,
      changeOnDisk,
      save,
      rename,
      close,
      remove,
      random.pick(rare),
    ])();
    // Results are remembered only once they have been asked for, so the asking is random too.
    if (random.below(2)) await editor.pull(random.pick(FILES));
    if (random.below(4) === 0) await this.views(editor, random.pick(FILES));
  }

  /** The lenses of a file, and the JSON of each of its items. */
  async views(editor, file) {
    const text = this.open.get(file)?.text ?? this.onDisk(file);
    const starts = text.split('\n').flatMap((line, at) => (/^[A-Z]\w+: /.test(line) ? at : []));
    const json = starts.map((line) =>
      editor.request('fsh/builtJson', {
        textDocument: { uri: editor.uri(file) },
        position: { line, character: 0 },
      }),
    );
    return { lenses: await editor.ask('codeLens', file), json: await Promise.all(json) };
  }
}

describe('after random edits, saves, renames, deletions and branch switches', () => {
  cleanUpAfterEach();

  for (const seed of SEEDS) {
    it(`diagnostics, lenses and JSON equal those of a fresh start (seed ${seed})`, async () => {
      const random = new Random(seed);
      const root = guide({
        [STEADY]: STEADY_TEXT,
        ...Object.fromEntries(FILES.map((file) => [file, randomText(random)])),
      });
      const editor = await edit(root, { capabilities: { workspace: WATCHING.workspace } });
      const author = new Author(random, editor);
      const compared = { lenses: 0, json: 0 };
      for (let round = 0; round < ROUNDS; round++) {
        for (let done = 0; done < STEPS_PER_ROUND; done++) await author.step();
        const fresh = await edit(root, { capabilities: WATCHING });
        for (const [file, { text, isCounted }] of author.open) if (isCounted) fresh.type(file, text);
        for (const file of [CONFIG, STEADY, ...FILES]) {
          const expected = await fresh.pull(file);
          // Pushes come first, since a pull would hide a file that the server failed to see as stale.
          await eventually(() => assert.deepEqual(editor.pushed(file), expected));
          assert.deepEqual(await editor.pull(file), expected);
          const views = await author.views(fresh, file);
          assert.deepEqual(await author.views(editor, file), views);
          compared.lenses += views.lenses?.length ?? 0;
          compared.json += views.json.filter(Boolean).length;
        }
        await fresh.stop();
      }
      assert.ok(compared.lenses > 0 && compared.json > 0, JSON.stringify(compared));
    });
  }
});
