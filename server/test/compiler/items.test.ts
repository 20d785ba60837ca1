import { cases, codeSystem, CORE, extension, inline, instance, logical, profile, valueSet } from './cases';

const patient = (...rules) => profile('Patient', ...rules);

cases('keywords', {
  'a profile with no parent': ['missing-keyword', 'Profile: «P»\n* name MS', { says: 'Parent' }],
  'an instance of nothing': ['missing-keyword', 'Instance: «i»\n* active = true', { says: 'InstanceOf' }],
  'a second title': ['repeated-keyword', patient('Title: "A"', '«Title: "B"»'), { fix: 'Title: "A"' }],
  'a second parent': ['repeated-keyword', patient('«Parent: Group»')],
  'characteristics twice': [
    'repeated-keyword',
    logical('Characteristics: #can-bind', '«Characteristics: #has-range»'),
    { says: 'commas' },
  ],
  'a keyword of another item': ['misplaced-keyword', patient('«Usage: #example»'), { says: 'Instance' }],
  'an Id on an instance': ['misplaced-keyword', instance('Patient', '«Id: other»'), { says: '* id =' }],
  'a description below the rules': [
    'misplaced-keyword',
    valueSet('* http://x.org#a', '«Description: "Late"»'),
    { fix: 'V\nDescription: "Late"\n' },
  ],
  'a keyword above every item': ['misplaced-keyword', '«Title: "Lost"»\n' + patient()],
  'an unknown usage': [
    'invalid-keyword-value',
    instance('Patient', 'Usage: «#exmaple»'),
    { fix: '#example' },
  ],
  'a usage with a system': [
    'ignored-system',
    instance('Patient', 'Usage: ‹http://x.org#example›'),
    { fix: 'Usage: #example' },
  ],
  'a usage with a capital': instance('Patient', 'Usage: #Inline'),
  'an empty title': ['empty-text', patient('Title: ‹""›')],
  'an unknown characteristic': [
    'unknown-characteristic',
    logical('Characteristics: ‹#can-bnd›'),
    { fix: '#can-bind' },
  ],
  'keywords in any order':
    'Profile: P\nDescription: """\n  Two\n  lines\n  """\nId: p\nTitle: "T"\nParent: Patient',
  'items with no rules': extension() + logical() + valueSet() + codeSystem() + 'Resource: R',
});

cases('rules that an item does not take', {
  'a rule above every item': ['misplaced-rule', '«* name MS»\n' + patient()],
  'a cardinality in an instance': ['misplaced-rule', instance('Patient', '«* name 1..1»')],
  'a caret in an instance': [
    'misplaced-rule',
    instance('Patient', '«* ^active = true»'),
    { fix: '* active' },
  ],
  'a new element in a profile': ['misplaced-rule', patient('«* nickname 0..1 string "Nickname"»')],
  'a slice in a logical model': ['misplaced-rule', logical('* a 0..* string "A"', '«* a contains b 0..1»')],
  'a concept in a profile': ['misplaced-rule', patient('«* #a "A"»')],
  'a mapping rule in a profile': ['misplaced-rule', patient('«* name -> "PID-5"»')],
  'a property of a code system with no caret': [
    'misplaced-rule',
    codeSystem('«* caseSensitive = true»'),
    { fix: '^caseSensitive' },
  ],
  'an element path in a value set': ['misplaced-rule', valueSet('«* compose ^short = "A"»')],
  'an include in a code system': ['misplaced-rule', codeSystem('«* include codes from system http://x.org»')],
  'a caret into the differential': ['misplaced-rule', patient('* «^differential.element[0].short» = "A"')],
  'a first rule that is indented': ['invalid-indent', patient('  «* name MS»')],
  'an indent of three': ['invalid-indent', patient('* name MS', '   «* family MS»')],
  'an indent of two levels': ['invalid-indent', patient('* name MS', '    «* family MS»')],
  'an indent below a rule with no path': ['invalid-indent', patient('* ^abstract = true', '  «* name MS»')],
  'the root path, indented': ['invalid-indent', patient('* name MS', '  «* . ^short = "A"»')],
  'the last of several paths gives the context': patient('* birthDate and name MS', '  * family MS'),
  'carets and obeys below a path':
    'Invariant: a-1\nDescription: "A"\nSeverity: #error\n' +
    patient('* name', '  * ^short = "A"', '  * obeys a-1'),
  'a wrong path that nothing builds on': ['unused-path', patient('* ‹nmae›')],
});

cases('names and ids', {
  'an id with a slash': ['invalid-id', patient('Id: «a/b»'), { fix: 'Id: a-b' }],
  'a code as the id': ['invalid-id', valueSet('* ^id = «#abc»'), { fix: '"abc"' }],
  "a code as an instance's id": [
    'invalid-id',
    'Instance: a\nInstanceOf: Patient\n* id = «#abc»',
    { fix: '"abc"' },
  ],
  'an id of 65 characters': ['invalid-id', patient(`Id: «${'a'.repeat(65)}»`)],
  'a bad id in a caret rule': ['invalid-id', valueSet('* ^id = «"a b"»'), { fix: '"a-b"' }],
  'a bad id of an instance': ['invalid-id', instance('Patient', '* id = «"../a"»')],
  'an instance name that is no id': ['invalid-id', 'Instance: «a_b»\nInstanceOf: Patient'],
  'an id rule makes any instance name right': 'Instance: a_b\nInstanceOf: Patient\n* id = "a-b"',
  'a data type instance needs no id': inline('a_b', 'HumanName', '* family = "A"'),
  'nor does an inline resource, with setId': [
    '',
    inline('a_b', 'Patient'),
    { instanceOptions: { setId: 'standalone-only' } },
  ],
  'a name with an underscore and no id': [
    'unconventional-name',
    'Profile: ‹A_B›\nParent: Patient',
    { fix: 'Id: A-B' },
  ],
  'a name in lower case': ['unconventional-name', 'ValueSet: ‹my-codes›'],
  'a name rule replaces the name': 'ValueSet: my-codes\n* ^name = "MyCodes"',
  'two value sets of one name': ['duplicate-name', valueSet() + 'ValueSet: «V»'],
  'two instances of one name, in two files': [
    'duplicate-name',
    'Instance: «i»\nInstanceOf: Patient',
    { files: { 'a.fsh': instance('Patient') }, says: 'a.fsh' },
  ],
  'two rule sets of one name': ['duplicate-name', 'RuleSet: R\n* name MS\nRuleSet: «R»\n* name MS'],
  'one id for a profile and an extension': ['duplicate-id', patient('Id: a') + extension('Id: «a»')],
  'one id for two code systems': ['duplicate-id', codeSystem('Id: a') + 'CodeSystem: D\n* ^id = «"a"»'],
  'one id for a code system and a value set': codeSystem('Id: a') + valueSet('Id: a'),
  'one id for two patients': [
    'duplicate-id',
    instance('Patient') + 'Instance: j\nInstanceOf: Patient\n* id = «"i"»',
  ],
  'one id for two resource types': instance('Patient') + 'Instance: j\nInstanceOf: Organization\n* id = "i"',
  'one id for two inline instances':
    inline('a', 'Patient', '* id = "x"') + inline('b', 'Patient', '* id = "x"'),
  'an alias with two values': ['invalid-alias', 'Alias: $a = http://a.org\nAlias: «$a» = http://b.org'],
  'an alias twice with one value': 'Alias: $a = http://a.org\nAlias: $a = http://a.org',
  'an alias with a bar': ['invalid-alias', 'Alias: «a|b» = http://a.org'],
  'an alias with odd characters': ['unconventional-name', 'Alias: ‹a%b› = http://a.org'],
  'an unknown alias': [
    'unknown-alias',
    `Alias: $base = ${CORE}Patient\n` + profile('«$bsae»'),
    { fix: 'Parent: $base' },
  ],
});

cases('parents', {
  'by id, URL, version and alias':
    `Alias: $p = ${CORE}Patient\n` +
    ['bodyweight', `${CORE}Patient|4.0.1`, '$p', 'A0']
      .map((parent, n) => `Profile: A${n}\nParent: ${parent}\n`)
      .join(''),
  'by a URL that a rule sets':
    patient('* ^url = "http://other.org/p"') + 'Profile: Q\nParent: http://other.org/p\n* name MS',
  'by an id that a rule set sets':
    'RuleSet: Id(id)\n* ^id = "{id}"\n' +
    patient('* insert Id(base)') +
    'Profile: Q\nParent: base\n* name MS',
  'an unknown parent hides faults in the rules': [
    'unknown-name',
    profile('«Patinet»', '* nmae MS'),
    { says: 'Patient' },
  ],
  'nor do its heirs show any': [
    'unknown-name',
    profile('«Nothing»') + 'Profile: Q\nParent: P\n* a MS\n' + instance('Q', '* a = 1'),
  ],
  'a version that is not at hand': ['unknown-name', profile('«Patient|3.0.2»'), { says: '4.0.1' }],
  'a value set as a parent': ['unknown-name', valueSet() + profile('«V»'), { says: 'ValueSet' }],
  'its own name': ['circular-parent', 'Profile: Patient\nParent: «Patient»', { fix: `${CORE}Patient` }],
  'its own id': ['circular-parent', profile('«bodyweight»', 'Id: bodyweight')],
  'a circle of two': ['circular-parent circular-parent', 'Logical: A\nParent: «B»\nLogical: B\nParent: «A»'],
  'an extension of a resource': ['invalid-parent', extension('Parent: «Patient»')],
  'an extension of an extension': extension('Parent: patient-birthPlace', '* valueAddress.city 1..'),
  'a profile of an extension': profile('patient-birthPlace', '* value[x] MS'),
  'a profile of a primitive': profile('string', '* value ^maxLength = 5'),
  'a resource of a resource': ['invalid-parent', 'Resource: R\nParent: «Patient»'],
  'a logical model of a profile': ['invalid-parent', logical('Parent: «bodyweight»')],
  'a logical model of a primitive': ['invalid-parent', logical('Parent: «string»')],
  'a logical model of a data type': logical('Parent: Address', '* floor 0..1 integer "Floor"'),
  'a changed type': ['conflicting-value', patient('* ^type = «"Group"»')],
  'a profile of an R5 type in R4': ['invalid-parent', profile('«ActorDefinition»')],
});

const invariant = (...lines) => ['Invariant: a-1', ...lines, ''].join('\n');
const whole = (...lines) => invariant('Description: "A"', 'Severity: #error', ...lines);

cases('invariants', {
  'no description': ['missing-keyword', 'Invariant: «a-1»\nSeverity: #error', { fix: 'Description:' }],
  'no severity': ['missing-keyword', 'Invariant: «a-1»\nDescription: "A"', { fix: 'Severity: #warning' }],
  'an unknown severity': [
    'invalid-keyword-value',
    invariant('Description: "A"', 'Severity: «#fatal»'),
    { fix: '#error' },
  ],
  'rules in place of keywords':
    invariant('* human = "A"', '* severity = #warning', '* expression = "name.exists()"') +
    patient('* obeys a-1'),
  'an extension on the constraint':
    whole('* extension[elementdefinition-bestpractice].valueBoolean = true') + patient('* obeys a-1'),
  'a rule for an unknown element': [
    'unknown-element',
    whole('* «requirement» = "A"') + patient('* obeys a-1'),
    { fix: 'requirements' },
  ],
  'a value of the wrong type': ['invalid-value', whole('* requirements = «5»') + patient('* obeys a-1')],
  'an unknown invariant': ['unknown-name', whole() + patient('* name obeys a-1 and «a-2»')],
  'a key that is no id': [
    'invalid-id',
    'Invariant: a_1\nDescription: "A"\nSeverity: #error\n' + patient('* obeys «a_1»'),
  ],
  'broken FHIRPath': ['invalid-fhirpath', whole('Expression: ‹"name.exists() and"›')],
  'members of every kind':
    whole(
      `Expression: "Patient.contact.where(name.exists()).all(telecom.system = 'phone') and (deceased as boolean).not() and %resource.id.exists() and contained.name.empty() and link.other.resolve().active and birthDate.extension('u').value.exists() and text.\`div\`.exists()"`,
    ) + patient('* obeys a-1'),
  'members through a content reference':
    whole('Expression: "item.item.item.linkId.isDistinct() and repeat(item).text.exists()"') +
    profile('Questionnaire', '* obeys a-1'),
  'members of a choice':
    whole('Expression: "value.unit.exists() or value.ofType(CodeableConcept).coding.exists()"') +
    profile('Observation', '* obeys a-1'),
});

const mapping = (...lines) => patient() + ['Mapping: M', 'Source: P', ...lines].join('\n');

cases('mappings', {
  'every form of rule': mapping(
    'Target: "http://x.org"',
    '* -> "PID"',
    '* name -> "PID-5" "Comment" #text/plain',
    '* contact',
    '  * name -> "NK1-2"',
    '* deceasedBoolean -> "PID-30"',
  ),
  'no source': ['missing-keyword', 'Mapping: «M»\nTarget: "http://x.org"'],
  'an unknown source': ['unknown-name', 'Mapping: M\nSource: «Nothing»\n* name -> "A"'],
  'a source outside the guide': ['invalid-mapping', 'Mapping: M\nSource: «Patient»'],
  'an unknown element': ['unknown-element', mapping('* «nmae» -> "A"'), { fix: '* name ->' }],
  'an assignment': ['misplaced-rule', mapping('«* active = true»')],
  'a bad id': ['invalid-id', mapping('Id: «a_b»')],
  'one id twice': ['duplicate-id', mapping('Id: a', 'Mapping: N', 'Source: P', 'Id: «a»')],
  'an inherited mapping, continued': mapping('Id: rim', '* name -> "A"'),
  'an inherited mapping with another target': [
    'invalid-mapping',
    mapping('Id: rim', 'Target: «"http://x.org"»'),
    { fix: 'http://hl7.org/v3' },
  ],
  'a language with a system': ['ignored-system', mapping('* name -> "A" "B" ‹urn:ietf:bcp:13#text/plain›')],
});
