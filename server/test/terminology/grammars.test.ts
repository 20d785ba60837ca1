import assert from 'node:assert/strict';
import { LANGUAGES, LOINC, MEDIA_TYPES, SNOMED_CT, UCUM, URIS } from '../../src/fhir/well-known-systems';
import { grammarOf } from '../../src/terminology/grammars';
import { COMMON_UNITS, convertUnit, describeUnit, isUnit } from '../../src/terminology/grammars/units';

function expectGrammar(system, good, bad) {
  const { faultOf } = grammarOf(system);
  assert.deepEqual([good.filter(faultOf), bad.filter((code) => !faultOf(code))], [[], []]);
}

function expectSuggestions(system, wanted) {
  const found = Object.keys(wanted).map((code) => [code, grammarOf(system).faultOf(code).suggestions[0]]);
  assert.deepEqual(Object.fromEntries(found), wanted);
}

describe('codes by their form', () => {
  it('of SNOMED CT', () => {
    expectGrammar(
      SNOMED_CT,
      ['364075005', '900000000000207008', '1119349007', '428041000124106', '128045006:{363698007=56459004}'],
      ['364075006', '346075005', '36407500', '0364075005', 'heart', '12345', '1290023401004'.repeat(2)],
    );
    assert.match(grammarOf(SNOMED_CT).faultOf('1290023401015').reason, /description/);
  });

  it('of LOINC', () => {
    expectGrammar(
      LOINC,
      ['8867-4', '100000-9', '1-8', 'LA6576-8', 'LP29684-5'],
      ['8867-5', '8687-4', '8867', 'LA6576', 'x'],
    );
    expectSuggestions(LOINC, { '88674': '8867-4', '8867–4': '8867-4' });
  });

  it('of UCUM', () => {
    expectGrammar(
      UCUM,
      [
        'mm[Hg]',
        '{beats}/min',
        'mL/min/{1.73_m2}',
        '10^3/uL',
        'mg/(kg.d)',
        '{tablet}',
        '{per day}',
        'ml',
        'k[IU]/L',
        '[NTU]',
      ],
      ['mmHg', 'IU', '2mg', 'm(', 'mg ', '', 'constructor', '°C', '('.repeat(5000)],
    );
    expectSuggestions(UCUM, {
      mmHg: 'mm[Hg]',
      Kg: 'kg',
      years: 'a',
      'µg/dL': 'ug/dL',
      'kg/m²': 'kg/m2',
      'IU/L': '[IU]/L',
      'beats/min': '{beats}/min',
      'mg per day': 'mg/d',
    });
  });

  it('of common units, which the library agrees with', () => {
    // A leading factor keeps each from the list that needs no library.
    expectGrammar(
      UCUM,
      [...COMMON_UNITS]
        .filter((unit) => !/Cel|degF/.test(unit))
        .map((unit) => `1${unit[0] === '/' ? '' : '.'}${unit}`),
      [],
    );
    assert.equal(describeUnit('mm[Hg]').name, 'millimeter of mercury');
    assert.equal(describeUnit('10').name, '10');
    assert.deepEqual([convertUnit(2, 'kg', 'g'), convertUnit(2, 'kg', 'm')], [2000, undefined]);
  });

  it('of languages', () => {
    expectGrammar(
      LANGUAGES,
      [
        'en',
        'en-US',
        'de-CH-1996',
        'zh-Hant-TW',
        'es-419',
        'zh-yue',
        'fil',
        'x-own',
        'en-x-sctlang-90000000',
        'EN-us',
      ],
      ['en_US', 'xx', 'en-UqS', 'en-UK', 'english', 'eng', 'e', 'en-', 'de-Deutschland'],
    );
    expectSuggestions(LANGUAGES, { en_us: 'en-US', 'en-UK': 'en-GB', ger: 'de' });
  });

  it('of MIME types and URIs', () => {
    expectGrammar(
      MEDIA_TYPES,
      ['application/fhir+json', 'text/plain; charset=utf-8', 'json'],
      ['pdf', 'image/', 'a b/c'],
    );
    expectSuggestions(MEDIA_TYPES, { pdf: 'application/pdf', jpg: 'image/jpeg' });
    expectGrammar(URIS, ['urn:oid:1.2', 'http://example.org/a'], ['example']);
  });
});

describe('a quotient of common units', () => {
  it('is a unit, unless a part is missing, unknown or a temperature', () => {
    const codes = ['mg/kg/d', '/h', '1/1000000', 'mg/', 'mg//d', 'mg/day', 'Cel/h'];
    assert.deepEqual(codes.filter(isUnit), ['mg/kg/d', '/h', '1/1000000']);
  });
});
