import { cases, codeSystem, CORE, inline, instance, logical, profile, valueSet } from './cases';

const patient = (...rules) => instance('Patient', ...rules);
const value = (...rules) =>
  instance('Parameters', '* parameter.name = "a"', ...rules.map((rule) => `* parameter.value${rule}`));
const questionnaire = (...rules) => instance('Questionnaire', '* status = #draft', ...rules);
const R5 = { release: 'r5' };

const PRIMITIVES = {
  Boolean: [['false'], ['1', '"yes"', '#true']],
  Integer: [
    ['-5', '+5', '1e2', '2.0'],
    ['1.5', '"1"'],
  ],
  UnsignedInt: [['0'], ['-1']],
  PositiveInt: [['1'], ['0']],
  Decimal: [['1', '-0.50', '6.02E+23'], ["1 'mg'"]],
  String: [
    ['"a \\"b\\" \\n"', '"""a"""', '#a', '2020-01-01'],
    ['1', 'true'],
  ],
  Markdown: [['"*a*"'], ['#a']],
  Code: [['#a', '#"a b"', 'http://x.org#a "A"'], ['"a"']],
  Id: [['"a-1.B"'], ['"a_b"', '""']],
  Uri: [['"urn:a"', '#a', 'Canonical(Patient)'], ['"a b"']],
  Oid: [['"urn:oid:1.2.3"'], ['"1.2.3"']],
  Base64Binary: [['"QUJD RA=="'], ['"QUJ"']],
  Date: [
    ['"2020"', '2020-02', '2020-02-29'],
    ['"20-1-1"', '2020-01-01T10:00:00Z', '2020-00'],
  ],
  DateTime: [['2020-01-01T23:59:60.123+14:00'], ['2020-01-01T10:00:00', '"2020-01-01T10:00Z"']],
  Instant: [['2020-01-01T10:00:00Z'], ['2020-01-01']],
  Time: [
    ['10:00:00', '"23:59:59.5"'],
    ['24:00:00', '10:00'],
  ],
  Quantity: [
    ["5 'mg'", '5 \'mg\' "milligram"', '5 http://x.org#a "A"', '#a'],
    ['5', '"5 mg"'],
  ],
  Age: [["5 'a'"], []],
  Money: [[], ["5 'USD'"]],
  Ratio: [["1 'mg' : 2 'mL'", '1 : 128'], ["1 'mg'"]],
  Coding: [['http://x.org|2#a "A"', '#a'], ['"a"']],
  Period: [[], ['2020-01-01']],
};

cases(
  'literals',
  Object.fromEntries(
    Object.entries(PRIMITIVES).flatMap(([type, [right, wrong]]) => [
      ...right.map((text) => [`${type} takes ${text}`, value(`${type} = ${text}`)]),
      ...wrong.map((text) => [`${type} refuses ${text}`, ['invalid-value', value(`${type} = «${text}»`)]]),
    ]),
  ),
);

cases('values', {
  'a year alone': ['invalid-value', patient('* birthDate = «2020»'), { says: 'quotes', fix: '"2020"' }],
  integer64: ['', value('Integer64 = 9007199254740993'), R5],
  'a bare word for a string': ['invalid-value', patient('* name.family = «Rivers»'), { fix: '"Rivers"' }],
  'a capital boolean': ['invalid-value', patient('* active = «True»'), { fix: '= true' }],
  'a number for a string': ['invalid-value', patient('* address.postalCode = «1234»'), { fix: '"1234"' }],
  'a bare URL': ['invalid-value', patient('* identifier.system = «http://x.org»'), { fix: '"http://x.org"' }],
  'an alias for a URI': 'Alias: $x = http://x.org\n' + patient('* identifier.system = $x'),
  'a string for a name': ['invalid-value', patient('* name = «"Rivers"»'), { says: 'HumanName' }],
  'a value for a backbone element': ['invalid-value', patient('* contact = «true»')],
  narrative: patient(
    '* text.status = #generated',
    '* text.div = "<div xmlns=\\"http://www.w3.org/1999/xhtml\\">a &amp; b&#160;<br/></div>"',
  ),
  'a narrative with a named entity': patient(
    '* text.status = #generated',
    '* text.div = "<div>a&nbsp;b</div>"',
  ),
  'a narrative with crossed tags': [
    'invalid-value',
    patient('* text.status = #generated', '* text.div = «"<div><b></div>"»'),
  ],
  'exactly, in an instance': patient('* active = true (exactly)'),
  'a value twice': [
    'overwritten-value',
    patient('* name.given = "A"', '* name.given = ‹"B"›'),
    { says: '[+]' },
  ],
  'the same value twice': patient('* active = true', '* active = true'),
  'a code, then its text': patient(
    '* maritalStatus = http://x.org#a',
    '* maritalStatus.text = "A"',
    '* maritalStatus.coding[1] = http://x.org#b',
  ),
  'a number, then its unit': value('Quantity.value = 5', 'Quantity = http://unitsofmeasure.org#mg'),
  'two types of one choice': [
    'conflicting-value',
    patient('* deceasedBoolean = true', '«* deceasedDateTime = 2020-01-01»'),
  ],
  'an open choice': ['choice-needs-type', patient('* «deceased[x]» = true'), { fix: 'deceasedBoolean' }],
  'a narrowed choice': [
    'untyped-choice',
    profile('Patient', '* deceased[x] only boolean') + instance('P', '* ‹deceased[x]› = true'),
    { fix: 'deceasedBoolean' },
  ],
});

cases('codes', {
  'a code that a local system lacks': [
    'unknown-code',
    codeSystem('* #alpha') + patient('* maritalStatus = «C#alpah»'),
    { fix: 'C#alpha' },
  ],
  'the same by URL': [
    'unknown-code',
    codeSystem('* #a') + patient('* maritalStatus = «http://example.org/fhir/CodeSystem/C#b»'),
  ],
  'a fragment may lack codes':
    codeSystem('* ^content = #fragment', '* #a') + patient('* maritalStatus = C#b'),
  'a code that a rule set gives the system':
    'RuleSet: R\n* #b\n' + codeSystem('* insert R') + patient('* maritalStatus = C#b'),
  'an unknown system': ['unknown-name', patient('* maritalStatus = «Nowhere#a»')],
  'a value set as a system': ['invalid-value', valueSet() + patient('* maritalStatus = «V#a»')],
  'an unknown system on a bare code': ['ignored-system', patient('* gender = ‹Nowhere›#male')],
  'a system of a package by name': patient('* name.use = NameUse#old'),
  'an unknown alias as a unit': ['unknown-alias', value('Quantity = 5 «$ucum»#mg')],
  'both halves of a CodeableReference': [
    '',
    instance(
      'Procedure',
      '* status = #completed',
      '* subject.display = "A"',
      '* reason = http://x.org#a',
      '* reason = Reference(Condition/1)',
    ),
    R5,
  ],
});

const organization = 'Instance: org\nInstanceOf: Organization\n* id = "o1"\n';

cases('references and canonicals', {
  'by name, id, path and URL':
    organization +
    patient(
      ...['org', 'o1', 'Organization/9', 'http://x.org/Organization/9', 'urn:uuid:1'].map(
        (to) => `* generalPractitioner[+] = Reference(${to}) "A"`,
      ),
    ),
  'to a fragment': ['sushi-limitation', patient('* managingOrganization = ‹Reference(#a)›')],
  'to itself': patient('* link.other = Reference(i)', '* link.type = #seealso'),
  'to nothing': [
    'unresolved-reference',
    organization + patient('* managingOrganization = Reference(‹orgg›)'),
    { fix: '(org)' },
  ],
  'to the wrong type': [
    'invalid-value',
    organization + patient('* link.type = #seealso', '* link.other = Reference(«org»)'),
    { says: 'Patient or RelatedPerson' },
  ],
  'to a definition': valueSet() + instance('Basic', '* code = #a', '* subject = Reference(V)'),
  'to two targets': [
    'invalid-value',
    organization + patient('* managingOrganization = «Reference(org or o1)»'),
  ],
  'an instance for a reference': [
    'invalid-value',
    organization + patient('* managingOrganization = «org»'),
    { fix: 'Reference(org)' },
  ],
  'a reference for a string': [
    'invalid-value',
    organization + patient('* managingOrganization.reference = «Reference(org)»'),
  ],
  'to an instance of a logical model':
    'Logical: K\nCharacteristics: #can-be-target\n* a 0..1 string "A"\nInstance: k\nInstanceOf: K\n' +
    logical('* k 0..1 Reference(K) "K"') +
    instance('L', '* k = Reference(k)'),
  'canonicals of every kind':
    valueSet() +
    questionnaire(
      '* derivedFrom = Canonical(i)',
      '* meta.profile = Canonical(Questionnaire|4.0.1)',
      '* item.linkId = "a"',
      '* item.type = #choice',
      '* item.answerValueSet = Canonical(V)',
    ),
  'a canonical of nothing': ['unknown-name', questionnaire('* derivedFrom = Canonical(«Nothing»)')],
  'a canonical of an unknown URL': [
    'unknown-name',
    questionnaire('* derivedFrom = «Canonical(http://x.org/q)»'),
    { fix: '"http://x.org/q"' },
  ],
  'a canonical of the wrong type': [
    'invalid-value',
    valueSet() + questionnaire('* derivedFrom = Canonical(«V»)'),
  ],
  'a canonical with another version': [
    'version-mismatch',
    profile('Patient') + patient('* meta.profile = Canonical(‹P|2.0.0›)'),
  ],
  'a name for a canonical': [
    'invalid-value',
    profile('Patient') + patient('* meta.profile = «P»'),
    { fix: 'Canonical(P)' },
  ],
  'a canonical of a contained value set':
    inline('vs', 'ValueSet', '* status = #draft') +
    questionnaire(
      '* contained = vs',
      '* item.linkId = "a"',
      '* item.type = #choice',
      '* item.answerValueSet = Canonical(vs)',
    ),
  'an id of two kinds': [
    'ambiguous-name',
    valueSet('Id: a') + codeSystem('Id: a') + patient('* implicitRules = Canonical(‹a›)'),
    { fix: 'ValueSet/a' },
  ],
});

const bundle = (...rules) => instance('Bundle', '* type = #collection', ...rules);

cases('inline instances', {
  'a data type': inline('n', 'HumanName', '* family = "A"') + patient('* name = n', '* name.given = "B"'),
  'a primitive': inline('s', 'string', '* value = "A"') + patient('* name.family = s'),
  'a specialization': inline('a', 'Age', '* value = 5') + value('Quantity = a'),
  'an extension':
    inline('e', 'patient-birthPlace', '* valueAddress.city = "A"') + patient('* extension[+] = e'),
  'an extension in its slice':
    inline('e', 'patient-birthPlace', '* valueAddress.city = "A"') +
    patient(`* extension[${CORE}patient-birthPlace] = e`),
  'a wrong data type': [
    'invalid-value',
    inline('n', 'HumanName', '* family = "A"') + patient('* address = «n»'),
  ],
  'an unknown instance': [
    'unknown-name',
    inline('entry', 'Patient') + bundle('* entry.resource = «enty»'),
    { fix: '= entry' },
  ],
  'a resource, reached into':
    inline('p', 'Patient') + bundle('* entry[+].resource = p', '* entry[=].resource.name.family = "A"'),
  'an element that it lacks': [
    'unknown-element',
    inline('p', 'Patient') + bundle('* entry.resource = p', '* entry.resource.«status» = #final'),
  ],
  'a resource by its resourceType': bundle(
    '* entry[+].resource',
    '  * resourceType = "Patient"',
    '  * active = true',
    '* entry[+].resource.resourceType = "Group"',
    '* entry[=].resource.actual = true',
    '* entry[=].resource.type = #person',
  ),
  'an unknown resourceType': [
    'invalid-value',
    bundle('* entry.resource.resourceType = «"Patinet"»'),
    { fix: '"Patient"' },
  ],
  'a resource with no type': ['unknown-element', bundle('* entry.resource.«active» = true')],
  'a resource that the profile rules out': [
    'invalid-value',
    profile('Bundle', '* entry.resource only Patient or Group') +
      inline('o', 'Organization') +
      instance('P', '* type = #collection', '* entry.resource = «o»'),
  ],
  'bundles in bundles': [
    'sushi-limitation',
    inline('p', 'Patient') +
      inline('b', 'Bundle', '* type = #batch', '* entry.resource = p') +
      bundle('* entry.resource = b', '* entry.resource.entry.resource.‹active› = true'),
  ],
  'an instance named by a number': inline('123', 'Patient') + bundle('* entry.resource = 123'),
  'a value set of the guide': valueSet() + bundle('* entry.resource = V'),
  'a contained resource and a reference to it':
    inline('o', 'Organization') + patient('* contained = o', '* managingOrganization = Reference(o)'),
  'a data type that stands alone': [
    'doubtful-usage',
    'Instance: ‹i›\nInstanceOf: HumanName\n* family = "A"',
    { fix: 'Usage: #inline' },
  ],
  'a definition with no usage': [
    'doubtful-usage',
    'Instance: ‹i›\nInstanceOf: ValueSet\n* status = #draft',
    { fix: '#definition' },
  ],
});
