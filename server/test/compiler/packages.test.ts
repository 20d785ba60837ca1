import { cases, child, CORE, extension, instance, lacking, logical, profile, valueSet } from './cases';

const BASE = 'http://other.org/StructureDefinition/';
const XVER = 'http://hl7.org/fhir/5.0/StructureDefinition/extension-';

/** A definition with only a differential. Its elements are given by id, without the type. */
function structure(id, type, elements, more = {}) {
  const element = Object.entries<object>(elements).map(([path, facts]) => ({
    id: `${type}${path}`,
    path: `${type}${path}`.replace(/:[^.]*/g, ''),
    ...facts,
  }));
  return {
    resourceType: 'StructureDefinition',
    id,
    name: id,
    url: BASE + id,
    version: '2.0.0',
    kind: 'resource',
    type,
    derivation: 'constraint',
    baseDefinition: CORE + type,
    differential: { element },
    ...more,
  };
}

const resources = [
  structure('Person1', 'Patient', {
    '.extension:nick': {
      sliceName: 'nick',
      max: '1',
      type: [{ code: 'Extension', profile: [`${BASE}Nick`] }],
    },
    '.identifier': { slicing: { discriminator: [{ type: 'value', path: 'system' }], rules: 'open' } },
    '.identifier:national': { sliceName: 'national', min: 1, max: '1' },
    '.identifier:national.system': { min: 1, fixedUri: 'http://other.org/id' },
    '.identifier:national.value': { min: 1 },
    '.deceasedBoolean': { patternBoolean: false },
    '.maritalStatus': { binding: { strength: 'required', valueSet: 'http://other.org/vs' } },
  }),
  structure('Person2', 'Patient', { '.photo': { max: '0' } }, { baseDefinition: `${BASE}Person1` }),
  structure('Orphan', 'Patient', {}, { baseDefinition: `${BASE}Absent` }),
  structure('Ring', 'Patient', {}, { baseDefinition: `${BASE}Ring` }),
  structure(
    'Nick',
    'Extension',
    { '.value[x]': { type: [{ code: 'string' }] } },
    { kind: 'complex-type', context: [{ type: 'element', expression: 'Patient' }] },
  ),
  structure(
    'Model',
    'Model',
    {
      '': {},
      '.part': { min: 1, max: '*', type: [{ code: 'BackboneElement' }] },
      '.part.name': { min: 0, max: '1', type: [{ code: 'string' }] },
      '.part.part': { min: 0, max: '*', contentReference: '#Model.part' },
    },
    { kind: 'logical', derivation: 'specialization', type: `${BASE}Model`, baseDefinition: `${CORE}Element` },
  ),
  structure(
    'ext-R5-Goal.start',
    'Extension',
    {
      '.extension:value[x]': { sliceName: 'value[x]', max: '1' },
      '.extension:_datatype': { sliceName: '_datatype', max: '1' },
    },
    { kind: 'complex-type', url: `${XVER}Goal.start` },
  ),
  {
    resourceType: 'ValueSet',
    id: 'OtherCodes',
    url: 'http://other.org/vs',
    compose: { include: [{ system: 'http://other.org/cs' }] },
  },
  {
    resourceType: 'CodeSystem',
    id: 'OtherSystem',
    url: 'http://other.org/cs',
    content: 'complete',
    concept: [{ code: 'a', concept: [{ code: 'b' }] }],
  },
  { resourceType: 'Organization', id: 'other-org' },
];
const packaged = (codes, fsh, options = {}) => [codes, fsh, { resources, ...options }] as const;
const national = '* identifier[national].value = "1"';
const goal = (url, ...rules) => profile('Goal', `* extension contains ${url} named start 0..1`, ...rules);

cases('definitions with only a differential', {
  'their slices and extensions': packaged(
    '',
    profile(
      'Person2',
      '* identifier[national].period MS',
      '* extension[nick].valueString 1..',
      '* name.family MS',
    ),
  ),
  'their cardinalities': packaged(
    'invalid-cardinality',
    profile('Person2', '* identifier[national] «0..1»'),
    { says: 'Person1' },
  ),
  'an instance of one': packaged(
    '',
    instance(
      'Person2',
      national,
      '* extension[nick].valueString = "A"',
      '* maritalStatus = OtherSystem#b',
      '* managingOrganization = Reference(other-org)',
    ),
  ),
  'their required elements': packaged('missing-element', lacking('Person2'), {
    fix: 'identifier[national].value',
  }),
  'their removed elements': packaged(
    'removed-element',
    instance('Person2', national, '* «photo».title = "A"'),
  ),
  'their patterns on a type of a choice': packaged(
    'conflicting-value',
    instance('Person1', national, '* deceasedBoolean = «true»'),
  ),
  'their contexts': packaged(
    'extension-out-of-context',
    profile('Group', '* extension contains ‹Nick› named nick 0..1'),
  ),
  'a logical model with a content reference': packaged(
    '',
    instance('Model', '* part.part[0].part.name = "A"'),
  ),
  'an unknown element of it': packaged('unknown-element', instance('Model', '* part.part.«nmae» = "A"')),
  'a base that is not at hand': packaged('', profile('Orphan', '* anything MS')),
  'a base that is the definition itself': packaged('', profile('Ring', '* name MS')),
  'the guide wins over a package': packaged(
    '',
    'Profile: Person1\nParent: Group\n' + profile('Person1', '* actual MS'),
  ),
});

cases('cross-version extensions', {
  'by URL, not by id': packaged('', goal(`${XVER}Goal.start`, '* extension[start].extension[_datatype] MS')),
  'a part in both spellings': packaged(
    '',
    goal(
      `${XVER}Goal.start`,
      '* extension[start].extension[value[x]] MS',
      '* extension[start].extension[value%5Bx%5D] 1..',
    ),
  ),
  'with [x]': packaged('cross-version-suffix', goal(`‹${XVER}Goal.start[x]›`), { fix: 'Goal.start named' }),
  'with [x], encoded in an alias': packaged(
    'cross-version-suffix',
    `Alias: $s = ${XVER}Goal.start%5Bx%5D\n` + goal('‹$s›'),
    { fix: 'Goal.start\n' },
  ),
  'a URL in the path of an instance': packaged(
    'sushi-limitation',
    profile('Patient') +
      instance('Patient', `* extension[‹${XVER}Goal.start›].extension[_datatype].valueString = "A"`),
    { fix: 'extension[$Goal-start]' },
  ),
});

const missing = (codes, fsh) => [codes, fsh, { missing: ['example.absent'] }] as const;

cases('a dependency that could not be loaded', {
  'a parent, and all that follows': missing(
    '',
    profile('Far', '* a.b[c] 1..') + child('* d only Farther') + instance('Q', '* a = 1'),
  ),
  'an extension': missing(
    '',
    profile(
      'Patient',
      '* extension contains Far named far 1..1',
      '* extension[far].extension[a].value[x] MS',
    ) + instance('P', '* extension[Far].extension[a].valueString = "A"', '* extension[Other].valueCode = #a'),
  ),
  'types and targets': missing(
    '',
    profile(
      'Observation',
      '* value[x] only Far',
      '* valueQuantity.unit MS',
      '* subject only Reference(Far)',
    ) + logical('* a 0..1 Far "A"', '* a.b 1..1'),
  ),
  'terminology and instances': missing(
    '',
    profile('Observation', '* code from Far', '* method = Far#a') +
      valueSet('* codes from system Far', '* codes from valueset Farther') +
      instance(
        'Patient',
        '* contained = far',
        '* link.other = Reference(far)',
        '* link.type = #refer',
        '* meta.profile = Canonical(Far)',
      ),
  ),
  'the core of another FHIR version': [
    '',
    profile('Evidence', '* relatesTo MS'),
    { missing: ['hl7.fhir.r6.core'] },
  ],
  'a name that the extensions pack has too': missing('', profile('Variant', '* status MS')),
  'a context': missing('', extension('Context: Far.a')),
  'hides no unknown element': missing('unknown-element', profile('Patient', '* «nmae» MS')),
  'nor an unknown alias, rule set or invariant': missing(
    'unknown-alias unknown-name unknown-name',
    profile('Patient', '* maritalStatus from «$far»', '* obeys «far-1»', '* insert «Far»'),
  ),
  'nor an undeclared cross-version package': missing('undeclared-package', goal(`«${XVER}Goal.start»`)),
  'a cross-version package': [
    '',
    goal(`${XVER}Goal.start`, '* extension[start].value[x] MS'),
    { missing: ['hl7.fhir.uv.xver-r5.r4'] },
  ],
});
