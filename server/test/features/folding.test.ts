import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { foldingRanges } from '../../src/features/folding';
import { parse } from '../../src/syntax/parse';
import { codeSystem } from '../syntax/support';

function folds(text) {
  const ranges = foldingRanges(parse(text), TextDocument.create('', 'fsh', 0, text));
  return ranges.map(({ startLine, endLine, kind }) => `${startLine}-${endLine} ${kind ?? ''}`.trim());
}

describe('folding', () => {
  it('folds an item without the comments after it, and its indented and long statements', () => {
    const text =
      'Profile: P\nDescription: """\n"""\n* a\n  * b contains\n      c 0..1\n* d\n\n// next\nProfile: Q';
    assert.deepEqual(folds(text), ['0-6', '1-2', '3-5', '4-5']);
  });

  it('folds comments and lists of aliases', () => {
    const text = '// a\r\n// b\r\n\r\n// c\r\n/*\r\n*/\r\nAlias: A = a // d\r\n// e\r\nAlias: B = b';
    assert.deepEqual(folds(text), ['0-1 comment', '4-5 comment', '6-8 imports']);
  });

  it('folds a long item as one', () => assert.deepEqual(folds(codeSystem(2000)), ['0-2000']));
});
