// The JSON of instances, with its keys in order, its source map, and the faults that building it shows.
import assert from 'node:assert/strict';
import { inlayHints } from '../../src/features/inlay-hints';
import { textAt } from '../../src/source/places';
import { CANONICAL } from '../marked';
import { cases, CORE, inline, instance, logical, openCase, profile, slicing, valueSet } from './cases';

function resourceOf(fsh: string, options = {}, name = 'i') {
  const { model } = openCase(fsh, options).project;
  return model.resourceOf(model.named('Instance', name)[0]);
}

/** Without the resource's type, id and profile. */
function assertBody(fsh: string, expected: object, options = {}) {
  const { resourceType, id, meta, ...body } = resourceOf(fsh, options).json;
  assert.deepEqual([typeof resourceType, id, typeof (meta ?? {})], ['string', 'i', 'object']);
  assert.equal(JSON.stringify(body), JSON.stringify(expected));
}

const BY_HAND = { instanceOptions: { manualSliceOrdering: true } };
const NICK = 'Extension: Nick\n* value[x] only string\n';
const NICK_URL = `${CANONICAL}/StructureDefinition/Nick`;
const BANDS = profile(
  'Patient',
  slicing('identifier', 'system'),
  '* identifier contains band 1..1 and card 0..*',
  '* identifier[band].system = "http://a.org/band"',
  '* identifier[card].system = "http://a.org/card"',
);
const band = { system: 'http://a.org/band' };
const card = (value) => ({ system: 'http://a.org/card', value });
const PULSE = profile('Observation', '* status = #final', '* code = http://loinc.org#8867-4');

describe("an instance's JSON", () => {
  it('takes a signed index as that entry, and does not count from it', () => {
    assertBody(
      instance(
        'Patient',
        '* name[0].text = "a"',
        '* name[+1].given[+] = "b"',
        '* name[+1].given[+] = "c"',
        '* name[=].use = #old',
        '* name[+].given[+] = "d"',
      ),
      { name: [{ text: 'a', use: 'old' }, { given: ['d', 'c'] }] },
    );
  });

  it('starts with its type, id and profile, and is named after them', () => {
    const { json, fileName } = resourceOf(
      profile('Patient') + instance('P', '* active = true', '* id = "ann"'),
    );
    const meta = { profile: [`${CANONICAL}/StructureDefinition/P`] };
    assert.equal(
      JSON.stringify(json),
      JSON.stringify({ resourceType: 'Patient', id: 'ann', meta, active: true }),
    );
    assert.equal(fileName, 'Patient-ann.json');
  });

  it('follows the instance options', () => {
    const instanceOptions = { setId: 'standalone-only', setMetaProfile: 'never' };
    const { json, fileName } = resourceOf(profile('Patient') + inline('i', 'P'), { instanceOptions });
    assert.deepEqual([json, fileName], [{ resourceType: 'Patient' }, undefined]);
  });

  it('has the URL, title and description of a definition', () => {
    const url = `${CANONICAL}/Questionnaire/i`;
    const fsh = instance(
      'Questionnaire',
      'Usage: #definition',
      'Title: "T"',
      'Description: "D"',
      '* status = #draft',
    );
    assertBody(fsh, { url, title: 'T', description: 'D', status: 'draft' });
  });

  it('is a Binary file for a logical model', () => {
    const { json, fileName } = resourceOf(logical('* a 0..1 string "A"') + instance('L', '* a = "x"'));
    assert.deepEqual(
      [json, fileName],
      [{ resourceType: `${CANONICAL}/StructureDefinition/L`, a: 'x' }, 'Binary-i.json'],
    );
  });

  it('has required slices first, or last where they are ordered by hand', () => {
    const fsh =
      BANDS + instance('P', '* identifier[card][+].value = "1"', '* identifier[card][+].value = "2"');
    assertBody(fsh, { identifier: [band, card('1'), card('2')] });
    assertBody(fsh, { identifier: [card('1'), card('2'), band] }, BY_HAND);
  });

  it('merges a value with the pattern', () => {
    const coding = [{ code: '8867-4', system: 'http://loinc.org', display: 'Pulse' }];
    const fsh = PULSE + instance('P', '* code.text = "T"', '* code = http://loinc.org#8867-4 "Pulse"');
    assertBody(fsh, { status: 'final', code: { coding, text: 'T' } });
  });

  it("keeps a primitive's extensions beside it", () => {
    const extension = [{ url: NICK_URL, valueString: 'n' }];
    const rules = [
      '* name.given[0] = "A"',
      '* name.given[1].extension[Nick].valueString = "n"',
      '* gender.id = "g"',
      '* active = true',
    ];
    assertBody(NICK + instance('Patient', ...rules), {
      name: [{ given: ['A', null], _given: [null, { extension }] }],
      active: true,
      _gender: { id: 'g' },
    });
  });

  it('holds inline instances, and points at contained ones by their id', () => {
    const rules = ['* contained = org', '* contained.name = "B"', '* managingOrganization = Reference(org)'];
    assertBody(
      inline('org', 'Organization', '* name = "A"', '* active = true') + instance('Patient', ...rules),
      {
        contained: [{ resourceType: 'Organization', id: 'org', name: 'B', active: true }],
        managingOrganization: { reference: '#org' },
      },
    );
  });

  it('names a contained value set by its id', () => {
    const rules = [
      '* status = #draft',
      '* contained = V',
      '* derivedFrom = "http://a.org"',
      '* item.linkId = "1"',
      '* item.type = #choice',
      '* item.answerValueSet = Canonical(V)',
    ];
    const { json } = resourceOf(valueSet('* http://a.org#a') + instance('Questionnaire', ...rules));
    assert.deepEqual([json.item[0].answerValueSet, Object.keys(json.contained[0])[1]], ['#V', 'id']);
  });

  it("collapses a narrative's white space", () => {
    const open = '<div xmlns="http://www.w3.org/1999/xhtml">';
    const fsh = instance(
      'Patient',
      '* text.status = #generated',
      `* text.div = """${open}\n  <p>A  <b>b</b> </p>\n</div>"""`,
    );
    assertBody(fsh, { text: { status: 'generated', div: `${open}<p>A <b>b</b></p></div>` } });
  });

  it('keeps all the digits of an integer64', () => {
    const fsh = instance('Patient', '* photo.size = 12345678901234567890');
    assertBody(fsh, { photo: [{ size: '12345678901234567890' }] }, { release: 'r5' });
  });

  it('has what an earlier instance of the profile has spelt out', () => {
    const flag = 'Extension: Mark\n* value[x] only code\n* value[x] 1..\n* valueCode = #on\n';
    const first = 'Instance: first\nInstanceOf: P\n* extension[mark].id = "m"\n';
    const fsh =
      flag + profile('Patient', '* extension contains Mark named mark 1..1') + first + instance('P');
    assertBody(fsh, { extension: [{ url: `${CANONICAL}/StructureDefinition/Mark`, valueCode: 'on' }] });
  });

  it('leaves broken rules out, and builds the rest', () => {
    assertBody(instance('Patient', '* name.famly = "A"', '* gender = 5', '* active = true'), {
      active: true,
    });
  });
});

describe("an instance's source map", () => {
  const rules = [
    '* identifier[card].value = "1"',
    '* insert Born',
    '* contained = org',
    '* maritalStatus = http://a.org#a',
  ];
  const resource = () =>
    resourceOf(
      `${BANDS}RuleSet: Born\n* birthDate = 2000-01-01\n${inline('org', 'Organization', '* name = "A"')}${instance('P', ...rules)}`,
    );
  const written = (...path) => {
    const { site, span } = resource().sourceOf(path) as never;
    return textAt(site, span).trim();
  };

  it('leads to the rule, also through a rule set and into a whole value', () => {
    assert.equal(written('identifier', 1, 'value'), rules[0]);
    assert.equal(written('birthDate'), '* birthDate = 2000-01-01');
    assert.equal(written('maritalStatus', 'coding', 0, 'code'), rules[3]);
    assert.equal(resource().sourceOf(['gender']), undefined);
  });

  it("leads to the profile's rule for an implied value", () => {
    const { kind, origin } = resource().sourceOf(['identifier', 1, 'system']) as never;
    assert.deepEqual([kind, origin['elementId']], ['implied', 'Patient.identifier:card.system']);
  });

  it('leads into an inline instance', () => {
    const { item, path } = resource().sourceOf(['contained', 0, 'name']) as never;
    assert.deepEqual([item['name'], path], ['org', ['name']]);
  });

  it('names slices in paths', () => {
    assert.equal(resource().fshPathOf(['identifier', 1, 'system']), 'identifier[card].system');
  });
});

describe('an index that means the entry of a slice', () => {
  it('has a hint that says so', () => {
    const { project, uri, document } = openCase(
      BANDS + instance('P', '* identifier[0].value = "1"', '* name[0].text = "A"'),
    );
    const range = { start: document.positionAt(0), end: document.positionAt(document.getText().length) };
    const hints = inlayHints(project, uri, range, { softIndexes: true, argumentNames: false });
    assert.deepEqual(
      hints.map(({ label }) => label),
      ['is identifier[band]'],
    );
  });
});

const bundle = profile(
  'Bundle',
  '* entry.resource only Patient',
  '* entry.resource.gender 1..',
  '* entry.resource.active = false',
);

cases('what the built instance shows', {
  'an index that adds to a required slice': BANDS + instance('P', '* identifier[0].value = "1"'),
  '[+] on an entry that a rule has named': [
    'shared-entry',
    BANDS + instance('P', '* identifier[band].value = "1"', '* ‹identifier[+]›.use = #usual'),
  ],
  'a slice that replaces what an index has set': [
    'shared-entry',
    BANDS + instance('P', '* identifier[0].value = "1"', '* identifier[band].value = ‹"2"›'),
  ],
  'two types, by a slice and by an index': [
    'shared-entry conflicting-value',
    NICK +
      instance(
        'Patient',
        '* extension[Nick].valueString = "a"',
        `* extension[0].url = ‹"${CORE}patient-interpreterRequired"›`,
        '* extension[0].valueBoolean = «true»',
      ),
  ],
  "a coding that replaces the pattern's": [
    'replaced-pattern',
    PULSE + instance('P', '* code.coding = ‹http://snomed.info/sct#364075005›'),
    { says: '8867-4' },
  ],
  "the pattern's coding, moved to second place":
    PULSE +
    instance(
      'P',
      '* code.coding[0] = http://snomed.info/sct#364075005',
      '* code.coding[1] = http://loinc.org#8867-4',
    ),
  'a whole value after a part of it': [
    'overwritten-value',
    instance(
      'Patient',
      '* contact.relationship.coding.display = "D"',
      '* contact.relationship = ‹http://a.org#a›',
    ),
    { says: 'contact.relationship.coding.display' },
  ],
  'a part after the whole value': instance(
    'Patient',
    '* maritalStatus = http://a.org#a "A"',
    '* maritalStatus.coding.display = "B"',
  ),
  "a unit that drops a quantity's number": [
    'overwritten-value',
    PULSE + instance('P', "* valueQuantity = 5 'mg'", '* valueQuantity = ‹http://unitsofmeasure.org#g›'),
    { says: 'value is lost' },
  ],
  'an entry for a required slice that does not name it': [
    'repeated-entry',
    BANDS + instance('P', '‹* identifier[0].system = "http://a.org/band"›'),
    BY_HAND,
  ],
  'a gap in a list': ['skipped-index', instance('Patient', '‹* name[1].text = "A"›')],
  'a gap that a later rule fills': instance('Patient', '* name[1].text = "A"', '* name[0].text = "B"'),
  'an address with a # and no quotes': [
    'ignored-system',
    instance('Patient', '* implicitRules = ‹http://a.org/rules#one›'),
    { fix: '"http://a.org/rules#one"' },
  ],
  'two indexes of which one comes to 0': [
    'redundant-rule',
    instance('Patient', '* name[0].text = "A"', '* name[=][‹+›].text = "B"'),
  ],
  'an index with a sign': [
    'signed-index',
    instance('Patient', '* name[+].text = "A"', '* name[‹+1›]', '  * text = "B"', '  * use = #old'),
    { fix: '* name[1]\n' },
  ],
  'a zero with a sign, in a caret': ['signed-index', profile('Patient', '* name ^alias[‹-0›] = "a"')],
  'an index with a sign on a single value': ['invalid-index', instance('Patient', '* gender[«+0»] = #male')],
  'an index with a sign in a constraint': ['invalid-index', profile('Patient', '* name[«+0»] MS')],
  'two soft indexes in a first rule': ['invalid-index', instance('Patient', '* name[+][«+»].text = "B"')],
  'an inline resource that lacks what the outer profile requires': [
    'missing-element',
    `${bundle}${inline('p', 'Patient')}Instance: «i»\nInstanceOf: P\n* type = #collection\n* entry.resource = p`,
    { says: 'entry.resource.gender' },
  ],
  'an inline resource against a value of the outer profile': [
    'conflicting-value',
    bundle +
      inline('p', 'Patient', '* active = true') +
      instance('P', '* type = #collection', '* entry.resource = «p»'),
  ],
  'instances that nest too deep': [
    'limit-exceeded',
    Array.from({ length: 104 }, (_, n) =>
      inline(
        `b${n}`,
        'Bundle',
        '* type = #collection',
        n < 103 ? `* entry.resource = ${n === 2 ? '«b3»' : `b${n + 1}`}` : '',
      ),
    ).join(''),
  ],
});
