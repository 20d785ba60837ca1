import assert from 'node:assert/strict';
import { Leftovers } from '../src/typing/leftovers';

/** Each key is inserted at the cursor. A pair leaves the cursor in its middle, as the editor does. */
function typed(...keys) {
  const leftovers = new Leftovers();
  let [text, cursor] = ['', 0];
  for (const key of keys) {
    leftovers.note({ rangeOffset: cursor, rangeLength: 0, text: key });
    text = text.slice(0, cursor) + key + text.slice(cursor);
    cursor += /^(""|\(\))$/.test(key) ? 1 : key.length;
  }
  const { start = 0, end = 0 } = leftovers.surplus ?? {};
  return text.slice(0, start) + text.slice(end);
}

describe('what the editor wrote ahead', () => {
  it('goes when the author closes the pair on a later line', () => {
    assert.equal(typed('""', 'a', '\n', 'b', '"'), '"a\nb"');
    assert.equal(typed('R', '()', '\r\n', 'b', ')'), 'R(\r\nb)');
  });

  it('is still found after more keys', () => {
    assert.equal(typed('""', '\n', '"', '\n', '*', ' '), '"\n"\n* ');
  });

  it('stays for an escaped character, and goes after an escaped backslash', () => {
    assert.equal(typed('""', '\n', '\\', '"', 'a'), '"\n\\"a"');
    assert.equal(typed('""', '\n', '\\', '\\', '"'), '"\n\\\\"');
  });

  it('is forgotten once it is typed over, or the author types elsewhere', () => {
    for (const change of [
      { rangeOffset: 6, rangeLength: 1, text: '"' },
      { rangeOffset: 7, rangeLength: 0, text: ' ' },
    ]) {
      const leftovers = new Leftovers();
      leftovers.note({ rangeOffset: 5, rangeLength: 0, text: '""' });
      leftovers.note(change);
      leftovers.note({ rangeOffset: 6, rangeLength: 0, text: '"' });
      assert.equal(leftovers.surplus, undefined);
    }
  });

  it('includes the star of a continued rule that stays empty', () => {
    assert.equal(typed('  * a', '\n  * ', '\n'), '  * a\n\n');
    assert.equal(typed('* a', '\n* ', 'b', '\n* '), '* a\n* b\n* ');
    assert.equal(typed('* a', '\n', '*', ' ', '\n'), '* a\n* \n');
  });
});
