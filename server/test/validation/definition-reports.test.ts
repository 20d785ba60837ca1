// Faults in definitions that authors have reported to HL7's tools. Each ‹…› is exactly one warning.
import { check } from './warnings';

const PACK = 'http://hl7.org/fhir/StructureDefinition/';
const TOOLS = 'http://hl7.org/fhir/tools/StructureDefinition/';
const profile = (name, parent, ...rules) => `Profile: ${name}\nParent: ${parent}\n${rules.join('\n')}\n\n`;
const instance = (name, of, ...rules) => `Instance: ${name}\nInstanceOf: ${of}\n${rules.join('\n')}\n\n`;
const SEATS = 'CodeSystem: Seats\n* #stool "Stool"\n* #bench "Bench"\n\n';

describe('a claim to comply with another profile', () => {
  const claim = `* ^extension[${PACK}structuredefinition-compliesWithProfile].valueCanonical = `;
  const slices = (rules, ...systems) =>
    [
      '* identifier ^slicing.discriminator.type = #value',
      '* identifier ^slicing.discriminator.path = "system"',
      `* identifier ^slicing.rules = #${rules}`,
      ...systems.map(
        ([name, system, cardinality = '1..1']) =>
          `* identifier contains ${name} ${cardinality}\n* identifier[${name}].system = "urn:ward:${system}"`,
      ),
    ].join('\n');
  const shared =
    `${SEATS}ValueSet: Stools\n* Seats#stool\n\nValueSet: AllSeats\n* codes from system Seats\n\n` +
    'Invariant: room-1\nDescription: "Named"\nSeverity: #error\nExpression: "name.exists()"\n\n';
  const cases = [
    ['* obeys room-1', '* name MS', 'obeys room-1'],
    ['* obeys room-1', '* obeys room-1'],
    ['* mode = #kind', '* mode = #instance', 'mode = #kind'],
    ['* mode = #kind (exactly)', '* mode = #kind', 'mode = #kind (exactly)'],
    ['* physicalType = Seats#stool', '* physicalType = Seats#stool "Stool"'],
    ['* physicalType from Stools', '* physicalType from AllSeats', 'physicalType from Stools (required)'],
    ['* physicalType from Stools', '* physicalType from Stools (extensible)', 'from Stools (required)'],
    ['* physicalType from AllSeats', '* physicalType from Stools'],
    ['* name ^maxLength = 9', '* name ^maxLength = 10', 'name ^maxLength = 9'],
    [slices('open', ['door', 'a']), slices('open', ['door', 'b']), 'the slice identifier[door]'],
    [slices('open', ['door', 'a']), slices('open', ['gate', 'a'], ['key', 'b'])],
    [slices('open', ['door', 'a']), slices('open', ['gate', 'a', '1..2']), 'identifier[gate] 1..1'],
    [slices('closed', ['door', 'a']), slices('open', ['door', 'a']), '^slicing.rules = #closed'],
    [
      slices('closed', ['door', 'a']),
      slices('closed', ['door', 'a'], ['key', 'b']),
      'no slice identifier[key]',
    ],
    [slices('open', ['door', 'a', '0..1']), '* name MS'],
  ];
  for (const [at, [claimed, own, says]] of cases.entries()) {
    it(says ? `needs ${says}` : `holds in case ${at}`, () => {
      const mark = says ? '‹Canonical(Theirs)›' : 'Canonical(Theirs)';
      check(
        shared + profile('Theirs', 'Location', claimed) + profile('Ours', 'Location', claim + mark, own),
        says,
      );
    });
  }
});

describe('obligations', () => {
  const flag = `* ^extension[${TOOLS}obligation-profile].valueBoolean = true`;
  const inherit = `* ^extension[${TOOLS}inherit-obligations].valueCanonical = `;
  const duty = (index, code) =>
    `* name ^extension[${PACK}obligation]${index}.extension[code].valueCode = #${code}`;
  const duties = profile('Duties', 'Patient', flag, '* name 1..* MS', duty('', 'SHALL:populate'));

  it('are inherited only from an obligation profile with the same parent', () => {
    check(duties + profile('P', 'Patient', `${inherit}Canonical(Duties)`));
    check(duties + profile('P', 'Person', `${inherit}‹Canonical(Duties)›`), 'same parent');
    check(
      profile('Plain', 'Patient', '* name MS') + profile('P', 'Patient', `${inherit}‹Canonical(Plain)›`),
      'Plain',
    );
  });

  it('are nearly all that an obligation profile sets', () => {
    check(profile('P', 'Patient', flag, '* name ^short = ‹"Name"›'), 'cannot set short on name');
  });

  it('get a warning where [+] lands on an inherited one', () => {
    const parent = profile('Desk', 'Patient', duty('[+]', 'SHALL:populate'));
    const merged = duty('[+]›', 'SHOULD:display').replace('^', '^‹');
    check(parent + profile('P', 'Desk', merged), 'inherited from Desk. To add another, write [1]');
    check(parent + profile('P', 'Desk', duty('[1]', 'SHOULD:display')));
    const own = duty('[+]', 'SHOULD:display').replace('name', 'gender');
    check(parent + profile('Between', 'Desk', own) + profile('P', 'Between', merged), 'inherited from');
  });
});

describe('a definition', () => {
  it('that is a model cannot slice an inherited choice', () => {
    const parent = 'Logical: Wish\n* size[x] 0..1 integer or string "Size"\n\nLogical: Plea\nParent: Wish\n';
    check(`${parent}* ‹sizeString› ^short = "In words"`, 'sdf-1');
    check(`${parent}* size[x] ^short = "How large"`);
  });

  it('has reslices that start from their slice', () => {
    const definitions =
      'Extension: Mark\nContext: Patient\n* value[x] only code\n\n' +
      profile(
        'P',
        'Patient',
        '* extension contains Mark named mark 0..*',
        '* extension[mark] contains red 0..1',
        '* extension[mark][red].valueCode = #red',
      );
    check(definitions + instance('i', 'P', '* extension[mark].valueCode = #‹green›'), 'requires #red');
  });

  it('can limit an extension to one part of another', () => {
    const definitions =
      'Extension: Stay\nContext: Patient\n* extension contains room 0..1\n* extension[room].value[x] only string\n\n' +
      'Extension: Floor\nContext: Stay.extension[room]\n* value[x] only integer\n\n';
    const room = '* extension[Stay].extension[room]';
    check(
      definitions +
        instance(
          'i',
          'Patient',
          `${room}.valueString = "A"`,
          `${room}.valueString.extension[Floor].valueInteger = 1`,
        ),
    );
    check(
      definitions +
        instance(
          'i',
          'Patient',
          `${room}.valueString = "A"`,
          '* extension[Stay].‹extension[Floor]›.valueInteger = 1',
        ),
      'Floor',
    );
  });

  it('binds to a value set that it contains', () => {
    const definitions =
      SEATS +
      instance(
        'few',
        'ValueSet',
        'Usage: #inline',
        '* status = #active',
        '* compose.include.system = Canonical(Seats)',
        '* compose.include.concept.code = #stool',
      ) +
      profile('P', 'Location', '* ^contained = few', '* form from few (required)');
    check(definitions + instance('i', 'P', '* form = Seats#stool'), undefined, { release: 'r5' });
    check(definitions + instance('i', 'P', '* form = Seats#‹bench›'), '#bench is not in few', {
      release: 'r5',
    });
  });
});

describe('a value set', () => {
  const stools = `${SEATS}ValueSet: Stools\n* ^version = "2.0.0"\n* Seats#stool\n\nValueSet: V\n`;

  it("imports one of the guide's only in a version that it has", () => {
    check(`${stools}* codes from valueset Stools|2.0.0`);
    check(`${stools}* codes from valueset ‹Stools|1.9.0›`, 'version 2.0.0, so version 1.9.0');
  });

  it('requires only a supplement as a supplement', () => {
    const requiring = `${stools}* Seats#stool\n* ^extension[${PACK}valueset-supplement].valueCanonical = `;
    check(`${requiring}‹Canonical(Seats)›`, 'not a supplement');
    check(
      `${requiring}Canonical(More)\n\nCodeSystem: More\n* ^content = #supplement\n* ^supplements = Canonical(Seats)\n* #stool "Hocker"`,
    );
  });

  it("that is a code system's own lists all its codes in its expansion", () => {
    const listing = (mark, ...codes) =>
      `${SEATS.trim()}\n* ^valueSet = ${mark}\n\nValueSet: V\n* codes from system Seats\n* ^expansion.timestamp = "2024-01-01"\n` +
      codes
        .map(
          (code) =>
            `* ^expansion.contains[+].system = Canonical(Seats)\n* ^expansion.contains[=].code = #${code}\n`,
        )
        .join('');
    check(listing('Canonical(V)', 'stool', 'bench'));
    check(listing('‹Canonical(V)›', 'stool'), 'all 2 codes');
  });
});

describe('a rule that overwrites an entry', () => {
  const named = (first, second) =>
    `RuleSet: Named(family)\n* name${first}.family = "{family}"\n* name${second}.text = "{family}"\n\n`;

  it('gets one warning where its rule set is inserted again', () => {
    check(
      named('[0]', '[0]') + instance('i', 'Patient', '* insert Named(A)', '‹* insert Named(B)›'),
      'write name[+]',
    );
    check(named('[+]', '[=]') + instance('i', 'Patient', '* insert Named(A)', '* insert Named(B)'));
  });

  it('may replace a default that a rule set gave', () => {
    check(named('[0]', '[0]') + instance('i', 'Patient', '* insert Named(A)', '* name.family = "B"'));
    check(
      'RuleSet: Sex(code)\n* gender = #{code}\n\n' +
        instance('i', 'Patient', '* insert Sex(male)', '* insert Sex(other)'),
    );
  });

  it('gets no further warnings for the list that it garbles', () => {
    const extra = `* physicalType ^binding.extension[${TOOLS}additional-binding]`;
    check(
      `${SEATS}ValueSet: V\n* Seats#stool\n\n` +
        profile(
          'P',
          'Location',
          `${extra}.extension[key].valueId = "k"`,
          `${extra}.‹extension[0]›.url = "purpose"`,
          `${extra}.extension[0].valueCode = #ui`,
          `${extra}.extension[valueSet].valueCanonical = Canonical(V)`,
        ),
    );
  });
});
