import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { CompletionItemKind } from 'vscode-languageserver-types';
import { complete } from '../../src/features/completion';
import { open } from '../marked';

const PACK = 'http://hl7.org/fhir/StructureDefinition/';
const EXAMPLE = path.join(__dirname, '../../../example/input/fsh');
const VS_CODE = { snippets: true, markdown: true, vsCode: true };
const profile = (parent, rules) => `Profile: P\nParent: ${parent}\n${rules}`;

function itemsAt(marked, options = {}) {
  const opened = open(marked);
  return {
    ...opened,
    items: complete(opened.project, opened.uri, opened.position, { ...VS_CODE, ...options }).items,
  };
}

/** The line after accepting the entry, with ‸ at the end of what it wrote, and … where a list opens. */
function accepted(marked, label, options) {
  const { items, text, document, position } = itemsAt(marked, options);
  const { textEdit, command } = items.find((item) => item.label === label);
  const [start, end] = [document.offsetAt(textEdit.range.start), document.offsetAt(textEdit.range.end)];
  const cursor = command?.command === 'editor.action.triggerSuggest' ? '‸…' : '‸';
  return (text.slice(0, start) + textEdit.newText + cursor + text.slice(end))
    .split('\n')
    .slice(position.line)
    .join('\n');
}

const snippetsAt = (marked, options) =>
  itemsAt(marked, options).items.filter(({ kind }) => kind === CompletionItemKind.Snippet);

describe('accepting an entry', () => {
  it('writes the space that must follow, and opens the next list', () => {
    assert.equal(accepted('Profile: P\nPar‸', 'Parent'), 'Parent: ‸…');
    assert.equal(accepted(profile('Patient', '* link.other on‸'), 'only'), '* link.other only ‸…');
    assert.equal(accepted(profile('Patient', '* link.other on‸ X'), 'only'), '* link.other only ‸X');
    assert.equal(
      accepted(profile('Patient', '* link.other only R‸'), 'Reference(…)'),
      '* link.other only Reference($1)‸…',
    );
    assert.equal(accepted(profile('Patient', '* name M‸'), 'MS'), '* name MS‸');
    assert.equal(
      accepted(`CodeSystem: Own\n${profile('Observation', '* code = O‸')}`, 'Own'),
      '* code = Own#‸…',
    );
  });

  it('puts the cursor past the bracket', () => {
    for (const rule of ['* component[Sy‸]', '* component[Sy‸'])
      assert.equal(accepted(profile(`${PACK}bp`, rule), 'SystolicBP'), '* component[SystolicBP]‸');
    assert.equal(
      accepted(profile(`${PACK}bp`, '* component[‸].code'), 'SystolicBP'),
      '* component[SystolicBP]‸.code',
    );
    const person = 'Instance: ann\nInstanceOf: Patient\nInstance: i\nInstanceOf: Flag\n';
    assert.equal(accepted(`${person}* subject = Reference(a‸)`, 'ann'), '* subject = Reference(ann)‸');
  });

  it("sends VS Code's commands to no other editor", () => {
    assert.equal(accepted('Profile: P\nPar‸', 'Parent', { vsCode: false }), 'Parent: ‸');
  });

  it('gives an extension the cardinality of its definition', () => {
    const cardinalityOf = (marked, label) => /\{2:(.*)\}/.exec(accepted(marked, label))[1];
    assert.equal(
      cardinalityOf(profile('Patient', '* extension contains birthP‸'), '…/patient-birthPlace'),
      '0..1',
    );
    assert.equal(
      cardinalityOf(profile('Patient', '* extension contains nationa‸'), '…/patient-nationality'),
      '0..*',
    );
    assert.equal(
      cardinalityOf(profile('Observation', '* extension contains trigg‸'), '…-Observation.triggeredBy'),
      '0..*',
    );
    assert.equal(
      cardinalityOf(`Extension: Own\n* . 1..2\n${profile('Patient', '* extension contains O‸')}`, 'Own'),
      '1..2',
    );
  });
});

describe('snippets', () => {
  it('for items come at the start of a line, ahead of the bare keyword', () => {
    for (const typed of ['ext', 'Ext', 'EXT'])
      assert.equal(itemsAt(profile('Patient', `* name MS\n${typed}‸`)).items[0].label, 'Extension…');
    assert.doesNotMatch(snippetsAt('pro‸', { vsCode: false })[0].textEdit.newText, /\//);
  });

  it('come nowhere else', () => {
    for (const text of [
      '* ext‸',
      '* name\n  ext‸',
      'Description: "A sleep log‸"',
      'Description: """\nlog‸\n"""',
      '/*\nlog‸\n*/',
      '* extension contains\next‸',
      'ext‸ MS',
    ])
      assert.deepEqual(snippetsAt(profile('Patient', text)), [], text);
    assert.deepEqual(snippetsAt('pro‸', { snippets: false }), []);
  });

  it('for slicing come on a list that has none', () => {
    const lines = accepted(profile('Patient', '* contact\n  * telecom ^sl‸'), 'slicing…').split('\n');
    assert.match(lines[0], /^ {2}\* telecom \^slicing\.discriminator\.type = /);
    assert.equal(lines[1], '* telecom ^slicing.discriminator.path = "$2"');
    assert.deepEqual(snippetsAt(profile('Patient', '* gender ^sl‸')), []);
  });
});

describe('lists while typing', () => {
  it('do not open on a space after a whole rule, nor on a brace outside a rule set', () => {
    const opensOn = (rule, trigger) => itemsAt(profile('Patient', rule), { trigger }).items.length > 0;
    assert.deepEqual(
      ['* name MS ‸', '* name 1..1 ‸', '* name only HumanName ‸', '* name ‸', '* gender from X ‸'].map(
        (rule) => opensOn(rule, ' '),
      ),
      [false, false, false, true, true],
    );
    assert.equal(opensOn('* name {‸}', '{'), false);
    assert.equal(itemsAt('RuleSet: R(a)\n* {‸}', { trigger: '{' }).items[0].label, 'a');
  });

  it('have paths in a rule set that nothing inserts', () => {
    const labelsAt = (marked) => itemsAt(marked).items.map(({ label }) => label);
    assert.equal(labelsAt('RuleSet: R\n* ^sta‸')[0], 'status');
    assert.ok(labelsAt('RuleSet: R\n* ^‸').includes('caseSensitive'));
    assert.equal(labelsAt('RuleSet: R\n* code ^slicing.r‸')[0], 'rules');
    assert.equal(labelsAt(`RuleSet: R\n* name.f‸\n${profile('Patient', '* name.family MS')}`)[0], 'family');
  });

  it('would change no line of the example, even in an editor that accepts on Enter', () => {
    const [text, other] = ['sleep.fsh', 'patient.fsh'].map((name) =>
      fs.readFileSync(path.join(EXAMPLE, name), 'utf8'),
    );
    const { project, uri } = open('', { files: { 'other.fsh': other } });
    const lines = text.split('\n');
    lines.forEach((line, number) => {
      if (!/\w$/.test(line)) return;
      project.setText(uri, lines.slice(0, number + 1).join('\n'));
      const { items } = complete(
        project,
        uri,
        { line: number, character: line.length },
        { snippets: false, markdown: true },
      );
      assert.ok(items.every(({ commitCharacters, preselect }) => !commitCharacters && !preselect));
      if (items.length === 0) return;
      const { range, newText } = items[0].textEdit;
      // A code brings its display along.
      assert.equal(line.slice(0, range.start.character) + newText.replace(/ ".*"$/, ''), line);
    });
  });
});
