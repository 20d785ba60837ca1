// The stored form of a baseline: two lines of heading, then one sorted line for each warning, with fields between tabs.
// No line has a line number, so the file stays the same when the FSH moves, and two branches' changes merge.
import { UserError } from './files/user-error';

export const BASELINE_NAME = 'fsh-baseline.txt';
const VERSION = 1;
const LONGEST_SOURCE = 120;

export interface BaselineEntry {
  /** An item, as `Profile Name`, or else the path of the file. */
  readonly subject: string;
  readonly code: string;
  /** The text of the line. It tells which of several equal warnings is the new one. */
  readonly source: string;
  readonly message: string;
}

export interface Baseline {
  /** The release that wrote it. Another may word its messages otherwise. */
  readonly release: string;
  readonly entries: readonly BaselineEntry[];
}

const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();

export function baselineEntry(subject: string, code: string, source: string, message: string): BaselineEntry {
  return {
    subject: oneLine(subject),
    code,
    source: oneLine(
      oneLine(source)
        .slice(0, LONGEST_SOURCE)
        .replace(/\p{Cs}/gu, ''),
    ),
    // Positions in a list and line numbers change with edits elsewhere.
    message: oneLine(message)
      .replace(/\[\d+\]/g, '[]')
      .replace(/\bline \d+/g, 'line'),
  };
}

export function printBaseline({ release, entries }: Baseline): string {
  const lines = entries.map(({ subject, code, source, message }) =>
    [subject, code, source, message].join('\t'),
  );
  return [
    `# fsh-baseline ${VERSION}`,
    `# Written by "check --update-baseline" of release ${release}`,
    ...lines.sort(),
    '',
  ].join('\n');
}

/** `line` counts from 0. */
export class BaselineError extends UserError {
  constructor(
    message: string,
    readonly line = 0,
  ) {
    super(message);
  }
}

export function parseBaseline(text: string): Baseline {
  const lines = text.split(/\r?\n/);
  const version = Number(/^# fsh-baseline (\d+)\s*$/.exec(lines[0])?.[1]);
  const advice = 'Correct it, or delete the file and run "check --update-baseline".';
  if (!version)
    throw new BaselineError(
      `${BASELINE_NAME} is damaged: its first line is not "# fsh-baseline ${VERSION}". ${advice}`,
    );
  if (version > VERSION)
    throw new BaselineError(
      `${BASELINE_NAME} has format ${version}, which is newer than this release reads. Update fsh-language-server.`,
    );
  const entries = lines.flatMap((line, at): BaselineEntry[] => {
    if (line.startsWith('# ') || line.trim() === '') return [];
    const [subject, code, source, message, ...more] = line.trimEnd().split('\t');
    if (message && more.length === 0 && /^[a-z\d-]+$/.test(code)) return [{ subject, code, source, message }];
    const fault = /^([<=>|])\1{6}/.test(line)
      ? 'is a conflict marker'
      : 'does not have four fields with tabs between them';
    throw new BaselineError(`${BASELINE_NAME} is damaged: line ${at + 1} ${fault}. ${advice}`, at);
  });
  return { release: /of release (\S+)/.exec(lines[1] ?? '')?.[1] ?? '', entries };
}
