import { casesOf } from './fixture';

/** The rules of each case come after the start, and so replace what it says. */
const of = (type, start) => (was, now, impacts?) => [
  ...[was, now].map(
    (rules) =>
      `Instance: it\nInstanceOf: ${type}\nUsage: #definition\n* status = #active\n${start}\n${rules}`,
  ),
  impacts,
];
const search = of(
  'SearchParameter',
  '* name = "Bed"\n* description = "A bed"\n* code = #bed\n* base = #Patient\n* type = #token\n* expression = "Patient.identifier"',
);
const parameter = (name, min, use = 'in') =>
  `* parameter[+].name = #${name}\n* parameter[=].use = #${use}\n* parameter[=].min = ${min}\n* parameter[=].max = "*"\n* parameter[=].type = #string\n`;
const operation = of(
  'OperationDefinition',
  `* name = "Admit"\n* kind = #operation\n* code = #admit\n* system = true\n* type = true\n* instance = false\n${parameter('a', 0)}`,
);
const capability = of(
  'CapabilityStatement',
  '* date = 2020-01-01\n* kind = #requirements\n* fhirVersion = #4.0.1\n* format = #json\n* rest.mode = #server\n* rest.resource.type = #Patient\n* rest.resource.interaction.code = #read',
);
const SEARCH = '* rest.resource.interaction[1].code = #search-type\n';
const expecting = (code) =>
  `* rest.resource.interaction[1].extension[capabilitystatement-expectation].valueCode = #${code}`;
const form = of('Questionnaire', '* item.linkId = "a"\n* item.type = #choice\n* item.text = "Bed"');
const SECOND = '* item[1].linkId = "b"\n* item[1].type = #string\n';
const option = (code, display = code) =>
  `* item.answerOption[+].valueCoding = http://example.org/beds#${code} "${display}"\n`;

describe('the comparison of search parameters', () =>
  casesOf({
    'the code changes': search('', '‹* code = #cot›', 'breaking'),
    'the type changes': search('', '‹* type = #string›', 'breaking'),
    'a base comes': search('', '‹* base[1] = #Device›', 'compatible'),
    'a base goes': search('* base[1] = #Device', '', 'breaking'),
    'the expression selects more': search(
      '',
      '‹* expression = "Patient.identifier | Patient.gender"›',
      'compatible',
    ),
    'the expression is replaced': search('', '‹* expression = "Patient.gender"›', 'undecided'),
    'the description changes': search('', '‹* description = "A cot"›', 'editorial'),
  }));

describe('the comparison of operations', () =>
  casesOf({
    'an optional input comes': operation('', parameter('b', 0), 'compatible'),
    'a required input comes': operation('', parameter('b', 1), 'breaking'),
    'an input goes': operation(parameter('b', 0), '', 'breaking'),
    'an output goes': operation(parameter('b', 0, 'out'), '', 'breaking'),
    'an input becomes required': operation('', '‹* parameter[0].min = 1›', 'breaking'),
    'an input no longer repeats': operation('', '‹* parameter[0].max = "1"›', 'breaking'),
    'a maximum goes from 9 to 10': operation(
      '* parameter[0].max = "9"',
      '* parameter[0].max = "10"',
      'compatible',
    ),
    'parameters change their order': operation(
      parameter('b', 0) + parameter('c', 1),
      parameter('c', 1) + parameter('b', 0),
    ),
    'a level goes': operation('', '‹* system = false›', 'breaking'),
    'a level comes': operation('', '‹* instance = true›', 'compatible'),
  }));

describe('the comparison of capability statements', () =>
  casesOf({
    'an interaction comes': capability('', `‹${SEARCH}›`, 'compatible'),
    'an interaction goes': capability(SEARCH, '', 'breaking'),
    'a SHALL comes': capability('', SEARCH + expecting('SHALL'), 'breaking'),
    'a SHOULD becomes a SHALL': capability(
      SEARCH + expecting('SHOULD'),
      `${SEARCH}‹${expecting('SHALL')}›`,
      'breaking',
    ),
    'a MAY becomes a SHOULD': capability(
      SEARCH + expecting('MAY'),
      SEARCH + expecting('SHOULD'),
      'compatible',
    ),
    'a format goes': capability('* format[1] = #xml', '', 'breaking'),
    'the date changes': capability('', '* date = 2021-01-01'),
  }));

describe('the comparison of questionnaires', () =>
  casesOf({
    'an optional item comes': form('', `‹${SECOND}›`, 'compatible'),
    'a required item comes': form('', `${SECOND}‹* item[1].required = true›`, 'breaking'),
    'an item goes': form(SECOND, '', 'breaking'),
    'an item moves into another': form(
      SECOND,
      '* item.item.linkId = "b"\n* item.item.type = #string',
      'breaking',
    ),
    'an item becomes required': form('', '‹* item.required = true›', 'breaking'),
    'an item comes to repeat': form('', '‹* item.repeats = true›', 'compatible'),
    'a choice opens': form('', '‹* item.type = #open-choice›', 'compatible'),
    'a type changes': form('', '‹* item.type = #integer›', 'breaking'),
    'an option goes': form(option('cot') + option('bunk'), option('cot'), 'breaking'),
    'an option comes': form(option('cot'), `${option('cot')}‹${option('bunk')}›`, 'compatible'),
    'an option is reworded': form(option('cot'), option('cot', 'Crib'), 'editorial'),
    'a question is reworded': form('', '‹* item.text = "Which bed?"›', 'editorial'),
    'a lower limit rises': form(
      '* item.extension[minValue].valueInteger = 1',
      '‹* item.extension[minValue].valueInteger = 2›',
      'breaking',
    ),
  }));
