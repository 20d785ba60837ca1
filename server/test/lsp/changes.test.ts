import assert from 'node:assert/strict';
import { A, B, cleanUpAfterEach, codes, CONFIG, edit, eventually, guide } from './fixture';

const OLD = 'Profile: Core\nParent: Patient\n* name MS\n';
const hints = (diagnostics) =>
  diagnostics
    .filter(({ code }) => code === 'breaking-change')
    .map(({ range, severity }) => [range.start.line, severity]);

describe('comparing with a release in an editor', () => {
  cleanUpAfterEach();

  it('hints at a breaking rule as it is typed, until the rule or the setting goes', async () => {
    const editor = await edit(guide({ [A]: OLD }), { settings: { compareWith: guide({ [A]: OLD }) } });
    const typed = async (rules) => {
      editor.type(A, OLD + rules);
      return hints(await editor.pull(A));
    };
    assert.deepEqual(await typed('* gender MS'), []);
    assert.deepEqual(await typed('* gender 1..1'), [[3, 4]]);
    assert.deepEqual(await typed('\n* gender 1..1'), [[4, 4]]);
    assert.deepEqual(await typed('* gendr 1..1'), []);
    assert.deepEqual(await typed('* gender 1..1'), [[3, 4]]);
    editor.settings = {};
    editor.notify('workspace/didChangeConfiguration', { settings: null });
    await eventually(async () => assert.deepEqual(hints(await editor.pull(A)), []));
  });

  it('pushes the hints of closed files: an insert, and a definition that is gone', async () => {
    const files = {
      [A]: `${OLD}* insert Rules\n`,
      [B]: 'RuleSet: Rules\n* gender MS\n\nProfile: Other\nParent: Device\n',
    };
    const editor = await edit(guide(files), { settings: { compareWith: guide(files) } });
    editor.type(B, 'RuleSet: Rules\n* gender 1..1 MS\n');
    await eventually(() =>
      assert.deepEqual([hints(editor.pushed(A)), hints(editor.pushed(CONFIG))], [[[3, 4]], [[0, 4]]]),
    );
    editor.type(B, files[B]);
    await eventually(() =>
      assert.deepEqual([hints(editor.pushed(A)), hints(editor.pushed(CONFIG))], [[], []]),
    );
  });

  it('warns of a release that cannot be read, and runs no git in an untrusted workspace', async () => {
    const options = { settings: { compareWith: 'git:HEAD' }, initializationOptions: { trusted: false } };
    const found = await (await edit(guide({ [A]: OLD }), options)).pull(CONFIG);
    assert.deepEqual(codes(found), ['release-unreadable']);
    assert.match(found[0].message, /only in a trusted workspace/);
  });

  it('lists the changes of unsaved text, each with its rule', async () => {
    const [editor, against] = [await edit(guide({ [A]: OLD })), guide({ [A]: OLD })];
    editor.type(A, `${OLD}* active MS\n* gender 1..1`);
    const { changes, markdown } = await editor.request('fsh/compareWithRelease', {
      uri: editor.uri('.'),
      against,
    });
    assert.deepEqual(
      changes.map(({ impact, subject, location }) => [
        impact,
        subject,
        location.uri,
        location.range.start.line,
      ]),
      [
        ['breaking', 'Core.gender', editor.uri(A), 4],
        ['compatible', 'Core.active', editor.uri(A), 3],
      ],
    );
    assert.match(markdown, /#### Breaking changes/);
    await assert.rejects(
      editor.request('fsh/compareWithRelease', { uri: editor.uri(A), against: 'nowhere' }),
      /no file or folder/,
    );
  });
});
