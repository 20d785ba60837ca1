import assert from 'node:assert/strict';
import fc from 'fast-check';
import { runsOf } from '../../src/syntax/locate';
import { parse, reparse } from '../../src/syntax/parse';
import { anyText, edits } from './arbitraries';
import { codeSystem, questionnaire, SAMPLE } from './support';

function assertEditsMatchFreshParses(start, series) {
  let tree = parse(start);
  for (const edit of series) {
    const text = edit(tree.text);
    tree = reparse(tree, text);
    assert.deepEqual(tree, parse(text));
    assert.equal(new Set(runsOf(tree).map(({ run }) => run)).size, runsOf(tree).length);
  }
}

const newOnes = (before, after) => after.filter((entry) => !before.includes(entry));

describe('reparsing', () => {
  it('gives the tree of a fresh parse after any series of edits', () => {
    const property = fc.property(fc.oneof(fc.constant(SAMPLE), anyText), edits, assertEditsMatchFreshParses);
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  it('does so in a long code system', () => {
    const property = fc.property(fc.constant(codeSystem(900) + SAMPLE), edits, assertEditsMatchFreshParses);
    fc.assert(property, { seed: 2, numRuns: 15 });
  });

  it('does so in a long block of indented rules', () => {
    const text = `${questionnaire(40)}* title = "T"\n${SAMPLE}`;
    fc.assert(fc.property(fc.constant(text), edits, assertEditsMatchFreshParses), { seed: 5, numRuns: 100 });
  });

  it('parses little of a long block again', () => {
    const before = parse(questionnaire(1000));
    const after = reparse(before, before.text.replace('"q500"', '"q500a"'));
    const parsed = newOnes(before.items[0].runs, after.items[0].runs);
    assert.deepEqual(
      parsed.map(({ rules }) => rules.length < 40),
      [true],
    );
  });

  it('keeps the items that an edit did not touch', () => {
    const before = parse(SAMPLE);
    const after = reparse(before, SAMPLE.replace('"Upper"', '"Up').replace('OBX-3', 'OBX-4'));
    assert.deepEqual(
      newOnes(before.items, after.items).map(({ kind }) => kind),
      ['Profile', 'Mapping'],
    );
  });

  it('keeps the other runs of a long item when a rule is added', () => {
    const before = parse(codeSystem(5000));
    const after = reparse(before, before.text.replace('* #c2500 ', '* #new\n* #c2500 '));
    assert.ok(before.items[0].runs.length > 10);
    assert.equal(newOnes(before.items[0].runs, after.items[0].runs).length, 1);
  });

  it('sees a comment close far below its start', () => {
    const before = parse(`/* open\n${SAMPLE.replace('/* both */', '')}`);
    assert.equal(reparse(before, `${before.text}*/`).items.length, 1);
  });
});

describe('any text', () => {
  it('parses, with every span inside its run', () => {
    const check = (node, length) => {
      if (typeof node !== 'object') return;
      if ('start' in node)
        assert.ok(0 <= node.start && node.start <= node.end && node.end <= length, JSON.stringify(node));
      for (const field of Object.values(node)) check(field, length);
    };
    const property = fc.property(anyText, (text) => {
      const runs = runsOf(parse(text));
      assert.equal(runs.map(({ run }) => run.text).join(''), text);
      for (const { run } of runs) check(run, run.text.length);
    });
    fc.assert(property, { seed: 3, numRuns: 3000 });
  });

  // Quadratic time would not end within the test's timeout.
  for (const piece of [
    '/* ',
    '"',
    '[',
    'a.',
    '\n* insert R(a,',
    '\n* insert R([[a',
    ' Reference(',
    '\n* a = """ ',
    ',',
    '\n',
  ]) {
    it(`parses 100,000 times ${JSON.stringify(piece)}`, () => {
      assert.equal(parse(`Profile: P\n* ${piece.repeat(100_000)}`).items[0].name.text, 'P');
    });
  }
});
