import assert from 'node:assert/strict';
import {
  canonicalUri,
  contains,
  joined,
  nameOf,
  parentOf,
  relativePath,
} from '../../src/workspace/files/uris';

describe('URIs', () => {
  it('gives a Windows file one spelling, whatever the case and encoding of its drive', () => {
    for (const drive of ['c:', 'C:', 'c%3A', 'C%3a']) {
      assert.equal(canonicalUri(`file:///${drive}/My%20Guide/%23a.fsh`), 'file:///c:/My%20Guide/%23a.fsh');
    }
  });

  it("drops the slash that ends a folder's URI", () => {
    assert.equal(canonicalUri('file:///c:/guide/'), 'file:///c:/guide');
  });

  it('leaves a document that is not on disk as it is', () => {
    assert.equal(canonicalUri('untitled:Untitled-1'), 'untitled:Untitled-1');
  });

  it('does not take a folder for the parent of a sibling with a longer name', () => {
    assert.ok(contains('file:///a/guide', 'file:///a/guide/b'));
    assert.ok(contains('file:///', 'file:///a'));
    assert.ok(!contains('file:///a/guide', 'file:///a/guide2'));
  });

  it('goes down, up and across, on any scheme', () => {
    const file = joined('vscode-vfs://github/a/guide', 'input/../50% é#.fsh');
    assert.equal(file, 'vscode-vfs://github/a/guide/50%25%20%C3%A9%23.fsh');
    assert.equal(canonicalUri(file), file);
    assert.equal(nameOf(file), '50% é#.fsh');
    assert.equal(relativePath('vscode-vfs://github/a/other', file), '../guide/50% é#.fsh');
    const paths = ['a/b/c', 'a/b/', 'a/b%20c', 'a', 'ab'].map((path) =>
      relativePath('file:///a', `file:///${path}`),
    );
    assert.deepEqual(paths, ['b/c', 'b', 'b c', '', '../ab']);
    assert.deepEqual(['file:///a', 'file:///'].map(parentOf), ['file:///', 'file:///']);
  });
});
