import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { selectionRanges } from '../../src/features/selection';
import { parse } from '../../src/syntax/parse';

function selections(marked) {
  const document = TextDocument.create('', 'fsh', 0, marked.replace('‸', ''));
  const position = document.positionAt(marked.indexOf('‸'));
  const texts = [];
  for (let [at] = selectionRanges(parse(document.getText()), document, [position]); at; at = at.parent) {
    texts.push(document.getText(at.range));
  }
  return texts;
}

describe('selection ranges', () => {
  it('grow from a slice name to the file', () => {
    assert.deepEqual(selections('Profile: P\n* a\n  * b.c[sl‸ice].d MS\n* e\n'), [
      'slice',
      'c[slice]',
      'b.c[slice]',
      'b.c[slice].d',
      '* b.c[slice].d MS',
      '* a\n  * b.c[slice].d MS',
      'Profile: P\n* a\n  * b.c[slice].d MS\n* e',
      'Profile: P\n* a\n  * b.c[slice].d MS\n* e\n',
    ]);
  });

  it('take the content of a string before its quotes', () => {
    assert.deepEqual(selections('Profile: P\nTitle: "a‸ b"').slice(0, 3), ['a b', '"a b"', 'Title: "a b"']);
  });

  it('answer in an empty file', () => assert.deepEqual(selections('‸'), ['']));
});
