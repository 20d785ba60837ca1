import type { Diagnostic, Range } from 'vscode-languageserver-types';
import { relativePath } from '../files/uris';

export type Severity = 'error' | 'warning' | 'info';

export interface Place {
  /** Its URI. */
  readonly file: string;
  readonly range: Range;
}

/** A diagnostic, with what a report needs to show it. */
export interface Finding extends Place {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  /** The line on which it starts. */
  readonly sourceLine?: string;
  readonly related: readonly (Place & { readonly message: string })[];
}

export function severityOf({ severity = 1 }: Diagnostic): Severity {
  return severity === 1 ? 'error' : severity === 2 ? 'warning' : 'info';
}

/** A range as reports give it, counted from 1. */
export function linesAndColumns({
  start,
  end,
}: Range): Record<'line' | 'column' | 'endLine' | 'endColumn', number> {
  return {
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
}

export type JsonFinding = ReturnType<typeof linesAndColumns> &
  Pick<Finding, 'file' | 'severity' | 'code' | 'message'>;

/** As `check --format json` gives them, with paths from the folder. */
export function jsonFindings(folder: string, findings: readonly Finding[]): JsonFinding[] {
  return findings.map(({ file, range, severity, code, message }) => ({
    file: relativePath(folder, file),
    ...linesAndColumns(range),
    severity,
    code,
    message,
  }));
}
