import assert from 'node:assert/strict';
import { FollowUps } from '../src/typing/follow-ups';

/** Each key is inserted at the cursor, a pair round it. A follow-up is made at each ✓, and at the end. */
function typed(keys, { continues = false } = {}) {
  const followUps = new FollowUps();
  let [text, cursor] = ['', 0];
  const change = (start, end, inserted) => {
    text = text.slice(0, start) + inserted + text.slice(end);
    if (end <= cursor) cursor += inserted.length - (end - start);
    followUps.note(
      { rangeOffset: start, rangeLength: end - start, text: inserted },
      continues ? () => text : undefined,
    );
  };
  for (const key of [...keys, '✓']) {
    if (key !== '✓') change(cursor, cursor, key);
    else for (let edit; (edit = followUps.pending[0]);) change(edit.start, edit.end, edit.text);
    if (key === '""' || key === '()') cursor--;
  }
  return text;
}

/** Tries every choice of the keys after which the follow-ups get their turn. */
function assertAtAnyLag(keys, expected, options = {}) {
  for (let timely = 0; timely < 2 ** keys.length; timely++) {
    const run = keys.flatMap((key, at) => (timely & (1 << at) ? [key, '✓'] : key));
    assert.equal(typed(run, options), expected, run.join('|'));
  }
}

describe('a closing character that the editor wrote', () => {
  it('goes when the author closes the pair on a later line', () => {
    assert.equal(typed(['""', 'a', '\n', 'b', '"']), '"a\nb"');
    assert.equal(typed(['R', '()', '\r\n', 'b', ')']), 'R(\r\nb)');
  });

  it('is still found after more keys', () => {
    assert.equal(typed(['""', '\n', '"', '\n', '*', ' ']), '"\n"\n* ');
    assert.equal(typed(['()', '\n', ')', ' ', '""', '\n', '"', 'a']), '(\n) "\n"a');
  });

  it('goes however late the one before it does', () => {
    assertAtAnyLag(['()', '\n', ')', '\n', '""', 'a', '\n', '\\', '"', '"', '\n'], '(\n)\n"a\n\\""\n');
  });

  it('stays for an escaped character, and goes after an escaped backslash', () => {
    assert.equal(typed(['""', '\n', '\\', '"', 'a']), '"\n\\"a"');
    assert.equal(typed(['""', '\n', '\\', '\\', '"']), '"\n\\\\"');
  });

  it('is forgotten once it is typed over, or the author types elsewhere', () => {
    for (const change of [
      { rangeOffset: 6, rangeLength: 1, text: '"' },
      { rangeOffset: 7, rangeLength: 0, text: ' ' },
    ]) {
      const followUps = new FollowUps();
      followUps.note({ rangeOffset: 5, rangeLength: 0, text: '""' });
      followUps.note(change);
      followUps.note({ rangeOffset: 6, rangeLength: 0, text: '"' });
      assert.deepEqual(followUps.pending, []);
    }
  });
});

describe('Enter that continues rules', () => {
  const continued = (...keys) => typed(keys, { continues: true });

  it("writes a star at the rule's indent, also where later keys came first", () => {
    assert.equal(continued('* a\n  * b = "(" // or', '\n'), '* a\n  * b = "(" // or\n  * ');
    assert.equal(continued('* a', '\r\n', 'b', 'c'), '* a\r\n* bc');
    assert.equal(typed(['* a', '\n']), '* a\n');
  });

  it('indents the lines of a list, and starts a rule after it', () => {
    assert.equal(
      continued('* a contains', '\n', '✓', 'b 0..1 and', '\n', '✓', 'c 0..1', '\n'),
      '* a contains\n    b 0..1 and\n    c 0..1\n* ',
    );
  });

  it('takes an unused star away', () => {
    assert.equal(continued('  * a', '\n', '✓', '\n'), '  * a\n\n');
  });

  it('gives the same text however late its edits are made', () => {
    const keys = ['  * a', '\n', 'b contains', '\n', 'c and', '\n', 'd', '\n', '\n', '// End', '\n', '\n'];
    assertAtAnyLag(keys, '  * a\n  * b contains\n      c and\n      d\n\n// End\n\n', { continues: true });
    assertAtAnyLag(['* a', '\n', 'b = ', '""', 'c', '\n', 'd', '"', '\n'], '* a\n* b = "c\nd"\n* ', {
      continues: true,
    });
  });

  it('does nothing after a keyword, a blank line, or in a string or among arguments', () => {
    for (const text of ['* a\nProfile: P', '* a\n', '* a = "b', '* a = """\n  b', '* insert R(a,'])
      assert.equal(continued(text, '\n'), `${text}\n`);
  });
});
