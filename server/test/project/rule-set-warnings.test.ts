import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { diagnosticsOf } from '../../src/features/diagnostics';
import { findingsIn } from '../../src/features/findings';
import { quickFixes } from '../../src/features/quick-fixes';
import { Findings } from '../../src/project/findings/findings';
import { open, URI } from '../marked';

const RULES = new URL('rules.fsh', URI).href;
const times = (count, item) => Array.from({ length: count }, (_, at) => item(at)).join('\n');
const extensions = (count, insert) =>
  times(count, (at) => `Extension: E${at}\n* insert ${insert}\n* value[x] only string`);
const patients = (count, insert) =>
  times(count, (at) => `Instance: p${at}\nInstanceOf: Patient\n* insert ${insert}`);

function guide(rules, items) {
  const { project } = open(items, { files: { 'rules.fsh': rules } });
  const findings = new Findings(project, project.onFault);
  const marks = (uri) =>
    [...diagnosticsOf(project, uri), ...findingsIn(findings, uri).map(({ diagnostic }) => diagnostic)]
      .filter(({ severity }) => severity <= 2)
      .map(({ range }) => project.file(uri).document.getText(range));
  return { project, findings, marks: () => ({ inItems: marks(URI), inRules: marks(RULES) }) };
}

const context = (type, expression) =>
  `RuleSet: On(path)\n* ^context[+].type = #${type}\n* ^context[=].expression = "${expression}"\n`;
const BORN = 'RuleSet: Born\n* extension[patient-birthPlace].valueAddress.city = "A"\n';

describe('a typo in a rule set gives one warning, at the typo:', () => {
  const cases = {
    'in a context': [context('element', 'Patiemt.{path}'), extensions(17, 'On(name)'), 'Patiemt'],
    "in a context's type": [context('extension', '{path}'), extensions(17, 'On(Patient)'), '#extension'],
    'in a code that validation checks': ['RuleSet: R\n* gender = #mail', patients(17, 'R'), 'mail'],
    'in an argument that it passes on': [
      'RuleSet: R\n* insert S(mail)\nRuleSet: S(g)\n* gender = #{g}',
      patients(17, 'R'),
      'mail',
    ],
    'next to a parameter': [context('element', 'Patient.x{path}'), extensions(17, 'On(name)'), 'x{path}'],
    'for an extension outside its context': [
      BORN,
      times(17, (at) => `Instance: g${at}\nInstanceOf: Practitioner\n* insert Born`),
      'extension[patient-birthPlace]',
    ],
    'in one item that inserts it many times': [
      'RuleSet: R\n* name[+].use = #usul\n* name[=].text = "A"',
      patients(1, 'R\n* insert R\n* insert R'),
      'usul',
    ],
  };
  for (const [name, [rules, items, typo]] of Object.entries(cases)) {
    it(name, () => assert.deepEqual(guide(rules, items).marks(), { inItems: [], inRules: [typo] }));
  }

  it('with its fix, which is not preferred', () => {
    const { project } = guide(context('extension', '{path}'), extensions(2, 'On(Patient)'));
    const [{ edits, certain }] = quickFixes(project, RULES);
    assert.equal(TextDocument.applyEdits(project.file(RULES).document, edits), context('element', '{path}'));
    assert.equal(certain, false);
  });
});

describe('a warning stays at the insert', () => {
  it('where the argument is wrong', () => {
    const { marks } = guide(context('element', '{path}'), extensions(3, 'On(Patiemt)'));
    assert.deepEqual(marks(), { inItems: ['Patiemt', 'Patiemt', 'Patiemt'], inRules: [] });
  });

  it('where the rule set is right for most items', () => {
    const { marks } = guide(
      BORN,
      `Instance: g\nInstanceOf: Practitioner\n* insert Born\n${patients(2, 'Born')}`,
    );
    assert.deepEqual(marks(), { inItems: ['* insert Born'], inRules: [] });
  });
});

describe("a rule set's warning follows the items that insert it", () => {
  it('and makes both files stale', () => {
    const { project, findings, marks } = guide('RuleSet: R\n* gender = #mail', patients(1, 'R'));
    const other = new URL('other.fsh', URI).href;
    const stale = () =>
      [...new Set([...project.takeStale(), ...findings.takeStale()])].filter((uri) => uri !== other).sort();
    const atInsert = { inItems: ['* insert R'], inRules: [] };
    assert.deepEqual(marks(), atInsert);
    stale();
    project.setText(other, 'Instance: q\nInstanceOf: Patient\n* insert R');
    assert.deepEqual(stale(), [URI, RULES]);
    assert.deepEqual(marks(), { inItems: [], inRules: ['mail'] });
    project.remove(other);
    assert.deepEqual(stale(), [URI, RULES]);
    assert.deepEqual(marks(), atInsert);
  });
});
