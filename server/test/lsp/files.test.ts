import assert from 'node:assert/strict';
import { WATCHING } from './editor';
import {
  A,
  at,
  cleanUpAfterEach,
  codes,
  CONFIG,
  config,
  edit,
  errorLines,
  errors,
  guide,
  write,
} from './fixture';

const CLEAN = 'Profile: Core\nParent: Patient\nTitle: "Café – €"\n* name 1..*\n* nmaé MS\n';
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const ENCODED = {
  'UTF-16': utf16,
  'big-endian UTF-16': (text) => utf16(text).swap16(),
  'Windows-1252': (text) => Buffer.from(text.replace('–', '\x96').replace('€', '\x80'), 'latin1'),
};
const SAVED = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  tabs: (text) => text.replaceAll(': ', ':\t').replace(' 1..*', '\t1..*'),
  'no final newline': (text) => text.trimEnd(),
  'no-break spaces': (text) => text.replace(' 1..*', '\u00a01..*'),
  'other scripts': (text) => text.replace('Café', '患者 مريض 😀'),
};

describe('files as people save them', () => {
  cleanUpAfterEach();

  async function beside(save) {
    const r5 = `# Café\n${config('5.0.0')}`;
    const only5 = 'Profile: Triggered\nParent: Observation\n* triggeredBy MS\n';
    const root = guide({
      [`clean/${CONFIG}`]: r5,
      [`clean/${A}`]: only5 + CLEAN,
      [CONFIG]: save(r5),
      [A]: save(only5 + CLEAN),
    });
    const editor = await edit(root);
    const clean = await editor.pull(`clean/${A}`);
    assert.deepEqual(errorLines(clean), [7]);
    return { clean, found: await editor.pull(A), inConfiguration: await editor.pull(CONFIG) };
  }

  for (const [name, save] of Object.entries(SAVED)) {
    it(`gives the same result with ${name}`, async () => {
      const { clean, found, inConfiguration } = await beside(save);
      assert.deepEqual(found, clean);
      assert.deepEqual(inConfiguration, []);
    });
  }

  for (const [name, encode] of Object.entries(ENCODED)) {
    it(`reads ${name}, and warns that SUSHI does not`, async () => {
      const { clean, found, inConfiguration } = await beside(encode);
      const [warning, ...others] = found;
      assert.deepEqual(others, clean);
      assert.equal(warning.severity, 2);
      assert.match(warning.message, new RegExp(`${name.split(' ').at(-1)}.*SUSHI reads only UTF-8`));
      assert.deepEqual(codes(inConfiguration), ['file-encoding']);
    });
  }

  it('warns of the encoding while the file is open, until it is saved as UTF-8', async () => {
    const editor = await edit(guide({ [A]: utf16(CLEAN) }), { capabilities: WATCHING });
    editor.type(A, CLEAN);
    assert.ok(codes(await editor.pull(A)).includes('file-encoding'));
    write(editor.root, { [A]: CLEAN });
    editor.notify('textDocument/didSave', { textDocument: { uri: editor.uri(A) } });
    assert.ok(!codes(await editor.pull(A)).includes('file-encoding'));
  });

  it('counts columns in UTF-16 units', async () => {
    const editor = await edit(
      guide({ [A]: 'Profile: Core\nParent: Patient\n* name /* 😀 */ and nmae MS\n' }),
    );
    assert.deepEqual(errors(await editor.pull(A))[0].range.start, at(2, 20).position);
  });
});
