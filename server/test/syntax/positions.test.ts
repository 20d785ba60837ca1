import assert from 'node:assert/strict';
import { ProjectFile } from '../../src/source/project-file';
import { parse } from '../../src/syntax/parse';

describe("a file's positions", () => {
  for (const text of ['', 'a\n\nbc\n', 'a\r\n\r\nbc\nd', 'a\rb\r\nc']) {
    it(`are those of the protocol, in ${JSON.stringify(text)}`, () => {
      const file = new ProjectFile('file:///a.fsh', parse(text), []);
      const [run] = file.tree.items[0].runs;
      for (let offset = 0; offset <= text.length + 1; offset++)
        assert.deepEqual(
          file.rangeOf({ run, start: offset, end: offset }).start,
          file.document.positionAt(offset),
        );
    });
  }
});
