import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readResource } from '../../src/fhir/formats/read';
import { storeOf } from '../validation/json-guide';

const XML = `<Observation xmlns="http://hl7.org/fhir"><id value="o"/>
  <text><div xmlns="http://www.w3.org/1999/xhtml" lang="en"><b>A</b> &amp; B</div></text>
  <component><valueQuantity><value value="1.50"/></valueQuantity></component></Observation>`;
const JSON_TEXT = '{"resourceType": "Observation", "component": [{"valueQuantity": {"value": 1.50}}]}';

describe('reading a resource', () => {
  const read = (text, format, options) => readResource(text, format, storeOf([]).library.core('r4'), options);

  it("gives a number's digits in both formats", () => {
    for (const [text, format] of [
      [XML, 'xml'],
      [JSON_TEXT, 'json'],
    ]) {
      const numbers = [];
      const { json, faults } = read(text, format, {
        onNumber: (path, digits) => numbers.push([path.join('.'), digits]),
      });
      assert.deepEqual([json.component, faults], [[{ valueQuantity: { value: 1.5 } }], []]);
      assert.deepEqual(numbers, [['component.0.valueQuantity.value', '1.50']]);
    }
  });

  it('keeps a narrative as it is written', () => {
    assert.equal(read(XML, 'xml').json.text.div, /<div.*div>/.exec(XML)[0]);
  });

  it('stops after the names where only they are wanted', () => {
    assert.deepEqual(Object.keys(read(XML, 'xml', { isSummary: true }).json), ['resourceType', 'id', 'text']);
  });

  it('refuses what is nested too deeply', () => {
    assert.match(read(`<Patient>${'<extension>'.repeat(50_000)}`, 'xml').faults[0].message, /nested/);
    assert.match(read('['.repeat(50_000), 'json').faults[0].message, /nested/);
    const wellFormed = `{"resourceType":"Patient",${'"extension":[{'.repeat(3000)}${'}]'.repeat(3000)}}`;
    for (const isSummary of [false, true])
      assert.match(read(wellFormed, 'json', { isSummary }).faults[0].message, /nested/);
  });

  it('never throws, and marks inside the text, whatever is cut out or put in', () => {
    const edits = [fc.nat(250), fc.nat(12), fc.constantFrom('', '<', '"', '&', '}', '</a>', ':', '<!--')];
    fc.assert(
      fc.property(fc.boolean(), ...edits, (isXml, at, length, added) => {
        const whole = isXml ? XML : JSON_TEXT;
        const text = whole.slice(0, at) + added + whole.slice(at + length);
        for (const { start, end } of read(text, isXml ? 'xml' : 'json').faults)
          assert.ok(start >= 0 && start <= end && end <= text.length);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});
