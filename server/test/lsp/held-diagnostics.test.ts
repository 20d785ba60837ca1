import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { Range } from 'vscode-languageserver-types';
import { diagnosticsOf } from '../../src/features/diagnostics';
import { HeldDiagnostics } from '../../src/lsp/held-diagnostics';
import { TYPING_PAUSE_MS } from '../../src/lsp/typing-burst';
import { open } from '../marked';

const PATIENT = 'Profile: P\nParent: Patient\n';
const SNIPPET = 'Profile: MyProfile\nParent: \nId: my-profile\nDescription: ""\n* ';

/** An editor that shows what it was last told, and asks again only after an edit or when it is told to. */
function editorWith(start) {
  const { project, uri } = open(start);
  const document = () => project.file(uri).document;
  const pull = () => (editor.marks = held.shown(uri, diagnosticsOf(project, uri)).map(({ code }) => code));
  const held = new HeldDiagnostics(pull, true);
  const editor = {
    marks: [],
    held,
    replace(text) {
      const before = diagnosticsOf(project, uri);
      project.setText(uri, text);
      held.edited(uri, document(), before);
      pull();
    },
    type: (key) => editor.replace(document().getText() + key),
    moveTo: (line, character) =>
      held.cursorMoved(uri, document(), Range.create(line, character, line, character)),
  };
  editor.replace(start);
  return editor;
}

describe('marks while typing, by a fake clock', () => {
  beforeEach(() => mock.timers.enable({ apis: ['setTimeout'] }));
  afterEach(() => mock.timers.reset());

  it('show at no key of a valid rule, as long as each gap is shorter than the pause', () => {
    const editor = editorWith(`ValueSet: Kinds\n${PATIENT}`);
    for (const key of '* maritalStatus from Kinds (required)') {
      editor.type(key);
      mock.timers.tick(TYPING_PAUSE_MS - 1);
      assert.deepEqual(editor.marks, [], `after ${key}`);
    }
  });

  it('show when the pause is over, and hide again at the next key', () => {
    const editor = editorWith(PATIENT);
    for (const key of '* gender from') editor.type(key);
    mock.timers.tick(TYPING_PAUSE_MS - 1);
    assert.deepEqual(editor.marks, []);
    mock.timers.tick(1);
    assert.deepEqual(editor.marks, ['missing-part']);
    editor.type(' ');
    assert.deepEqual(editor.marks, []);
  });

  it('show at once when the cursor leaves the line or the file', () => {
    for (const leave of [(editor) => editor.moveTo(0, 0), (editor) => editor.held.cursorLeft()]) {
      const editor = editorWith(PATIENT);
      for (const key of '* gender from') editor.type(key);
      editor.moveTo(2, 3);
      assert.deepEqual(editor.marks, []);
      leave(editor);
      assert.deepEqual(editor.marks, ['missing-part']);
    }
  });

  it("stay hidden in a snippet's gaps through any pause, until the cursor leaves it", () => {
    const editor = editorWith('// Top\nPro');
    editor.replace(`// Top\n${SNIPPET}`);
    // The name's copy in the id changes with it.
    editor.replace(`// Top\n${SNIPPET.replace('MyProfile', 'N').replace('my-profile', 'n')}`);
    assert.equal(editor.moveTo(1, 10), false);
    assert.equal(editor.moveTo(2, 8), true, 'The gap of Parent opens a list.');
    mock.timers.tick(10 * TYPING_PAUSE_MS);
    assert.deepEqual(editor.marks, []);
    editor.moveTo(0, 0);
    assert.notDeepEqual(editor.marks, []);
  });
});
