import { getBOMEncoding, legacyHookDecode } from '@exodus/bytes/encoding-lite.js';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

const STRICT_UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Gives the text without its byte-order mark. The encoding is for the warning that SUSHI reads only UTF-8. */
export function decode(bytes: Uint8Array): { text: string; encoding: Encoding } {
  // Our files start with an ASCII character, which has a zero byte in UTF-16.
  let encoding: Encoding | null =
    getBOMEncoding(bytes) ?? (bytes[1] === 0 ? 'utf-16le' : bytes[0] === 0 ? 'utf-16be' : null);
  try {
    if (!encoding) return { text: STRICT_UTF8.decode(bytes), encoding: 'utf-8' };
  } catch {
    encoding = 'windows-1252';
  }
  return { text: legacyHookDecode(bytes, encoding), encoding };
}
