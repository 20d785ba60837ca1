import assert from 'node:assert/strict';
import { A, at, cleanUpAfterEach, edit, guide } from './fixture';

const FSH = `CodeSystem: Stages
* #deep

RuleSet: Stage(name)
* component contains {name} 0..1
* component[{name}].code = Stages#{name}

Profile: Night
Parent: Observation
* component ^slicing.rules = #open
* insert Stage(deep)
* component[deep] MS
`;

describe('a rename of a slice that would also rename a code', () => {
  cleanUpAfterEach();

  async function renaming(choice?: string) {
    const editor = await edit(guide({ [A]: FSH }));
    editor.choice = choice;
    return { editor, answer: editor.ask('rename', A, { ...at(11, 13), newName: 'sound' }) };
  }

  it('asks first, and renames both if the author agrees', async () => {
    const { editor, answer } = await renaming('Rename All');
    const { changes } = await answer;
    assert.deepEqual(
      changes[editor.uri(A)].map(({ range }) => range.start.line).sort((a, b) => a - b),
      [1, 10, 11],
    );
    const questions = editor.sent<{ message: string }>('window/showMessageRequest');
    assert.equal(questions.length, 1);
    assert.match(questions[0].message, /slice deep also renames the code deep/);
  });

  for (const choice of ['Cancel', undefined]) {
    it(`renames nothing after the answer ${choice}`, async () => {
      await assert.rejects((await renaming(choice)).answer, /Nothing was renamed/);
    });
  }
});
