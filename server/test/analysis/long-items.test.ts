// A long instance or profile is parsed and expanded in several runs, and must mean what a short one does.
import assert from 'node:assert/strict';
import { diagnosticsOf } from '../../src/features/diagnostics';
import { inlayHints } from '../../src/features/inlay-hints';
import { quickFixes } from '../../src/features/quick-fixes';
import { open } from '../marked';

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
