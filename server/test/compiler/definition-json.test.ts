import assert from 'node:assert/strict';
import { CANONICAL } from '../marked';
import { asText, built, jsonPath, sourceText } from './built';
import {
  child,
  codeSystem,
  CORE,
  extension,
  inline,
  logical,
  profile,
  ruleSet,
  slicing,
  valueSet,
} from './cases';

const elementsOf = (fsh: string, name = 'P', options = {}) =>
  built(fsh, name, options).json.differential['element'].map((element) => ({ ...element, path: undefined }));
const same = (actual, expected) => assert.equal(asText(actual), asText(expected));
const INVARIANT =
  'Invariant: i-1\nDescription: "Named"\nSeverity: #error\nExpression: "true"\n* requirements = "Why"\n';

/** Rules on Observation, and the elements that they give, without their paths. */
const DIFFERENTIALS: Record<string, [string[], object[]]> = {
  'leaves out what a rule only restates': [
    ['* status 1..1', '* code ^short = "Type of observation (code / type)"', '* category ^comment = "Mine"'],
    [{ id: 'Observation.category', comment: 'Mine' }],
  ],
  'keeps the order of the types, and the version of a target': [
    ['* value[x] only string or SimpleQuantity', '* subject only Reference(Group|4.0.1)'],
    [
      { id: 'Observation.subject', type: [{ code: 'Reference', targetProfile: [`${CORE}Group|4.0.1`] }] },
      {
        id: 'Observation.value[x]',
        type: [{ code: 'Quantity', profile: [`${CORE}SimpleQuantity`] }, { code: 'string' }],
      },
    ],
  ],
  'names a plain type as a profile beside a profile of it': [
    ['* referenceRange.low only SimpleQuantity', '* value[x] only Quantity or MoneyQuantity'],
    [
      {
        id: 'Observation.value[x]',
        type: [{ code: 'Quantity', profile: [`${CORE}Quantity`, `${CORE}MoneyQuantity`] }],
      },
    ],
  ],
  'slices a choice for a typed name': [
    ['* valueString = "a" (exactly)'],
    [
      {
        id: 'Observation.value[x]',
        slicing: { discriminator: [{ type: 'type', path: '$this' }], ordered: false, rules: 'open' },
      },
      {
        id: 'Observation.value[x]:valueString',
        sliceName: 'valueString',
        min: 0,
        max: '1',
        type: [{ code: 'string' }],
        fixedString: 'a',
      },
    ],
  ],
  'makes no slice for a path that no rule uses': [
    ['* valueString', '* value[x] MS'],
    [{ id: 'Observation.value[x]', mustSupport: true }],
  ],
  'raises the minimum of a list, and of a discriminator': [
    [
      '* identifier ^slicing.discriminator.type = #value',
      '* identifier ^slicing.discriminator.path = "system"',
      '* identifier ^slicing.rules = #open',
      '* identifier contains a 1..2 and b 0..1',
      '* identifier[a] contains c 0..1',
      '* identifier[a].system = "urn:a"',
    ],
    [
      {
        id: 'Observation.identifier',
        slicing: { discriminator: [{ type: 'value', path: 'system' }], rules: 'open' },
        min: 1,
      },
      { id: 'Observation.identifier:a', sliceName: 'a', min: 1, max: '2' },
      { id: 'Observation.identifier:a.system', min: 1, patternUri: 'urn:a' },
      { id: 'Observation.identifier:a/c', sliceName: 'a/c', min: 0, max: '1' },
      { id: 'Observation.identifier:b', sliceName: 'b', min: 0, max: '1' },
    ],
  ],
  "repeats a list's extensions in its slices": [
    [
      '* component.extension contains data-absent-reason named why 0..1',
      '* component ^slicing.rules = #open',
      '* component contains a 0..1',
      '* component[a].code MS',
    ],
    [
      { id: 'Observation.component', slicing: { rules: 'open' } },
      {
        id: 'Observation.component.extension',
        slicing: { discriminator: [{ type: 'value', path: 'url' }], ordered: false, rules: 'open' },
      },
      {
        id: 'Observation.component.extension:why',
        sliceName: 'why',
        min: 0,
        max: '1',
        type: [{ code: 'Extension', profile: [`${CORE}data-absent-reason`] }],
      },
      { id: 'Observation.component:a', sliceName: 'a', min: 0, max: '1' },
      {
        id: 'Observation.component:a.extension:why',
        sliceName: 'why',
        min: 0,
        max: '1',
        type: [{ code: 'Extension', profile: [`${CORE}data-absent-reason`] }],
      },
      { id: 'Observation.component:a.code', mustSupport: true },
    ],
  ],
  'gives a content reference its type once a rule goes into it': [
    ['* component.referenceRange.text MS'],
    [
      { id: 'Observation.component.referenceRange', type: [{ code: 'BackboneElement' }] },
      { id: 'Observation.component.referenceRange.text', mustSupport: true },
    ],
  ],
  'adds a standards status to the inherited extensions': [
    ['* status TU'],
    [
      {
        id: 'Observation.status',
        extension: [
          { url: `${CORE}structuredefinition-display-hint`, valueString: 'default: final' },
          { url: `${CORE}structuredefinition-standards-status`, valueCode: 'trial-use' },
        ],
      },
    ],
  ],
  'replaces a binding as a whole, and adds to it by carets': [
    ['* code from http://example.org/vs (preferred)', '* code ^binding.description = "Any"'],
    [
      {
        id: 'Observation.code',
        binding: { strength: 'preferred', valueSet: 'http://example.org/vs', description: 'Any' },
      },
    ],
  ],
  'writes the extensions of a primitive beside it, or last': [
    ['* issued ^short.id = "s"', '* issued ^label = "L"', '* issued ^label.id = "l"', '* issued MS'],
    [{ id: 'Observation.issued', label: 'L', _label: { id: 'l' }, mustSupport: true, _short: { id: 's' } }],
  ],
};

describe('a differential', () => {
  for (const [name, [rules, elements]] of Object.entries(DIFFERENTIALS))
    it(name, () => same(elementsOf(profile('Observation', ...rules)), elements));

  it('names the root where nothing has changed', () => {
    same(elementsOf(profile('Patient', '* name MS') + child('* name MS'), 'Q'), [{ id: 'Patient' }]);
  });

  it('names the type Extension as a profile from R5 on', () => {
    const fsh = profile('Patient', '* name.extension only Extension');
    const typesIn = (release) => elementsOf(fsh, 'P', { release }).map(({ type }) => type);
    same(typesIn('r4'), [undefined]);
    same(typesIn('r5'), [[{ code: 'Extension', profile: [`${CORE}Extension`] }]]);
  });

  it('passes over a broken rule', () => {
    same(elementsOf(profile('Patient', '* nome MS', '* gender 0..2', '* active 1..')), [
      { id: 'Patient.active', min: 1 },
    ]);
  });

  it('has only the new invariants and mappings', () => {
    const mapping = 'Mapping: M\nSource: P\nTarget: "http://example.org/m"\n* -> "PID" "All"\n';
    const { json } = built(INVARIANT + profile('Patient', '* obeys i-1') + mapping, 'P');
    same(json.mapping, [{ identity: 'M', uri: 'http://example.org/m' }]);
    same(json.differential['element'], [
      {
        id: 'Patient',
        path: 'Patient',
        constraint: [
          {
            key: 'i-1',
            severity: 'error',
            human: 'Named',
            expression: 'true',
            source: json.url,
            requirements: 'Why',
          },
        ],
        mapping: [{ identity: 'M', map: 'PID', comment: 'All' }],
      },
    ]);
  });

  it('gives an extension its URL, and removes the side that it does not use', () => {
    const fsh = extension('Title: "T"', '* value[x] only string');
    const rest = [
      { id: 'Extension.extension', max: '0' },
      { id: 'Extension.url', fixedUri: `${CANONICAL}/StructureDefinition/E` },
      { id: 'Extension.value[x]', type: [{ code: 'string' }] },
    ];
    same(elementsOf(fsh, 'E'), [{ id: 'Extension', short: 'T' }, ...rest]);
    same(elementsOf(fsh, 'E', { settings: { applyExtensionMetadataToRoot: false } }), rest);
  });

  it('puts the plain types of a new element first', () => {
    same(elementsOf(logical('* a[x] 0..1 Reference(Patient) or string "A"'), 'L'), [
      { id: 'L', short: 'L', definition: 'L' },
      {
        id: 'L.a[x]',
        short: 'A',
        definition: 'A',
        min: 0,
        max: '1',
        type: [{ code: 'string' }, { code: 'Reference', targetProfile: [`${CORE}Patient`] }],
      },
    ]);
  });

  it("writes a new element's base only where a rule changes it", () => {
    const baseAfter = (rule: string) => elementsOf(logical('* a 1..* string "A"', rule), 'L')[1].base;
    assert.equal(baseAfter('* a ^base.path = "L.a"'), undefined);
    same(baseAfter('* a ^base.min = 0'), { path: 'L.a', min: 0, max: '*' });
  });

  it('has no entry for an inherited slice whose name a rule only restates', () => {
    const fsh =
      'Extension: Bed\n* extension contains ward 0..1\n' +
      profile(
        'Patient',
        '* extension contains Bed named bed 0..1',
        '* extension[bed].extension[ward] ^sliceName = "ward"',
      );
    assert.deepEqual(
      elementsOf(fsh, 'P').map(({ id }) => id),
      ['Patient.extension', 'Patient.extension:bed'],
    );
  });

  it('binds to the value set that the definition contains', () => {
    const fsh =
      inline('vs', 'ValueSet', '* status = #draft', '* url = "http://example.org/vs"') +
      profile('Patient', '* maritalStatus from vs', '* ^contained = vs');
    same(elementsOf(fsh)[0].binding, { strength: 'required', valueSet: '#vs' });
  });
});

describe("a structure's header", () => {
  it('takes the status from the configuration, and the version only with FSHOnly', () => {
    const fsh = profile('Patient', '* ^publisher = "Us"');
    const { json, fileName } = built(fsh, 'P', { settings: { status: 'active', isFshOnly: true } });
    same(
      { ...json, differential: undefined },
      {
        resourceType: 'StructureDefinition',
        id: 'P',
        url: `${CANONICAL}/StructureDefinition/P`,
        version: '1.0.0',
        name: 'P',
        status: 'active',
        publisher: 'Us',
        fhirVersion: '4.0.1',
        kind: 'resource',
        abstract: false,
        type: 'Patient',
        baseDefinition: `${CORE}Patient`,
        derivation: 'constraint',
      },
    );
    assert.deepEqual([fileName, built(fsh, 'P').json.version], ['StructureDefinition-P.json', undefined]);
  });

  it("inherits a parent's extensions, but not its maturity or its publisher", () => {
    const own = ['* ^extension[0].url = "urn:mine"', '* ^extension[0].valueString = "a"'];
    const { json } = built(
      profile(
        'Patient',
        ...own,
        '* ^extension[structuredefinition-fmm].valueInteger = 1',
        '* ^publisher = "Us"',
      ) + child(),
      'Q',
    );
    same([json.extension, json.publisher], [[{ url: 'urn:mine', valueString: 'a' }], undefined]);
  });

  it("gives an extension its own contexts, its parent's, or Element", () => {
    const fsh = extension('Context: Patient.name') + 'Extension: F\nParent: E\nExtension: G\n';
    const name = [{ expression: 'Patient.name', type: 'element' }];
    same(
      ['E', 'F', 'G'].map((one) => built(fsh, one).json.context),
      [name, name, [{ type: 'element', expression: 'Element' }]],
    );
  });

  it('is not built on an unknown parent', () => {
    assert.equal(built(profile('Patent'), 'P'), undefined);
  });
});

const SCT = 'http://snomed.info/sct';
const VALUE_SET = valueSet(
  `* ${SCT}#1 "One"`,
  `* codes from system ${SCT}|2 where concept is-a #3`,
  `* ${SCT}#2 "Two"`,
  `* ${SCT}#1`,
  `* exclude ${SCT}#4`,
  `* ${SCT}#2 ^designation.value = "Zwei"`,
);
const CODE_SYSTEM = codeSystem(
  '* ^caseSensitive = true',
  '* #a "A" "First"',
  '  * #b "B"',
  '    * ^designation.value = "Be"',
  '* #c',
  '* #a "Again"',
);

describe('a value set', () => {
  it("gathers one system's codes, once each", () => {
    same(built(VALUE_SET, 'V').json, {
      resourceType: 'ValueSet',
      status: 'draft',
      name: 'V',
      id: 'V',
      url: `${CANONICAL}/ValueSet/V`,
      compose: {
        include: [
          {
            system: SCT,
            concept: [
              { code: '1', display: 'One' },
              { code: '2', display: 'Two', designation: [{ value: 'Zwei' }] },
            ],
          },
          { system: SCT, version: '2', filter: [{ property: 'concept', op: 'is-a', value: '3' }] },
        ],
        exclude: [{ system: SCT, concept: [{ code: '4' }] }],
      },
    });
  });

  it('gathers its own codes ahead of those that it inserts', () => {
    const fsh = ruleSet('R', `* ${SCT}#1`) + valueSet(`* ${SCT}#2`, '* insert R', `* ${SCT}#3`);
    same(built(fsh, 'V').json.compose['include'][0].concept, [{ code: '2' }, { code: '3' }, { code: '1' }]);
  });

  it('has the id that SUSHI makes of a name with an underscore', () => {
    const { json, fileName } = built('ValueSet: My_Set\n', 'My_Set');
    assert.deepEqual([json.url, fileName], [`${CANONICAL}/ValueSet/My-Set`, 'ValueSet-My-Set.json']);
  });
});

describe('a code system', () => {
  it('nests and counts its concepts', () => {
    same(built(CODE_SYSTEM, 'C').json, {
      resourceType: 'CodeSystem',
      status: 'draft',
      content: 'complete',
      name: 'C',
      id: 'C',
      url: `${CANONICAL}/CodeSystem/C`,
      concept: [
        {
          code: 'a',
          display: 'A',
          definition: 'First',
          concept: [{ code: 'b', display: 'B', designation: [{ value: 'Be' }] }],
        },
        { code: 'c' },
      ],
      caseSensitive: true,
      count: 3,
    });
  });

  it('has no count where it is a fragment', () => {
    assert.equal(built(codeSystem('* ^content = #fragment', '* #a'), 'C').json.count, undefined);
  });
});

describe("a definition's source map", () => {
  const PROFILE =
    INVARIANT +
    ruleSet('R(text)', '* ^short = "{text}"') +
    profile(
      'Patient',
      'Title: "T"',
      '* obeys i-1',
      slicing('identifier', 'system'),
      '* identifier contains band 0..1 and card 1..1',
      '* identifier[card].system = "urn:card"',
      '* gender insert R(Sex)',
      '* link.other only Reference(RelatedPerson or Patient)',
    );
  const at = (index: number, rest = '') => `differential.element[${index}]${rest}`;
  const TABLE = [
    [
      PROFILE,
      'P',
      {
        title: ['"T"', '^title'],
        baseDefinition: ['Patient', '^baseDefinition'],
        kind: ['(Patient)', '^kind'],
        [at(0, '.constraint[0]')]: ['i-1', '. ^constraint[5]'],
        [at(0, '.constraint[0].expression')]: ['"true"', '. ^constraint[5].expression'],
        [at(0, '.constraint[0].requirements')]: ['"Why"', '. ^constraint[5].requirements'],
        [at(1, '.slicing.discriminator[0].path')]: ['"system"', 'identifier ^slicing.discriminator.path'],
        [at(2)]: ['band', 'identifier[band]'],
        [at(3, '.min')]: ['card', 'identifier[card] ^min'],
        [at(4, '.patternUri')]: ['"urn:card"', 'identifier[card].system ^patternUri'],
        [at(5, '.short')]: ['"{text}"', 'gender ^short'],
        [at(6, '.type[0].targetProfile[1]')]: ['Patient', 'link.other ^type.targetProfile[1]'],
      },
    ],
    [
      VALUE_SET,
      'V',
      {
        'compose.include[0].system': [SCT, '^compose.include[0].system'],
        'compose.include[0].concept[1].designation[0].value': ['"Zwei"', `${SCT}#2 ^designation.value`],
        'compose.include[0].concept[1].display': [`${SCT}#2 "Two"`, `${SCT}#2 ^display`],
        'compose.include[1].filter[0].value': ['#3', '^compose.include[1].filter.value'],
      },
    ],
    [
      CODE_SYSTEM,
      'C',
      {
        'concept[1]': ['* #c', '#c'],
        'concept[0].definition': ['"First"', '#a ^definition'],
        'concept[0].concept[0].designation[0].value': ['"Be"', '#a #b ^designation.value'],
        count: [undefined, '^count'],
      },
    ],
  ] as const;

  for (const [fsh, name, expected] of TABLE) {
    it(`leads from the JSON of ${name} to its rules`, () => {
      const resource = built(fsh, name);
      const found = Object.keys(expected).map((path) => [
        path,
        [sourceText(resource, path), resource.fshPathOf(jsonPath(path))],
      ]);
      assert.deepEqual(Object.fromEntries(found), expected);
    });
  }
});
