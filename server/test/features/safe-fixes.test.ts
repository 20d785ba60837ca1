import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { quickFixes } from '../../src/features/quick-fixes';
import { Findings } from '../../src/project/findings/findings';
import { codeSystem, instance, profile, ruleSet } from '../compiler/cases';
import { Random } from '../lsp/random';
import { open } from '../marked';
import { applyPreferred, fixAtRandom, SLIPS } from './fix-series';

function fixed(fsh) {
  const { project, uri } = open(fsh);
  applyPreferred(new Findings(project, project.onFault), uri);
  return project.file(uri).tree.text;
}

function offered(fsh) {
  const { project, uri, document } = open(fsh);
  return quickFixes(project, uri).map(({ title, certain, edits }) => ({
    title,
    certain,
    text: TextDocument.applyEdits(document, edits),
  }));
}

const observation = (...rules) => profile('Observation', ...rules);

describe('preferred fixes', () => {
  const rewrites = {
    'join lists that a bar separates': [
      '* subject only Reference(Patient) | Reference(Group), Reference(Device)',
      '* subject only Reference(Patient or Group or Device)',
    ],
    'keep a comment before (exactly)': [
      '* code ^short = "x" /* note */ (exactly)',
      '* code ^short = "x" /* note */',
    ],
    'move the comments between two lists behind the rule': [
      '* subject only Reference(Patient) // one\n  or /* two */ Reference(Group) // three',
      '* subject only Reference(Patient or Group) // one\n   /* two */ // three',
    ],
    'keep a comment before "units"': [
      '* valueQuantity /* note */ units from http://a.org/vs',
      '* valueQuantity from http://a.org/vs /* note */',
    ],
    'move a keyword with its comment': [
      '* code MS // one\nTitle: "T" /* two\n lines */',
      'Title: "T" /* two\n lines */\n* code MS // one',
    ],
    'leave a unit that looks like a flag': ['* valueQuantity = 5 N', '* valueQuantity = 5 N'],
  };
  for (const [name, [before, after]] of Object.entries(rewrites)) {
    it(name, () => assert.equal(fixed(observation(before)), observation(after)));
  }

  it('do not write a keyword into a comment that spans lines', () => {
    const head = 'Profile: P\nParent: Patient /* a\n b */\n';
    assert.equal(fixed(`${head}* name MS\nId: p\n`), `${head}Id: p\n* name MS\n`);
  });

  it('correct an argument that is used once', () => {
    const rules = ruleSet('R(p)', '* {p} MS');
    assert.equal(fixed(rules + observation('* insert R(Code)')), rules + observation('* insert R(code)'));
  });

  it('leave an argument that other rules use, at any depth, and offer the fix with a note', () => {
    const twice = ruleSet('R(p)', '* {p} MS', '* status ^short = "{p}"');
    for (const fsh of [
      twice + observation('* insert R(Code)'),
      twice + ruleSet('S(q)', '* insert R({q})') + observation('* insert S(Code)'),
      ruleSet('R(q)', '* {q} MS') +
        ruleSet('S(p)', '* insert R({p})', '* ^title = "{p}"') +
        observation('* insert S(Code)'),
    ]) {
      assert.equal(fixed(fsh), fsh);
      assert.equal(offered(fsh)[0].title, 'Change to code (changes every use of {p})');
    }
  });

  it('leave an argument that other rules use, where validation finds the fault', () => {
    const used = (...rules) =>
      ruleSet('R(g)', '* gender = #{g}', ...rules) + instance('Patient', '* insert R(Male)');
    assert.match(fixed(used()), /R\(male\)/);
    assert.match(fixed(used('* name.family = "{g}"')), /R\(Male\)/);
  });

  it('escape what they write into an argument', () => {
    const fsh = (call) => ruleSet('R(v)', '* managingOrganization = {v}') + instance('Patient', call);
    const texts = (call) => offered(fsh(call)).map(({ text }) => text);
    assert.deepEqual(texts('* insert R("Organization/a")'), [fsh('* insert R(Reference(Organization/a\\))')]);
    assert.deepEqual(texts('* insert R([["Organization/a"]])'), [
      fsh('* insert R([[Reference(Organization/a)]])'),
    ]);
  });

  it('do not change an [=] whose [+] is in a misspelt path', () => {
    const named = (first) => instance('Patient', `* ${first}[+].family = "A"`, '* name[=].given = "B"');
    assert.equal(fixed(named('Name')), named('name'));
    assert.equal(fixed(named('nmae')), named('nmae'));
  });

  it('do not guess between a concept and a property', () => {
    for (const rule of ['* title "T"', '* Title "T"', '* red = "Red"', '* #a\n  * definition "D"'])
      assert.equal(fixed(codeSystem(rule)), codeSystem(rule));
    assert.deepEqual(
      offered(codeSystem('* title "T"')).map(({ text }) => text),
      [codeSystem('* ^title = "T"'), codeSystem('* #title "T"')],
    );
    assert.equal(fixed(codeSystem('* red "Red"')), codeSystem('* #red "Red"'));
    assert.equal(fixed(codeSystem('* title = "T"')), codeSystem('* ^title = "T"'));
  });
});

describe('seeded slips in a guide', () => {
  const MORE = `
RuleSet: Described(path)
* {path} MS
* {path} ^short = "The {path}"

Profile: Nap
Parent: Observation
* insert Described(method)
* subject only Reference(Patient or Group or Device)
* value[x] only Quantity or string
* category from http://hl7.org/fhir/ValueSet/observation-category (required)

CodeSystem: Rooms
* ^title = "Rooms"
* #attic "Attic"
`;
  const folder = path.resolve('example/input/fsh');
  const files = Object.fromEntries(
    fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]),
  );

  it('get preferred fixes that never overlap, keep every comment, and change the JSON only at the fault', function () {
    this.timeout(120_000);
    const { project } = open(MORE, { files });
    const kinds = Object.keys(SLIPS);
    const { fixed, failures } = fixAtRandom(
      new Findings(project, project.onFault),
      new Random(1),
      kinds.length * 8,
    );
    assert.deepEqual(failures, []);
    assert.deepEqual(
      kinds.filter((kind) => !fixed[kind]),
      ['no ^ and no =', 'letter case in an argument'],
    );
  });
});
