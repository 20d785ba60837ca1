import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { Scheduler } from '../../src/lsp/scheduler';

/** A step that needs this many slices, and notes each in the log. */
const stepOf = (log, name, slices) => () => log.push(name) > 0 && --slices === 0;

describe('the scheduler', () => {
  it('runs an urgent job ahead of one that has begun, and the background last', async () => {
    const log = [];
    const events = new EventEmitter();
    const scheduler = new Scheduler(
      () => events.emit('background', log.push('background')),
      globalThis.setImmediate,
    );
    scheduler.resumeBackgroundAfter(0);
    await Promise.all([
      scheduler.run(stepOf(log, 'closed', 3), { urgent: false }),
      scheduler.run(stepOf(log, 'later', 1), { urgent: false }),
      scheduler.run(stepOf(log, 'open', 2), { urgent: true }),
      once(events, 'background'),
    ]);
    assert.deepEqual(log, ['closed', 'open', 'open', 'closed', 'closed', 'later', 'background']);
  });

  it('lets a message that takes several turns be answered between two slices', async () => {
    const log = [];
    let answering;
    const answer = async () => {
      for (const stage of ['read', 'queued', 'handled', 'written']) log.push(await setImmediate(stage));
    };
    const slice = stepOf(log, 'slice', 2);
    const step = () => ((answering ??= answer()), slice());
    await new Scheduler(() => true, globalThis.setImmediate).runWhenIdle(step, { urgent: false });
    await answering;
    assert.deepEqual(log, ['slice', 'read', 'queued', 'handled', 'written', 'slice']);
  });

  it('fails only the job that throws', async () => {
    const scheduler = new Scheduler(() => true, globalThis.setImmediate);
    const first = scheduler.run(stepOf([], 'first', 2), { urgent: false });
    const failing = scheduler.run(() => assert.fail('broken'), { urgent: false });
    const last = scheduler.run(stepOf([], 'last', 2), { urgent: false });
    const outcomes = await Promise.allSettled([first, failing, last]);
    assert.deepEqual(
      outcomes.map(({ status }) => status),
      ['fulfilled', 'rejected', 'fulfilled'],
    );
  });
});
