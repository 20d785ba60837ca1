import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { renameWithMoves } from '../../src/features/navigation/rename';
import { CANONICAL, open, unmark } from '../marked';

function renamed(fsh, newName, release = 'r4') {
  const { project, uri, position, document } = open(fsh, { release });
  const { changes, question } = renameWithMoves(project, uri, position, newName);
  return { text: TextDocument.applyEdits(document, changes[uri]), question };
}

const BEDS = 'CodeSystem: Beds\n* #⟦c‸ot⟧ "Cot"\n* #crib "Crib"\n';
const OTHER = 'CodeSystem: Other\n* #cot\n';
const definition = (type) =>
  `Instance: a${type}\nInstanceOf: ${type}\nUsage: #definition\n* status = #draft\n`;
const invariant = (expression) =>
  `Invariant: a-1\nSeverity: #error\nDescription: "See '${CANONICAL}/StructureDefinition/Band'"\nExpression: "${expression}"\n`;
const BAND = `${CANONICAL}/StructureDefinition/⟦Band⟧`;

describe('rename reaches', () => {
  const cases = {
    'a code as a property of another concept, but not as its status': `${BEDS}* ^property[0].code = #state
* ^property[0].uri = "http://hl7.org/fhir/concept-properties#status"
* ^property[0].type = #code
* #crib ^property[+].code = #parent
* #crib ^property[=].valueCode = #⟦cot⟧
* #crib ^property[+].code = #status
* #crib ^property[=].valueCode = #cot
* #crib ^property[+].code = #state
* #crib ^property[=].valueCode = #cot
* #bunk
  * ^property.valueCode = #"⟦cot⟧"
  * ^property.code = #replacedBy
${OTHER}* #b ^property.code = #parent
* #b ^property.valueCode = #cot`,
    'a code in the strings of filters': `${BEDS}${OTHER}ValueSet: V
* codes from system Beds where concept in "⟦cot⟧,crib" and concept not-in "crib, ⟦cot⟧"
* codes from system Beds where concept is-a "⟦cot⟧"
* codes from system Beds where concept regex "cot" and display = "cot"
* codes from system Other where concept in "cot"`,
    'a code on either side of a concept map': `${BEDS}${OTHER}${definition('ConceptMap')}* group[+]
  * source = Canonical(Beds)
  * target = Canonical(Other)
  * element[+].code = #⟦cot⟧
  * element[=].target.code = #cot
  * element[=].target.dependsOn.system = Canonical(Beds)
  * element[=].target.dependsOn.value = "⟦cot⟧"
* group[+]
  * element.code = #cot
  * element.target.code = #⟦cot⟧
  * unmapped.code = #⟦cot⟧
  * source = Canonical(Other)
  * target = "${CANONICAL}/CodeSystem/Beds|1.0.0"`,
    'a code in a value set that is written as an instance or with carets': `${BEDS}${definition('ValueSet')}* compose.include[0].system = Canonical(Beds)
* compose.include[0].concept.code = #⟦cot⟧
* compose.include[1].concept.code = #cot
ValueSet: V
* ^compose.exclude.system = Canonical(Beds)
* ^compose.exclude.filter.property = #concept
* ^compose.exclude.filter.op = #in
* ^compose.exclude.filter.value = "crib,⟦cot⟧"`,
    'a code in supplements': `${BEDS}CodeSystem: Dutch
* ^supplements = Canonical(Beds)
* #⟦cot⟧ "Wieg"
* #⟦cot⟧ ^designation.value = "Wieg"
${definition('CodeSystem')}* supplements = Canonical(Beds)
* concept.code = #crib
* concept.concept.code = #⟦cot⟧`,
    "an extension's URL in FHIRPath, but not in prose": `Extension: ⟦Ba‸nd⟧
${invariant(`extension('${BAND}').exists() or extension.where(url='${BAND}').empty() or conformsTo('${BAND}|1')`)}Extension: E
Context: "Patient.extension('${BAND}')"
Profile: P
Parent: Patient
* identifier ^slicing.discriminator.path = "extension('${BAND}').value"
${definition('SearchParameter')}* expression = """
  Patient.extension(
    '${BAND}') | Patient.extension('${CANONICAL}/StructureDefinition/Band2')
  """`,
    "a value set's URL in FHIRPath": `ValueSet: Small\nId: ⟦sm‸all⟧\n${invariant(`code.memberOf('${CANONICAL}/ValueSet/⟦small⟧')`)}`,
    'a sub-extension after its extension in FHIRPath': `Extension: Band
* extension contains ⟦si‸ze⟧ 0..1
${invariant(`extension('${CANONICAL}/StructureDefinition/Band').extension('⟦size⟧') or extension('http://a.org').extension('size')`)}`,
  };
  for (const [name, fsh] of Object.entries(cases)) {
    it(name, () => {
      const text = unmark(fsh.replace(/⟦.*?⟧/g, 'berth')).text;
      assert.deepEqual(renamed(fsh, 'berth'), { text, question: undefined });
    });
  }

  const LISTED = `${BEDS}ValueSet: V\n* codes from system Beds where concept in "crib,cot"`;

  it('a code in a list, with no quotes of its own', () => {
    assert.match(renamed(LISTED, 'camp bed').text, /#"camp bed" "Cot"[^]*"crib,camp bed"$/);
  });

  it('no list with a code that has a comma', () => {
    assert.throws(() => renamed(LISTED, 'a,b'), /"a,b" would change/);
  });
});

describe('rename has a question', () => {
  const sliced = (name, rule) =>
    `Profile: ${name}\nParent: Observation\n* component ^slicing.rules = #open\n* insert ${rule}\n`;

  it('where an argument names a slice and a code', () => {
    const fsh = `CodeSystem: C\n* #a\nRuleSet: R(n)\n* component contains {n} 0..1\n* component[{n}].code = C#{n}\n${sliced('A', 'R(a)')}* component[‸a] MS`;
    assert.match(
      renamed(fsh, 'b').question,
      /^Renaming the slice a also renames the code a \(main.fsh, line 2\)/,
    );
  });

  it('but not where one rule declares a slice in two profiles', () => {
    const fsh = `RuleSet: R\n* component contains ‸a 0..1\n${sliced('A', 'R')}${sliced('B', 'R')}`;
    assert.equal(renamed(fsh, 'b').question, undefined);
  });
});
