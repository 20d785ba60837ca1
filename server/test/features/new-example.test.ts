import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { exampleSubject, newExample } from '../../src/features/new-example';
import { Findings } from '../../src/project/findings/findings';
import { faultsOf, slicing } from '../compiler/cases';
import { open } from '../marked';

function exampleOf(fsh: string, files = {}) {
  const opened = open(fsh, { files });
  const { project, uri, position } = opened;
  const findings = new Findings(project, (error) => {
    throw error;
  });
  const example = newExample(findings, exampleSubject(project, uri, position));
  const edit = { range: example.range, newText: example.text };
  project.setText(example.uri, TextDocument.applyEdits(project.file(example.uri).document, [edit]));
  assert.deepEqual(faultsOf({ project, uri: example.uri }), [], example.text);
  assert.deepEqual(example.faults, [], example.text);
  return { ...example, rules: example.text.split('\n').filter((line) => /^(\/\/ )?\* /.test(line)) };
}

const observation = (...rules: string[]) => `Profile: ‸Sleep\nParent: Observation\n${rules.join('\n')}\n`;

describe('a new example', () => {
  it('has the required and must-support elements, and no others', () => {
    const { text, rules } = exampleOf(observation('* code = http://loinc.org#93832-4', '* issued MS'));
    assert.match(text, /^\n\nInstance: sleep-example\nInstanceOf: Sleep\nUsage: #example\n/);
    assert.deepEqual(rules, ['* status = #registered', '* issued = "2024-01-01T12:00:00Z"']);
  });

  it('has tab stops, with the bound codes to choose from', () => {
    const { snippet } =
      exampleOf(`Alias: $a = http://a.org/a\n${observation('* method 1..', '* method from Ways')}
ValueSet: Ways\n* $a#one "One, or so"\n* $a#two`);
    assert.match(snippet, /\* status = \$\{2\|#registered,#preliminary,#final,/);
    assert.ok(snippet.includes('* code.text = "${3:TODO}"'), snippet);
    assert.ok(snippet.includes('* method = ${4|$a#one "One\\, or so",$a#two|}'), snippet);
  });

  it('fills slices and extensions, and what their patterns leave open', () => {
    const { rules } = exampleOf(`Profile: ‸Inpatient\nParent: Patient
* extension contains Ward named ward 1..1
${slicing('identifier', 'system')}
* identifier 2..
* identifier contains band 0..1 MS and other 0..1
* identifier[band].system = "http://hospital.org/bands"
* identifier[other].system = "http://hospital.org/others"

Extension: Ward\nContext: Patient
* extension contains bed 1..1 and room 0..1
* extension[bed].value[x] only integer
* extension[room].value[x] only string`);
    assert.deepEqual(
      rules.map((rule) => rule.split(' ')[1]),
      [
        'extension[ward].extension[bed].valueInteger',
        'identifier[band].value',
        'identifier[1].system',
        'identifier[1].value',
      ],
    );
  });

  it("points at the guide's examples, and goes where the guide keeps them", () => {
    const files = {
      'examples.fsh': 'Instance: ann\nInstanceOf: Patient\n\nInstance: bob\nInstanceOf: Patient\n',
    };
    const { uri, snippet } = exampleOf(
      observation('* subject 1..', '* subject only Reference(Patient)'),
      files,
    );
    assert.match(uri, /examples\.fsh$/);
    assert.match(snippet, /\* subject = Reference\(\$\{\d\|ann,bob\|\}\)/);
  });

  it('brings along what it must point at', () => {
    const { text } = exampleOf(
      observation('* subject 1..', '* subject only Reference(Patient)', '* subject.reference 1..'),
    );
    assert.match(text, /= Reference\(patient-example\)\n\nInstance: patient-example\nInstanceOf: Patient\n/);
  });

  it('leaves out a must-support element that another rules out, and says so', () => {
    const { rules } = exampleOf(
      observation('* value[x] only string', '* value[x] MS', '* dataAbsentReason MS'),
    );
    assert.deepEqual(rules.slice(-2), ['* valueString = "TODO"', '// * dataAbsentReason =']);
  });

  it('adds what an invariant asks for', () => {
    const { rules } = exampleOf(`${observation('* obeys sleep-1')}
Invariant: sleep-1\nDescription: "It says when"\nSeverity: #error\nExpression: "effective.exists() or issued.exists()"`);
    assert.match(rules.at(-1), /^\* (effectiveDateTime|issued) = /);
  });

  it('takes a name that is free', () => {
    assert.match(
      exampleOf(`${observation()}\nInstance: sleep-example\nInstanceOf: Patient\n`).text,
      /Instance: sleep-example2\n/,
    );
  });

  it('of an extension is inline', () => {
    const { text } = exampleOf('Extension: ‸Nick\nContext: Patient\n* value[x] only string\n');
    assert.match(text, /Usage: #inline\n\* valueString = "TODO"$/);
  });

  it('ends for a profile that requires itself', () => {
    const { project, uri, position } = open('Extension: ‸Ring\n* extension contains Ring named ring 1..1\n');
    const example = newExample(new Findings(project, () => {}), exampleSubject(project, uri, position));
    assert.ok(example.text.split('\n').length < 50);
  });

  it('is not offered for what can have no instance', () => {
    for (const fsh of [
      'ValueSet: ‸V',
      'Profile: ‸P\nParent: DomainResource',
      'Profile: ‸P\nParent: Nothing',
    ]) {
      const { project, uri, position } = open(fsh);
      assert.equal(exampleSubject(project, uri, position), undefined, fsh);
    }
  });
});
