import type { Finding, Unchecked } from '../workspace/service';

export interface Outcome {
  /** The folder that was checked, or the current one where there were several. */
  readonly folder: string;
  readonly fileCount: number;
  /** How many findings an fsh-ignore comment or the baseline leaves out. */
  readonly acceptedCount: number;
  readonly findings: readonly Finding[];
  readonly unchecked: readonly Unchecked[];
  readonly listsHints?: boolean;
  /** The manual's entry for a code, in Markdown. */
  explain(code: string): string | undefined;
}

/** Unless they are asked for, hints are only counted: a guide may have hundreds, and they would bury the rest. */
export function listed({ findings, listsHints }: Outcome): Finding[] {
  return findings.filter(({ severity }) => listsHints || severity !== 'info');
}
