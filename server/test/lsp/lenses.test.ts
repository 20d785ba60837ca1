import assert from 'node:assert/strict';
import { A, at, B, cleanUpAfterEach, edit, guide } from './fixture';

const invariant = (key, expression) =>
  `Invariant: ${key}\nDescription: "Needed"\nSeverity: #error\nExpression: "${expression}"\n`;
const WARD = 'Profile: Ward\nParent: Patient\n* obeys w-1 and w-2\n';
const DEFINITIONS = WARD + invariant('w-1', 'gender.exists()') + invariant('w-2', 'active.exists()');
const ann = (rules) => `Instance: ann\nInstanceOf: Ward\n${rules}\n`;
const SOUND = '* gender = #female\n* active = true';
const WRONG_DISPLAY = '* maritalStatus = http://terminology.hl7.org/CodeSystem/v3-MaritalStatus#M "Wed"';

describe('the verdict in a lens', () => {
  cleanUpAfterEach();

  /** Of the profile, and then of each invariant. */
  const verdicts = async (editor) =>
    (await editor.ask('codeLens', A)).map(({ command }) => command.title.replace('Tried on 1 example: ', ''));

  it('follows the errors and warnings of the example, and not its hints', async () => {
    const editor = await edit(guide({ [A]: DEFINITIONS, [B]: '' }));
    const [passes, fails, meant] = ['it passes', '1 fails', '1 fails on purpose'];
    for (const [rules, expected] of [
      [SOUND, [passes, passes, passes]],
      [`${SOUND}\n* nothing = 1`, [fails, fails, fails]],
      [`${SOUND}\n${WRONG_DISPLAY}`, [fails, passes, passes]],
      ['// expect-failure: w-1\n* active = true', [meant, meant, passes]],
      ['// expect-failure: w-1', [fails, meant, fails]],
      [`// expect-failure: w-1\n* active = true\n${WRONG_DISPLAY}`, [fails, meant, passes]],
    ]) {
      editor.type(B, ann(rules));
      assert.deepEqual(await verdicts(editor), expected, rules);
    }
    editor.type(B, ann(`${SOUND}\n* maritalStatus = http://snomed.info/sct#87915002`));
    const severities = new Set((await editor.pull(B)).map(({ severity }) => severity));
    assert.deepEqual([[...severities], (await verdicts(editor))[0]], [[4], passes]);
  });

  it('keeps an example that a new rule of the profile breaks', async () => {
    const editor = await edit(guide({ [A]: DEFINITIONS, [B]: ann(SOUND) }));
    editor.type(A, DEFINITIONS.replace('* obeys', '* birthDate 1..1\n* obeys'));
    assert.equal((await verdicts(editor))[0], '1 fails');
  });

  it('leaves out a warning that is turned off', async () => {
    const root = guide({ [A]: DEFINITIONS, [B]: ann(`${SOUND}\n${WRONG_DISPLAY}`) });
    const disabledWarnings = (await (await edit(root)).pull(B)).map(({ code }) => code);
    const editor = await edit(root, { settings: { disabledWarnings } });
    await editor.pull(B);
    assert.equal((await verdicts(editor))[0], 'it passes');
  });
});

describe('the JSON of an item with errors', () => {
  cleanUpAfterEach();

  it('is marked as incomplete, and is not replaced by that of another item', async () => {
    const text =
      'Profile: P\nParent: Patient\n* nothing MS\nProfile: Q\nParent: Nothing\nProfile: R\nParent: Patient\n';
    const editor = await edit(guide({ [A]: text }));
    const first = await editor.ask('fsh/builtJson', A, at(0, 0));
    assert.equal(first.isIncomplete, true);
    assert.equal(await editor.ask('fsh/builtJson', A, { ...at(4, 0), shown: first.item }), null);
    assert.equal((await editor.ask('fsh/builtJson', A, at(6, 0))).isIncomplete, false);
  });
});
