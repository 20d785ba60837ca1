// What the Publisher is told, fills in and resolves before it validates. Each ‹…› is exactly one warning.
import assert from 'node:assert/strict';
import { parseConfiguration } from '../../src/guide/config';
import { publicationOfResource } from '../../src/guide/config/publication';
import { CANONICAL } from '../marked';
import { CORE, expectFindings, profile, urlOf } from './json-guide';
import { check } from './warnings';

const BASE = `id: ward\ncanonical: ${CANONICAL}\nname: Ward\nstatus: draft\nversion: 1.0.0\nfhirVersion: 4.0.1\n`;
const configured = (yaml = '') => ({ settings: parseConfiguration(BASE + yaml).salvaged.settings });
const parameter = (line, more = '') => configured(`${more}\nparameters:\n  ${line}\n`);
const instance = (name, of, ...rules) => `Instance: ${name}\nInstanceOf: ${of}\n${rules.join('\n')}\n\n`;
const unmarked = (fsh) => fsh.replace(/[‹›]/g, '');
const flag = (name, reference, ...rules) =>
  instance(
    name,
    'Flag',
    ...rules,
    '* status = #active',
    '* code.text = "x"',
    `* subject.reference = ${reference}`,
  );
const bundle = (url, part) =>
  instance(
    'box',
    'Bundle',
    '* type = #collection',
    `* entry.fullUrl = "${url}"`,
    `* entry.resource = ${part}`,
  );

describe('an element that a definition lacks', () => {
  const requiring = (element) =>
    `Profile: Full\nParent: ValueSet\n* ${element} 1..1\n\n` +
    'ValueSet: ‹Men›\n* ^meta.profile = Canonical(Full)\n* http://hl7.org/fhir/administrative-gender#male\n';
  const publisher = 'publisher:\n  name: Ward\n  email: desk@ward.test';
  const cases = [
    ['identifier', configured(), parameter('auto-oid-root: 2.999.1')],
    ['copyright', configured(), configured('copyright: Ours')],
    ['contact', configured('publisher:\n  name: Ward'), configured(publisher)],
    ['publisher', parameter('apply-publisher: false', publisher), configured(publisher)],
    [
      'version',
      parameter('apply-version: false'),
      parameter('apply-version: false\n  default-version: true'),
    ],
    [
      'language',
      parameter('resource-language-policy: all-ig'),
      parameter('resource-language-policy: all-realm'),
    ],
  ];
  for (const [element, without, filling] of cases) {
    it(`is not missed where the Publisher fills in ${element}`, () => {
      check(requiring(element), `no ${element}`, without);
      check(unmarked(requiring(element)), undefined, filling);
    });
  }
});

describe('a parameter', () => {
  const vendors = instance(
    'i',
    'Patient',
    '* extension.url = ‹"https://vendor.test/x"›',
    '* extension.valueId = "a"',
  );

  it('lets extensions pass without a definition', () => {
    check(vendors, 'extension-domain', parameter('extension-domain: https://other.test/'));
    check(unmarked(vendors), undefined, parameter('extension-domain: https://vendor.test/'));
    check(unmarked(vendors), undefined, parameter('validation: [no-broken-links, allow-any-extensions]'));
  });

  it('lets the references in a bundle go unresolved', () => {
    const fsh = flag('f', '‹"Patient/nobody"›', 'Usage: #inline') + bundle('http://ward.test/Flag/f', 'f');
    check(fsh, 'not found in the bundle or the guide', configured());
    check(unmarked(fsh), undefined, parameter('bundle-references-resolve: false'));
    check(flag('f', '‹"Patient/nobody"›'), 'not found', parameter('bundle-references-resolve: false'));
  });

  it("gives each resource the language of the guide's country", () => {
    const fsh =
      'CodeSystem: Beds\n* ^language = #en\n* #cot "Cot"\n  * ^designation.language = #de\n  * ^designation.value = "Liege"\n\n' +
      instance('i', 'Location', '* language = #en', '* physicalType = Beds#cot ‹"Liege"›');
    const german = 'jurisdiction: urn:iso:std:iso:3166#DE "Germany"';
    check(fsh, 'language de', parameter('resource-language-policy: ig-realm', german));
    check(unmarked(fsh), undefined, parameter('resource-language-policy: all-realm', german));
  });

  it("replaces a definition's own version", () => {
    const fsh =
      'Profile: Fixed\nParent: ValueSet\n* version = "1.0.0"\n\nValueSet: Men\n* ^version = ‹"0.1"›\n' +
      '* ^meta.profile = Canonical(Fixed)\n* http://hl7.org/fhir/administrative-gender#male\n';
    check(fsh, 'requires "1.0.0"', parameter('apply-version: false'));
    check(unmarked(fsh), undefined, configured());
  });
});

describe("a reference to an entry of another of the guide's bundles", () => {
  const url = 'urn:uuid:0b8e2b5c-6a0e-4f0b-9a57-3c1f4d2e7a10';

  it('resolves by the full URL, and must have an allowed type', () => {
    const holding = (type) => instance('part', type, 'Usage: #inline') + bundle(url, 'part');
    check(holding('Patient') + flag('f', `"${url}"`));
    check(holding('Device') + flag('f', `‹"${url}"›`), 'Device');
    check(holding('Patient') + flag('f', '‹"Patient/part"›'), 'not found');
  });
});

describe("a definition's URL", () => {
  const form = (usage, url) =>
    instance('form', 'Questionnaire', `Usage: #${usage}`, '* status = #draft', `* url = ${url}`);

  it('may be outside the canonical only in an example', () => {
    const url = '"http://other.test/Questionnaire/form"';
    check(form('definition', `‹${url}›`), 'special-url', configured());
    check(form('example', url), undefined, configured());
    check(
      form('definition', url),
      undefined,
      configured('resources:\n  Questionnaire/form:\n    exampleBoolean: true'),
    );
    check(form('example', `‹"${CANONICAL}/Questionnaire/other"›`), 'special-url', configured());
  });

  it("or id is not the generated ImplementationGuide's", () => {
    const guide = (...rules) =>
      instance(
        'g',
        'ImplementationGuide',
        'Usage: #definition',
        '* name = "G"',
        '* status = #draft',
        '* packageId = "a.b"',
        '* fhirVersion = #4.0.1',
        ...rules,
      );
    check(guide(), undefined, configured());
    check(guide('* id = ‹"ward"›'), 'with this id', configured());
    check(guide(`* url = ‹"${CANONICAL}/ImplementationGuide/ward"›`), 'with this url', configured());
    check(guide('* id = "ward"'), undefined, configured('FSHOnly: true'));
  });
});

describe('a predefined resource', () => {
  const published = { isFshOnly: false };
  const draft = { status: 'draft', abstract: false };

  it('is checked against the profile that the guide lists it for', () => {
    const named = profile('Named', 'Patient', { name: { min: 1 } });
    const listing = (name) => ({ resources: { 'Patient/bob': { profile: name } } });
    const bob = { resourceType: 'Patient', id: 'bob' };
    expectFindings([], bob, [named]);
    for (const name of [urlOf('Named'), 'StructureDefinition/Named'])
      expectFindings(['incomplete-instance at .: no name'], bob, [named], listing(name));
  });

  it("cannot allow more of an extension than the extension's definition does", () => {
    const type = [{ code: 'Extension', profile: [`${CORE}patient-birthPlace`] }];
    const allowing = (max) => profile('P', 'Patient', { 'extension:place': { max, type } }, draft);
    expectFindings([], allowing('1'));
    expectFindings(['invalid-constraint at differential.element[0].max: maximum of 1'], allowing('*'));
  });

  it("with one of HL7's URLs names a work group, unless the guide gives it one", () => {
    const url = 'http://hl7.org/fhir/us/x/StructureDefinition/P';
    const copy = profile('P', 'Patient', { name: { min: 1 } }, { ...draft, url });
    const extensions = [{ url: `${CORE}structuredefinition-wg`, valueCode: 'pc' }];
    const parameters = { 'special-url': [url] };
    expectFindings(['work-group at url'], copy, [], { ...published, parameters });
    expectFindings([], copy, [], { ...published, parameters, extensions });
    const unapplied = { ...parameters, 'apply-wg': ['false'] };
    expectFindings(['work-group at url'], copy, [], { ...published, parameters: unapplied, extensions });
  });
});

describe('an ImplementationGuide resource that configures the guide', () => {
  it('gives its parameters in the forms of R4 and R5, and its examples', () => {
    const parts = [
      { url: 'code', valueString: 'special-url' },
      { url: 'value', valueString: 'c' },
    ];
    const { parameters, resources, lacks } = publicationOfResource({
      version: '1',
      publisher: 'Ward',
      definition: {
        extension: [{ url: 'http://hl7.org/fhir/tools/StructureDefinition/ig-parameter', extension: parts }],
        parameter: [{ code: 'special-url', value: 'a' }, { code: { code: 'special-url' }, value: 'b' }, null],
        resource: [
          { reference: { reference: 'Patient/a' }, exampleCanonical: 'urn:a' },
          { reference: { reference: 'Patient/b' }, isExample: true, profile: ['urn:b'] },
        ],
      },
    });
    assert.deepEqual(parameters, { 'special-url': ['a', 'b', 'c'] });
    assert.deepEqual(
      Object.values(resources).map(({ profile }) => profile),
      ['urn:a', 'urn:b'],
    );
    assert.deepEqual(lacks, ['contact', 'jurisdiction', 'copyright', 'useContext']);
  });
});
