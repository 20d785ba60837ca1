import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { diagnosticsOf } from '../../src/features/diagnostics';
import { findingsIn } from '../../src/features/findings';
import { Findings } from '../../src/project/findings/findings';
import { TERMINOLOGY_CODES } from '../../src/validation/core/terminology-codes';
import { codeSystem, instance, profile, valueSet } from '../compiler/cases';
import { libraryWith } from '../compiler/library';
import { open } from '../marked';

const HL7 = 'http://terminology.hl7.org/CodeSystem/';
const CATEGORY = `${HL7}observation-category`;
const CLINICAL = `${HL7}condition-clinical`;
const reading = (...rules) => instance('Observation', '* status = #final', '* code.text = "A"', ...rules);
const patient = (...rules) => instance('Patient', ...rules);
const condition = (...rules) => instance('Condition', '* subject.display = "A"', ...rules);
const FRUIT = codeSystem(
  '* ^language = #en',
  '* #a "Apple"',
  '  * ^designation[0].language = #de',
  '  * ^designation[0].value = "Apfel"',
  '* #b "Banana"',
);
const BOUND = FRUIT + valueSet('* codes from system C', '* exclude C#b');

/** `codes` are those of the ‹marks›, in order. A hint's has a question mark. */
function check(
  codes,
  fsh,
  { says = '', fix = undefined, release = 'r4', resources = [], missing = [], ...publication } = {},
) {
  const { project, uri, document, warnings } = open(fsh, {
    library: libraryWith(release, resources, missing),
    settings: { publication: { parameters: {}, extensions: [], ...publication } },
  });
  const findings = new Findings(project, (error) => assert.fail(error));
  const ours = () =>
    findingsIn(findings, uri).filter(
      ({ diagnostic }) => diagnostic.code in TERMINOLOGY_CODES || diagnostic.code === 'costly-expression',
    );
  assert.deepEqual(
    diagnosticsOf(project, uri).filter(({ severity }) => severity === 1),
    [],
  );
  const found = ours();
  const shown = found.map(({ diagnostic }) => diagnostic.message).join('\n');
  assert.equal(
    found.map(({ diagnostic }) => diagnostic.code + (diagnostic.severity === 2 ? '' : '?')).join(' '),
    codes,
    shown,
  );
  found.forEach(({ diagnostic: { range } }, index) => {
    const [start, end] = warnings[index];
    assert.ok(
      start <= document.offsetAt(range.start) && document.offsetAt(range.end) <= end,
      `Off its mark: ${document.getText(range)}`,
    );
  });
  assert.ok(shown.includes(says), shown);
  if (fix === undefined) return;
  const fixed = TextDocument.applyEdits(document, found[0].fixes()[0].changes[uri]);
  assert.ok(fixed.includes(fix), fixed);
  project.setText(uri, fixed);
  assert.deepEqual(ours(), []);
}

function table(title, cases) {
  describe(title, () => {
    for (const [name, one] of Object.entries(cases))
      it(name, () => check(...(typeof one === 'string' ? ['', one] : one)));
  });
}

table('a code', {
  "that HL7's system lacks": [
    'code-not-in-system',
    reading(`* category = ‹${CATEGORY}#labratory›`),
    { fix: '#laboratory' },
  ],
  'that its display gives away': [
    'code-not-in-system',
    reading(`* category = ‹${CATEGORY}#vs "Vital Signs"›`),
    { fix: '#vital-signs "' },
  ],
  'in a pattern': ['code-not-in-system', profile('Observation', `* category = ‹${CATEGORY}#nothing›`)],
  'in a value set': ['code-not-in-system', valueSet(`* ‹${CATEGORY}#nothing›`)],
  'in a retired value set': [
    'code-not-in-system?',
    valueSet('* ^status = #retired', `* ‹${CATEGORY}#nothing›`),
  ],
  "that only HL7's newer terminology has": reading(`* category = ${CATEGORY}#symptom`),
  'of a version that is not at hand': reading(`* category = ${CATEGORY}|9.9#nothing`),
  "for a licence that is newer than FHIR's list":
    profile('ImplementationGuide', '* license = #CC-BY-SA-3.0-IGO') +
    reading('* method = http://hl7.org/fhir/spdx-license#CC-BY-SA-3.0-IGO'),
  'that a fragment lacks': codeSystem('* ^content = #fragment', '* #a') + reading('* method = C#b'),
  "for a country's national identifier": patient(
    `* identifier.type = ${HL7}v2-0203#NNBEL`,
    `* identifier.type.coding[1] = ${HL7}v2-0203#MR`,
  ),
  'that is abstract': [
    'abstract-code',
    reading(`* method = ‹${HL7}v3-ActCode#_ActAccountCode›`),
    { fix: '#ACCTRECEIVABLE' },
  ],
  'that is retired': ['retired-code?', reading(`* method = ‹${HL7}v3-NullFlavor#NP›`)],
  'that is retired, and excluded': valueSet(
    `* codes from system ${HL7}v3-NullFlavor`,
    `* exclude ${HL7}v3-NullFlavor#NP`,
  ),
  'with a wrong check digit': ['malformed-code', reading('* method = ‹http://loinc.org#8867-5›')],
  'with no system': ['code-without-system?', reading('* method = ‹#a›')],
  'for a language': ['malformed-code', reading('* language = ‹#en_US›'), { fix: '#en-US' }],
  'for a language, in R5': ['malformed-code', reading('* language = ‹#xx›'), { release: 'r5' }],
  'for a MIME type': ['malformed-code', patient('* photo.contentType = ‹#jpeg›'), { fix: '#image/jpeg' }],
  'for a unit': ['invalid-unit', reading("* valueQuantity = ‹120 'mmHg'›"), { fix: "'mm[Hg]'" }],
});

table('a display', {
  'that is wrong': [
    'wrong-display',
    reading(`* category = ‹${CATEGORY}#vital-signs "Vitals"›`),
    { fix: '"Vital Signs"' },
  ],
  'in another case': reading(`* category = ${CATEGORY}#vital-signs "vital signs"`),
  'with other spaces': [
    'wrong-display',
    reading(`* category = ‹${CATEGORY}#vital-signs "Vital  Signs"›`),
    { says: 'spaces' },
  ],
  'under display-warnings': [
    'wrong-display?',
    FRUIT + reading('* method = ‹C#a "Pear"›'),
    { parameters: { 'display-warnings': ['true'] } },
  ],
  "in the resource's language": FRUIT + reading('* language = #de-AT', '* method = C#a "Apfel"'),
  "in the guide's language": [
    '',
    FRUIT + reading('* method = C#a "Apfel"', '* bodySite = C#a "Apple"'),
    { language: 'de' },
  ],
  'in another language': [
    'wrong-display',
    FRUIT + reading('* language = #de', '* method = ‹C#a "Apple"›'),
    { fix: '#a "Apfel"' },
  ],
  "in the system's language, for lack of any other":
    FRUIT + reading('* language = #de', '* method = C#b "Banana"'),
  'that a supplement gives':
    FRUIT +
    'CodeSystem: S\n* ^content = #supplement\n* ^supplements = Canonical(C)\n* #b\n  * ^designation.value = "Plantain"\n' +
    reading('* method = C#b "Plantain"'),
  'in a value set': ['wrong-display', FRUIT + valueSet('* ‹C#a "Banana"›'), { fix: 'C#a "Apple"' }],
  "is not a quantity's unit":
    FRUIT + reading('* valueQuantity = 2 http://example.org/fhir/CodeSystem/C#a "apples"'),
});

table('a system', {
  'with https': [
    'wrong-system',
    reading('* method = ‹https://loinc.org#8867-4›'),
    { fix: 'http://loinc.org#' },
  ],
  'that is an edition': [
    'wrong-system?',
    reading('* method = ‹http://snomed.info/sct/731000124108#364075005›'),
    { fix: 'sct#' },
  ],
  'with a final slash': [
    'wrong-system',
    reading(`* method = ‹${CATEGORY}/#exam›`),
    { fix: `${CATEGORY}#exam` },
  ],
  'from before R4': [
    'wrong-system',
    reading('* method = ‹http://hl7.org/fhir/v3/NullFlavor#UNK›'),
    { fix: `${HL7}v3-NullFlavor#` },
  ],
  'that is a value set': [
    'wrong-system',
    reading(
      '* method.coding.system = ‹"http://hl7.org/fhir/ValueSet/observation-category"›',
      '* method.coding.code = #exam',
    ),
    { fix: CATEGORY },
  ],
  'that HL7 lacks': [
    'wrong-system',
    reading(`* method = ‹${HL7}observation-categroy#exam›`),
    { fix: CATEGORY },
  ],
  'that is a web page': [
    'wrong-system?',
    reading('* method = ‹https://www.hl7.org/fhir/valueset-country.html#a›'),
  ],
  'that a missing package may have': [
    '',
    reading('* method = http://hl7.org/fhir/us/core/CodeSystem/x#a'),
    { missing: ['hl7.fhir.us.core'] },
  ],
  'that is relative': [
    'wrong-system',
    patient('* meta.tag.system = ‹"loinc"›', '* meta.tag.code = #8867-4'),
    { fix: '"http://loinc.org"' },
  ],
  'that nobody here knows': reading(
    '* method = https://codes.example.org/#a "Anything"',
    '* bodySite = http://hl7.org/fhir/sid/icd-10#I10',
  ),
});

table('a binding', {
  'rules a code out': ['code-outside-binding', patient('* telecom.system = ‹#mail›'), { fix: '#email' }],
  'takes a nested code': patient('* name.use = #maiden'),
  'takes any MIME type': patient('* photo.contentType = #any/thing'),
  'that is extensible': ['code-outside-extensible-binding?', patient('* maritalStatus = ‹http://x.org#a›')],
  'knows the right system of a code': [
    'code-outside-binding',
    condition('* clinicalStatus = ‹http://x.org#active›'),
    { fix: `${CLINICAL}#active` },
  ],
  'adds a system': [
    'code-outside-binding',
    condition('* clinicalStatus = ‹#active›'),
    { says: 'Add its system' },
  ],
  'says a misspelt code once': [
    'code-outside-binding',
    condition(`* clinicalStatus = ‹${CLINICAL}#actve›`),
    { fix: '#active' },
  ],
  'leaves a misspelt system to its own warning': [
    'wrong-system',
    condition(`* clinicalStatus = ‹${CLINICAL}/#active›`),
  ],
  'is met by a second coding': condition(
    '* clinicalStatus = http://x.org#a',
    `* clinicalStatus.coding[1] = ${CLINICAL}#active`,
  ),
  'is not met by a text': ['code-outside-binding', condition('‹* clinicalStatus.text = "Active"›')],
  'is not met by an extension': [
    'code-outside-binding',
    patient(
      '‹* gender.extension[http://hl7.org/fhir/StructureDefinition/data-absent-reason].valueCode = #unknown›',
    ),
  ],
  'heeds an exclude': [
    'code-outside-binding',
    BOUND + profile('Patient', '* maritalStatus from V') + instance('P', '* maritalStatus = ‹C#b›'),
  ],
  'holds for a unit': [
    'code-outside-binding',
    profile('Observation', '* valueQuantity from http://hl7.org/fhir/ValueSet/ucum-bodyweight') +
      reading("* valueQuantity = ‹5 'm'›").replace('Of: Observation', 'Of: P'),
  ],
  "of a choice to units leaves the choice's other types alone":
    profile('Observation', '* value[x] from http://hl7.org/fhir/ValueSet/ucum-bodyweight') +
    reading('* valueCodeableConcept = http://x.org#a').replace('Of: Observation', 'Of: P'),
  'holds for a fixed code': [
    'code-outside-binding',
    profile('Observation', '* status = ‹#finl›'),
    { fix: '#final' },
  ],
  "leaves a concept's pattern room for another coding": profile(
    'Condition',
    '* clinicalStatus = http://x.org#a',
  ),
  'holds for a caret rule': ['code-outside-binding', profile('Patient', '* ^status = ‹#final›')],
  'holds for a CodeableReference': [
    'code-outside-binding',
    BOUND +
      profile('Procedure', '* reason from V') +
      instance('P', '* status = #completed', '* subject.display = "A"', '* reason = ‹C#b›'),
    { release: 'r5' },
  ],
  'has a maximum': [
    'code-outside-binding',
    BOUND +
      profile(
        'Patient',
        '* maritalStatus ^binding.extension[http://hl7.org/fhir/StructureDefinition/elementdefinition-maxValueSet].valueCanonical = Canonical(V)',
      ) +
      instance('P', '* maritalStatus = ‹C#b›'),
  ],
  'is additional': [
    'code-outside-binding',
    BOUND +
      profile(
        'Observation',
        '* method ^binding.additional.purpose = #required',
        '* method ^binding.additional.valueSet = Canonical(V)',
      ) +
      reading('* method = ‹C#b›').replace('Of: Observation', 'Of: P'),
    { release: 'r5' },
  ],
  'is to a value set of a dependency': [
    'code-outside-binding',
    profile('Patient', '* maritalStatus from http://x.org/v') +
      instance('P', '* maritalStatus = ‹http://x.org/c#b›'),
    {
      resources: [
        {
          resourceType: 'ValueSet',
          id: 'v',
          url: 'http://x.org/v',
          compose: { include: [{ system: 'http://x.org/c', concept: [{ code: 'a' }] }] },
        },
      ],
    },
  ],
  'with a regular expression that explodes': [
    'costly-expression',
    codeSystem(`* #${'c'.repeat(60)}d`, '* #e') +
      valueSet('‹* codes from system C where code regex /(c+)+/›') +
      profile('Patient', '* maritalStatus from V') +
      instance('P', '* maritalStatus = C#e'),
  ],
  'that only a server could judge':
    valueSet('* codes from system http://snomed.info/sct where concept is-a #363787002') +
    profile('Patient', '* maritalStatus from V') +
    instance('P', '* maritalStatus = http://snomed.info/sct#80891009'),
});
