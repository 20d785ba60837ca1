// After an edit, a long instance skips the blocks that have not changed. It must come to what a fresh start does.
import assert from 'node:assert/strict';
import { diagnosticsOf } from '../../src/features/diagnostics';
import { writtenAt } from '../../src/source/places';
import { faultsOf, openCase, slicing } from './cases';

const OTHERS = `Alias: $cs = http://example.org/codes

Extension: Tag
* value[x] only string
* value[x] 1..

Extension: Pair
* extension contains a 1..1 and b 0..1

Profile: Form
Parent: Questionnaire
* item.extension contains Tag named tag 0..1
* item.required 1..
* item.required = true
${slicing('item.code', 'system')}
* item.code contains own 0..1
* item.code[own].system = "http://example.org/own"

CodeSystem: Colours
* #red
* #blue

RuleSet: Named(text)
* text = "{text}"
`;

const BLOCKS = [
  (n) => `* item[+]\n  * linkId = "${n}"\n  * type = #string\n  * extension[Tag].valueString = "a"`,
  (n) =>
    `* item[+].linkId = "${n}"\n* item[=].type = #choice\n* item[=].answerOption[+].valueCoding = Colours#red`,
  (n) =>
    `* item[+]\n  * linkId = "${n}"\n  * type = #group\n  * item[+]\n    * linkId = "${n}.1"\n    * type = #display\n    * insert Named(a)`,
  (n) =>
    `* item[+]\n  * linkId = "${n}"\n  * type = #choice\n  * code[+] = $cs#a\n  * answerValueSet = Canonical(vs1)`,
  (n) =>
    `* contained[+]\n  * resourceType = "ValueSet"\n  * id = "vs${n % 3}"\n  * status = #draft\n  * contact[+]\n    * name = "a"\n    * telecom[+].value = "1"`,
];

const STRAY = [
  '* item[=].type = #nonsense',
  '* item[3].linkId = "again"',
  '* item[7].item[0].type = #string',
  '* item[900].linkId = "far"',
  '* item[=].initial.valueString = "a"',
  '* item[=].initial.valueInteger = 1',
  '* item[2].extension[0].url = "http://example.org/other"',
  '  * extension[Pair].extension[b].valueString = "b"',
  '  * code[own].code = #a',
  '  * code[0] = Colours#green',
  '  * answerOption[2].valueString = "gap"',
  '* item[+]',
  '* contained[0].status = #active',
];

function randomOf(seed: number) {
  return (below: number) => ((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) >>> 8) % below;
}

function stateOf({ project, uri }) {
  const file = project.file(uri);
  const [declaration] = file.declarations;
  const mentions = project.model.recordOf(declaration).mentions.map((mention) => {
    const { run, start } = writtenAt(mention.site, mention.word);
    const meaning = mention.element?.id ?? mention.definition?.url ?? mention.index;
    return `${mention.kind} ${mention.word.text} ${(file.startOf(run) ?? 0) + start} ${meaning}`;
  });
  const json = JSON.stringify(project.model.resourceOf(declaration)?.json);
  return { diagnostics: diagnosticsOf(project, uri), mentions, json };
}

describe('a long instance', () => {
  const variants = [
    ['Questionnaire', false, 1],
    ['Form', false, 2],
    ['Form', true, 3],
  ] as const;
  for (const [type, manualSliceOrdering, seed] of variants) {
    it(`is as a fresh one after each edit (${type}, seed ${seed})`, () => {
      const random = randomOf(seed);
      const blocks = Array.from({ length: 90 }, (_, n) => BLOCKS[n < 5 ? n : random(BLOCKS.length)](n));
      const clean = [
        'Instance: form',
        `InstanceOf: ${type}`,
        '* status = #draft',
        ...blocks.join('\n').split('\n'),
      ];
      const options = (others) => ({
        files: { 'others.fsh': others },
        instanceOptions: { manualSliceOrdering },
      });
      const edited = openCase(clean.join('\n'), options(OTHERS));
      assert.deepEqual(faultsOf(edited), []);
      let [lines, others] = [clean, OTHERS];
      for (let edit = 0; edit < 25; edit++) {
        const at = 3 + random(lines.length - 3);
        const kind = random(12);
        if (kind < 3) [lines, others] = [clean, OTHERS];
        else if (kind < 5) lines = lines.toSpliced(at, 1);
        else if (kind < 6) lines = lines.with(at, lines[at].replace('* ', '* q'));
        else if (kind < 7) lines = lines.with(at, lines[at].replace(/\[[+=]\]/, random(2) ? '[=]' : '[+]'));
        else if (kind < 8)
          others = OTHERS.replace(['* #red', '* item.required = true', '* value[x] 1..'][random(3)], '');
        else lines = lines.toSpliced(at, 0, STRAY[random(STRAY.length)]);
        edited.project.setText(new URL('others.fsh', edited.uri).href, others);
        edited.project.setText(edited.uri, lines.join('\n'));
        assert.deepEqual(
          stateOf(edited),
          stateOf(openCase(lines.join('\n'), options(others))),
          `edit ${edit}`,
        );
      }
    });
  }

  it('does not check the blocks again that an edit leaves alone', () => {
    const text = `Instance: form\nInstanceOf: Questionnaire\n* status = #draft\n${Array.from({ length: 200 }, (_, n) => BLOCKS[0](n)).join('\n')}`;
    const { project, uri } = openCase(text, { files: { 'others.fsh': OTHERS } });
    const mentions = () => project.model.recordOf(project.file(uri).declarations[0]).mentions;
    const before = new Set(mentions());
    project.setText(uri, text.replace('"100"', '"hundred"'));
    assert.ok(mentions().filter((mention) => before.has(mention)).length > before.size / 2);
  });
});
