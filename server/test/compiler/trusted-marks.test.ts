import assert from 'node:assert/strict';
import { diagnosticsOf } from '../../src/features/diagnostics';
import { exportedFiles } from '../../src/features/exported-files';
import { open } from '../marked';
import {
  cases,
  codeSystem,
  CORE,
  extension,
  faultsOf,
  instance,
  logical,
  profile,
  ruleSet,
  slicing,
} from './cases';
import { libraryWith } from './library';

const BY_SYSTEM = slicing('identifier', 'system');
const INVARIANT = 'Invariant: a-1\nDescription: "A"\nSeverity: #error\n';
const CARDS = ['* identifier[card].system = "http://a"', '* identifier[badge].system = "http://b"'];

cases('what SUSHI builds is no error', {
  'two references, each with a space': profile(
    'Observation',
    '* subject only Reference (Patient) or Reference (Group)',
  ),
  'obeys above the elements that it names':
    'Invariant: l-1\nDescription: "A"\nSeverity: #error\nExpression: "size.exists()"\n' +
    logical('* engine 0..1 BackboneElement "E"', '* engine obeys l-1', '* engine.size 0..1 integer "S"'),
  'a fault in an invariant that nothing obeys': ['dormant-fault', `${INVARIANT}* ‹expresion› = "true"`],
  'the same once it is obeyed': [
    'unknown-element',
    `${INVARIANT}* «expresion» = "true"\n${profile('Patient', '* obeys a-1')}`,
  ],
  'an unknown insert in a rule set that nothing inserts': ['dormant-fault', ruleSet('R', '* insert ‹Nope›')],
  'a comma after a URL': [
    'stray-punctuation',
    'ValueSet: V\n* codes from system ‹http://a,›',
    { fix: 'http://a' },
  ],
  'a comma or a colon after the name of a slice': [
    'stray-punctuation stray-punctuation',
    profile('Patient', BY_SYSTEM, '* identifier contains ‹a,› 0..1 and\n  ‹bed:› 0..1'),
  ],
  'curly quotes round the value of an alias': [
    'stray-punctuation',
    'Alias: $a = ‹“http://a”›',
    { fix: '= http://a' },
  ],
  'slices named by numbers': profile(
    'Patient',
    BY_SYSTEM,
    '* identifier contains 1 0..1 and 2 0..1',
    '* identifier[1].value MS',
    '* identifier[=].system MS',
    '* identifier[+].system MS',
  ),
  'quotes inside a text with no spaces': [
    'stray-quotes',
    profile('Patient', '* name ^short = ‹"a"b"c"›'),
    { fix: '"a\\"b\\"c"' },
  ],
  'curly quotes round one word': [
    'stray-quotes',
    profile('Patient', '* name ^short = ‹“a”›'),
    { fix: '"a"' },
  ],
  'the same where a name is no text': [
    'invalid-value',
    ruleSet('R', '* ^title = “a”') + profile('Patient', '«* insert R»'),
  ],
  'a rule without its spaces': [
    'unused-path',
    profile('Patient', '* active‹=›true'),
    { fix: 'active = true' },
  ],
});

cases('one cause gives one message', {
  'a forgotten contains': [
    'missing-part',
    profile('Patient', BY_SYSTEM, '* identifier 1..1 MS\n    «card» 0..1 and\n    badge 0..1', ...CARDS),
    { fix: '* identifier contains\n' },
  ],
  'a contains rule without its star': [
    'stray-text',
    profile('Patient', BY_SYSTEM, '«identifier» contains card 0..1 and badge 0..1', ...CARDS),
  ],
  'a misspelt context': [
    'unknown-context',
    extension('* ^context.type = #element', '* ^context.expression = ‹"Patient.nmae"›') +
      profile('Patient', '* name.extension contains E named e 0..1'),
  ],
  "a profile's name as a context": [
    'unknown-context',
    extension('* ^context.type = #element', '* ^context.expression = ‹"P"›') +
      profile('Task', '* extension contains E named e 0..1'),
    { fix: 'StructureDefinition/P#Task"' },
  ],
  'a parent from a guide that is no dependency': [
    'unknown-name',
    profile('«http://hl7.org/fhir/us/core/StructureDefinition/us-core-patient»'),
    { says: 'hl7.fhir.us.core' },
  ],
  'the names that such a guide may define': [
    'unknown-name',
    profile('«us-core-patient»', '* language from SimpleLanguage') +
      'Profile: Q\nParent: P\n* link.other only Reference(Kin)',
  ],
  'those that any other guide may define': [
    'unknown-name',
    profile('«http://ward.test/StructureDefinition/patient»') +
      'Profile: Q\nParent: P\n* extension contains http://ward.test/StructureDefinition/bed named bed 0..1',
  ],
  "but not below a slip in one of FHIR's own URLs": [
    'unknown-name unknown-name',
    profile('«http://hl7.org/fhir/StructureDefinition/Patiant»', '* link.other only Reference(«Kin»)'),
  ],
  'a structure that SUSHI leaves out for its name': [
    'sushi-limitation',
    'Extension: Bed\nId: bed\nLogical: ‹Bed›\nId: bed-model',
    { says: 'skips this Logical' },
  ],
  'the same where they share the id too, whichever comes first': [
    'sushi-limitation',
    'Logical: ‹Bed›\nProfile: Bed\nParent: Device',
  ],
  'a fault in the one that is left out': [
    'sushi-limitation dormant-fault',
    'Logical: ‹Bed›\n* size 0..1 ‹Sise› "Its size"\nProfile: Bed\nParent: Device',
  ],
  'an unknown rule set in the one that is left out': [
    'sushi-limitation unknown-name',
    'Logical: ‹Bed›\n* insert «Nope»\nProfile: Bed\nParent: Device',
  ],
  'faults below an ancestor whose parent is unknown': [
    'unknown-name dormant-fault dormant-fault',
    'Profile: Top\nParent: «Nowhere»\nProfile: Middle\nParent: Top\n' +
      profile('Middle', '* extension contains ‹http://ward.test/bed› named bed 0..1', '* ^‹statu› = #draft'),
  ],
  'a wrong context below an ancestor whose parent is of the wrong kind': [
    'invalid-parent dormant-fault',
    'Extension: Top\nParent: «Patient»\nExtension: Low\nParent: Top\nContext: Patient.‹nope›',
  ],
  'faults there that SUSHI finds as it reads': [
    'unknown-name unknown-name unknown-alias',
    `Profile: Top\nParent: «Nowhere»\n${profile('Top', '* insert «Nope»', '* code from «$nope»')}`,
  ],
  'two extensions with one URL': [
    'duplicate-url',
    'Extension: A\n* ^url = "http://ward.test/a"\n* value[x] only code\n' +
      'Extension: B\n* ^url = ‹"http://ward.test/a"›\n* value[x] only string\n' +
      profile('Patient', '* extension contains B named b 0..1') +
      instance('P', '* extension[b].valueString = "b"'),
  ],
  'a code in quotes': ['invalid-value', instance('Patient', '* gender = «"#male"»'), { fix: '= #male' }],
  'the same by its name': ['unknown-name', profile('«PatientUvIps»'), { says: 'hl7.fhir.uv.ips' }],
  'a required value without its star': [
    'stray-text',
    instance('Observation', '* code = #a', '«status» = #final'),
  ],
  ...Object.fromEntries(
    [',', ')'].map((mark) => [
      `a "${mark}" passed on to a second rule set`,
      [
        'invalid-arguments',
        ruleSet('Label(text)', '* ^purpose = "{text}"') +
          ruleSet('Header(text)', '* insert Label({text})') +
          profile('Patient', `«* insert Header(Beds\\${mark} cots)»`),
        { says: '[[{text}]]', fix: 'Label([[{text}]])' },
      ],
    ]),
  ),
});

cases('what SUSHI builds wrong is a warning', {
  'two profiles with one URL': [
    'duplicate-url',
    profile('Patient', '* ^url = "http://a"') + 'Profile: Q\nParent: Patient\n* ^url = ‹"http://a"›',
  ],
  'two versions with one URL':
    profile('Patient', '* ^url = "http://a"') +
    'Profile: Q\nParent: Patient\n* ^url = "http://a"\n* ^version = "2"',
  "a model's type that is no URL": ['doubtful-type', logical('* ^type = ‹"Car"›')],
  'an indented insert with arguments in a code system': [
    'sushi-limitation',
    ruleSet('R(a)', '* ^designation.value = "{a}"') + codeSystem('* #a', '  ‹* insert R(b)›'),
  ],
  'a uuid without urn:': [
    'unresolved-reference',
    instance('Patient', '* managingOrganization = Reference(‹uuid:1b62d7e8-df64-47b7-9fe1-38bc45795d00›)'),
    { fix: '(urn:uuid:' },
  ],
});

describe('a predefined profile with no snapshot', () => {
  const marksOf = (fsh) => {
    const json = {
      resourceType: 'StructureDefinition',
      name: 'Short',
      url: 'http://other/Short',
      type: 'HumanName',
      baseDefinition: `${CORE}HumanName`,
      derivation: 'constraint',
      differential: { element: [] },
    };
    const library = libraryWith('r4', [json]);
    library.packages.at(-1).role = 'predefined';
    const opened = open(fsh, { library });
    return faultsOf(opened).map(({ code, range }) => `${code} ${opened.document.getText(range)}`);
  };

  it('gets one warning in each item that needs its elements', () => {
    assert.deepEqual(marksOf(profile('Short', '* family MS')), ['sushi-limitation Short']);
    assert.deepEqual(marksOf(profile('Patient', '* name only Short')), []);
    assert.deepEqual(
      marksOf(profile('Patient', '* name only Short', '* name.family MS', '* name.given MS')),
      ['sushi-limitation family'],
    );
  });
});

describe('a name that fits several definitions', () => {
  const errorsOf = (opened) => faultsOf(opened).filter(({ severity }) => severity === 1);

  it('means an item before an instance', () => {
    const old = instance(
      'CodeSystem',
      'Usage: #definition',
      '* name = "C"',
      '* status = #active',
      '* content = #complete',
    );
    assert.deepEqual(
      errorsOf(open(old + codeSystem('* #red') + profile('Observation', '* code = C#red'))),
      [],
    );
  });

  it('means a predefined resource before an item, and an item before a dependency', () => {
    const json = { resourceType: 'CodeSystem', id: 'other', name: 'C', url: 'http://other' };
    const urlFrom = (role) => {
      const library = libraryWith('r4', [json]);
      library.packages.at(-1).role = role;
      return open(codeSystem('* #red'), { library }).project.model.definitions.find('C', ['codeSystem']).url;
    };
    assert.equal(urlFrom('predefined'), 'http://other');
    assert.equal(urlFrom('dependency'), 'http://example.org/fhir/CodeSystem/C');
  });

  it('means the structure that SUSHI builds, which alone is exported', () => {
    const { project } = open(
      'Logical: Bed\nId: model\nExtension: Bed\nId: bed\nLogical: Ward\n* bed 0..1 Bed "A bed"',
    );
    const { files } = exportedFiles(project);
    assert.deepEqual([...files.keys()].sort(), [
      'StructureDefinition-Ward.json',
      'StructureDefinition-bed.json',
    ]);
    const [, bed] = JSON.parse(files.get('StructureDefinition-Ward.json')).differential.element;
    assert.equal(bed.type[0].code, 'Extension');
  });

  it('is only a hint, and not faded, where it is declared', () => {
    const { project, uri } = open('CodeSystem: C\nValueSet: C');
    const found = diagnosticsOf(project, uri).map(({ code, severity, tags }) => [code, severity, tags]);
    assert.deepEqual(found, [['shared-name', 4, undefined]]);
  });
});
