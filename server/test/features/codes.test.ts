import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { complete } from '../../src/features/completion';
import { hover } from '../../src/features/hover';
import { libraryWith } from '../compiler/library';
import { open } from '../marked';

const reading = (rules, of = 'Observation', name = 'i') => `Instance: ${name}\nInstanceOf: ${of}\n${rules}\n`;
const ALIAS = 'Alias: $loinc = http://loinc.org\n';
const SCALES = `CodeSystem: Scales
* #hoist "Hoist"
* #floor "Floor"
  * #chair "Heavy chair"
    * ^designation[0].language = #de
    * ^designation[0].value = "Stuhl"

ValueSet: Standing
* codes from system Scales where concept is-a #floor

Profile: P
Parent: Observation
* method from Standing (extensible)
* code = http://loinc.org#29463-7 "Body weight"
`;

/** The cursor's line as each entry would leave it. */
function completions(marked, options = {}, trigger = undefined) {
  const { project, uri, position, document } = open(marked, options);
  const { items } = complete(project, uri, position, { snippets: false, markdown: true, trigger });
  const lineOf = (text) => text.split('\n')[position.line].replace(/^.*? = /, '');
  return items.map(({ textEdit }) => lineOf(TextDocument.applyEdits(document, [textEdit])));
}

function hoverText(marked) {
  const { project, uri, position } = open(marked);
  return hover(project, uri, position, { markdown: false })?.contents.value ?? '';
}

describe('completion of codes', () => {
  it("puts a filter's codes before the rest of their system", () => {
    assert.deepEqual(completions(SCALES + reading('* method = Scales#‸', 'P')), [
      'Scales#floor "Floor"',
      'Scales#chair "Heavy chair"',
      'Scales#hoist "Hoist"',
    ]);
  });

  it("finds a code by several words, and writes its display in the resource's language", () => {
    assert.deepEqual(completions(SCALES + reading('* method = Scales#chair hea‸', 'P')), [
      'Scales#chair "Heavy chair"',
    ]);
    assert.deepEqual(completions(SCALES + reading('* language = #de\n* method = Scales#cha‸', 'P')), [
      'Scales#chair "Stuhl"',
    ]);
    assert.deepEqual(completions(SCALES + reading('* method = Scales#chair ‸', 'P'), {}, ' '), []);
  });

  it('offers no code that conflicts with a pattern', () => {
    assert.deepEqual(completions(SCALES + reading('* code = http://loinc.org#‸', 'P')), [
      'http://loinc.org#29463-7 "Body weight"',
    ]);
  });

  it('offers what the guide uses, then what its packages use, and nothing malformed', () => {
    const listing = {
      resourceType: 'ValueSet',
      id: 'v',
      compose: { include: [{ system: 'urn:x', concept: [{ code: 'p', display: 'Packaged' }] }] },
    };
    const used = reading(
      '* code = urn:x#g "In \\"the\\" guide"\n// * code = urn:x#comment\n* method = $loinc#8867-5',
      'Observation',
      'j',
    );
    const options = { library: libraryWith('r4', [listing]) };
    assert.deepEqual(completions(ALIAS + used + reading('* code = urn:x#‸'), options), [
      'urn:x#g "In \\"the\\" guide"',
      'urn:x#p "Packaged"',
    ]);
    // Codes that only hold the typed digits come after.
    const offered = completions(ALIAS + used + reading('* code = $loinc#8867-‸')).map(
      (line) => line.split(' ')[0],
    );
    assert.deepEqual(
      [offered[0], offered.slice(1).filter((code) => code.includes('#8867-'))],
      ['$loinc#8867-4', []],
    );
  });

  it('offers languages and MIME types', () => {
    assert.ok(completions(reading('* language = #de‸'), { release: 'r5' }).includes('#de-CH'));
    assert.equal(completions(reading('* photo.contentType = #image/p‸', 'Patient'))[0], '#image/png');
  });
});

describe('completion of units', () => {
  it('goes by code or by name, and closes the quotes', () => {
    assert.ok(completions(reading("* valueQuantity = 5 'mm‸'")).includes("5 'mm[Hg]'"));
    assert.equal(completions(reading("* valueQuantity = 5 'millimeter of merc‸"))[0], "5 'mm[Hg]'");
    assert.equal(completions(reading('* valueQuantity.code = #kilogram‸'))[0], '#kg');
  });

  it('puts the bound ones first', () => {
    assert.deepEqual(completions(reading("* valueQuantity = 5 '‸'", 'bodyweight')).slice(0, 3), [
      "5 'kg'",
      "5 '[lb_av]'",
      "5 'g'",
    ]);
  });

  it('stays shut for any other apostrophe', () => {
    assert.deepEqual(completions(reading("* valueQuantity = 5 'kg'‸"), {}, "'"), []);
    assert.deepEqual(completions(reading('* code.text = "a = \'‸"'), {}, "'"), []);
  });
});

describe('hover on terminology', () => {
  it('explains a unit', () => {
    assert.match(hoverText(reading("* valueQuantity = 5 'mm[H‸g]'")), /millimeter of mercury[^]*pressure/);
    assert.match(
      hoverText(reading('* valueQuantity = 5 http://unitsofmeasure.org#m‸g/h')),
      /milligram per hour/,
    );
  });

  it("gives a value set's size and first codes", () => {
    assert.match(
      hoverText(SCALES.replace('from Standing', 'from Stan‸ding')),
      /2 codes\n\n- #floor Floor\n- #chair Heavy chair/,
    );
    assert.match(
      hoverText('ValueSet: V‸\n* urn:x#a\n* codes from system http://loinc.org'),
      /At least 1 code\n/,
    );
  });

  it('names a code that others use, and one that is retired', () => {
    assert.match(
      hoverText(ALIAS + reading('* method = $loinc#8867-4 "Heart rate"\n* code = $loinc#88‸67-4')),
      /Heart rate[^]*LOINC/,
    );
    assert.match(
      hoverText(reading('* code = http://terminology.hl7.org/CodeSystem/v3-NullFlavor#N‸P')),
      /not present · retired/,
    );
  });
});
