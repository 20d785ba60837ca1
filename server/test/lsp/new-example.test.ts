import assert from 'node:assert/strict';
import { CodeActionTriggerKind, Range } from 'vscode-languageserver-protocol';
import { A, applied, cleanUpAfterEach, edit, GOOD, guide } from './fixture';

describe('creating an example over the protocol', () => {
  cleanUpAfterEach();

  it('is a code action on the heading, made only when it is asked for by hand', async () => {
    const editor = await edit(guide({ [A]: GOOD }));
    const actionAt = async (line, triggerKind) => {
      const params = { range: Range.create(line, 2, line, 2), context: { diagnostics: [], triggerKind } };
      const actions = await editor.ask('codeAction', A, params);
      return actions.find(({ title }) => title === 'Create an example of Core');
    };
    const { edit: change } = await actionAt(0, CodeActionTriggerKind.Invoked);
    assert.match(
      applied(GOOD, change.changes[editor.uri(A)]),
      /\n\nInstance: core-example\n[^]*\* name.text = "TODO"\n$/,
    );
    assert.equal(await actionAt(0, CodeActionTriggerKind.Automatic), undefined);
    assert.equal(await actionAt(2, CodeActionTriggerKind.Invoked), undefined);
  });
});
