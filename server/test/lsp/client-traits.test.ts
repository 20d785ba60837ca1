import assert from 'node:assert/strict';
import { PULLING } from './editor';
import {
  A,
  actionsFor,
  applied,
  at,
  B,
  BAD,
  cleanUpAfterEach,
  edit,
  errorLines,
  eventually,
  GOOD,
  guide,
} from './fixture';

const VS_CODE = { initializationOptions: { vsCode: true, reportsCursor: true } };
const EXAMPLE = 'Instance: ann\nInstanceOf: Core\n* name.given = "Ann"\n';

describe('what a client declares', () => {
  cleanUpAfterEach();

  it("gives VS Code's command in a lens only to VS Code", async () => {
    const root = guide({ [A]: GOOD, [B]: EXAMPLE });
    const commandFor = async (options) => (await (await edit(root, options)).ask('codeLens', A))[0].command;
    assert.deepEqual(await commandFor({}), { title: 'Tried on 1 example: it passes', command: '' });
    assert.equal((await commandFor(VS_CODE)).command, 'fshLanguageServer.showExamples');
  });

  it('gives fixes as commands of the server to a client that takes no literals', async () => {
    const editor = await edit(guide({ [A]: BAD }), { capabilities: { workspace: { applyEdit: true } } });
    const [fix] = await actionsFor(editor, A, (await editor.pull(A))[0]);
    assert.deepEqual(Object.keys(fix), ['title', 'command', 'arguments']);
    const { codeActionProvider, executeCommandProvider } = editor.initializeResult.capabilities;
    assert.deepEqual([codeActionProvider, executeCommandProvider.commands], [true, [fix.command]]);
    await editor.request('workspace/executeCommand', { command: fix.command, arguments: fix.arguments });
    assert.equal(applied(BAD, editor.sent('workspace/applyEdit')[0].edit.changes[editor.uri(A)]), GOOD);
  });

  it('gives no fixes to a client that could not apply them', async () => {
    const editor = await edit(guide({ [A]: BAD }), { capabilities: {} });
    assert.deepEqual(await actionsFor(editor, A, (await editor.pull(A))[0]), []);
  });

  it('pushes the diagnostics of an open document whose tab has closed, until it is pulled again', async () => {
    const editor = await edit(guide({ [A]: BAD }), { capabilities: PULLING, ...VS_CODE });
    editor.type(A, BAD);
    assert.deepEqual([errorLines(await editor.pull(A)), editor.pushed(A)], [[2], []]);
    editor.notify('fsh/tabClosed', { uri: editor.uri(A) });
    await eventually(() => assert.deepEqual(errorLines(editor.pushed(A)), [2]));
    assert.deepEqual([errorLines(await editor.pull(A)), editor.pushed(A)], [[2], []]);
  });

  it('gives VS Code no list that only offers the typed word', async () => {
    const editor = await edit(guide({ [A]: '' }), VS_CODE);
    const listAfter = async (text) => {
      editor.type(A, `Profile: P\n${text}`);
      const lines = text.split('\n');
      return (await editor.ask('completion', A, at(lines.length, lines.at(-1).length))).items;
    };
    assert.equal((await listAfter('Parent: Patient\n* name M'))[0].label, 'MS');
    assert.deepEqual(await listAfter('Parent: Patient\n* name MS'), []);
    assert.equal((await listAfter('Parent: Patient\n* link.other only'))[0].textEdit.newText, 'only ');
    assert.ok(
      (await listAfter('Parent: Patient\n* name ^slicing')).some(({ label }) => label === 'slicing…'),
    );
    const [whole, longer] = await listAfter('Parent: Observation');
    assert.deepEqual([whole.command.command, longer.command], ['jumpToNextSnippetPlaceholder', undefined]);
  });

  it('says what is wrong with the id of a new guide before anything is written', async () => {
    const editor = await edit(guide());
    assert.match(await editor.request('fsh/checkGuideId', { id: 'Sleep' }), /not a package id/);
    assert.equal(await editor.request('fsh/checkGuideId', { id: 'example.sleep' }), null);
  });
});
