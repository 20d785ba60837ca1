import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { complete } from '../../src/features/completion';
import { hover } from '../../src/features/hover';
import { assertCase } from '../compiler/cases';
import { open } from '../marked';

const BIRTH_PLACE = 'http://hl7.org/fhir/StructureDefinition/patient-birthPlace';
const obeyed = (expression, parent = 'Observation', rules = '* obeys ward-1') =>
  `Invariant: ward-1\nDescription: "A rule"\nSeverity: #error\nExpression: ${expression}\n\nProfile: P\nParent: ${parent}\n${rules}\n`;
const sliced = (path, discriminator) =>
  `Profile: P\nParent: Observation\n* ${path} ^slicing.discriminator.path = "${discriminator}"\n`;

function expectList(marked, offers, omits = []) {
  const { project, uri, position, document } = open(marked);
  const { items } = complete(project, uri, position, { snippets: false, markdown: true });
  const texts = items.map(({ textEdit }) => textEdit.newText);
  assert.deepEqual(
    offers.filter((text) => !texts.includes(text)),
    [],
    `not among ${texts.slice(0, 30)}`,
  );
  assert.deepEqual(
    omits.filter((text) => texts.includes(text)),
    [],
  );
  return TextDocument.applyEdits(document, [items[texts.indexOf(offers[0])].textEdit]);
}

function hoverAt(marked) {
  const { project, uri, position, document } = open(marked);
  const { contents, range } = hover(project, uri, position, { markdown: false });
  return [document.getText(range), contents.value];
}

describe('FHIRPath in the editor', () => {
  it('completes after choices, unions and references, whatever follows the cursor', () => {
    expectList(obeyed('"value.‸"'), ['unit', 'coding', 'ofType()'], ['status']);
    expectList(obeyed('"value.ofType(Quantity).‸ and and"'), ['unit'], ['coding', 'matches()']);
    expectList(obeyed('"(code | subject).‸"'), ['coding', 'reference', 'resolve()']);
    expectList(
      obeyed('"subject.resolve().‸"', 'Observation', '* subject only Reference(Patient)\n* obeys ward-1'),
      ['gender'],
      ['member'],
    );
    expectList(obeyed('"%resource.‸"', 'Patient', '* name obeys ward-1'), ['gender'], ['family']);
  });

  it('offers the functions that fit, and adds no second pair of brackets', () => {
    expectList(obeyed('"status.‸"'), ['matches()', 'exists()'], ['round()']);
    assert.match(expectList(obeyed('"status.ex‸i()"'), ['exists']), /"status\.exists\(\)"/);
  });

  it('completes types, variables, operators and the URLs of extensions', () => {
    expectList(obeyed('"value.ofType(‸)"'), ['Quantity', 'string'], ['Patient', 'unit']);
    expectList(obeyed('"%‸"'), ['resource', 'context']);
    expectList(obeyed('"status.exists() ‸"'), ['implies'], ['code']);
    const born = '* extension contains patient-birthPlace named born 0..1\n* obeys ward-1';
    assert.ok(
      expectList(obeyed(`"extension('http‸')"`, 'Patient', born), [BIRTH_PLACE]).includes(
        `('${BIRTH_PLACE}')`,
      ),
    );
  });

  it('completes in every place that takes an expression', () => {
    expectList(sliced('component', 'code.‸'), ['coding']);
    expectList(obeyed('"""\n  status.exists() and\n    code.co‸\n"""'), ['coding']);
    expectList('Extension: E\nContext: "(Condition | Observation).‸"', ['code', 'subject']);
    expectList('Extension: E\nContext: Address\n* ^contextInvariant = "‸"', ['city']);
    const search = (expression) =>
      `Instance: i\nInstanceOf: SearchParameter\n* base = #Patient\n* expression = "${expression}"`;
    expectList(search('‸'), ['Patient']);
    expectList(search('Patient.name.‸'), ['family']);
    expectList(
      `RuleSet: R\n* ^slicing.discriminator.path = "sy‸"\n\nProfile: P\nParent: Patient\n* identifier insert R\n`,
      ['system'],
    );
  });

  it('describes elements and functions', () => {
    assert.match(hoverAt(sliced('category', 'cod‸ing')).join(' '), /^coding .*Coding/s);
    assert.match(
      hoverAt(obeyed(`"code.text = '\\"' or status.sub‸string(1) = 'a'"`)).join(' '),
      /^substring substring\(start, \[length\]\)/,
    );
  });

  it('mends an expression inside its string, with the escapes that it needs', () => {
    assertCase(['invalid-fhirpath', obeyed(`"status.matches('‹\\\\d›')"`), { fix: "matches('\\\\\\\\d')" }]);
    assertCase(['invalid-fhirpath', obeyed('"status = ‹\\"final\\"›"'), { fix: `"status = 'final'"` }]);
    assertCase([
      'invalid-fhirpath',
      obeyed('"""\n  status.exists()\n    and code.‹exsits›()\n"""'),
      { fix: '    and code.exists()' },
    ]);
  });
});
