import assert from 'node:assert/strict';
import { A, applied, at, cleanUpAfterEach, edit, GOOD, guide } from './fixture';

const PREDEFINED = 'input/examples/ann.json';
const json = (more = {}) => JSON.stringify({ resourceType: 'Patient', id: 'ann', active: true, ...more });
const ANN = 'Instance: ann\nInstanceOf: Patient\nUsage: #example\n* active = true\n';

describe('conversions to FSH in the editor', () => {
  cleanUpAfterEach();

  async function convert(file, text) {
    const editor = await edit(guide({ [A]: GOOD, [file]: text }));
    await editor.pull(A);
    const conversion = await editor.request<object>('fsh/convertToFsh', {
      files: [{ uri: editor.uri(file), text }],
    });
    return { editor, conversion };
  }

  it('replaces a predefined file', async () => {
    const { editor, conversion } = await convert(PREDEFINED, json());
    const create = [{ uri: editor.uri('input/fsh/ann.fsh'), text: ANN }];
    assert.deepEqual(conversion, { problems: [], replacement: { create, remove: [editor.uri(PREDEFINED)] } });
  });

  it('only shows the FSH of any other file', async () => {
    assert.deepEqual((await convert('downloads/ann.json', json())).conversion, { problems: [], text: ANN });
  });

  it('keeps a predefined file whose FSH would lose something', async () => {
    const { conversion } = await convert(PREDEFINED, json({ address: [{}] }));
    assert.deepEqual(Object.keys(conversion).sort(), ['problems', 'text']);
    assert.match(JSON.stringify(conversion), /The build lacks address/);
  });

  it('pastes below the item at the cursor, with the line breaks of the file', async () => {
    const before = `${GOOD}* gender MS\n\nProfile: Next\nParent: Core\n`.replaceAll('\n', '\r\n');
    const editor = await edit(guide({ [A]: before }));
    editor.type(A, before);
    const pasted = await editor.ask<{ edit }>('fsh/pasteAsFsh', A, { ...at(2, 3), text: json() });
    const after = `${GOOD}* gender MS\n\n${ANN}\nProfile: Next\nParent: Core\n`;
    assert.equal(applied(before, [pasted.edit]), after.replaceAll('\n', '\r\n'));
  });

  it('pastes nothing for a text that is no resource, and says why', async () => {
    const editor = await edit(guide({ [A]: GOOD }));
    assert.deepEqual(await editor.ask('fsh/pasteAsFsh', A, { ...at(0, 0), text: '{"a": 1}' }), {
      problems: ['The clipboard, line 1: This is not a FHIR resource: it has no "resourceType".'],
    });
  });
});
