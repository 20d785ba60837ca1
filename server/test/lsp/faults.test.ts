import assert from 'node:assert/strict';
import { run } from '../cli/run';
import { A, BAD, cleanUpAfterEach, edit, errorLines, guide, preloading } from './fixture';

const FAILING = 'Profile: Failing\nParent: Observation\n';
/** Reading the built-in definition of Observation fails. */
const BAD_DATA = `
  const { parse } = JSON;
  JSON.parse = (text, ...rest) => {
    if (text.includes('"Observation.effective[x]"')) throw new Error('bad data');
    return parse(text, ...rest);
  };`;

describe('a fault', () => {
  cleanUpAfterEach();

  /** Takes the faults out of the log, where they would fail the test. */
  const takeFaults = (editor) =>
    editor
      .sent('window/logMessage')
      .splice(0)
      .map(({ message }) => message);

  it("in one item's check is logged and shown once, and stops nothing else", async () => {
    const editor = await edit(guide({ [A]: '' }), { env: preloading(BAD_DATA) });
    for (const rule of ['* code MS', '* status MS']) {
      editor.type(A, `${FAILING}${rule}\n${BAD}`);
      const found = await editor.pull(A);
      assert.deepEqual([found.length, found[0].range.start.line, errorLines(found).at(-1)], [2, 0, 5]);
    }
    assert.equal(editor.sent('window/showMessage').length, 1);
    const [fault, ...others] = takeFaults(editor);
    assert.match(fault, /^Fault in Profile Failing: Error: bad data/);
    assert.deepEqual(others, []);
  });

  it('in a request is logged once, and the request gets an empty answer', async () => {
    const editor = await edit(guide({ [A]: BAD }));
    // A request with no position makes the handler throw.
    for (let time = 0; time < 3; time++) assert.equal(await editor.ask('hover', A), null);
    assert.equal((await editor.pull(A)).length, 1);
    assert.equal(takeFaults(editor).length, 1);
  });

  it('in check gives status 2, with the rest of the report', async () => {
    const { status, stdout, stderr } = await run(guide({ [A]: FAILING + BAD }), ['check'], {
      env: preloading(BAD_DATA),
    });
    assert.equal(status, 2);
    assert.match(stdout, /nmae/);
    assert.match(stderr, /Fault in Profile Failing/);
  });
});
