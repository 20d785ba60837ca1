import assert from 'node:assert/strict';
import { setImmediate as settle } from 'node:timers/promises';
import { continueRule } from '../../server/src/features/rule-continuation';
import { FollowUps } from '../src/typing/follow-ups';

/** Types the keys at the end of a text. Each ✓ delivers one answer of the server or one edit, and the rest come last. */
async function typed(...keys) {
  let text = '';
  const late = [];
  const later = (work) => new Promise((resolve) => late.push(() => resolve(work())));
  const change = ({ start, end, text: inserted }) => {
    text = text.slice(0, start) + inserted + text.slice(end);
    void followUps.note({ rangeOffset: start, rangeLength: end - start, text: inserted });
    return true;
  };
  const followUps = new FollowUps({
    text: () => text,
    ask: (before) => later(() => continueRule(before) ?? null),
    apply(edit) {
      const known = text;
      return later(() => text === known && change(edit));
    },
  });
  const deliver = async () => {
    late.shift()?.();
    await settle();
  };
  for (const key of keys) {
    if (key === '✓') await deliver();
    else if (key === '⌫') change({ start: text.length - 1, end: text.length, text: '' });
    else change({ start: text.length, end: text.length, text: key });
  }
  while (late.length > 0) await deliver();
  return text;
}

/** Tries every choice of the keys after which a late message arrives. */
async function assertAtAnyLag(keys, expected) {
  for (const arrivals of [['✓'], ['✓', '✓']]) {
    for (let timely = 0; timely < 2 ** keys.length; timely++) {
      const run = keys.flatMap((key, at) => (timely & (1 << at) ? [key, ...arrivals] : key));
      assert.equal(await typed(...run), expected, run.join('|'));
    }
  }
}

describe('Enter that continues rules', () => {
  it("writes a star at the rule's indent, also where later keys came first", async () => {
    assert.equal(await typed('* a\n  * b = "(" // or', '\n'), '* a\n  * b = "(" // or\n  * ');
    assert.equal(await typed('* a', '\r\n', 'b', 'c'), '* a\r\n* bc');
    assert.equal(await typed('  * a', '\n  '), '  * a\n  * ');
  });

  it('removes an unused star', async () => {
    await assertAtAnyLag(['  * a', '\n', '\n'], '  * a\n\n');
  });

  it('gives the same text however late its edits are made', async () => {
    const keys = ['  * a', '\n', 'b contains', '\n', 'c and', '\n', 'd', '\n', '\n', '// End'];
    await assertAtAnyLag(keys, '  * a\n  * b contains\n      c and\n      d\n\n// End');
    await assertAtAnyLag(['* a', '\n', 'b = "c', '\n', 'd"', '\n'], '* a\n* b = "c\nd"\n* ');
  });

  it('writes nothing for a line break that was deleted meanwhile', async () => {
    assert.equal(await typed('* a', '\n', '⌫', 'b'), '* ab');
  });

  it('does nothing after a keyword, a blank line, or in a string or among arguments', async () => {
    for (const text of ['* a\nProfile: P', '* a\n', '* a = "b', '* a = """\n  b', '* insert R(a,'])
      assert.equal(await typed(text, '\n'), `${text}\n`);
  });
});
