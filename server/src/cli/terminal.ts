// Text from files is shown, never obeyed: no control character reaches the terminal.
import path from 'node:path';
import { NodeFiles } from '../hosts/node/files';
import { nodeHost } from '../hosts/node/host';
import { uriOf } from '../hosts/node/paths';
import type { Host } from '../workspace/host';

export { UserError } from '../workspace/service';

export const host: Host = { ...nodeHost(), files: new NodeFiles('.') };

/** Controls other than tab and newline, and the marks that reorder or break a line. */
const UNSAFE = /(?![\t\n])[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** One line that is safe to print. Each character keeps its place. */
export const printable = (text: string): string => text.replaceAll('\n', ' ').replace(UNSAFE, '\ufffd');

/** JSON escapes only some controls by itself. */
export function printableJson(value: unknown): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value, undefined, 2).replace(UNSAFE, escape)}\n`;
}

export { counted as count } from '../wording/counts';

/** The URI of a path from the command line. */
export const resolvePath = (given: string): string => host.files.normalize(uriOf(given));

/** The path of a file: from the current folder, where the file is inside it. */
export const shownPath = (uri: string): string => host.files.display(uri);

export const withSlashes = (file: string): string => file.replaceAll(path.sep, '/');

/** Says something beside the report, on standard error. */
export function note(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export const noteLines = (text: string): void => text.split('\n').forEach(note);

export const usesColour = (): boolean =>
  !!process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
