import assert from 'node:assert/strict';
import { Memo, Signal } from '../src/incremental/memo';
import { Sliced } from '../src/incremental/sliced';

function sumOfTwo() {
  const signal = new Signal();
  const state = { numbers: [1, 2], starts: 0 };
  const numbers = [0, 1].map(
    (at) => new Memo(() => (signal.track(), state.numbers[at]), { same: Object.is }),
  );
  const sum = new Sliced(function* () {
    state.starts++;
    const first = numbers[0].get();
    yield;
    return first + numbers[1].get();
  });
  return { state, sum, set: (...values) => ((state.numbers = values), signal.notify()) };
}

describe('a sliced result', () => {
  it('starts again when something that an earlier slice read has changed', () => {
    const { sum, set } = sumOfTwo();
    assert.equal(sum.advance(0), false);
    set(10, 20);
    assert.equal(sum.get(), 30);
  });

  it('goes on, and is kept, while what it read stays the same', () => {
    const { state, sum, set } = sumOfTwo();
    sum.advance(0);
    set(1, 5);
    assert.equal(sum.get(), 6);
    set(1, 5);
    assert.deepEqual([sum.get(), state.starts], [6, 1]);
  });

  it('doubts its readers', () => {
    const { sum, set } = sumOfTwo();
    const double = new Memo(() => 2 * sum.get());
    assert.equal(double.get(), 6);
    set(1, 3);
    assert.equal(double.get(), 8);
  });
});
