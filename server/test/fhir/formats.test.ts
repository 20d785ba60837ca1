import assert from 'node:assert/strict';
import { crossVersionUrl, isUri, parseCrossVersionUrl, splitVersion } from '../../src/fhir/canonicals';
import { rangeFault } from '../../src/fhir/primitives';

describe('canonical URLs', () => {
  it('split at the first bar', () => {
    assert.deepEqual(['a', 'a|1|2'].map(splitVersion), [['a'], ['a', '1|2']]);
  });

  it('are told from names', () => {
    assert.deepEqual(['urn:oid:1.2', 'http://a.org/b%5Bx%5D', 'Patient', '$a', 'http://a b'].map(isUri), [
      true,
      true,
      false,
      false,
      false,
    ]);
  });

  it('name the release and the element of a cross-version extension', () => {
    const parse = (version) =>
      parseCrossVersionUrl(`http://hl7.org/fhir/${version}/StructureDefinition/extension-A.b%5bx%5D`);
    assert.deepEqual(
      ['1.0', '3.0', '4.0', '4.3', '5.0'].map((version) => parse(version).source),
      ['r2', 'r3', 'r4', 'r4b', 'r5'],
    );
    assert.equal(parse('5.0').path, 'A.b[x]');
    assert.equal(parse('us/core'), undefined);
  });

  it('leave a final [x] out of one, and encode any other', () => {
    assert.equal(
      crossVersionUrl('r4b', 'A.b[x].c[x]'),
      'http://hl7.org/fhir/4.3/StructureDefinition/extension-A.b%5Bx%5D.c',
    );
  });
});

describe('ranges of primitives', () => {
  const holds = (type, values) => values.map((value) => rangeFault(type, value) === undefined);

  it('know the leap years', () => {
    assert.deepEqual(holds('date', ['2000-02-29', '1900-02-29', '2024-02-29', '2024-04-31', '2024']), [
      true,
      false,
      true,
      false,
      true,
    ]);
  });

  it('end at 32 bits for an integer', () => {
    assert.deepEqual(holds('integer', [2 ** 31 - 1, 2 ** 31, -(2 ** 31), -(2 ** 31) - 1]), [
      true,
      false,
      true,
      false,
    ]);
  });
});
