import {
  cases,
  child,
  extension,
  inline,
  instance,
  lacking,
  logical,
  profile,
  ruleSet,
  slicing,
} from './cases';

const patient = (...rules) => profile('Patient', ...rules);
const ids = (...rules) =>
  patient(
    slicing('identifier', 'system'),
    '* identifier contains a 1..2 and b 0..1',
    '* identifier[a].system = "http://a.org"',
    '* identifier[b].system = "http://b.org"',
    ...rules,
  );
const MANUAL = { instanceOptions: { manualSliceOrdering: true } };

cases('required elements', {
  'several at once': [
    'missing-element',
    lacking('Observation'),
    { says: 'status (1..1) and code (1..1)', fix: '* status = #' },
  ],
  'of a backbone element in use': [
    'missing-element',
    lacking('Patient', '* link.type = #seealso'),
    { says: 'link.other', fix: '* link.other' },
  ],
  'of a second entry': [
    'missing-element',
    lacking('Patient', '* communication.language = #en', '* communication[1].preferred = true'),
    { fix: 'communication[1].language' },
  ],
  'of a data type': ['missing-element', lacking('Patient', '* text.status = #empty'), { fix: 'text.div' }],
  'of a choice': [
    'missing-element',
    lacking('MedicationStatement', '* status = #active', '* subject.display = "A"'),
    { says: 'medication[x]', fix: 'medicationCodeableConcept' },
  ],
  'of an extension with no URL': [
    'missing-element',
    lacking('Patient', '* extension.valueString = "A"'),
    { says: 'url' },
  ],
  'of an inline instance': ['missing-element', lacking('Observation', 'Usage: #inline', '* status = #final')],
  'too few entries': [
    'missing-element',
    patient('* name 2..') + lacking('P', '* name.text = "A"'),
    { says: 'has 1', fix: 'name[1]' },
  ],
  'of a core profile': ['missing-element', lacking('bp', '* status = #final'), { fix: '* subject' }],
  'of a profile of a data type': [
    'missing-element',
    'Profile: N\nParent: HumanName\n* family 1..\n' +
      patient('* name only N') +
      lacking('P', '* name.text = "A"'),
  ],
  'of a nested item': [
    'missing-element',
    lacking(
      'Questionnaire',
      '* status = #draft',
      '* item.linkId = "a"',
      '* item.type = #group',
      '* item.item.linkId = "b"',
    ),
  ],
  'none of a resource by its resourceType': instance(
    'Patient',
    '* contained.resourceType = "Observation"',
    '* contained.status = #final',
  ),
  'of an inline value, by the profile': [
    'missing-element',
    inline('n', 'HumanName', '* text = "A"') + patient('* name.family 1..') + lacking('P', '* name = n'),
  ],
  'of a logical model': [
    'missing-element',
    logical('* a 1..1 string "A"') + lacking('L'),
    { fix: '* a = "' },
  ],
  'a required pattern is implied': patient('* active 1..', '* active = true') + instance('P'),
  'so is the parent of one': patient('* name 1..', '* name.use 1..', '* name.use = #usual') + instance('P'),
  'but not of an optional one': [
    'missing-element',
    patient('* name 1..', '* name.use = #usual') + lacking('P'),
  ],
  'an implied parent needs its other children': [
    'missing-element',
    patient('* link 1..', '* link.type = #seealso') + lacking('P'),
  ],
  'an optional parent needs nothing': patient('* name.family 1..') + instance('P'),
  'a pattern supplies children':
    patient(
      '* maritalStatus 1..',
      '* maritalStatus = http://x.org#a',
      '* maritalStatus.coding 1..',
      '* maritalStatus.coding.code 1..',
    ) + instance('P'),
  'a code supplies children':
    patient('* maritalStatus.coding 1..', '* maritalStatus.coding.system 1..') +
    instance('P', '* maritalStatus = http://x.org#a'),
  'a code with no system does not': [
    'missing-element',
    patient('* maritalStatus.coding.system 1..') + lacking('P', '* maritalStatus = #a'),
  ],
  'a quantity supplies children': instance(
    'bodyweight',
    '* status = #final',
    '* subject.display = "A"',
    '* effectiveDateTime = 2020-01-01',
    '* valueQuantity = 70 \'kg\' "kg"',
  ),
  'an extension stands for a primitive': instance(
    'Observation',
    '* code = #a',
    '* status.extension[data-absent-reason].valueCode = #unknown',
  ),
  'the id is given': patient('* id 1..', '* meta 1..', '* meta.profile 1..') + instance('P'),
  'unless setMetaProfile says never': [
    'missing-element',
    patient('* meta 1..') + lacking('P'),
    { instanceOptions: { setMetaProfile: 'never' } },
  ],
  'or setId leaves inline instances out': [
    'missing-element',
    patient('* id 1..') + lacking('P', 'Usage: #inline'),
    { instanceOptions: { setId: 'standalone-only' } },
  ],
  'a definition gets its URL, title and description':
    profile('Questionnaire', '* url 1..', '* title 1..', '* description 1..') +
    instance('P', 'Usage: #definition', 'Title: "T"', 'Description: "D"', '* status = #draft'),
  'a faulty value is not missing too': [
    'invalid-value',
    instance('Observation', '* code = #a', '* status = «"final"»'),
  ],
  'nor is a misspelt element': [
    'unknown-element',
    instance('Observation', '* code = #a', '* «staus» = #final'),
  ],
  'nor what an unknown rule set may set': ['unknown-name', instance('Observation', '* insert «Basics»')],
});

cases('slices in instances', {
  'a required slice is implied': ids() + instance('P'),
  'by name and index':
    ids() +
    instance(
      'P',
      '* identifier[a][+].value = "1"',
      '* identifier[a][+].value = "2"',
      '* identifier[b].value = "3"',
    ),
  'by number alone': ids('* identifier[a].value 1..') + instance('P', '* identifier[0].value = "1"'),
  'a required slice with no value': [
    'missing-element',
    patient(slicing('name', 'use'), '* name contains a 1..1') + lacking('P'),
    { says: 'name[a]', fix: '* name[a]' },
  ],
  'a required child of an implied slice': [
    'missing-element',
    ids('* identifier[a].value 1..') + lacking('P'),
    { fix: 'identifier[a].value' },
  ],
  'a required child of the list': [
    'missing-element',
    ids('* identifier.value 1..') +
      lacking('P', '* identifier[a].value = "1"', '* identifier[b].use = #usual'),
  ],
  'a required reslice':
    ids('* identifier[a] contains r 1..1', '* identifier[a][r].value 1..') +
    instance('P', '* identifier[a][r].value = "1"'),
  'an index past the slice': ['invalid-index', ids() + instance('P', '* «identifier[b][1]».value = "1"')],
  'a value against the slice': [
    'conflicting-value',
    ids() + instance('P', '* identifier[b].system = «"http://a.org"»'),
  ],
  'a removed slice': [
    'removed-element',
    ids() + child('* identifier[b] 0..0') + instance('Q', '* «identifier[b]».value = "1"'),
  ],
  'an unknown slice': [
    'unknown-slice',
    ids() + instance('P', '* identifier[«other»].value = "1"'),
    { says: '"a" and "b"' },
  ],
  'a required extension': [
    'missing-element',
    extension('* value[x] 1..', '* value[x] only string') +
      patient('* extension contains E named e 1..1') +
      lacking('P'),
    { fix: 'extension[e].valueString' },
  ],
  'a required extension, given by its URL':
    extension('* value[x] only string') +
    patient('* extension contains E named e 1..1') +
    instance('P', '* extension.url = Canonical(E)', '* extension.valueString = "A"'),
  'a required extension, given by its name':
    extension('* value[x] 1..') +
    patient('* extension contains E named e 1..1') +
    instance('P', '* extension[E].valueString = "A"'),
  'a type that the extension lacks': [
    'unknown-element',
    instance('Patient', '* extension[patient-birthPlace].«valueString» = "A"'),
    { says: 'valueAddress' },
  ],
  'an extension with a dot in its id': [
    'sushi-limitation',
    extension('Id: a.b') +
      instance('Patient', '* extension[‹http://example.org/fhir/StructureDefinition/a.b›].valueString = "A"'),
    { fix: 'Alias:' },
  ],
  'a required type slice':
    profile('Observation', '* valueString 1..') +
    instance('P', '* status = #final', '* code = #a', '* valueString = "A"'),
  'another type than the required one, which only validation finds': [
    '',
    profile('Observation', '* valueString 1..') +
      'Instance: i\nInstanceOf: P\n* status = #final\n* code = #a\n* valueBoolean = true',
  ],
  'resources in slices':
    profile(
      'Bundle',
      slicing('entry', 'resource', 'type'),
      '* entry contains p 1..1',
      '* entry[p].resource only Patient',
    ) +
    inline('p', 'Patient') +
    instance('P', '* type = #batch', '* entry[p].resource = p', '* entry[p].resource.active = true'),
  'an entry that a higher index skips': [
    'missing-element',
    ids('* identifier[a].value 1..') + lacking('P', '* identifier[a][1].value = "1"'),
  ],
  'a numbered entry beside a named one': [
    'missing-element',
    ids('* identifier.value 1..') +
      lacking(
        'P',
        '* identifier[a].value = "1"',
        '* identifier[b].use = #usual',
        '* identifier[0].use = #usual',
      ),
  ],
  'a number that meets an implied slice leaves it incomplete': [
    'missing-element',
    ids('* identifier[a].value 1..') + lacking('P', '* identifier[0].use = #usual'),
  ],
  'a later index is no required slice': [
    'missing-element',
    patient(slicing('name', 'use'), '* name contains a 1..1') + lacking('P', '* name[1].text = "A"'),
  ],
  'a pattern on the list reaches its slices':
    ids('* identifier.use 1..', '* identifier.use = #usual') + instance('P', '* identifier[a].value = "1"'),
  'manual order, by name': [
    '',
    ids() +
      instance(
        'P',
        '* identifier[b].value = "1"',
        '* identifier[+].value = "2"',
        '* identifier[a].value = "3"',
      ),
    MANUAL,
  ],
  'manual order, by a path rule': ['', ids() + instance('P', '* identifier[b]', '* identifier[a]'), MANUAL],
  'manual order: a number names no slice': [
    'missing-element',
    ids('* identifier[a].value 1..') + lacking('P', '* identifier[0].value = "1"'),
    MANUAL,
  ],
  'manual order: nor does it meet its pattern': [
    '',
    ids() + instance('P', '* identifier[0].system = "http://c.org"'),
    MANUAL,
  ],
  'a number may overwrite the implied slice': [
    'shared-entry',
    ids() + instance('P', '* identifier[0].system = ‹"http://c.org"›'),
    { says: 'identifier[0] is identifier[a]' },
  ],
});

cases('instances', {
  'an unknown type': ['unknown-name', instance('«Patinet»', '* anything = true'), { says: 'Patient' }],
  'an abstract type': ['abstract-instance', instance('«DomainResource»')],
  'a profile of an abstract type': ['abstract-instance', profile('DomainResource') + instance('«P»')],
  'an abstract profile': patient('* ^abstract = true') + instance('P'),
  'an abstract logical model': ['abstract-instance', logical('* ^abstract = true') + instance('«L»')],
  'a removed element': [
    'removed-element',
    patient('* photo 0..0') + instance('P', '* «photo».title = "A"'),
    { says: 'in P' },
  ],
  'a value against a pattern above it': [
    'conflicting-value',
    patient('* maritalStatus = http://x.org#a') + instance('P', '* maritalStatus.coding.code = «#b»'),
  ],
  'a second coding beside a pattern':
    patient('* maritalStatus = http://x.org#a') + instance('P', '* maritalStatus.coding[1] = http://x.org#b'),
  'a display beside a pattern':
    patient('* maritalStatus = http://x.org#a') + instance('P', '* maritalStatus = http://x.org#a "A"'),
  'extensions on primitives in a list': instance(
    'Patient',
    '* name.given[0] = "A"',
    '* name.given[1].extension[data-absent-reason].valueCode = #unknown',
    '* name.given[0].id = "a"',
  ),
  'a logical model':
    logical('* a 0..* BackboneElement "A"', '  * b[x] 0..1 string or L "B"', '  * c 0..1 L "C"') +
    instance('L', '* a[+].bString = "A"', '* a[+].c.a.bString = "B"'),
  'a model inside a model':
    'Logical: K\n* a 0..1 string "A"\n' +
    inline('k', 'K', '* a = "A"') +
    logical('* k 0..1 K "K"') +
    instance('L', '* k = k'),
  'a custom resource':
    'Resource: R\n* a 1..1 string "A"\n' + instance('R', '* a = "A"', '* meta.versionId = "1"'),
  'an R5 type in R4': instance('ActorDefinition', '* status = #draft', '* type = #system'),
  'an instance inside itself': ['invalid-value', instance('Patient', '* contained = «i»')],
});

cases('indexes', {
  'soft and hard together': instance(
    'Patient',
    '* name[2].text = "A"',
    '* name[=].given[+] = "B"',
    '* name[+].given[+] = "C"',
    '* name[0].text = "D"',
    '* name[+].text = "E"',
  ),
  '[=] after no index': instance('Patient', '* name.text = "A"', '* name[=].family = "B"'),
  '[=] first': ['invalid-index', instance('Patient', '* name«[=]».text = "A"'), { fix: 'name[+]' }],
  '[=] first in a new entry': [
    'invalid-index',
    instance('Patient', '* name[+].given[+] = "A"', '* name[+].given«[=]» = "B"'),
  ],
  '[=] first in a caret': ['invalid-index', patient('* ^contact«[=]».name = "A"')],
  'carets count for each element': [
    'invalid-index',
    patient('* name ^alias[+] = "A"', '* gender ^alias«[=]» = "B"'),
  ],
  'an indented [+] counts once':
    patient('* name ..1') + instance('P', '* name[+]', '  * text = "A"', '  * family = "B"'),
  '[+] past the maximum': [
    'invalid-index',
    patient('* name ..1') + instance('P', '* name[+].text = "A"', '* «name[+]».text = "B"'),
  ],
  'index 0 on a single value': instance('Patient', '* gender[0] = #male'),
  'index 1 on a single value': ['invalid-index', instance('Patient', '* «gender[1]» = #male')],
  'two indexes': ['invalid-index', instance('Patient', '* name.given[1]«[1]» = "A"')],
  'a soft index after [0]': ['invalid-index', instance('Patient', '* name[0]«[+]».text = "A"')],
  'two indexes in a caret': ['invalid-index', patient('* ^contact[0]«[0]».name = "A"')],
  'a negative index': ['invalid-index', instance('Patient', '* name[«-1»].text = "A"')],
  'across rule sets':
    ruleSet('Name(text)', '* name[+].text = "{text}"') +
    instance('Patient', '* insert Name(A)', '* insert Name(B)', '* name[=].use = #old'),
  'an insert at a [+] counts once':
    ruleSet('R', '* text = "A"', '* family = "B"') +
    patient('* name ..1') +
    instance('P', '* name[+] insert R'),
});
