import { casesOf } from './fixture';

const SCT = 'http://snomed.info/sct';
const BEDS = 'CodeSystem: Beds\n* #cot "Cot"\n* #bunk "Bunk"\n  * #top "Top"\n\n';
const set = (was, now, impacts?) => [`${BEDS}ValueSet: V\n${was}`, `${BEDS}ValueSet: V\n${now}`, impacts];
const system = (was, now, impacts?) => [`CodeSystem: Beds\n${was}`, `CodeSystem: Beds\n${now}`, impacts];
const below = (code) => `codes from system ${SCT} where concept is-a #${code}`;
const ALL = '\n\nValueSet: V\n* codes from system Beds\n\nValueSet: W\n* codes from valueset V';

describe('the comparison of value sets', () =>
  casesOf({
    'the same codes are listed': set('* codes from system Beds', '* Beds#top\n* Beds#bunk\n* Beds#cot'),
    'the same codes are filtered': set(
      '* Beds#bunk\n* Beds#top',
      '* codes from system Beds where concept is-a #bunk',
    ),
    'a code is excluded': set(
      '* codes from system Beds',
      '* codes from system Beds\n‹* exclude Beds#cot›',
      'breaking',
    ),
    'an exclude goes': set(
      '* codes from system Beds\n* exclude Beds#cot',
      '* codes from system Beds',
      'compatible',
    ),
    'a listed code of an outside system goes': set(
      `* ${SCT}#22298006\n* ${SCT}#38341003`,
      `* ${SCT}#22298006`,
      'breaking',
    ),
    'a filter that cannot be applied stays': set(
      `* ${below(404684003)}\n* Beds#cot`,
      `* Beds#cot\n* ${below(404684003)}`,
    ),
    'a code joins such a filter': set(
      `* ${below(404684003)}`,
      `* ${below(404684003)}\n‹* Beds#cot›`,
      'compatible',
    ),
    'a second such filter comes': set(
      `* ${below(404684003)}`,
      `* ${below(404684003)}\n‹* ${below(71388002)}›`,
      'compatible',
    ),
    'such a filter changes': set(`* ${below(404684003)}`, `‹* ${below(71388002)}›`, 'undecided compatible'),
    'such a filter is excluded': set(
      `* ${below(404684003)}`,
      `* ${below(404684003)}\n‹* exclude ${below(64572001)}›`,
      'undecided',
    ),
    'a filter widens to its system': set(
      `* ${below(404684003)}`,
      `‹* codes from system ${SCT}›`,
      'compatible',
    ),
    'a listed code widens to its system': set(
      `* ${SCT}#22298006`,
      `‹* codes from system ${SCT}›`,
      'compatible',
    ),
    'a listed code gives way to a filter': set(
      `* ${SCT}#22298006`,
      `* ${below(404684003)}`,
      'undecided compatible',
    ),
    'a whole outside system goes': set(`* codes from system ${SCT}\n* Beds#cot`, '* Beds#cot', 'breaking'),
    'the inactive codes of an outside system go': set(
      `* ^compose.include.system = "${SCT}"`,
      `* ^compose.include.system = "${SCT}"\n‹* ^compose.inactive = false›`,
      'undecided',
    ),
    'a code is excluded from an outside system': set(
      `* codes from system ${SCT}`,
      `* codes from system ${SCT}\n‹* exclude ${SCT}#22298006›`,
      'breaking',
    ),
    'an unknown value set stays': set(
      '* codes from valueset http://example.com/a',
      '* codes from valueset http://example.com/a\n* Beds#cot',
      'compatible',
    ),
    'an unknown value set goes': set(
      '* codes from valueset http://example.com/a\n* Beds#cot',
      '* Beds#cot',
      'undecided',
    ),
    'a display changes': set(`* ${SCT}#22298006 "MI"`, `‹* ${SCT}#22298006 "Heart attack"›`, 'editorial'),
  }));

describe('the comparison of code systems', () =>
  casesOf({
    'a code goes, and with it from two value sets': system(`* #a\n* #b${ALL}`, `* #a${ALL}`, 'breaking'),
    'a code comes, and with it into two value sets': system(`* #a${ALL}`, `* #a\n‹* #b›${ALL}`, 'compatible'),
    'a code is respelt': system('* #a\n* #b', '* #a\n‹* #c›', 'breaking compatible'),
    'codes change their order': system('* #a "A"\n* #b "B"', '* #b "B"\n* #a "A"'),
    'a display changes': system('* #a "A"', '‹* #a "Ay"›', 'editorial'),
    'a definition changes': system('* #a "A" "One"', '‹* #a "A" "Two"›', 'editorial'),
    'a code gets a parent': system('* #a\n* #b', '* #a\n  ‹* #b›', 'compatible'),
    'case comes to count': system(
      '* ^caseSensitive = false\n* #a',
      '‹* ^caseSensitive = true›\n* #a',
      'breaking',
    ),
    'a fragment loses a code': system(
      '* ^content = #fragment\n* #a\n* #b',
      '* ^content = #fragment\n* #a',
      'compatible',
    ),
    'a code becomes abstract': system(
      '* #a',
      '* #a\n  ‹* ^property.code = #notSelectable›\n  * ^property.valueBoolean = true',
      'breaking',
    ),
  }));
