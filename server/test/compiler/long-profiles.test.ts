// A long profile redoes only the branches that an edit touches, and must end up as a fresh one does.
import assert from 'node:assert/strict';
import { writtenAt } from '../../src/source/places';
import { open } from '../marked';
import { asText, built } from './built';
import { CORE, slicing } from './cases';

const SLICES = Array.from({ length: 12 }, (_, n) => `s${n}`);
const RULES = [
  '* ^extension[structuredefinition-fmm].valueInteger = 1',
  '* obeys i-1',
  '* extension contains E named e 0..1',
  '* extension[e].valueString MS',
  '* subject only Reference(Person)',
  '* valueQuantity.unit 1..',
  '* code from Colours',
  slicing('component', 'code'),
  '* component.code.extension contains E named e 0..1',
  '* component.interpretation MS',
  `* component contains ${SLICES.map((name) => `${name} 0..1`).join(' and ')}`,
  ...SLICES.flatMap((name) => [
    `* component[${name}].code = Codes#a`,
    `* component[${name}] ^alias[+] = "a"`,
    `* component[${name}] ^alias[+] = "b"`,
    `* component[${name}] ^extension[E][+].valueString = "e"`,
    `* component[${name}] ^example[+].label = "l"`,
    `* component[${name}] obeys i-1`,
    `* component[${name}] insert Valued`,
    `* component[${name}].interpretation 1..1`,
    '  * text MS',
  ]),
  '* value[x] MS',
  '* note.text ^short = "Last"',
].join('\n');
const OTHERS = `Profile: Base
Parent: Observation
${Array.from({ length: 100 }, (_, n) => `* ${['issued', 'component.code', 'method'][n % 3]} ^short = "${n}"`).join('\n')}
* component.interpretation ..2
Profile: Person
Parent: Patient
Extension: E
* value[x] only string
CodeSystem: Codes
* #a
ValueSet: Colours
Invariant: i-1
Description: "D"
Severity: #error
Expression: "code.exists()"
RuleSet: Valued
* value[x] only Quantity or string
* valueQuantity.unit MS
Instance: i
InstanceOf: P
* status = #final
* code.text = "a"
* component[s1].valueString = "a"
`;
const PROFILE = `Profile: P\nParent: Base\n${RULES}\n`;
const MORE_RULES = [
  '* component[s2] 1..1',
  '* component[s3] contains r 0..1',
  '* component.value[x] only Quantity',
  '* component[s4].referenceRange.text MS',
  '* component[s5].code.extension[e] MS',
  '* component.extension.value[x] only string',
  '* contained only P',
  '* contained.code.text MS',
  '* insert Unknown',
  '* nothing contains lost 0..1',
  '* component[lost].code MS',
  '* valueString',
  '* component[s7] ^alias[5] = "far"',
  '* component ^example[0].label = "first"',
];

function stateOf({ project, uri }) {
  const { model } = project;
  const problems = project
    .problemsOf(uri)
    .map(({ message, place }) => [message, project.locate(place).range]);
  const [profile] = model.named('Profile', 'P');
  const record = profile && model.recordOf(profile);
  const mentions = record?.mentions.map(({ kind, site, word, element, index }) => [
    kind,
    project.locate(writtenAt(site, word))?.range.start,
    index,
    element?.id,
    element?.facts.min,
    element?.facts.short,
  ]);
  const resources = model.declarations().map((declaration) => model.resourceOf(declaration)?.json);
  return JSON.stringify({ problems, mentions, resources });
}

describe('a long profile', () => {
  it('gives what its rules give in a short one', () => {
    const kept = (line: string) => !/\[s([2-9]|1\d)\]/.test(line);
    const elements = (fsh: string) =>
      built(fsh + OTHERS, 'P').json.differential['element'].filter(({ id }) => !/:s([2-9]|1\d)/.test(id));
    const short = PROFILE.split(/\n(?=\*)/)
      .filter(kept)
      .join('\n');
    assert.ok(
      elements(short).some(
        ({ id, type }) => id.endsWith(':s1.code.extension:e') && !type[0].profile[0].startsWith(CORE),
      ),
    );
    assert.equal(asText(elements(PROFILE)), asText(elements(short)));
  });

  it('keeps the branches that an edit leaves alone', () => {
    const { project, uri } = open(PROFILE, { files: { 'others.fsh': OTHERS } });
    const mentions = () => {
      project.problemsOf(uri);
      return project.model.recordOf(project.model.named('Profile', 'P')[0]).mentions;
    };
    const before = new Set(mentions());
    project.setText(uri, PROFILE.replace('* component[s6].code', '* qcomponent[s6].code'));
    assert.ok(mentions().filter((mention) => before.has(mention)).length > before.size / 2);
  });

  it('keeps the entries of the differential that an edit leaves alone, until what they read changes', () => {
    const profile = `${PROFILE}* component[s1] ^extension[1] = given\n* method = concept\n`;
    const others = (text: string) =>
      `${OTHERS}Instance: given\nInstanceOf: E\nUsage: #inline\n* valueString = "${text}"\n` +
      `Instance: concept\nInstanceOf: CodeableConcept\nUsage: #inline\n* text = "${text}"\n`;
    const edited = open(profile, { files: { 'others.fsh': others('one') } });
    const { project, uri } = edited;
    const entries = () =>
      project.model.resourceOf(project.model.named('Profile', 'P')[0]).json.differential['element'];
    const before = new Set(entries());
    const changed = profile.replace('"Last"', '"Final"');
    project.setText(uri, changed);
    assert.ok(entries().filter((entry) => before.has(entry)).length > before.size / 2);
    project.setText(uri.replace(/[^/]*$/, 'others.fsh'), others('two'));
    assert.equal(JSON.stringify(entries()).match(/"two"/g).length, 2);
    assert.equal(stateOf(edited), stateOf(open(changed, { files: { 'others.fsh': others('two') } })));
  });

  for (const seed of [1, 2, 3]) {
    it(`equals a fresh one after each of many edits (seed ${seed})`, () => {
      let state = seed;
      const below = (limit: number) =>
        Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * limit);
      const texts = [PROFILE, OTHERS];
      const start = () => open(texts[0], { files: { 'others.fsh': texts[1] } });
      const edited = start();
      for (let step = 0; step < 25; step++) {
        const which = below(4) === 0 ? 1 : 0;
        const lines = texts[which].split('\n');
        const at = which === 1 && below(2) === 0 ? lines.length - 1 - below(22) : below(lines.length);
        const edits = [
          () => lines.toSpliced(at, 1),
          () => lines.with(at, lines[at].replace('* ', '* q')),
          () => lines.with(at, lines[at].slice(0, below(lines[at].length))),
          () => lines.toSpliced(at, 0, lines[below(lines.length)]),
          () => lines.toSpliced(at, 0, MORE_RULES[below(MORE_RULES.length)]),
          () => [PROFILE, OTHERS][which].split('\n'),
          () => [PROFILE, OTHERS][which].split('\n'),
        ];
        texts[which] = edits[below(edits.length)]().join('\n');
        edited.project.setText(
          which === 0 ? edited.uri : new URL('others.fsh', edited.uri).href,
          texts[which],
        );
        assert.equal(stateOf(edited), stateOf(start()), `step ${step}:\n${texts[which]}`);
      }
    });
  }
});
