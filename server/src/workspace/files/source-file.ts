// Reads and writes the files that authors edit.
import { type Diagnostic, DiagnosticSeverity, Range } from 'vscode-languageserver-types';
import { WORKSPACE_CODES, type WorkspaceCode } from '../../guide/config/codes';
import { decode, type Encoding } from './decode';
import { FileError, type Files } from './files';
import { parentOf } from './uris';

const MOST_MEGABYTES = 50;
const MOST_BYTES = MOST_MEGABYTES * 1024 * 1024;
const ENCODING_NAMES = { 'utf-16le': 'UTF-16', 'utf-16be': 'UTF-16', 'windows-1252': 'Windows-1252' };
const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Hint,
};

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
  const severity = SEVERITIES[WORKSPACE_CODES[code]];
  return { range, severity, code, message };
}

/** Undefined where there is no such file. */
export function readSource(files: Files, uri: string): Source | undefined {
  const info = files.stat(uri);
  if (info?.kind === 'folder') return undefined;
  if (info?.kind === 'other') return unreadable('it is not a regular file');
  if (info && info.size > MOST_BYTES) return tooLarge();
  try {
    return fromBytes(files.read(uri));
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return error.reason === 'denied' || error.reason === 'other' ? unreadable(error.message) : undefined;
  }
}

/** A text that an editor has decoded. */
export function sourceOfText(text: string): Source {
  // A UTF-16 unit takes at most three bytes, so most texts need no counting.
  const isTooLarge = text.length * 3 > MOST_BYTES && new TextEncoder().encode(text).length > MOST_BYTES;
  return isTooLarge ? tooLarge() : { text };
}

function fromBytes(bytes: Uint8Array): Source {
  const { text, encoding } = decode(bytes);
  if (encoding !== 'utf-8') return { text, problem: encodingProblem(encoding) };
  return { text, hasByteOrderMark: bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf };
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

/** Why a file must not be rewritten, in words that follow its name. */
export function whyNotWritable(files: Files, uri: string, source: Source): string | undefined {
  // Another encoding is a guess, and writing on a wrong guess would garble the text.
  if (source.problem) return 'is not saved as UTF-8';
  // An atomic write replaces the file, and so would not heed its permissions.
  if (!files.isWritable(uri)) return 'is read-only';
  return files.isWritable(parentOf(files.realUri(uri))) ? undefined : 'is in a read-only folder';
}

/** Replaces the file in one step, and keeps its byte-order mark, its mode and any link to it. */
export function writeSource(
  files: Files,
  uri: string,
  { text, hasByteOrderMark }: Source & { text: string },
): Promise<void> {
  return files.write(uri, hasByteOrderMark ? `\ufeff${text}` : text);
}
