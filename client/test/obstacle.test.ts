import assert from 'node:assert/strict';
import { describeObstacle } from '../src/wording';

describe("the status item's reason for a missing package", () => {
  const missing = { packages: [{ id: 'a.b', version: '1.0.0', state: 'missing' as const }] };

  it('names Restricted Mode only where a package is missing', () => {
    assert.match(describeObstacle(missing, false)!, /Restricted Mode/);
    assert.equal(describeObstacle({ packages: [] }, false), undefined);
  });

  it('gives the last failure, but not during the next try', () => {
    const failed = { ...missing, downloadFailure: 'It is down.' };
    assert.equal(describeObstacle(failed, true), 'It is down.');
    assert.equal(describeObstacle({ ...failed, busy: 'Downloading packages' }, true), undefined);
  });

  it("puts the browser's trouble first, and fits it into one row", () => {
    const failed = { ...missing, downloadFailure: 'It is down.' };
    assert.equal(describeObstacle(failed, true, 'x'.repeat(200)), `${'x'.repeat(69)}…`);
  });
});
