import assert from 'node:assert/strict';
import { cleanUpAfterEach } from '../lsp/fixture';
import {
  cellsOf,
  currentRows,
  keysIn,
  previewing,
  rowOf,
  shownText,
  tagged,
  textOf,
  viewOf,
} from './reading';

const CODES = `CodeSystem: Stages
* ^property[0].code = #depth
* ^property[0].type = #integer
* #sleep "Sleep" "Not awake."
  * #deep "Deep"
    * ^property[0].code = #depth
    * ^property[0].valueInteger = 3
    * ^designation[0].language = #de
    * ^designation[0].value = "Tief"
* #awake "Awake"

ValueSet: Asleep
* codes from system Stages where concept is-a #sleep
* exclude Stages#sleep

ValueSet: Open
* Stages#awake
* codes from system http://snomed.info/sct where concept is-a #258158006
`;

const instance = (type, ...rules) =>
  `Instance: one\nInstanceOf: ${type}\n${rules.map((rule) => `* ${rule}\n`).join('')}`;

describe('the preview of terminology and instances', () => {
  cleanUpAfterEach();

  it("shows a code system's hierarchy, properties and designations, tied to their rules", async () => {
    const { at, lineBehind } = await previewing(CODES);
    const { html, page } = at('#deep');
    assert.deepEqual(cellsOf(html, '/concept/0/concept/0'), ['deep', 'Deep', '', 'depth: 3', 'Tief (de)']);
    assert.equal(rowOf(html, '/concept/0/concept/0').attribs['data-depth'], '1');
    assert.deepEqual(currentRows(html), ['/concept/0/concept/0']);
    assert.equal(lineBehind(page, '/concept/1'), '* #awake "Awake"');
  });

  it("gives a value set's rules in words, and says where its expansion is not whole", async () => {
    const { at } = await previewing(CODES);
    assert.match(
      shownText(at('Asleep').html),
      /Include the codes from Stages.* where concept is, or descends from, sleep.*Exclude these codes.*has 1 code\..*deep/,
    );
    assert.match(
      shownText(at('Open').html),
      /at least 1 code\. Others cannot be listed here, because .*SNOMED CT/,
    );
  });

  it('cuts a long code system, and says so', async () => {
    const concept = Array.from({ length: 200_000 }, (_, at) => ({ code: `c${at}` }));
    const json = {
      resourceType: 'CodeSystem',
      id: 'long',
      url: 'http://example.org/long',
      content: 'complete',
      concept,
    };
    const { at } = await previewing(undefined, { 'input/resources/long.json': JSON.stringify(json) });
    const { html } = at('', { page: 'CodeSystem-long.html' });
    assert.equal(keysIn(html).length, 3000);
    assert.match(html, /Only the first 3,000 of 200,000 codes are shown/);
  });

  it('outlines an instance, with references as links, and gives its JSON', async () => {
    const { at, lineBehind } = await previewing(
      `${instance('Observation', 'status = #final', 'code = http://loinc.org#1-8 "Sleep"', 'subject = Reference(ann)', "valueQuantity = 5 'h'", 'note.text = "Calm"')}Instance: ann\nInstanceOf: Patient\n`,
    );
    const { html, page } = at('note.text');
    assert.deepEqual(cellsOf(html, '/code'), ['code', 'Sleep 1-8 (LOINC)']);
    assert.equal(tagged(rowOf(html, '/subject'), 'a')[0].attribs.href, 'Patient-ann.html');
    assert.deepEqual(currentRows(html), ['/note/0/text']);
    assert.equal(lineBehind(page, '/valueQuantity'), "* valueQuantity = 5 'h'");
    assert.equal(JSON.parse(textOf(viewOf(html, 'JSON'))).note[0].text, 'Calm');
  });

  for (const [type, label, rules, key, cells] of [
    [
      'Questionnaire',
      'Items',
      [
        'item.linkId = "a"',
        'item.type = #group',
        'item.item.linkId = "b"',
        'item.item.type = #boolean',
        'item.item.text = "Slept?"',
        'item.item.required = true',
      ],
      '/item/0/item/0',
      ['b', '1..1', 'boolean', 'Slept?'],
    ],
    [
      'CapabilityStatement',
      'Resources',
      ['rest.mode = #server', 'rest.resource.type = #Patient', 'rest.resource.interaction.code = #read'],
      '/rest/0/resource/0',
      ['Patient', 'Interactions: read'],
    ],
    [
      'OperationDefinition',
      'Parameters',
      [
        'parameter.name = #who',
        'parameter.use = #in',
        'parameter.min = 1',
        'parameter.max = "1"',
        'parameter.type = #string',
      ],
      '/parameter/0',
      ['who', 'IN', '1..1', 'string', ''],
    ],
    [
      'ConceptMap',
      'Mappings',
      [
        'group.element.code = #a',
        'group.element.target.code = #b',
        'group.element.target.equivalence = #wider',
      ],
      '/group/0/element/0',
      ['a', 'wider', 'b'],
    ],
  ])
    it(`shows the ${label.toLowerCase()} of a ${type}`, async () => {
      const { at } = await previewing(instance(type, ...rules));
      assert.deepEqual(cellsOf(viewOf(at('Instance').html, label), key), cells);
    });

  it('draws a predefined resource whose members have the wrong shapes', async () => {
    const odd = {
      id: 'odd',
      url: 'http://example.org/odd',
      title: { a: 1 },
      concept: [null, 3],
      compose: { include: 'x' },
      differential: { element: [{ path: 'Patient', type: 4 }] },
      item: 'x',
      context: 7,
    };
    const types = ['CodeSystem', 'ValueSet', 'StructureDefinition', 'Questionnaire'];
    const { at } = await previewing(
      undefined,
      Object.fromEntries(
        types.map((resourceType) => [
          `input/resources/${resourceType}.json`,
          JSON.stringify({ resourceType, ...odd }),
        ]),
      ),
    );
    for (const type of types)
      assert.match(
        shownText(at('', { file: `input/resources/${type}.json` }).html),
        /URLhttp:\/\/example.org\/odd/,
      );
  });
});
