import { cases, child, codeSystem, CORE, extension, inline, logical, profile, valueSet } from './cases';

const patient = (...rules) => profile('Patient', ...rules);
const observation = (...rules) => profile('Observation', ...rules);
const R5 = { release: 'r5' };

cases('paths', {
  'a slip deep in a path': [
    'unknown-element',
    patient('* contact.name.«famly» MS'),
    { says: 'Patient.contact.name', fix: 'family' },
  ],
  'one message for a wrong context': [
    'unknown-element',
    patient('* «contcat»', '  * name MS', '  * gender MS'),
  ],
  'a choice with no [x]': ['unknown-element', patient('* «deceased» MS'), { fix: 'deceased[x]' }],
  'a type that the choice lacks': [
    'unknown-element',
    patient('* «deceasedString» MS'),
    { says: 'deceasedBoolean' },
  ],
  'a type that the parent removed': [
    'unknown-element',
    observation('* value[x] only string') + child('* «valueQuantity» MS'),
  ],
  'a child of an open choice': [
    'unknown-element',
    observation('* value[x].«unit» MS'),
    { says: 'valueQuantity.unit' },
  ],
  'a child that all types of a choice share': observation(
    '* value[x].extension 0..0',
    '* effective[x].id MS',
  ),
  'a child of a narrowed choice': observation(
    '* value[x] only Quantity',
    '* value[x].unit 1..',
    '* valueQuantity.code 1..',
  ),
  'a child of the quantities of a choice': extension(
    '* value[x] only Age or Duration',
    '* value[x].unit 1..',
  ),
  'a property with no caret': ['unknown-element', patient('* name.«short» = "A"'), { fix: '* name ^short' }],
  'an index in a constraint': ['invalid-index', patient('* «name[1]».family MS')],
  'index 0 in a constraint': ['invalid-index', patient('* «name[0]».family MS')],
  'content references, nested': profile('Questionnaire', '* item.item.item.text 1..', '* item.item 0..5'),
  'the inside of a primitive': patient(
    '* birthDate.extension 0..1',
    '* birthDate.value 1..',
    '* gender.id 0..0',
  ),
  'an element of R5': [
    'unknown-element',
    observation('* «triggeredBy» MS'),
    { says: '5.0/StructureDefinition/extension-Observation.triggeredBy' },
  ],
  'the same in R5': ['', observation('* triggeredBy.type MS'), R5],
  'an element of R4 in R5': [
    'unknown-element',
    profile('Encounter', '* «hospitalization» MS'),
    { ...R5, says: 'R4' },
  ],
  'a resource of R4B': [
    '',
    profile('SubscriptionStatus', '* notificationEvent.focus MS'),
    { release: 'r4b' },
  ],
});

cases('cardinalities and flags', {
  'open ends': patient('* name 1..', '* telecom ..2', '* photo 0..0', '* address 2..* MS SU'),
  'a minimum above the maximum': ['invalid-cardinality', patient('* name «3..2»')],
  'a higher maximum': ['invalid-cardinality', patient('* gender «0..*»'), { says: '0..1' }],
  'a minimum above the inherited maximum': ['invalid-cardinality', patient('* gender «2..»')],
  'removing a required element': ['invalid-cardinality', observation('* code «..0»')],
  'wider than the parent': [
    'invalid-cardinality',
    patient('* name 1..') + child('* name «0..»'),
    { says: 'in P' },
  ],
  'wider than a rule above': ['invalid-cardinality', patient('* name ..1', '* name «..2»')],
  'wider than the profile of a type': [
    'invalid-cardinality',
    observation('* referenceRange.low.comparator «0..1»'),
  ],
  'wider than a caret rule': ['invalid-cardinality', patient('* name ^max = "1"', '* name «0..2»')],
  'neither end': ['missing-part', patient('«* name ..»')],
  'the root of an extension': extension('* . 0..1', '* . ?!', '* . ^isModifierReason = "A"'),
  'every flag': patient('* name and gender MS SU TU', '* photo ?! D', '* link N'),
  'two statuses': ['invalid-flag', patient('* name «TU N»')],
  'another status in a later rule': patient('* name TU', '* name N'),
  'must-support in a logical model': [
    'invalid-flag',
    logical('* a 0..1 «MS» string "A"'),
    { fix: '0..1 string' },
  ],
  'must-support in a profile of a logical model': logical('* a 0..1 string "A"') + profile('L', '* a MS'),
});

cases('types', {
  'types, profiles and targets': observation(
    '* value[x] only SimpleQuantity or string',
    '* subject only Reference(Patient or Group)',
    '* hasMember only Reference(bodyweight)',
  ),
  'a type that the element lacks': [
    'invalid-type',
    patient('* deceased[x] only «string»'),
    { says: 'boolean or dateTime' },
  ],
  'an unknown type': [
    'unknown-name',
    observation('* value[x] only «Quantiy»', '* value[x].unit MS'),
    { fix: 'only Quantity' },
  ],
  'a target with no Reference': [
    'invalid-type',
    observation('* subject only «Patient»'),
    { fix: 'Reference(Patient)' },
  ],
  'a reference where none is allowed': ['invalid-type', patient('* name only «Reference(Patient)»')],
  'a target wider than the parent': [
    'invalid-type',
    observation('* hasMember only Reference(bodyweight)') +
      child('* hasMember only Reference(«Observation»)'),
  ],
  'a sibling of the profile of the parent': [
    'invalid-type',
    observation('* value[x] only SimpleQuantity') + child('* value[x] only «MoneyQuantity»'),
  ],
  'the plain type after a profile of it': [
    'invalid-type',
    observation('* value[x] only SimpleQuantity') + child('* value[x] only «Quantity»'),
  ],
  'a specialization of a concrete type': ['invalid-type', observation('* value[x] only «Age»')],
  'code for string': ['invalid-type', patient('* name.family only «code»')],
  'resources for Resource': profile('Bundle', '* entry.resource only Patient or bodyweight'),
  'the elements of a narrowed resource': profile(
    'Bundle',
    '* entry.resource only Patient',
    '* entry.resource.name 1..',
  ),
  'a data type for Resource': ['invalid-type', patient('* contained only «HumanName»')],
  'any target, narrowed twice':
    observation('* focus only Reference(DomainResource)') + child('* focus only Reference(Patient)'),
  'one target among several':
    observation('* performer[Practitioner] only Reference(Doctor)') + 'Profile: Doctor\nParent: Practitioner',
  'one target, changed to another': [
    'invalid-type',
    observation('* performer[Practitioner] only Reference(«Patient»)'),
  ],
  'a profile that points at itself': observation('* hasMember only Reference(P)', '* contained only P'),
  'a canonical target': profile(
    'PlanDefinition',
    '* action.definition[x] only Canonical(Questionnaire or PlanDefinition|4.0.1)',
  ),
  'a wrong canonical target': [
    'invalid-type',
    profile('Questionnaire', '* derivedFrom only Canonical(«ValueSet»)'),
  ],
  'a type with another version': [
    'version-mismatch',
    observation('* subject only Reference(‹Patient|3.0.2›)'),
  ],
  'a type that a rule above constrains is removed': [
    'invalid-type',
    observation('* valueString MS', '* value[x] only «Quantity»'),
  ],
  'only on a type slice': observation('* valueQuantity only SimpleQuantity', '* valueString MS'),
  'an imposed profile':
    'Profile: A\nParent: Patient\nProfile: B\nParent: Patient\n* ^extension[structuredefinition-imposeProfile].valueCanonical = Canonical(A)\n' +
    observation('* subject only Reference(A)') +
    child('* subject only Reference(B)'),
  'a profile that imposes another one': [
    'invalid-type',
    'Profile: A\nParent: Patient\n* ^extension[structuredefinition-imposeProfile].valueCanonical = Canonical(Patient)\n' +
      patient('* managingOrganization only Reference(«A»)'),
  ],
  'only on a content reference': ['invalid-type', profile('Questionnaire', '* item.item only «string»')],
  'CodeableReference targets': ['', profile('Procedure', '* reason only CodeableReference(Condition)'), R5],
  'a wrong CodeableReference target': [
    'invalid-type',
    profile('Procedure', '* reason only CodeableReference(«Patient»)'),
    R5,
  ],
  'Reference for CodeableReference': [
    'doubtful-type',
    profile('Procedure', '* reason only ‹Reference(Condition)›'),
    { ...R5, fix: 'CodeableReference(' },
  ],
  'targets on the inner reference': [
    'invalid-type',
    profile('Procedure', '«* reason.reference only Reference(Condition)»'),
    R5,
  ],
});

cases('bindings', {
  'by name, id, URL and version':
    valueSet('Id: v') +
    observation(
      '* code from V',
      '* method from v (example)',
      '* bodySite from http://x.org/vs|2 (preferred)',
      '* value[x] from V (extensible)',
    ),
  'strings, URIs and quantities':
    valueSet() + observation('* valueString from V', '* implicitRules from V', '* referenceRange.low from V'),
  'a type that derives from a bindable one': [
    'invalid-binding',
    valueSet() + profile('Condition', '«* onsetAge from V»'),
  ],
  'a date': ['invalid-binding', valueSet() + patient('«* birthDate from V»'), { says: 'date' }],
  'a backbone element': ['invalid-binding', valueSet() + patient('«* contact from V»')],
  'extensible to preferred': [
    'invalid-binding',
    valueSet() + patient('* maritalStatus from V «(preferred)»'),
    { fix: '(extensible)' },
  ],
  'an unknown value set': [
    'unknown-name',
    'ValueSet: Colours\n' + observation('* code from «Colors»'),
    { fix: 'from Colours' },
  ],
  'a code system by name': ['invalid-binding', codeSystem() + observation('* code from «C»')],
  'a local code system by URL': [
    'doubtful-binding',
    codeSystem() + observation('* code from ‹http://example.org/fhir/CodeSystem/C›'),
  ],
  'a code system of a package by URL': [
    'doubtful-binding',
    observation('* code from ‹http://hl7.org/fhir/observation-status›'),
  ],
  'a value set written as an instance':
    'Instance: vs\nInstanceOf: ValueSet\nUsage: #definition\n* status = #draft\n' +
    observation('* code from vs'),
  'a contained value set':
    inline('vs', 'ValueSet', '* status = #draft') + observation('* ^contained = vs', '* code from vs'),
  'an inline value set that is not contained': [
    'invalid-binding',
    inline('vs', 'ValueSet', '* status = #draft') + observation('* code from «vs»'),
  ],
  'the root of a data type': [
    'invalid-binding',
    valueSet() + profile('CodeableConcept', '«* . from V»'),
    { says: '^binding' },
  ],
  'the root of a resource': ['invalid-binding', valueSet() + patient('«* . from V»')],
  'a CodeableReference': ['', valueSet() + profile('Procedure', '* reason from V'), R5],
  'its inner concept': [
    'invalid-binding',
    valueSet() + profile('Procedure', '«* reason.concept from V»'),
    R5,
  ],
  'a logical model that can be bound':
    valueSet() + 'Logical: K\nCharacteristics: #can-bind\n' + logical('* a 0..1 K "A"', '* a from V'),
});

cases('fixed and pattern values', {
  'a pattern that grows': observation('* code = http://x.org#a') + child('* code = http://x.org#a "A"'),
  'a pattern made exact': observation('* status = #final') + child('* status = #final (exactly)'),
  'another code': [
    'conflicting-value',
    observation('* status = #final') + child('* status = «#amended»'),
    { says: 'final' },
  ],
  'another code in the same profile': [
    'conflicting-value',
    observation('* code = http://x.org#a', '* code = «http://x.org#b»'),
  ],
  'a pattern with less in it': [
    'conflicting-value',
    observation('* code = http://x.org#a "A"') + child('* code = «http://x.org#a»'),
  ],
  'a pattern after a fixed value': [
    'conflicting-value',
    patient('* active = true (exactly)') + child('* active = «true»'),
    { fix: '(exactly)' },
  ],
  'a child against the pattern above': [
    'conflicting-value',
    observation('* code = http://x.org#a', '* code.coding.code = «#b»'),
  ],
  'a pattern against a child': [
    'conflicting-value',
    observation('* code.coding.system = "http://y.org"', '* code = «http://x.org#a»'),
  ],
  'a value on an open choice': [
    'choice-needs-type',
    observation('* «value[x]» = "A"'),
    { says: 'valueString' },
  ],
  'a value on a narrowed choice': observation('* value[x] only Quantity', "* value[x] = 5 'mg'"),
  'units alone': observation(
    '* valueQuantity = http://unitsofmeasure.org#mg "milligram"',
    "* component.valueQuantity = 'mg'",
  ),
  'an instance as a pattern': inline('a', 'Address', '* country = "NZ"') + patient('* address = a'),
  'an instance against a child': [
    'conflicting-value',
    inline('a', 'Address', '* country = "NZ"') + patient('* address.country = "AU"', '* address = «a»'),
  ],
  'a value of the wrong type': ['invalid-value', patient('* active = «"true"»'), { fix: '= true' }],
  'the URL of an extension, again': extension(
    '* url = "http://example.org/fhir/StructureDefinition/E" (exactly)',
  ),
  'another URL for an extension': ['conflicting-value', extension('* url = «"http://x.org/e"» (exactly)')],
});

cases('caret rules', {
  'on the definition': patient(
    '* ^status = #draft',
    '* ^date = 2020-01-01',
    '* ^contact[+].telecom[+].system = #url',
    '* ^contact[=].telecom[=].value = "A"',
    '* ^jurisdiction = urn:iso:std:iso:3166#NZ',
    '* ^useContext.valueCodeableConcept = http://x.org#a',
  ),
  'on elements': patient(
    '* . ^short = "A"',
    '* name ^alias[+] = "A"',
    '* name ^alias[+] = "B"',
    '* birthDate ^minValueDate = "1900"',
    '* name ^example.valueHumanName.text = "A"',
    '* gender ^binding.description = "A"',
  ),
  'extensions on both': patient(
    '* ^extension[structuredefinition-fmm].valueInteger = 1',
    '* name ^extension[obligation][+].extension[code].valueCode = #SHALL:populate',
    `* name ^short.extension[${CORE}translation].extension[lang].valueCode = #fr`,
  ),
  'an inherited list, continued': patient(
    '* . ^constraint[5].key = "a-1"',
    '* generalPractitioner ^type[0].targetProfile[1].extension[elementdefinition-type-must-support].valueBoolean = true',
  ),
  'an unknown property': ['unknown-element', patient('* ^«titel» = "A"'), { fix: '^title' }],
  'a property of an element on the definition': ['unknown-element', patient('* ^«short» = "A"')],
  'a value of the wrong type': ['invalid-value', patient('* name ^max = «1»'), { fix: '"1"' }],
  'an index on a single value': ['invalid-index', patient('* ^«title[1]» = "A"')],
  'an unknown extension': ['unknown-slice', patient('* ^extension[«nothing»].valueString = "A"')],
  'an open choice': ['choice-needs-type', patient('«* name ^example.value[x] = "A"»')],
  'an instance on the definition': inline('c', 'ContactDetail', '* name = "A"') + patient('* ^contact = c'),
  'an instance on an element': [
    'sushi-limitation',
    inline('c', 'Coding', '* code = #a') + patient('* name ^code = ‹c›'),
  ],
  'a contained resource, reached into':
    inline('c', 'Patient') + observation('* ^contained = c', '* ^contained.active = true'),
  'an example inside a definition': [
    'doubtful-usage',
    'Instance: c\nInstanceOf: Patient\n' + observation('* ^contained = ‹c›'),
  ],
  'a type set by carets': observation(
    '* value[x] only Quantity',
    '* value[x] ^type.profile = Canonical(SimpleQuantity)',
  ),
  'a pattern set by a caret': [
    'conflicting-value',
    patient('* gender ^patternCode = #male') + child('* gender = «#female»'),
  ],
});

cases('new elements', {
  'nested, choices and references': logical(
    '* a 0..* BackboneElement "A" "Long"',
    '  * b[x] 1..1 SU string or Quantity "B"',
    '* a.c 0..1 Reference(Patient or Group) "C"',
    '* d 0..1 Canonical(ValueSet) "D" """Long"""',
  ),
  'a model that holds itself': logical('* next 0..1 L "Next"', '* next.next.next ^short = "A"'),
  'a content reference':
    logical(
      '* a 0..* BackboneElement "A"',
      '  * b 0..1 string "B"',
      '  * c 0..* contentReference http://example.org/fhir/StructureDefinition/L#L.a "C"',
    ) + profile('L', '* a.c.b 1..'),
  'a resource': 'Resource: R\n* a 1..1 code "A"\n* a from http://x.org/vs\n* b 0..1 SimpleQuantity "B"',
  'a model of a model':
    logical('* a 0..1 string "A"') + 'Logical: M\nParent: L\n* a 1..1\n* b 0..1 string "B"',
  'an element twice': ['invalid-new-element', logical('* a 0..1 string "A"', '* «a» 0..1 code "A"')],
  'an inherited element': ['invalid-new-element', 'Resource: R\n* «text» 0..1 string "A"'],
  'a choice with no [x]': ['invalid-new-element', logical('* «a» 0..1 string or code "A"'), { fix: 'a[x]' }],
  'half a cardinality': ['invalid-new-element', logical('* a «1..» string "A"')],
  'a minimum above the maximum': ['invalid-cardinality', logical('* a «2..1» string "A"')],
  'no short text': ['missing-part', logical('«* a 0..1 string»')],
  'an unknown type': ['unknown-name', logical('* a 0..1 «Strng» "A"', '* a.b ^short = "B"')],
  'an unknown parent element': ['unknown-element', logical('* «a».b 0..1 string "B"')],
  'a name with a sign': ['invalid-new-element', logical('* «a$b» 0..1 string "A"')],
  'a name with an underscore': ['unconventional-name', logical('* ‹a_b› 0..1 string "A"')],
  'a reference and a canonical': [
    'sushi-limitation',
    logical('* a[x] 0..1 ‹Reference(Patient) or Canonical(ValueSet)› "A"'),
    { fix: 'Patient )' },
  ],
  'a fixed value': logical('* a 0..1 code "A"', '* a = #a'),
});
