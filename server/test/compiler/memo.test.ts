import assert from 'node:assert/strict';
import { KeyedSignals, Memo, Signal } from '../../src/incremental/memo';

function cell(value) {
  const signal = new Signal();
  return {
    get: () => (signal.track(), value),
    set: (next) => ((value = next), signal.notify()),
  };
}

function counted(compute, options?) {
  const memo = Object.assign(new Memo(() => (memo.runs++, compute()), options), { runs: 0 });
  return memo;
}

describe('a memo', () => {
  it('computes once, and again only when asked after a change', () => {
    const input = cell(1);
    const double = counted(() => input.get() * 2);
    assert.deepEqual([double.get(), double.get(), double.runs], [2, 2, 1]);
    input.set(2);
    input.set(3);
    assert.deepEqual([double.isFresh, double.runs], [false, 1]);
    assert.deepEqual([double.get(), double.runs], [6, 2]);
  });

  it('leaves its readers alone when its value stays the same', () => {
    const input = cell(1);
    const isOdd = counted(() => input.get() % 2 === 1, { same: Object.is });
    const label = counted(() => (isOdd.get() ? 'odd' : 'even'));
    label.get();
    input.set(3);
    assert.deepEqual([label.get(), isOdd.runs, label.runs], ['odd', 2, 1]);
    input.set(4);
    assert.equal(label.get(), 'even');
  });

  it('forgets what it no longer reads', () => {
    const [choice, left] = [cell(true), cell('left')];
    const memo = new Memo(() => (choice.get() ? left.get() : 'right'));
    memo.get();
    choice.set(false);
    memo.get();
    left.set('other');
    assert.ok(memo.isFresh);
  });

  it('tells its listener once for a series of changes, however far off', () => {
    const input = cell(1);
    const inner = new Memo(input.get);
    let doubts = 0;
    new Memo(() => inner.get(), { onMayBeStale: () => doubts++ }).get();
    input.set(2);
    input.set(3);
    assert.equal(doubts, 1);
  });

  it('depends on a look-up that failed, and on no other key', () => {
    const [signals, names] = [new KeyedSignals(), new Map()];
    const memo = new Memo(() => (signals.track('a'), names.get('a')));
    assert.equal(memo.get(), undefined);
    signals.notify('b');
    assert.ok(memo.isFresh);
    names.set('a', 1);
    signals.notify('a');
    assert.equal(memo.get(), 1);
  });

  it('tries again after it has thrown', () => {
    const input = cell('{');
    const memo = new Memo(() => JSON.parse(input.get()));
    assert.throws(() => memo.get(), SyntaxError);
    input.set('1');
    assert.equal(memo.get(), 1);
  });

  it('makes its readers stale when it is disposed of', () => {
    const inner = new Memo(() => 1);
    const outer = counted(() => inner.get());
    outer.get();
    inner.dispose();
    outer.get();
    assert.equal(outer.runs, 2);
  });

  it('refuses to depend on itself', () => {
    const memo = new Memo(() => memo.get());
    assert.throws(() => memo.get(), /depends on itself/);
  });
});

describe('memos that read each other', () => {
  /** Each gives its own letter, then what its neighbour gives. */
  function ring() {
    const inputs = ['a', 'b', 'c'].map(cell);
    const memos = inputs.map(
      (input, n) => new Memo(() => input.get() + (memos[(n + 1) % 3].getUnlessCyclic() ?? '')),
    );
    return { inputs, memos };
  }

  it('each have a value that holds the whole ring', () => {
    assert.equal(ring().memos[1].get(), 'bca');
  });

  it('have the same values whichever is asked first', () => {
    const values = (order) => {
      const { memos } = ring();
      for (const n of order) memos[n].get();
      return memos.map((memo) => memo.get());
    };
    assert.deepEqual(values([2, 1, 0]), values([0, 1, 2]));
  });

  it('all see a change to what any of them read', () => {
    const { inputs, memos } = ring();
    for (const memo of memos) memo.get();
    inputs[2].set('X');
    for (const memo of memos) assert.match(memo.get(), /X/);
  });
});
