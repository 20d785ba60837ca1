import assert from 'node:assert/strict';
import { decode } from '../../../src/workspace/files/decode';

describe('decoding', () => {
  const text = 'Title: "Café 患者 😀"\r\n';

  for (const mark of ['', '\ufeff']) {
    it(`reads UTF-8 and UTF-16 ${mark ? 'with' : 'without'} a byte-order mark`, () => {
      const little = (): Buffer => Buffer.from(mark + text, 'utf16le');
      assert.deepEqual(decode(Buffer.from(mark + text)), { text, encoding: 'utf-8' });
      assert.deepEqual(decode(little()), { text, encoding: 'utf-16le' });
      assert.deepEqual(decode(little().swap16()), { text, encoding: 'utf-16be' });
    });
  }

  it('reads anything else as Windows-1252', () => {
    assert.deepEqual(decode(Uint8Array.of(0x93, 0xe9, 0x80, 0x94, 0x9f)), {
      text: '“é€”Ÿ',
      encoding: 'windows-1252',
    });
  });

  it('takes an empty file, a stray zero and a cut-off character', () => {
    assert.deepEqual(decode(new Uint8Array()), { text: '', encoding: 'utf-8' });
    assert.equal(decode(Buffer.from(`${text}\0${text}`)).encoding, 'utf-8');
    assert.equal(decode(Uint8Array.of(0xfe, 0xff, 0, 0x41, 0)).text, 'A\ufffd');
  });
});
