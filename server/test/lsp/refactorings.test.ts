import assert from 'node:assert/strict';
import { Range } from 'vscode-languageserver-types';
import { A, cleanUpAfterEach, edit, guide } from './fixture';

describe('refactorings over the protocol', () => {
  cleanUpAfterEach();

  it('come with their edits, under the kinds that are asked for', async () => {
    const text = 'Extension: E\n* ^context.type = #element\n* ^context.expression = "Patient"\n';
    const editor = await edit(guide({ [A]: text }));
    const kindsFor = async (only) => {
      const params = { range: Range.create(1, 0, 3, 0), context: { diagnostics: [], only } };
      const actions = await editor.ask('codeAction', A, params);
      for (const { edit } of actions) assert.ok(edit.changes[editor.uri(A)].length > 0);
      return actions.map(({ kind }) => kind);
    };
    assert.deepEqual(await kindsFor(undefined), ['refactor.extract', 'refactor.rewrite']);
    assert.deepEqual(await kindsFor(['refactor.extract']), ['refactor.extract']);
    assert.deepEqual(await kindsFor(['quickfix']), ['quickfix']);
  });
});
