// Reads and writes the files that authors edit: FSH and the configuration.
import fs from 'node:fs';
import { type Diagnostic, DiagnosticSeverity, Range } from 'vscode-languageserver-types';
import { WORKSPACE_CODES, type WorkspaceCode } from './config/codes';
import { decode, type Encoding } from './system/decode';

const MOST_MEGABYTES = 50;
const MOST_BYTES = MOST_MEGABYTES * 1024 * 1024;
const BYTE_ORDER_MARK = Buffer.from('\ufeff');
const ENCODING_NAMES = { 'utf-16le': 'UTF-16', 'utf-16be': 'UTF-16', 'windows-1252': 'Windows-1252' };

export interface Source {
  /** Without its byte-order mark. Absent where the file is too large or unreadable. */
  readonly text?: string;
  readonly hasByteOrderMark?: boolean;
  readonly problem?: Diagnostic;
}

export function workspaceDiagnostic(
  code: WorkspaceCode,
  message: string,
  range = Range.create(0, 0, 0, 0),
): Diagnostic {
  const severity = WORKSPACE_CODES[code] === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
  return { range, severity, code, message };
}

/** Undefined where there is no such file. */
export function readSource(file: string): Source | undefined {
  try {
    const stats = fs.statSync(file);
    if (stats.isDirectory()) return undefined;
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) return unreadable('it is not a regular file');
    return stats.size > MOST_BYTES ? tooLarge() : fromBytes(fs.readFileSync(file));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR' || code === 'ELOOP') return undefined;
    return unreadable(code === 'EACCES' || code === 'EPERM' ? 'permission is denied' : message);
  }
}

/** A text that an editor has decoded. */
export function sourceOfText(text: string): Source {
  // A UTF-16 unit takes at most three bytes, so most texts need no counting.
  return text.length * 3 > MOST_BYTES && Buffer.byteLength(text) > MOST_BYTES ? tooLarge() : { text };
}

function fromBytes(bytes: Buffer): Source {
  const { text, encoding } = decode(bytes);
  if (encoding === 'utf-8') return { text, hasByteOrderMark: BYTE_ORDER_MARK.equals(bytes.subarray(0, 3)) };
  return { text, problem: encodingProblem(encoding) };
}

export function encodingProblem(encoding: Exclude<Encoding, 'utf-8'>): Diagnostic {
  const message = `This file is saved as ${ENCODING_NAMES[encoding]}, but SUSHI reads only UTF-8. Save it as UTF-8.`;
  return workspaceDiagnostic('file-encoding', message);
}

function tooLarge(): Source {
  const message = `This file is larger than the limit of ${MOST_MEGABYTES} MB, and is not checked. Split it.`;
  return { problem: workspaceDiagnostic('file-too-large', message) };
}

function unreadable(cause: string): Source {
  return { problem: workspaceDiagnostic('file-unreadable', `This file cannot be read: ${cause}.`) };
}

/** What stands against rewriting a file, in words that follow its name. */
export function whyNotWritable(file: string, source: Source): string | undefined {
  // Another encoding is a guess, and writing on a wrong guess would garble the text.
  if (source.problem) return 'is not saved as UTF-8';
  try {
    // An atomic write replaces the file, and so would not heed its permissions.
    fs.accessSync(file, fs.constants.W_OK);
    return undefined;
  } catch {
    return 'is read-only';
  }
}

/** Replaces the file in one step, and keeps its byte-order mark, its mode and any link to it. */
export async function writeSource(
  file: string,
  { text, hasByteOrderMark }: Source & { text: string },
): Promise<void> {
  const { default: writeFileAtomic } = await import('write-file-atomic');
  await writeFileAtomic(file, hasByteOrderMark ? `\ufeff${text}` : text);
}
