import assert from 'node:assert/strict';
import { diagnosticsOf } from '../../src/features/diagnostics';
import { HeldDiagnostics } from '../../src/lsp/held-diagnostics';
import { isTyping } from '../../src/lsp/typing-burst';
import { open } from '../marked';
import { A, cleanUpAfterEach, edit, errorLines, eventually, guide } from './fixture';

const PATIENT = 'Profile: P\nParent: Patient\n';

/** What is shown after each key, with no pause between them. The keys go in at the ‸. */
function shownWhileTyping(marked, keys) {
  const { project, uri, text, cursor } = open(marked);
  const held = new HeldDiagnostics(() => {});
  let all = diagnosticsOf(project, uri);
  held.edited(uri, project.file(uri).document, all);
  const shown = [...keys].map((_, index) => {
    project.setText(uri, text.slice(0, cursor) + keys.slice(0, index + 1) + text.slice(cursor));
    held.edited(uri, project.file(uri).document, all);
    all = diagnosticsOf(project, uri);
    return held.shown(uri, all).map(({ code }) => code);
  });
  held.forget(uri);
  return shown;
}

describe('marks while typing', () => {
  cleanUpAfterEach();

  for (const [marked, keys] of [
    [`ValueSet: Kinds\n${PATIENT}‸`, '* maritalStatus from Kinds (required)\n'],
    [`${PATIENT}‸\n* gender MS`, '* link.other only Reference(Patient or RelatedPerson)\n* name 1..* MS'],
    [`${PATIENT}‸\n* gender ^short = "A"`, '* name ^comment = """\n  Two\n  lines\n  """'],
    ['‸', 'Extension: E\n* extension contains\n    one 0..1 and\n    two 1..1 MS\n* extension[one] MS'],
    ['‸', 'Profile: P\nParent: Observation\n* valueQuantity = 5 \'mg\' "milligram"'],
    ['Logical: L\n‸', '* part 0..* BackboneElement "A part"\n  * size 1..1 SU integer "Its size"'],
    ['ValueSet: V\n‸', '* include codes from system http://loinc.org where concept is-a #1'],
  ]) {
    it(`are none for ${JSON.stringify(keys)}`, () => {
      const marks = shownWhileTyping(marked, keys).map((codes, at) => `${keys.slice(0, at + 1)}‸ ${codes}`);
      assert.deepEqual(
        marks.filter((text) => !text.endsWith('‸ ')),
        [],
      );
    });
  }

  it('show a fault that the author has typed past, or whose line is left', () => {
    assert.deepEqual(shownWhileTyping(`${PATIENT}‸`, '* gendr 1..1 MS').at(-1), ['unknown-element']);
    assert.deepEqual(shownWhileTyping(`${PATIENT}‸`, '* gender from\n').at(-1), ['missing-part']);
    assert.deepEqual(shownWhileTyping(`${PATIENT}* gendr MS‸`, '\n').at(-1), ['unknown-element']);
  });

  it('stay where they were before, and do not come where they follow from the half-typed word', () => {
    for (const codes of shownWhileTyping(`${PATIENT}* gendr MS\n‸`, '* name\n  * given MS'))
      assert.deepEqual(codes, ['unknown-element']);
    const renaming = 'Extension: E\n* extension contains a‸ 0..1\n* extension[a] MS';
    assert.deepEqual(shownWhileTyping(renaming, 'bc').flat(), []);
  });

  it('are complete after a paste', () => {
    assert.equal(isTyping(0, '* gender from'), false);
    assert.equal(isTyping(0, '\n* gender'), false);
    assert.equal(isTyping(2, 'only '), true);
    assert.equal(isTyping(0, 'atus'), true);
  });

  it('are left out of a push until a pause, and never out of a pull', async () => {
    const editor = await edit(guide({ [A]: PATIENT }), { capabilities: {} });
    const pushes = [];
    editor.type(A, `${PATIENT}* nme MS\n* gender `);
    await eventually(() => assert.deepEqual(errorLines(editor.pushed(A)), [2]));
    editor.onPush = (diagnostics) => pushes.push(errorLines(diagnostics));
    editor.type(A, `${PATIENT}* nme MS\n* gender f`);
    assert.deepEqual(errorLines(await editor.pull(A)), [2, 3]);
    await eventually(() => assert.deepEqual(pushes.at(-1), [2, 3]));
    assert.deepEqual(pushes[0], [2]);
  });
});
