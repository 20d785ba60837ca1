// Ways of writing FSH that are rare in guides, and slips in them.
import {
  cases,
  child,
  codeSystem,
  CORE,
  extension,
  inline,
  instance,
  lacking,
  logical,
  profile,
  ruleSet,
  slicing,
  valueSet,
} from './cases';

const patient = (...rules) => profile('Patient', ...rules);
const observation = (...rules) => profile('Observation', ...rules);
const X = 'http://x.org';
const R5 = { release: 'r5' };
const basics = ['* status = #final', '* code = #a'];

cases('rare constraints', {
  'a reference target by its type code': observation('* subject[Patient] MS'),
  'a profile of Reference':
    'Profile: R\nParent: Reference\n* reference 1..\n' +
    observation('* subject only R', '* subject only Reference(Patient)', '* subject.reference MS'),
  'a profile of a primitive as a type':
    'Profile: S\nParent: string\n' + patient('* name.family only S', '* name.family = "A"'),
  'two profiles of one type': observation(
    '* value[x] only SimpleQuantity or MoneyQuantity',
    '* valueQuantity.value 1..',
  ),
  'a choice by the name of a profile': [
    'unknown-element',
    observation('* value[x] only SimpleQuantity', '* «valueSimpleQuantity» MS'),
  ],
  'a type by URL and alias':
    `Alias: $q = ${CORE}Quantity\n` + observation(`* value[x] only $q or ${CORE}string`),
  'a slice of references, narrowed': observation(
    slicing('hasMember', 'resolve()', 'profile'),
    '* hasMember contains a 0..1',
    '* hasMember[a] only Reference(bodyweight)',
  ),
  'a slice of references, wider than its list': [
    'invalid-type',
    observation(
      slicing('hasMember', 'resolve()', 'profile'),
      '* hasMember contains a 0..1',
      '* hasMember only Reference(bodyweight)',
      '* hasMember[a] only Reference(«bodyheight»)',
    ),
  ],
  'a property of the root element, without its caret': [
    'unknown-element',
    observation('* «short» = "A"'),
    { fix: '* . ^short' },
  ],
  'a slice of a choice with a name of its own': observation(
    slicing('value[x]', '$this', 'type'),
    '* value[x] contains amount 0..1',
    '* value[x][amount] only Quantity',
    '* value[x][amount].unit 1..',
  ),
  'a slice named like an element': observation(
    slicing('component', 'code'),
    '* component contains code 0..1 and valueString 0..1',
    '* component[code].code MS',
    '* component[valueString].valueString MS',
  ),
  'a slice of the parent, resliced in the child':
    observation(slicing('component', 'code'), '* component contains a 0..*') +
    child('* component[a] contains b 1..1', '* component[a][b].valueString MS'),
  'a reslice declared with a slash': observation(
    slicing('component', 'code'),
    '* component contains a 0..* and a/b 0..1',
    '* component[a][b] MS',
  ),
  'slices of a sliced data type':
    'Profile: K\nParent: CodeableConcept\n' +
    `${slicing('coding', 'system')}\n* coding contains a 0..1\n` +
    observation('* code only K', '* code.coding[a] 1..', '* code.coding contains b 0..1'),
  'a type after its children were constrained': [
    'sushi-limitation',
    'Profile: N\nParent: HumanName\n* extension contains data-absent-reason named own 0..1\n' +
      patient('* name.family MS', '* name only N', '* name.extension[‹own›] MS'),
  ],
  'a slicing from a rule set at a path':
    ruleSet(
      'Slice(by)',
      '* ^slicing.discriminator.type = #value',
      '* ^slicing.discriminator.path = "{by}"',
      '* ^slicing.rules = #open',
    ) + patient('* name insert Slice(use)', '* name contains a 0..1'),
  'a slicing after its contains': [
    'invalid-slicing',
    patient('* «name» contains a 0..1', slicing('name', 'use')),
  ],
  'slices of meta.profile':
    patient(
      slicing('meta.profile', '$this'),
      '* meta.profile contains own 1..1',
      '* meta.profile[own] = Canonical(P)',
    ) + instance('P'),
  'sections in sections': profile(
    'Composition',
    slicing('section', 'code'),
    '* section contains a 0..1',
    slicing('section[a].section', 'code'),
    '* section[a].section contains b 0..1',
    '* section[a].section[b].section 0..0',
  ),
  'parts of parameters':
    profile(
      'Parameters',
      slicing('parameter', 'name'),
      '* parameter contains a 1..1',
      '* parameter[a].name = "a"',
      slicing('parameter[a].part', 'name'),
      '* parameter[a].part contains b 1..1',
      '* parameter[a].part[b].name = "b"',
    ) + instance('P', '* parameter[a].part[b].valueString = "A"'),
  'an extension inside a value of an extension': extension(
    '* value[x] only Coding',
    '* valueCoding.extension contains data-absent-reason named why 0..1',
  ),
  'a part added by a child extension':
    extension('* extension contains a 0..1') +
    'Extension: F\nParent: E\n* extension contains b 0..1\n* extension[a] 1..',
  'parts under a parent with a value': [
    'invalid-cardinality',
    extension('* value[x] only string') + 'Extension: F\nParent: E\n* extension contains a «0..1»',
  ],
  'a discriminator by position': [
    '',
    patient(slicing('name', '$this', 'position'), '* name ^slicing.ordered = true'),
    R5,
  ],
  'the same, unordered': [
    'invalid-slicing',
    patient(
      '«* name ^slicing.rules = #open»',
      '* name ^slicing.discriminator.type = #position',
      '* name ^slicing.discriminator.path = "$this"',
    ),
    R5,
  ],
  'a closed slicing, opened':
    patient(slicing('name', 'use', 'value', 'closed')) + child('* name ^slicing.rules = #open'),
  'a value that no slice of a closed slicing takes': [
    'conflicting-value',
    observation(
      slicing('code.coding', 'system', 'value', 'closed'),
      '* code.coding contains a 0..1',
      `* code.coding[a].system = "${X}"`,
      '* code = «http://y.org#a»',
    ),
  ],
  'a minimum on the value of a primitive':
    patient('* birthDate.value 1..') + instance('P', '* birthDate = 2020-01-01'),
  'a slice drops a type that its list constrains': observation(
    slicing('component', 'code'),
    '* component contains a 0..1',
    '* component.valueQuantity.unit MS',
    '* component[a].value[x] only string',
  ),
  'a logical model with another type':
    logical(`* ^type = "${X}/L"`, '* a 0..1 string "A"') + instance('L', '* a = "A"'),
  'a logical model with a dot in its id':
    logical('Id: a.b', '* c 0..1 string "C"', '* c ^short = "D"') + instance('L', '* c = "A"'),
  'an element below a data type': logical(
    '* a 0..1 Element "A"',
    '* a.extension 0..0',
    '* a.b 0..1 string "B"',
  ),
  'elements named like keywords':
    logical(
      '* from 0..1 string "A"',
      '* and 0..1 string "B"',
      '* system 0..1 uri "C"',
      '* codes 0..1 code "D"',
    ) + instance('L', '* from = "A"', '* system = "urn:a"', '* codes = #a'),
  'a profile as the type of a new element': [
    'missing-element',
    patient('* name 1..') + logical('* p 0..1 P "P"') + lacking('L', '* p.active = true'),
  ],
});

cases('rare values', {
  'a caret rule that reads an alias with a version':
    `Alias: $vs = ${X}/vs|1\n` + patient('* maritalStatus ^binding.valueSet = $vs', '* language from $vs'),
  'a versioned alias as a system': `Alias: $cs = ${X}|1\n` + instance('Patient', '* maritalStatus = $cs#a'),
  'a system with a # in its URL': instance('Patient', `* maritalStatus = ${X}/a\\#b#c`),
  'a system by URN': instance(
    'Patient',
    '* maritalStatus = urn:oid:1.2.3#a',
    '* communication.language = urn:ietf:bcp:47#en-NZ',
  ),
  'an extension on an element of a caret value': patient(
    '* name ^binding.extension[+].url = "urn:a"',
    '* name ^binding.extension[=].valueString = "A"',
    '* name ^binding.strength = #example',
  ),
  'an extension by its URL and by hand': instance(
    'Patient',
    '* extension[patient-birthPlace].valueAddress.city = "A"',
    `* extension[1].url = "${X}"`,
    '* extension[1].extension[0].url = "a"',
    '* extension[1].extension[0].valueString = "A"',
  ),
  'parts of a packaged extension': instance(
    'Patient',
    '* extension[patient-nationality][+].extension[code].valueCodeableConcept = #a',
    '* extension[patient-nationality][+].extension[period].valuePeriod.start = 2020-01-01',
  ),
  'an unknown part of it': [
    'unknown-slice',
    instance('Patient', '* extension[patient-nationality].extension[«cod»].valueCodeableConcept = #a'),
    { fix: '[code]' },
  ],
  'an unknown URL as an extension': [
    'unknown-name',
    instance('Patient', `* extension[«${X}/e»].valueString = "A"`),
  ],
  'a URL that the extension contradicts': [
    'conflicting-value',
    instance(
      'Patient',
      '* extension[patient-birthPlace].valueAddress.city = "A"',
      `* extension[patient-birthPlace].url = «"${X}"»`,
    ),
  ],
  'a modifier instance under extension': [
    'misplaced-extension',
    extension('* . ?!') + inline('e', 'E', '* valueString = "A"') + instance('Patient', '* extension = «e»'),
  ],
  'a resourceType at the top': ['unknown-element', instance('Patient', '* «resourceType» = "Patient"')],
  'a profile in meta and its slices': instance(
    'Patient',
    '* meta.profile[+] = "urn:a"',
    '* meta.profile[+] = Canonical(Patient)',
  ),
  'a quantity against a pattern of units': [
    'conflicting-value',
    observation("* valueQuantity = 'mg'") + instance('P', ...basics, "* valueQuantity = «5 'kg'»"),
  ],
  'a quantity with the units of the pattern':
    observation("* valueQuantity = 'mg'") + instance('P', ...basics, "* valueQuantity = 5 'mg'"),
  'a comparator on a simple quantity': [
    'removed-element',
    instance('Observation', ...basics, '* referenceRange.low.«comparator» = #<'),
  ],
  'a reference against a pattern': [
    'conflicting-value',
    observation('* subject = Reference(Patient/1)') +
      instance('P', ...basics, '* subject = «Reference(Patient/2)»'),
  ],
  'a reference to an instance of another profile':
    'Profile: A\nParent: Patient\n' +
    observation('* subject only Reference(A)') +
    inline('p', 'Patient') +
    instance('P', ...basics, '* subject = Reference(p)'),
  'an instance of another profile as a resource':
    'Profile: A\nParent: Patient\n* active 1..\n' +
    profile('Bundle', '* entry.resource only A') +
    inline('p', 'Patient', '* active = true') +
    instance('P', '* type = #batch', '* entry.resource = p'),
  'a narrowed resource, set element by element':
    profile('Bundle', '* entry.resource only Patient') +
    instance('P', '* type = #batch', '* entry.resource.active = true'),
  'a skipped entry of a slice with nothing implied': [
    'missing-element',
    observation(slicing('component', 'code'), '* component contains a 0..2') +
      lacking('P', ...basics, '* component[a][1].code = #a'),
  ],
  'a canonical of an example':
    'Instance: q\nInstanceOf: Questionnaire\nUsage: #example\n* status = #draft\n' +
    instance('QuestionnaireResponse', '* status = #completed', '* questionnaire = Canonical(q)'),
  'a canonical for a string': valueSet() + instance('Patient', '* name.text = Canonical(V)'),
  'a code of a supplement':
    codeSystem('* ^content = #supplement', '* #a') + instance('Patient', '* maritalStatus = C#b'),
  'a concept added by carets':
    codeSystem('* ^concept[0].code = #a') + instance('Patient', '* maritalStatus = C#a'),
  'a structure definition as an instance':
    `Instance: sd\nInstanceOf: StructureDefinition\nUsage: #definition\n* name = "Sd"\n* status = #draft\n* kind = #resource\n* abstract = false\n* type = "Patient"\n* derivation = #constraint\n* baseDefinition = "${CORE}Patient"\n` +
    observation('* subject only Reference(sd)'),
  'an instance in R4B': [
    '',
    instance(
      'SubscriptionTopic',
      'Usage: #definition',
      '* status = #draft',
      '* resourceTrigger.resource = "Patient"',
    ),
    { release: 'r4b' },
  ],
  'a reference in R5, to a wrong CodeableReference target': [
    'invalid-value',
    inline('p', 'Patient') +
      instance(
        'Procedure',
        '* status = #completed',
        '* subject = Reference(p)',
        '* reason.reference = Reference(«p»)',
      ),
    R5,
  ],
});
