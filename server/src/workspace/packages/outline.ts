// Packages hold bundles and code systems of tens of megabytes. JSON.parse cannot be paused, and a summary
// needs none of their bulk, so such a file is cut down to its short members first.
import { parseJson } from './resource-files';

const LARGE_FILE_BYTES = 512 * 1024;
const LONG_MEMBER_BYTES = 128 * 1024;
const KEY_BYTES = 64;
const STEP_BYTES = 128 * 1024;
const [QUOTE, BACKSLASH, COMMA, OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET, CLOSE_BRACKET] =
  new TextEncoder().encode('"\\,{}[]');
const decoder = new TextDecoder();

/** A JSON file's value, without the long members of a large object. Yields where it may be paused. */
export function* readOutline(bytes: Uint8Array): Generator<void, unknown> {
  const isLargeObject =
    bytes.length >= LARGE_FILE_BYTES && /^\s*\{(?!\0)/.test(decoder.decode(bytes.subarray(0, 64)));
  if (!isLargeObject) return parseJson(bytes);

  const scanner = new MemberScanner(bytes, bytes.indexOf(OPEN_BRACE) + 1);
  do yield;
  while (!scanner.advance());
  return JSON.parse(`{${scanner.shortMembers.join()}}`);
}

class MemberScanner {
  readonly shortMembers: string[] = [];
  private depth = 1;
  private memberStart: number;

  constructor(
    private readonly bytes: Uint8Array,
    private position: number,
  ) {
    this.memberStart = position;
  }

  /** Scans a step further, and tells whether the object has ended. */
  advance(): boolean {
    const { bytes } = this;
    if (this.position >= bytes.length) throw new SyntaxError('The JSON is cut off.');
    const stop = Math.min(this.position + STEP_BYTES, bytes.length);
    let at = this.position;
    for (; at < stop && this.depth > 0; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) at = this.stringEnd(at);
      else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) this.depth++;
      else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) this.depth--;
      if (this.depth === 0 || (byte === COMMA && this.depth === 1)) this.endMember(at);
    }
    this.position = at;
    return this.depth === 0;
  }

  private stringEnd(start: number): number {
    const { bytes } = this;
    let at = start + 1;
    while (at < bytes.length && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
    return at;
  }

  private endMember(end: number): void {
    const isShort = end - this.memberStart < LONG_MEMBER_BYTES;
    const text = decoder.decode(
      this.bytes.subarray(this.memberStart, isShort ? end : this.memberStart + KEY_BYTES),
    );
    if (isShort) this.shortMembers.push(text);
    // That there is a snapshot matters, though its elements do not.
    else if (/^\s*"snapshot"/.test(text)) this.shortMembers.push('"snapshot":{}');
    this.memberStart = end + 1;
  }
}
