import assert from 'node:assert/strict';
import path from 'node:path';
import { contains, normalizeUri, pathOf } from '../../src/workspace/uris';

describe('URIs', () => {
  it('gives a Windows file one spelling, whatever the case and encoding of its drive', () => {
    for (const drive of ['c:', 'C:', 'c%3A', 'C%3a']) {
      assert.equal(normalizeUri(`file:///${drive}/My%20Guide/%23a.fsh`), 'file:///c:/My%20Guide/%23a.fsh');
    }
  });

  it("drops the slash that ends a folder's URI", () => {
    assert.equal(normalizeUri('file:///c:/guide/'), 'file:///c:/guide');
  });

  it('leaves a document that is not on disk as it is', () => {
    assert.equal(normalizeUri('untitled:Untitled-1'), 'untitled:Untitled-1');
    assert.equal(pathOf('untitled:Untitled-1'), undefined);
  });

  it('does not take a folder for the parent of a sibling with a longer name', () => {
    assert.ok(contains(path.resolve('/a/guide'), path.resolve('/a/guide/b')));
    assert.ok(contains(path.resolve('/'), path.resolve('/a')));
    assert.ok(!contains(path.resolve('/a/guide'), path.resolve('/a/guide2')));
  });
});
