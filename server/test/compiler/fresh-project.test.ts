import assert from 'node:assert/strict';
import { diagnosticsOf } from '../../src/features/diagnostics';
import { Random } from '../lsp/random';
import { open, URI } from '../marked';

const SEEDS = 8;
const EDITS = 30;

/** Items that refer to each other. An item is its header and a choice of the lines after it. */
const ITEMS = [
  ['Alias: $e = http://example.org/fhir/StructureDefinition/E'],
  ['Alias: $e = http://example.org/fhir/StructureDefinition/F'],
  [
    'Profile: A\nParent: Patient',
    'Id: b',
    '* name 1..1',
    '* insert R',
    '* extension contains $e named e 1..1',
    '* link.other only Reference(B)',
    '* maritalStatus from V',
    '* obeys k-1',
    '* contained only B',
    '* contained.name ..0',
  ],
  ['Profile: A\nParent: B', '* name 0..1'],
  [
    'Profile: B\nParent: A',
    'Id: b',
    '* name 0..2',
    '* extension[e].extension[f] 1..',
    '* active = true',
    '* insert S(gender)',
  ],
  [
    'Extension: E',
    'Context: F, A.name',
    '* extension contains F named f 0..1',
    '* extension[f].extension[e] 1..1',
    '* . ?!',
    '* value[x] only string',
  ],
  [
    'Extension: F',
    'Parent: E',
    'Context: E.extension[f]',
    '* extension contains E named e 0..1',
    '* extension[e].extension[f].value[x] 1..',
    '* insert R',
  ],
  ['Logical: L', 'Parent: M', '* m 1..1 M "M"', '* m.l.m 0..0'],
  ['Logical: M', '* l 0..1 L "L"', '* l.m.l 1..1', '* ^abstract = true'],
  ['RuleSet: R', '* ^id = "b"', '* ^url = "http://other.org"', '* insert S(name)', '* active = false'],
  ['RuleSet: S(a)', '* {a} 1..', '* insert R'],
  [
    'CodeSystem: C',
    '* #a',
    '* #b',
    '* ^content = #fragment',
    '* ^jurisdiction = C#b',
    '* ^valueSet = Canonical(V)',
  ],
  ['ValueSet: V', '* C#a', '* codes from valueset W', '* insert R'],
  ['ValueSet: W', '* codes from system C', '* exclude codes from valueset V'],
  ['Invariant: k-1', 'Description: "K"', 'Severity: #error', 'Expression: "nmae.exists()"'],
  [
    'Instance: i\nInstanceOf: B',
    '* name = n',
    '* active = false',
    '* maritalStatus = C#b',
    '* contained = j',
    '* contained.name[1].text = "A"',
    '* extension[$e].valueString = "A"',
  ],
  [
    'Instance: j\nInstanceOf: A',
    '* id = "i"',
    '* contained = i',
    '* link.other = Reference(i)',
    '* extension[e].extension[f].valueCode = #a',
  ],
  ['Instance: n\nInstanceOf: HumanName', 'Usage: #inline', '* family = "A"', '* extension = x'],
  ['Instance: x\nInstanceOf: E', 'Usage: #inline', '* valueHumanName = n'],
  ['Instance: l\nInstanceOf: L', '* m.l.m.id = "a"'],
  ['Mapping: K\nSource: B', '* extension[e] -> "A"'],
];
const NAMES = ['a.fsh', 'b.fsh', 'main.fsh'];
const uriOf = (name) => new URL(name, URI).href;

const brief = ({ range, message, relatedInformation }) =>
  [range, relatedInformation?.[0].location.range]
    .map((one) => one && `${one.start.line}:${one.start.character}`)
    .join(' ') + ` ${message}`;

function randomItem(random, [header, ...lines] = random.pick(ITEMS)) {
  return [header, ...lines.filter(() => random.below(3) > 0), ''].join('\n');
}

function edit(random, items) {
  const at = random.below(items.length + 1);
  const kind = random.below(5);
  if (kind === 0) items.splice(at, 1);
  else if (kind === 1 || !items[at]) items.splice(at, 0, randomItem(random));
  else if (kind === 2) items[at] = items[at].slice(0, random.below(items[at].length)) + '\n';
  else
    items[at] = randomItem(
      random,
      ITEMS.find(([header]) => items[at].startsWith(header)),
    );
}

describe('a project after random edits', () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    it(`has the diagnostics of a fresh one, and names the files in which they changed (seed ${seed})`, () => {
      const random = new Random(seed);
      const files = Object.fromEntries(NAMES.map((name) => [name, []]));
      for (const item of ITEMS)
        if (random.below(6) > 0) files[random.pick(NAMES)].push(randomItem(random, item));
      const load = (project) => NAMES.forEach((name) => project.setText(uriOf(name), files[name].join('\n')));
      const { project } = open('');
      const shown = {};
      for (let step = 0; step < EDITS; step++) {
        load(project);
        // As an editor does: some items are checked early, and then only the stale files are asked for.
        project.advance(uriOf(random.pick(NAMES)), 0);
        for (const uri of project.takeStale()) shown[uri] = diagnosticsOf(project, uri);
        const fresh = open('').project;
        load(fresh);
        for (const name of NAMES.toReversed()) {
          const [ours, right] = [shown[uriOf(name)], diagnosticsOf(fresh, uriOf(name))].map((found) =>
            found.map(brief),
          );
          assert.deepEqual(ours, right, `${name} differs at step ${step}`);
        }
        const name = random.pick(NAMES);
        if (random.below(10) === 0) project.remove(uriOf(name));
        edit(random, files[name]);
      }
    });
  }
});
