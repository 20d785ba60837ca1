import assert from 'node:assert/strict';
import { nodeHost } from '../../src/hosts/node/host';
import { uriOf } from '../../src/hosts/node/paths';
import { Guide } from '../../src/workspace/guide';
import { cleanUpAfterEach, folder, guide } from '../lsp/fixture';

const patient = (...lines) =>
  ['<Patient xmlns="http://hl7.org/fhir">', '<id value="p"/>', ...lines, '</Patient>'].join('\n');
const json = (...lines) => `{\n${lines.join(',\n')}\n}`;
const TYPE = '"resourceType": "Patient"';

function open(name, text, others = {}) {
  const root = guide({ [`input/examples/${name}`]: text, ...others });
  const opened = Guide.inFolder(uriOf(root), { host: nodeHost({ home: folder() }), onFault: assert.ifError });
  const uri = `${uriOf(root)}/input/examples/${name}`;
  const marks = () =>
    opened.uris().flatMap((each) =>
      [...opened.diagnostics(each), ...opened.findingDiagnostics(each)].map(({ range, code, message }) => ({
        place: `${each === uri ? '' : each}${range.start.line + 1} ${opened.documentOf(each).getText(range)}`,
        code,
        message,
      })),
    );
  return { opened, uri, marks };
}

describe('a faulty file in input/examples', () => {
  cleanUpAfterEach();

  for (const [name, text, place, words] of [
    [
      'an unclosed tag.xml',
      patient('<active value="true"/>', '<gender value="male">'),
      '4 <gender',
      'never closed',
    ],
    ['a wrong end tag.xml', patient('<name>', '</nam>'), '4 </nam>', 'does not match <name>'],
    ['a cut.xml', '<Patient xmlns="http://hl7.org/fhir">\n<id value="p"/>', '1 <Patient', 'never closed'],
    ['a conflict.xml', patient('<<<<<<< HEAD', '=======', '>>>>>>> b'), '3 <<<<<<< HEAD', 'merge conflict'],
    ['a conflict at the top.xml', `<<<<<<< HEAD\n${patient()}`, '1 <<<<<<< HEAD', 'merge conflict'],
    ['a late declaration.xml', `\n<?xml version="1.0"?>\n${patient()}`, '2 <?xml', 'very start'],
    ['no namespace.xml', '<!-- a -->\n<Patient><id value="p"/></Patient>', '2 <Patient', 'namespace'],
    ['another namespace.xml', '<Patient xmlns="https://hl7.org/fhir"/>', '1 <Patient', 'namespace'],
    ['text for a value.xml', patient('<gender>male</gender>'), '3 <gender', '<gender value="male"/>'],
    ['an empty element.xml', patient('<gender/>'), '3 <gender', 'is empty'],
    ['a misspelt attribute.xml', patient('<gender valeu="male"/>'), '3 male', 'Did you mean "value"'],
    [
      'a repeated attribute.xml',
      patient('<gender value="a" value="b"/>'),
      '3 <gender value="a" value="b"/>',
      'twice',
    ],
    ['an entity of HTML.xml', patient('<name><text value="A&nbsp;B"/></name>'), '3 &nbsp;', 'no entity'],
    ['an unknown element.xml', patient('<birthdate value="1980"/>'), '3 birthdate', 'birthDate'],
    ['a misspelt type.xml', '<Patinet xmlns="http://hl7.org/fhir"/>', '1 <Patinet', 'Did you mean "Patient"'],
    ['a misspelt type.json', json('"id": "p"', '"resourceType": "Patinet"'), '3 "Patinet"', '"Patient"'],
    ['a type in lower case.json', json('"resourceType": "patient"'), '2 "patient"', '"Patient"'],
    [
      'a key in lower case.json',
      json('"id": "p"', '"resourcetype": "Patient"'),
      '3 "resourcetype"',
      'resourceType',
    ],
    ['a repeated key.json', json(TYPE, '"active": true', '"active": false'), '4 "active"', 'twice'],
    [
      'an unknown property.json',
      json(TYPE, '"name": [{\n"famly": "A", "text": "A"}]'),
      '4 "famly"',
      'family',
    ],
    ['a last comma.json', json(TYPE, '"id": "p",'), '3 ,', 'no comma'],
    ['a missing comma.json', json(`${TYPE}\n"id": "p"`), '3 "id"', 'comma is missing'],
    ['a conflict.json', json(TYPE, '<<<<<<< HEAD'), '3 <<<<<<< HEAD', 'merge conflict'],
  ])
    it(`is marked at its line: ${name}`, () => {
      for (const saved of [text, `\ufeff${text.replaceAll('\n', '\r\n')}`]) {
        const marks = open(name.replaceAll(' ', '-'), saved).marks();
        assert.deepEqual(
          marks.map((mark) => mark.place),
          [place],
        );
        assert.ok(marks[0].message.includes(words), marks[0].message);
      }
    });

  for (const [name, text, others] of [
    [
      'sound.xml',
      `<?xml version="1.0"?>\n${patient('<!-- &nbsp; <?xml ?> -->', '<gender id="g" value="male"/>')}`,
    ],
    ['cda.xml', '<ClinicalDocument xmlns="urn:hl7-org:v3"><id></ClinicalDocument>'],
    ['other.xml', '<List xmlns="http://vendor.test/lists"><item>1</item></List>'],
    ['list.json', '[1, 2]'],
    ['settings.json', '{"resource_type": "disk", "a": 1, "a": 2}'],
    ['newer.json', json('"resourceType": "InventoryItem"')],
    [
      'model.json',
      json('"resourceType": "Bed"'),
      { 'input/fsh/bed.fsh': 'Logical: Bed\n* size 0..1 string "Size"' },
    ],
  ])
    it(`is not ${name}`, () => assert.deepEqual(open(name, text, others).marks(), []));

  it('follows the text in the editor', () => {
    const { opened, uri, marks } = open('p.json', json(TYPE, '"id": p'));
    opened.setOpenText(uri, json(TYPE, '"birthdate": "1980"'));
    assert.deepEqual(
      marks().map(({ place }) => place),
      ['3 "birthdate"'],
    );
    assert.equal(opened.findingsIn(uri)[0].fixes()[0].changes[uri][0].newText, '"birthDate"');
    opened.setOpenText(uri, undefined);
    assert.deepEqual(
      marks().map(({ place, code }) => [place, code]),
      [['3 p', 'predefined-unreadable']],
    );
  });
});
