// JSON text with numbers as they were written. JSON.rawJSON needs Node 21.
import type { JsonObject } from '../../fhir/resources';

/** A string of FHIR's cannot hold this character. */
const MARK = '\0';
const MARKED_NUMBER = /(?<!\\)"\\u0000(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?)"/gi;

/** A value that `jsonBytes` writes as these digits. XML allows a plus sign and leading zeros, and JSON does not. */
export function writtenNumber(digits: string): string | number {
  const marked = MARK + digits;
  return JSON.stringify(marked).match(MARKED_NUMBER) ? marked : Number(digits);
}

export function jsonBytes(json: JsonObject, indent?: number): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(json, undefined, indent).replace(MARKED_NUMBER, '$1'));
}
