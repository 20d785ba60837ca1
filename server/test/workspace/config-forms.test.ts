import assert from 'node:assert/strict';
import { parseConfiguration } from '../../src/guide/config';
import { applyEdits, R4 } from './packages/fixtures';

describe('a configuration as people save it', () => {
  const fixed = (text) => {
    const [{ fixes }] = parseConfiguration(text).problems;
    return fixes.map(({ edits }) => applyEdits(text, edits));
  };

  it('may end its lines with a carriage return alone', () => {
    const { configuration, problems } = parseConfiguration(
      `# A guide\n${R4}version: 1.2.3\n`.replaceAll('\n', '\r'),
    );
    assert.deepEqual([configuration.settings.version, problems], ['1.2.3', []]);
  });

  it('is told of a space that is none', () => {
    assert.deepEqual(fixed(`status:\u00a0draft\n${R4}`), [`status: draft\n${R4}`]);
    assert.deepEqual(fixed(`${R4}status:\u00a0draft\n`), [`${R4}status: draft\n`]);
  });

  it('gets the one fix for a code in other letters', () => {
    assert.deepEqual(fixed(`${R4}status: Active\n`), [`${R4}status: active\n`]);
  });
});
