import { cases, child, CORE, extension, instance, lacking, profile, slicing, valueSet } from './cases';

const patient = (...rules) => profile('Patient', ...rules);
const observation = (...rules) => profile('Observation', ...rules);
const sliced = (...rules) => observation(slicing('component', 'code'), ...rules);
const ab = (...rules) => sliced('* component contains a 0..2 and b 0..1', ...rules);
const XVER = 'http://hl7.org/fhir/5.0/StructureDefinition/extension-';

cases('slices', {
  'inherited slices': ab() + child('* component[a].code MS', '* component contains c 0..1 MS'),
  'a required slice with no slicing, which faults no instance': [
    'invalid-slicing',
    patient('* «name» contains a 1..1', '* name[a].text 1..1') + instance('P'),
  ],
  'a slice of the root': ['invalid-slicing', extension('«* . contains a 0..1»')],
  'a type for the root': ['invalid-type', profile('Quantity', '«* . only SimpleQuantity»')],
  'a slice of one type of a choice': ['invalid-slicing', observation('* «valueQuantity» contains a 0..1')],
  'slices of a core profile': profile(
    'bp',
    '* component[SystolicBP].valueQuantity.value MS',
    '* category[VSCat] MS',
  ),
  'reslices, in both spellings': ab(
    '* component[a] contains w 0..1 and y 0..1',
    '* component[a][w].code MS',
    '* component[a/y].code MS',
  ),
  'a slicing inside a slice': ab(
    slicing('component[a].code.coding', 'system'),
    '* component[a].code.coding contains one 1..1',
    '* component[a].code.coding[one].code MS',
  ),
  'a slicing outside the slices reaches into them': ab(
    slicing('component.code.coding', 'system'),
    '* component.code.coding contains one 0..1',
    '* component[a].code.coding[one].code MS',
  ),
  'slices of a choice': observation(
    slicing('value[x]', '$this', 'type'),
    '* value[x] contains valueString 0..1',
    '* value[x][valueString] only string',
  ),
  'a type slice by its name': observation('* valueString MS', '* value[x][valueString] ^short = "A"'),
  'slices of a primitive list': patient(
    slicing('name.given', '$this'),
    '* name.given contains first 1..1',
    '* name.given[first] = "A"',
  ),
  'slices of a list narrowed to one': patient('* name ..1', slicing('name', 'use'), '* name contains a 0..1'),
  'slices through a content reference': profile(
    'Questionnaire',
    slicing('item.item', 'linkId'),
    '* item.item contains a 0..1',
    '* item.item[a].linkId = "a"',
  ),
  'names with signs': sliced(
    '* component contains a-b_c 0..1 and @default 0..1 and 1 0..1',
    '* component[a-b_c] MS',
    '* component[@default] MS',
  ),
  'a slicing with no discriminator': observation(
    '* component ^slicing.rules = #open',
    '* component ^slicing.description = "A"',
    '* component contains a 0..1',
  ),
  'no slicing': [
    'invalid-slicing',
    patient('* «identifier» contains a 0..1', '* identifier[a].system MS'),
    { fix: '^slicing.discriminator.path = "system"' },
  ],
  'no slicing, below a path': [
    'invalid-slicing',
    patient('* contact', '  * «telecom» contains a 0..1'),
    { fix: '  * telecom ^slicing.rules' },
  ],
  'a single element': ['invalid-slicing', patient('* «gender» contains a 0..1')],
  'a slicing with no rules': [
    'invalid-slicing',
    patient('«* name ^slicing.discriminator.type = #value»', '* name ^slicing.discriminator.path = "use"'),
  ],
  'a discriminator with no path': [
    'invalid-slicing',
    patient('«* name ^slicing.discriminator.type = #value»', '* name ^slicing.rules = #open'),
  ],
  'one message for misspelt rules': ['invalid-slicing', patient('«* name ^slicing.rules = #opn»')],
  'a slicing on a slice': ['doubtful-slicing', ab('‹* component[a] ^slicing.rules = #open›')],
  'a new slice in a closed slicing': [
    'doubtful-slicing',
    observation(slicing('component', 'code', 'value', 'closed'), '* component contains a 0..1') +
      child('* ‹component› contains b 0..1'),
  ],
  'a slice twice': ['duplicate-slice', ab('* component contains «a» 0..1')],
  'a slice of the parent again': ['duplicate-slice', ab() + child('* component contains «b» 0..1')],
  'a slice before its contains': [
    'unknown-slice',
    sliced('* component[«a»] MS', '* component contains a 0..1'),
  ],
  'a misspelt slice': [
    'unknown-slice',
    sliced('* component contains upper 0..1', '* component[«uper»] MS'),
    { fix: '[upper]' },
  ],
  'an unknown reslice': ['unknown-slice', ab('* component[a][«z»] MS')],
  'named, on a plain list': [
    'invalid-slicing',
    sliced('* component contains «patient-birthPlace» named a 0..1'),
  ],
  'a slice above the maximum of the list': [
    'invalid-cardinality',
    sliced('* component ..2', '* component contains a «0..3»'),
  ],
  'a maximum below the sum of the slices': [
    'invalid-cardinality',
    sliced('* component contains a 1..1 and b 2..2', '* component «..2»'),
    { says: '3' },
  ],
  'a later minimum that breaks the sum': [
    'invalid-cardinality',
    ab('* component ..2', '* component[b] 1..', '* component[a] «2..»'),
  ],
  'reslices above the maximum of their slice': [
    'invalid-cardinality',
    ab('* component[b] contains p 1..1 and q «1..1»'),
  ],
  'slices raise the minimum of the list': [
    'invalid-cardinality',
    sliced('* component contains a 2..2') + child('* component «1..»'),
  ],
  'a maximum that cuts a slice': ['doubtful-slicing', ab('* component ‹..1›')],
  'a child against the same child of a slice': [
    'invalid-cardinality',
    ab('* component[a].interpretation 1..', '* component.interpretation «..0»'),
  ],
  'a child of a slice against the list': [
    'invalid-cardinality',
    ab('* component.interpretation ..1', '* component[a].interpretation «..2»'),
  ],
  'a type that leaves a slice with none': [
    'invalid-type',
    ab('* component[a].value[x] only string', '* component.value[x] only «Quantity»'),
  ],
  'a weaker binding on a slice': [
    'invalid-binding',
    valueSet() +
      observation(
        slicing('category', '$this'),
        '* category from V',
        '* category contains a 0..1',
        '* category[a] from V «(example)»',
      ),
  ],
});

const born = `${CORE}patient-birthPlace`;
const complex = extension(
  '* extension contains a 1..1 and b 0..*',
  '* extension[a].value[x] 1..',
  '* extension[a].value[x] only string',
  '* extension[b].value[x] only code',
);

cases('extensions', {
  'by name, id, URL and alias':
    `Alias: $born = ${born}\n` +
    patient(
      '* extension contains $born named born 0..1',
      '* extension[born] MS',
      '* extension[$born] MS',
      `* extension[${born}].value[x] MS`,
      '* extension[patient-birthPlace].valueAddress.city MS',
    ),
  'with a version': extension() + patient('* extension contains E|1.0.0 named e 0..1'),
  'on a primitive': patient(
    '* birthDate.extension contains patient-birthTime named time 0..1',
    '* birthDate.extension[time].valueDateTime 1..',
  ),
  'parts of a complex one':
    complex +
    patient(
      '* extension contains E named e 0..1',
      '* extension[e].extension[b] 1..',
      '* extension[e].extension[a].valueString = "A"',
    ),
  'nested parts': extension(
    '* extension contains a 0..1',
    '* extension[a].extension contains b 0..1',
    '* extension[a].extension[b].value[x] only string',
  ),
  'an extension that holds itself': extension(
    '* extension contains E named next 0..1 and a 0..1',
    '* extension[a].value[x] only string',
  ),
  'two that hold each other':
    extension('* extension contains F named f 0..1') + 'Extension: F\n* extension contains E named e 0..1',
  'one extension under two names':
    extension() + patient('* extension contains E named a 0..1 and E named b 0..1', '* extension[b] MS'),
  'a reslice of an extension':
    extension() +
    patient(
      '* extension contains E named e 0..*',
      '* extension[e] contains a 0..1',
      '* extension[e][a].value[x] only string',
    ),
  'a slice narrowed to a child extension':
    extension() +
    'Extension: F\nParent: E\n' +
    patient('* extension contains E named e 0..1', '* extension[e] only F'),
  'an unknown extension': [
    'unknown-name',
    patient('* extension contains «patient-birthPlce» named a 0..1', '* extension[a].valueAddress MS'),
    { fix: 'patient-birthPlace' },
  ],
  'a profile as an extension': ['unknown-name', patient('* extension contains «bodyweight» named a 0..1')],
  'an inline extension in a profile': [
    'invalid-slicing',
    patient('* extension contains «patient-birthPlace» 0..1'),
    { fix: 'named' },
  ],
  'an extension that was never added': [
    'unknown-slice',
    patient('* extension[«patient-birthPlace»] MS'),
    { says: 'contains' },
  ],
  'the same extension and name again': [
    'redundant-rule',
    extension() +
      patient('* extension contains E named e 0..1') +
      child('* extension contains E named ‹e› 1..1'),
  ],
  'one name for two extensions': [
    'duplicate-slice',
    extension() + patient(`* extension contains E named e 0..1 and ${born} named «e» 0..1`),
  ],
  'a local modifier under extension': [
    'misplaced-extension',
    extension('* . ?!') + patient('* extension contains «E» named e 0..1'),
    { fix: 'modifierExtension contains' },
  ],
  'a modifier by a caret rule':
    extension('* . ^isModifier = true') + patient('* modifierExtension contains E named e 0..1'),
  'a modifier by only': ['misplaced-extension', extension('* . ?!') + patient('* extension only «E»')],
  'a plain one under modifierExtension in an instance': [
    'misplaced-extension',
    extension() + instance('Patient', '* modifierExtension[«E»].valueString = "A"'),
    { fix: '* extension[E]' },
  ],
  'parts after a value': [
    'value-and-sub-extensions',
    extension('* value[x] only string', '«* extension contains a 0..1»'),
  ],
  'a value and parts in a part': [
    'value-and-sub-extensions',
    extension(
      '* extension contains a 0..1',
      '* extension[a].value[x] only string',
      '«* extension[a].extension contains b 0..1»',
    ),
  ],
  'a flag on the value of a complex one': [
    'value-and-sub-extensions',
    complex + patient('* extension contains E named e 0..1', '* «extension[e].value[x]» MS'),
  ],
  'a rule on the values of all extensions': [
    'value-and-sub-extensions',
    complex +
      patient(
        '* extension contains E named e 0..1',
        '* extension[e].extension[b] MS',
        '* «extension.value[x]» MS',
      ) +
      instance('P', '* extension[e].extension[a].valueString = "A"'),
  ],
  'parts, with the value removed': extension('* extension contains a 0..1', '* value[x] 0..0'),
  'a value, with the parts removed': extension('* extension 0..0', '* value[x] only string'),
  'a value in an instance of a complex one': [
    'removed-element',
    complex +
      instance(
        'Patient',
        '* extension[E].extension[a].valueString = "A"',
        '* extension[E].«valueString» = "A"',
      ),
  ],
  'a required part is missing': [
    'missing-element',
    complex + lacking('Patient', '* extension[E].extension[b].valueCode = #a'),
    { fix: 'extension[a].valueString' },
  ],
  'a cross-version URL with no package': [
    'undeclared-package',
    observation(`* extension contains «${XVER}Observation.triggeredBy» named a 0..1`),
    { says: 'hl7.fhir.uv.xver-r5.r4' },
  ],
});

const within = (context) => extension(`Context: ${context}`, '* value[x] only string');

cases('contexts', {
  'every form':
    complex.replace('Extension: E', 'Extension: F') +
    within(
      `Patient, Patient.contact.name,\n  "Observation.code", ${CORE}bp#component[SystolicBP], F.extension[a], HumanName , string`,
    ),
  'a choice, a content reference and an abstract type': within(
    'Observation.value[x], Questionnaire.item.item, Resource, Element',
  ),
  'an unknown target': ['unknown-name', within('Patient, «Observaton»'), { fix: 'Observation' }],
  'an unknown element': ['unknown-element', within('Patient.contact.«nmae»'), { fix: 'contact.name' }],
  'an unknown slice': ['unknown-slice', within('bp.component[«Mean»]')],
  twice: ['repeated-keyword', extension('Context: Patient', '«Context: Group»')],
  'on a profile': ['misplaced-keyword', patient('«Context: Patient»')],
  'an id with a dot': [
    'sushi-limitation',
    patient('Id: a.b') + within('‹a.b›'),
    { fix: 'http://example.org/fhir/StructureDefinition/a.b' },
  ],
  'broken FHIRPath': ['invalid-fhirpath', within('‹"Patient.name."›')],
  'an unknown member': ['invalid-fhirpath', within('"Patient.‹adress›"'), { fix: 'address' }],
  'an unknown element in a caret rule': [
    'unknown-context',
    extension('* ^context.type = #element', '* ^context.expression = "Patient.‹adress›"'),
    { fix: 'address' },
  ],
  'an unknown extension in a caret rule': [
    'unknown-context',
    extension('* ^context.type = #extension', '* ^context.expression = ‹"http://x.org/e"›'),
  ],
  'used on another resource': [
    'extension-out-of-context',
    within('Patient') + observation('* extension contains ‹E› named e 0..1'),
    { says: 'Patient' },
  ],
  'an inherited context': [
    'extension-out-of-context',
    within('Patient') + 'Extension: F\nParent: E\n' + observation('* extension contains ‹F› named f 0..1'),
  ],
  'used on an heir of the type':
    within('DomainResource, Quantity, string') +
    profile(
      'Condition',
      ...['', 'onsetAge.', 'language.'].map((path) => `* ${path}extension contains E named e 0..1`),
    ),
  'used on an element of a data type':
    within('HumanName.family') + instance('Patient', '* contact.name.family.extension[E].valueString = "A"'),
  'used on a nested item':
    within('Questionnaire.item') +
    profile('Questionnaire', '* item.item.item.extension contains E named e 0..1'),
  'used inside the extension that it names':
    'Extension: F\n* extension contains E named e 0..1\n' + within('F'),
  'used anywhere, with a FHIRPath context':
    within('"Patient.name"') + observation('* extension contains E named e 0..1'),
  'used on a contained resource':
    within('Patient') +
    instance(
      'Group',
      '* type = #person',
      '* actual = true',
      '* contained.resourceType = "Patient"',
      '* contained.extension[E].valueString = "A"',
    ),
});
