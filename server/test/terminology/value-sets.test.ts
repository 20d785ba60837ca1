import assert from 'node:assert/strict';
import { terminologyOf } from '../../src/terminology/terminology';
import { libraryWith } from '../compiler/library';
import { CANONICAL, open } from '../marked';

const SCALES = `${CANONICAL}/CodeSystem/Scales`;
const HL7 = 'http://terminology.hl7.org/CodeSystem/';
const SYSTEM = `CodeSystem: Scales
* ^property[0].code = #size
* ^property[0].type = #code
* #floor "Floor"
  * #chair "Chair"
    * ^property[0].code = #size
    * ^property[0].valueCode = #large
    * #wheel "Wheelchair"
  * #mat "Mat"
    * ^property[0].code = #status
    * ^property[0].valueCode = #retired
* #hoist "Hoist"
  * ^property[0].code = #size
  * ^property[0].valueCode = #small
`;

function valueSet(rules, more = '', options = {}) {
  const { project, uri } = open(`${SYSTEM}\nValueSet: V\n${rules}\n\n${more}`, options);
  const terminology = () => terminologyOf(project.model.store);
  const url = `${CANONICAL}/ValueSet/V`;
  return {
    edit: (from, to) => project.setText(uri, project.file(uri).tree.text.replace(from, to)),
    has: (code, system = SCALES) => terminology().contains(url, { system: system ?? undefined, code }),
    listed() {
      const { codes, isComplete } = terminology().expand(url);
      return codes.map(({ code }) => code).join(' ') + (isComplete ? '' : '…');
    },
  };
}

describe('a value set', () => {
  for (const [filter, codes] of Object.entries({
    'concept is-a #chair': 'chair wheel',
    'concept descendent-of #floor': 'chair wheel mat',
    'concept is-not-a #chair': 'floor mat hoist',
    'concept generalizes #wheel': 'floor chair wheel',
    'concept in "mat, hoist"': 'mat hoist',
    'code regex /.*h.*r/': 'chair',
    'size = "large"': 'chair',
    'size not-in "large"': 'floor wheel mat hoist',
    'size exists false': 'floor wheel mat',
    'parent = #floor': 'chair mat',
    'concept is-a #floor and size exists true': 'chair',
    'colour = "red"': '…',
  })) {
    it(`where ${filter}`, () =>
      assert.equal(valueSet(`* codes from system Scales where ${filter}`).listed(), codes));
  }

  it('has imports, excludes and perhaps no inactive codes', () => {
    const floors = 'ValueSet: Floors\n* codes from system Scales where concept is-a #floor';
    assert.equal(
      valueSet('* codes from valueset Floors\n* exclude Scales#wheel', floors).listed(),
      'floor chair mat',
    );
    assert.equal(
      valueSet('* codes from system Scales\n* exclude codes from valueset Floors', floors).listed(),
      'hoist',
    );
    assert.equal(
      valueSet('* ^compose.inactive = false\n* ^compose.include.system = Canonical(Scales)').listed(),
      'floor chair wheel hoist',
    );
  });

  it('filters by a property of a supplement', () => {
    const supplement = `CodeSystem: Colours
* ^content = #supplement
* ^supplements = Canonical(Scales)
* ^property[0].code = #colour
* ^property[0].type = #code
* #mat
  * ^property[0].code = #colour
  * ^property[0].valueCode = #red`;
    assert.equal(valueSet('* codes from system Scales where colour = "red"', supplement).listed(), 'mat');
  });

  it("follows the hierarchy that HL7's systems give by a property", () => {
    const { has } = valueSet(`* codes from system ${HL7}v3-RoleCode where concept is-a #PRN`);
    assert.deepEqual(
      ['NMTH', 'SIB', 'nothing'].map((code) => has(code, `${HL7}v3-RoleCode`)),
      [true, false, false],
    );
  });

  it('answers unknown only for what is not at hand', () => {
    const sct = 'http://snomed.info/sct';
    const { has, listed } = valueSet(
      `* codes from system ${sct} where concept is-a #363787002\n* http://loinc.org#8867-4\n* Scales#mat`,
    );
    assert.deepEqual(
      [
        has('364075005', sct),
        has('8867-4', 'http://loinc.org'),
        has('9279-1', 'http://loinc.org'),
        has('hoist'),
        has('mat', null),
        has('x', null),
      ],
      [undefined, true, false, false, true, undefined],
    );
    assert.equal(listed(), '8867-4 mat…');
    assert.equal(valueSet('* codes from system Scales|9.9').has('nothing'), undefined);
    assert.equal(
      valueSet('* codes from system Scales\n* exclude codes from valueset http://example.org/absent').has(
        'mat',
      ),
      undefined,
    );
    assert.equal(valueSet('* ^status = #draft').has('mat'), undefined);
  });

  it('in a circle of imports neither hangs nor lies', () => {
    const { has, listed } = valueSet(
      '* Scales#mat\n* codes from valueset W',
      'ValueSet: W\n* Scales#hoist\n* codes from valueset V',
    );
    assert.deepEqual(
      [has('mat'), has('hoist'), has('chair'), listed()],
      [true, true, undefined, 'mat hoist…'],
    );
  });

  it('that is imported along very many ways is asked once', () => {
    const layers = Array.from(
      { length: 40 },
      (_, n) =>
        `ValueSet: L${n}\n* codes from valueset L${n + 1}\n* exclude Scales#floor\n* codes from system Scales and valueset L${n + 1}`,
    );
    const { has, listed } = valueSet(
      '* codes from valueset L0',
      `${layers.join('\n\n')}\n\nValueSet: L40\n* Scales#mat`,
    );
    assert.deepEqual([has('hoist'), listed()], [false, 'mat']);
  });

  it('gives up on a regular expression that explodes', () => {
    const { has } = valueSet(
      '* codes from system Long where code regex /(a+)+/',
      `CodeSystem: Long\n* #${'a'.repeat(60)}b`,
    );
    assert.equal(has(`${'a'.repeat(60)}b`, `${CANONICAL}/CodeSystem/Long`), undefined);
  });

  it('may be given by its expansion alone', () => {
    const contains = [{ system: 'urn:x', code: 'a', contains: [{ system: 'urn:x', code: 'b' }] }];
    const stated = (total) => ({
      resourceType: 'ValueSet',
      id: 'e',
      url: 'http://example.org/e',
      expansion: { total, contains },
    });
    const answers = [2, 3].map((total) => {
      const { has } = valueSet('* codes from valueset http://example.org/e', '', {
        library: libraryWith('r4', [stated(total)]),
      });
      return [has('b', 'urn:x'), has('c', 'urn:x')];
    });
    assert.deepEqual(answers, [
      [true, false],
      [true, undefined],
    ]);
  });

  it('follows an edit of its code system', () => {
    const { has, edit } = valueSet('* codes from system Scales where concept is-a #floor');
    assert.equal(has('bed'), false);
    edit('  * #mat', '  * #bed\n  * #mat');
    assert.equal(has('bed'), true);
  });
});
