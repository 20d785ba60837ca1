import { casesOf, profile } from './fixture';

const of = (parent) => (was, now, impacts?) => [profile(parent, was), profile(parent, now), impacts];
const [patient, observation] = [of('Patient'), of('Observation')];
const around = (start) => (was, now, impacts?) => [start + was, start + now, impacts];
const extension = around('Extension: E\n');
const logical = around('Logical: Bed\n');
const groups = around(
  'Logical: Bed\n* a 0..1 BackboneElement "A"\n  * x 0..1 string "X"\n* b 0..1 BackboneElement "B"\n  * y 1..1 string "Y"\n',
);
const sliced = (rules = 'open') =>
  `* identifier ^slicing.discriminator.type = #value\n* identifier ^slicing.discriminator.path = "system"\n* identifier ^slicing.rules = #${rules}\n`;
const slice = (count, name = 'card') =>
  `* identifier contains ${name} ${count}\n* identifier[${name}].system = "http://example.org/cards"\n`;
const invariant = (expression, severity = 'error', key = 'w-1') =>
  `Invariant: ${key}\nDescription: "Named"\n${severity.includes('‹') ? severity : `Severity: #${severity}`}\n${expression.includes('‹') ? expression : `Expression: "${expression}"`}\n\n${profile('Patient', `* obeys ${key}`)}`;
const MARITAL = 'http://hl7.org/fhir/ValueSet/marital-status';
const sets = (rule) =>
  `CodeSystem: Beds\n* #cot\n* #bunk\n\nValueSet: All\n* codes from system Beds\n\nValueSet: Cots\n* Beds#cot\n\n${profile('Location', rule)}`;
const reslices = (rules, more = '') =>
  `${sliced()}${slice('0..*')}${sliced(rules).replaceAll('identifier', 'identifier[card]').replace('system', 'use')}* identifier[card] contains gold 0..*\n* identifier[card][gold].use = #official\n${more}`;
const SPARE = '* identifier[card] contains spare 0..*\n* identifier[card][spare].use = #temp';
const profiledSlice = (rule, impacts) => {
  const start = profile('Identifier', `* system = "http://example.org/cards"\n${rule}`, 'Card');
  const added = '‹* identifier contains card 0..*›\n* identifier[card] only Card';
  return [start + profile('Patient', sliced()), start + profile('Patient', sliced() + added), impacts];
};
const otherExtension = (count, impacts) => [
  ...['A', 'B'].map(
    (name) =>
      `Extension: A\n\nExtension: B\n\n${profile('Patient', `* extension contains ${name} named e ${count}`)}`,
  ),
  impacts,
];
const twoParents = (rules) =>
  profile('Patient', '* name 1..*', 'Named') + profile('Patient', '* name MS', 'Loose') + rules;
const LOINC = 'http://loinc.org#8867-4';

describe('the comparison of elements', () =>
  casesOf({
    'a maximum goes down': patient('* name MS', '* name MS\n‹* name ..1›', 'breaking'),
    'a maximum goes up': patient('* name ..1', '‹* name ..2›', 'compatible'),
    'an element is forbidden': patient('* photo.url 1..1', '‹* photo 0..0›', 'breaking'),
    'a forbidden element is allowed with rules': patient('* photo 0..0', '* photo.url 1..1', 'compatible'),
    'a part of a data type is required': patient('* name MS', '* name MS\n‹* name.family 1..1›', 'breaking'),
    'a rule below a content reference comes': of('Questionnaire')(
      '* item MS',
      '* item MS\n‹* item.item.text 1..1›',
      'breaking',
    ),
    'a data type is only unfolded': patient('* name MS', '* name MS\n* name.family 0..1'),
    'a rule repeats the list of extensions': patient('', '* extension 0..*'),
    'the only type becomes required': observation(
      '* value[x] only string',
      '* value[x] only string\n‹* valueString 1..1›',
      'breaking',
    ),
    'must-support comes': patient('* name MS', '* name MS\n‹* gender MS›', 'compatible'),
    'a type comes': observation(
      '* value[x] only Quantity',
      '‹* value[x] only Quantity or string›',
      'compatible',
    ),
    'types change their order': observation(
      '* value[x] only Quantity or string',
      '* value[x] only string or Quantity',
    ),
    'a type gets a profile': observation(
      '* value[x] only Quantity',
      '‹* value[x] only SimpleQuantity›',
      'breaking',
    ),
    'a resource gets a profile, with its own wording': [
      profile('Patient', '', 'Q') + profile('Bundle', '* entry.resource only Patient'),
      profile('Patient', '', 'Q') + profile('Bundle', '‹* entry.resource only Q›'),
      'breaking',
    ],
    'a target goes': observation(
      '* subject MS',
      '* subject MS\n‹* subject only Reference(Patient)›',
      'breaking',
    ),
    'a target widens to its base': [
      twoParents(profile('Observation', '* subject only Reference(Named)')),
      twoParents(profile('Observation', '‹* subject only Reference(Patient)›')),
      'compatible',
    ],
    'any target narrows to one': observation(
      '* focus MS',
      '* focus MS\n‹* focus only Reference(Device)›',
      'breaking',
    ),
    'a resource narrows to a type': of('Bundle')(
      '* entry MS',
      '* entry MS\n‹* entry.resource only Patient›',
      'breaking',
    ),
    'a resource widens from a type': of('Bundle')(
      '* entry.resource only Patient',
      '* entry.resource 0..1',
      'compatible',
    ),
    'one type of a choice gets a rule': observation(
      '* code MS',
      '* code MS\n‹* valueQuantity.unit 1..1›',
      'breaking',
    ),
    'one type of a choice is forbidden': observation(
      '* code MS',
      '* code MS\n‹* valueString 0..0›',
      'breaking',
    ),
    'one type of a choice is required': observation(
      '* code MS',
      '* code MS\n‹* valueString 1..1›',
      'breaking breaking',
    ),
    'the rules of a type move to its choice': observation(
      '* valueQuantity.unit 1..1\n* value[x] only Quantity',
      '* value[x] only Quantity\n* value[x].unit 1..1',
    ),
    'a choice narrows to the type that has rules': observation(
      '* valueQuantity.unit 1..1',
      '‹* value[x] only Quantity›\n* value[x].unit 1..1',
      'breaking',
    ),
    'a pattern comes': observation('* code MS', `* code MS\n‹* code = ${LOINC}›`, 'breaking'),
    'a pattern names another version': of('QuestionnaireResponse')(
      '* questionnaire = "http://example.org/q|1"',
      '‹* questionnaire = "http://example.org/q|2"›',
      'breaking',
    ),
    'a fixed list changes its order': patient(
      '* name ^fixedHumanName.given[0] = "a"\n* name ^fixedHumanName.given[1] = "b"',
      '* name ^fixedHumanName.given[0] = "b"\n* name ^fixedHumanName.given[1] = "a"',
      'breaking',
    ),
    'a target becomes must-support': observation(
      '* subject only Reference(Patient or Group)',
      '* subject only Reference(Patient or Group)\n* subject ^type[0].targetProfile[1].extension[http://hl7.org/fhir/StructureDefinition/elementdefinition-type-must-support].valueBoolean = true',
      'compatible',
    ),
    'a pattern goes': observation(`* code = ${LOINC}`, '* code 1..1', 'compatible'),
    'a pattern loses its display': observation(
      `* code = ${LOINC} "Heart rate"`,
      `‹* code = ${LOINC}›`,
      'compatible',
    ),
    'a pattern gains a display': observation(
      `* code = ${LOINC}`,
      `‹* code = ${LOINC} "Heart rate"›`,
      'breaking',
    ),
    'a pattern becomes fixed': observation(`* code = ${LOINC}`, `‹* code = ${LOINC} (exactly)›`, 'breaking'),
    'a length shrinks': patient('* name.text ^maxLength = 9', '‹* name.text ^maxLength = 5›', 'breaking'),
    'a length grows': patient('* name.text ^maxLength = 5', '‹* name.text ^maxLength = 9›', 'compatible'),
    'an earliest date moves up': patient(
      '* birthDate ^minValueDate = 1900-01-01',
      '‹* birthDate ^minValueDate = 1950-01-01›',
      'breaking',
    ),
    'a reference must be contained': observation(
      '* code MS',
      '* code MS\n‹* subject ^type[0].aggregation = #contained›',
      'breaking',
    ),
    'a comment changes': patient('* name ^comment = "A"', '‹* name ^comment = "B"›', 'editorial'),
    'a text is only wrapped': patient('* name ^comment = "A b"', '* name ^comment = """\n  A\n  b\n  """'),
  }));

describe('the comparison of bindings', () =>
  casesOf({
    'a binding is eased': patient(`* maritalStatus from ${MARITAL} (required)`, '* name 0..*', 'compatible'),
    'a rule repeats a binding': patient(
      '',
      '* gender from http://hl7.org/fhir/ValueSet/administrative-gender',
    ),
    'a binding only gains a version': patient(
      `* maritalStatus from ${MARITAL}`,
      `* maritalStatus from ${MARITAL}|4.0.1`,
    ),
    'advice changes': [
      sets('* physicalType from All (example)'),
      sets('‹* physicalType from Cots (preferred)›'),
      'compatible',
    ],
    'a binding becomes extensible': [
      sets('* physicalType from All (preferred)'),
      sets('‹* physicalType from All (extensible)›'),
      'breaking',
    ],
    'a wider value set is bound': [
      sets('* physicalType from Cots'),
      sets('‹* physicalType from All›'),
      'compatible',
    ],
    'a narrower value set is bound': [
      sets('* physicalType from All'),
      sets('‹* physicalType from Cots›'),
      'breaking',
    ],
    'an unknown value set is bound': [
      sets('* physicalType from All'),
      sets('‹* physicalType from http://example.com/vs›'),
      'undecided',
    ],
  }));

describe('the comparison of invariants', () =>
  casesOf({
    'an expression is only laid out anew': [
      invariant('name.exists() and active'),
      invariant('(active) and name .exists( )'),
    ],
    'an expression asks for less': [
      invariant('name.exists()'),
      invariant('‹Expression: "name.exists() or active"›'),
      'compatible',
    ],
    'an expression asks for more': [
      invariant('name.exists()'),
      invariant('‹Expression: "name.exists() and active"›'),
      'breaking',
    ],
    'an expression is replaced': [invariant('name.exists()'), invariant('active'), 'undecided'],
    'a warning becomes an error': [
      invariant('active', 'warning'),
      invariant('active', '‹Severity: #error›'),
      'breaking',
    ],
    'an error becomes a warning': [invariant('active'), invariant('active', 'warning'), 'compatible'],
    'an invariant is renamed': [invariant('active'), invariant('active', 'error', 'w-2'), 'editorial'],
    'an invariant goes': [invariant('active'), profile('Patient', ''), 'compatible'],
  }));

describe('the comparison of slices', () =>
  casesOf({
    'a slice comes that asks nothing': patient('', sliced() + slice('0..*'), 'compatible'),
    'a slice comes that limits its entries': patient('', sliced() + slice('0..1'), 'breaking'),
    'an optional slice comes with a rule': patient(
      '',
      `${sliced() + slice('0..*')}* identifier[card].value 1..1`,
      'breaking',
    ),
    'a slice comes into a closed slicing': patient(
      sliced('closed'),
      sliced('closed') + slice('0..1'),
      'compatible',
    ),
    'a slice leaves a closed slicing': patient(
      sliced('closed') + slice('0..1'),
      sliced('closed'),
      'breaking',
    ),
    'a required slice leaves an open slicing': patient(sliced() + slice('1..1'), sliced(), 'compatible'),
    'a slice becomes required': patient(
      sliced() + slice('0..1'),
      `${sliced()}‹${slice('1..1')}›`,
      'breaking',
    ),
    'a slicing closes': patient(
      sliced() + slice('0..1'),
      `${sliced() + slice('0..1')}‹* identifier ^slicing.rules = #closed›`,
      'breaking',
    ),
    'the slicing of a slice closes': patient(reslices('open'), reslices('closed'), 'breaking'),
    'a reslice leaves a closed slicing': patient(reslices('closed', SPARE), reslices('closed'), 'breaking'),
    'a reslice leaves an open slicing': patient(reslices('open', SPARE), reslices('open'), 'compatible'),
    'a slice comes whose profile only selects': profiledSlice('', 'compatible'),
    'a slice comes whose profile requires a part': profiledSlice('* value 1..1', 'breaking'),
    'a slice comes whose profile has an invariant': profiledSlice(
      '* obeys w-1\n\nInvariant: w-1\nDescription: "Has one"\nSeverity: #error\nExpression: "value.exists()"',
      'breaking',
    ),
    'an optional slice names another extension': otherExtension('0..*', 'compatible compatible'),
    'a required slice names another extension': otherExtension('1..*', 'breaking compatible'),
    'a slice is renamed': patient(sliced() + slice('1..1'), sliced() + slice('1..1', 'pass'), 'compatible'),
    "a slice repeats its list's rule": patient(
      `${sliced() + slice('0..1')}* identifier.value 1..1`,
      `${sliced() + slice('0..1')}* identifier.value 1..1\n* identifier[card].value 1..1`,
    ),
    'a rule of a list also holds in its slices': patient(
      `${sliced() + slice('0..1')}`,
      `‹* identifier.value 1..1›\n${sliced() + slice('0..1')}`,
      'breaking',
    ),
    'an optional extension comes': patient(
      '',
      '‹* extension contains patient-birthPlace named born 0..1›',
      'compatible',
    ),
    'a required extension comes': patient(
      '',
      '‹* extension contains patient-birthPlace named born 1..1›',
      'breaking',
    ),
    'a new extension is used at once': [
      profile('Patient', ''),
      `${profile('Patient', '* extension contains E named e 0..1')}Extension: E\n* value[x] only string`,
      'compatible compatible',
    ],
  }));

describe('the comparison of definitions', () =>
  casesOf({
    'the parent becomes stricter': [
      twoParents(profile('Patient', '')),
      twoParents('Profile: P\n‹Parent: Named›\n'),
      'breaking compatible',
    ],
    'the parent becomes looser': [
      twoParents(profile('Named', '')),
      twoParents(profile('Patient', '')),
      'compatible compatible',
    ],
    'a profile is of another resource': [
      profile('Patient', ''),
      'Profile: P\n‹Parent: Device›\n',
      'breaking',
    ],
    'an id changes': [profile('Patient', 'Id: a'), profile('Patient', '‹Id: b›'), 'breaking'],
    'a name changes': [profile('Patient', 'Id: a'), profile('Patient', 'Id: a', 'Q'), 'editorial'],
    'a title changes': patient('Title: "A"', '‹Title: "B"›', 'editorial'),
    'a description comes': patient('', '‹Description: "B"›', 'editorial'),
    'versions and dates change': patient(
      '* ^version = "1"\n* ^date = 2020-01-01',
      '* ^version = "2"\n* ^date = 2021-01-01',
    ),
    'a profile is retired': patient('', '‹* ^status = #retired›', 'compatible'),
    'a profile becomes abstract': patient('', '‹* ^abstract = true›', 'breaking'),
    'an example changes': [
      'Instance: a\nInstanceOf: Patient\n* active = true',
      'Instance: b\nInstanceOf: Patient',
    ],
    'a context goes': extension('Context: Patient, Device\n', '‹Context: Patient›\n', 'breaking'),
    'a context is first stated': extension('', '‹Context: Patient›\n', 'breaking'),
    'a context widens to a base': extension(
      'Context: Patient\n',
      '‹Context: DomainResource›\n',
      'compatible',
    ),
    "an extension's value changes its type": extension(
      '* value[x] only string',
      '‹* value[x] only code›',
      'breaking',
    ),
    'an extension becomes a modifier': extension(
      '* value[x] only code',
      '* value[x] only code\n‹* . ?!›',
      'breaking',
    ),
    'a part of an extension comes': extension(
      '* extension contains a 0..1\n* extension[a].value[x] only string',
      '* extension contains a 0..1 and b 0..1\n* extension[a].value[x] only string\n* extension[b].value[x] only code',
      'compatible',
    ),
    'a part of an extension is typed over': extension(
      '* extension contains a 0..1',
      '‹* extension contains b 0..1›',
      'breaking compatible',
    ),
    'a part of an extension goes': extension(
      '* extension contains a 0..1 and b 0..1',
      '* extension contains a 0..1',
      'breaking',
    ),
    'an optional element comes': logical(
      '* a 0..1 string "A"',
      '* a 0..1 string "A"\n‹* b 0..1 BackboneElement "B"›\n* b.c 1..1 code "C"',
      'compatible',
    ),
    'a required element comes': logical(
      '* a 0..1 string "A"',
      '* a 0..1 string "A"\n‹* b 1..1 string "B"›',
      'breaking',
    ),
    'an element goes': logical('* a 0..1 string "A"\n* b 0..1 string "B"', '* a 0..1 string "A"', 'breaking'),
    'an element changes its type': logical('* a 0..1 string "A"', '‹* a 0..1 Coding "A"›', 'breaking'),
    'a content reference names another element': groups(
      '* c 0..1 contentReference #Bed.a "C"',
      '‹* c 0..1 contentReference #Bed.b "C"›',
      'undecided',
    ),
    'a content reference gives way to a type': groups(
      '* c 0..1 contentReference #Bed.a "C"',
      '‹* c 0..1 string "C"›',
      'breaking',
    ),
    'an element becomes an array': logical('* a 0..1 string "A"', '‹* a 0..* string "A"›', 'breaking'),
  }));
