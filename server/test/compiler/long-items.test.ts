// A long instance or profile is parsed and expanded in several runs, and must mean what a short one does.
import assert from 'node:assert/strict';
import { complete } from '../../src/features/completion';
import { diagnosticsOf } from '../../src/features/diagnostics';
import { foldingRanges } from '../../src/features/folding';
import { formatText } from '../../src/features/format';
import { inlayHints } from '../../src/features/inlay-hints';
import { definitionOf } from '../../src/features/navigation/definition';
import { quickFixes } from '../../src/features/quick-fixes';
import { selectionRanges } from '../../src/features/selection';
import { open } from '../marked';
import { questionnaire } from '../syntax/support';

const COUNT = 600;
const repeated = (line) => Array.from({ length: COUNT }, (_, n) => `${line(n)}\n`).join('');
const NOTES = `Instance: o\nInstanceOf: Observation\n* status = #final\n${repeated((n) => `* note[+].text = "${n}"`)}`;

describe('a long item', () => {
  it('counts soft indexes across its runs', () => {
    const { project, uri, document } = open(NOTES);
    assert.ok(project.file(uri).tree.items[0].runs.length > 1);
    const all = { start: document.positionAt(0), end: document.positionAt(NOTES.length) };
    const hints = inlayHints(project, uri, all, { softIndexes: true, argumentNames: false });
    assert.match(String(hints.at(-1).label), new RegExp(`\\b${COUNT - 1}\\b`));
  });

  it('gets its missing elements after its last rule', () => {
    const { project, uri } = open(NOTES);
    const [{ edits }] = quickFixes(project, uri);
    assert.deepEqual([edits[0].range.start.line, edits[0].newText], [COUNT + 2, '\n* code.text = "TODO"']);
  });

  it('shows the same fault in each run that has it', () => {
    const { project, uri } = open(`Profile: P\nParent: Patient\n${repeated(() => '* nmae MS')}`);
    assert.equal(diagnosticsOf(project, uri).length, COUNT);
  });

  it('completes a word that is not begun, wherever the runs are cut', () => {
    const lines = NOTES.split('\n').slice(0, 80);
    const { project, uri } = open('');
    for (let line = 3; line < lines.length; line++) {
      const typed = `* note[${line}].`;
      project.setText(uri, lines.with(line, typed).join('\n'));
      const { items } = complete(
        project,
        uri,
        { line, character: typed.length },
        { snippets: false, markdown: false },
      );
      assert.ok(
        items.some(({ label }) => label === 'text'),
        `line ${line}`,
      );
    }
  });

  it('leads from an element to the rule above that constrains it, also in an earlier run', () => {
    const rules = Array.from({ length: 80 }, (_, n) => `* name ^alias[${n}] = "a"\n`);
    const { project, uri } = open(`Profile: P\nParent: Patient\n${rules.join('')}`);
    assert.ok(project.file(uri).tree.items[0].runs.length > 1);
    for (let line = 3; line < rules.length + 2; line++) {
      const targets = definitionOf(project, uri, { line, character: 3 });
      assert.deepEqual(
        targets.map(({ range }) => range?.start.line),
        [line - 1],
      );
    }
  });

  it('keeps to the limit of expanded rules over all its runs', () => {
    const thousand = `RuleSet: Thousand\n${'* name\n'.repeat(1000)}`;
    const many = `RuleSet: Many\n${'* insert Thousand\n'.repeat(3)}`;
    const { project, uri } = open(
      `Profile: P\nParent: Patient\n${repeated(() => '* insert Many')}${many}${thousand}`,
    );
    assert.deepEqual(
      diagnosticsOf(project, uri).map(({ code }) => code),
      ['limit-exceeded'],
    );
  });
});

describe('a long block of indented rules', () => {
  const text = questionnaire(100);
  const lastLine = text.split('\n').length - 2;

  it('keeps its context across runs, also after an edit above', () => {
    const { project, uri } = open(text);
    assert.ok(project.file(uri).tree.items[0].runs.length > 5);
    const faults = (edited) => {
      project.setText(uri, edited);
      return diagnosticsOf(project, uri).map(({ code, range }) => [code, range.start.line]);
    };
    assert.deepEqual(faults(text), []);
    assert.deepEqual(faults(text.replace('linkId = "q99"', 'linkId = 99')), [
      ['invalid-value', lastLine - 1],
    ]);
    assert.deepEqual(faults(text.replace('* item\n', '* itme\n')), [['unknown-element', 3]]);
    assert.deepEqual(faults(text), []);
  });

  it('folds whole, and so does each block in it', () => {
    const { project, uri, document } = open(text);
    const folds = foldingRanges(project.file(uri).tree, document).map((fold) => [
      fold.startLine,
      fold.endLine,
    ]);
    const questions = Array.from({ length: 100 }, (_, n) => [6 + 3 * n, 8 + 3 * n]);
    assert.deepEqual(folds, [[0, lastLine], [3, lastLine], ...questions]);
  });

  it('is selected by way of the blocks round the cursor', () => {
    const { project, uri, document } = open(text);
    for (let line = 7; line < lastLine; line += 3) {
      const lines = new Set();
      let [selection] = selectionRanges(project.file(uri).tree, document, [{ line, character: 8 }]);
      for (; selection; selection = selection.parent)
        lines.add(`${selection.range.start.line}-${selection.range.end.line}`);
      assert.deepEqual([...lines].slice(0, 3), [
        `${line}-${line}`,
        `${line - 1}-${line + 1}`,
        `3-${lastLine}`,
      ]);
    }
  });

  it('is formatted at the start of each run too', () => {
    assert.equal(formatText(text.replace(/^ +/gm, (indent) => '\t'.repeat(indent.length))), text);
  });
});
