import type { DiagnosticCode } from './codes';
import type { Place, WrittenPlace } from './places';

export interface Edit extends Place {
  readonly text: string;
  /** The edit is in the argument for this parameter, which other rules of the rule set use too. */
  readonly sharedParameter?: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
  /** The id of a package to add to the configuration. */
  readonly dependency?: string;
  /** No other repair is plausible. */
  readonly certain: boolean;
}

export interface Problem {
  readonly code: DiagnosticCode;
  readonly message: string;
  /** Always in the item that was checked. */
  readonly place: Place;
  /** For a warning or a hint about an inserted rule: its text in the rule set. */
  readonly inRuleSet?: WrittenPlace;
  readonly related?: { readonly place: Place; readonly message: string };
  readonly fixes: readonly Fix[];
}

export function withoutPreferredFix(problem: Problem): Problem {
  return { ...problem, fixes: problem.fixes.map((fix) => ({ ...fix, certain: false })) };
}

/** The warning for an error that SUSHI does not meet before `event`. */
export function dormantUntil(event: string, problem: Problem): Problem {
  return { ...problem, code: 'dormant-fault', message: `${problem.message} This is an error once ${event}.` };
}
