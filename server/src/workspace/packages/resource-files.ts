import { decode } from '../files/decode';

export function isResourceFile(name: string): boolean {
  return /^[^.].*\.json$/i.test(name) && name !== 'package.json';
}

export function parseJson(bytes: Uint8Array): unknown {
  return JSON.parse(decode(bytes).text);
}
