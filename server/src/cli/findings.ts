import type { Diagnostic, Range } from 'vscode-languageserver-types';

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

export interface Outcome {
  /** The folder that was checked, or the current one where there were several. */
  readonly folder: string;
  readonly fileCount: number;
  readonly findings: readonly Finding[];
  readonly listsHints?: boolean;
}

/** Unless they are asked for, hints are only counted: a guide may have hundreds, and they would bury the rest. */
export function listed({ findings, listsHints }: Outcome): Finding[] {
  return findings.filter(({ severity }) => listsHints || severity !== 'info');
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
