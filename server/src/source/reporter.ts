import { SYNTAX_CODES, type SyntaxProblem } from '../syntax/problems';
import type { Span } from '../syntax/tree';
import { SEVERITY_OF, type DiagnosticCode } from './codes';
import type { Declaration } from './declaration';
import { placeInRuleSet, shownAt, templatePlace, type Site } from './places';
import type { Edit, Fix, Problem } from './problem';
import { writtenEdit } from './written-edits';

const MOST_PROBLEMS = 1000;

/** Faults that a rule set without parameters shows itself, wherever it is inserted. */
const CONTEXT_FREE: ReadonlySet<DiagnosticCode> = new Set([
  ...SYNTAX_CODES,
  'stray-punctuation',
  'invalid-indent',
  'unknown-alias',
  'invalid-arguments',
]);

/** A fix whose spans count in the site of its problem, unless an edit names a run. */
export interface Repair {
  readonly title: string;
  readonly edits: readonly ((Span & { readonly text: string }) | Edit)[];
  readonly dependency?: string;
  readonly certain?: boolean;
}

export interface Details {
  readonly repairs?: readonly Repair[];
  readonly related?: Problem['related'];
}

/** Whether a rule set without parameters lies between the site and the item. */
export function isInPlainRuleSet(site: Site): boolean {
  return site.insert !== undefined && (!site.instantiation || isInPlainRuleSet(site.insert.site));
}

/** Collects the problems and mentions of one item. */
export class Reporter<Mention = unknown> {
  readonly problems: Problem[] = [];
  readonly mentions: Mention[] = [];
  /** Set while faults would only repeat one that is shown. */
  muted = false;

  constructor(readonly declaration: Declaration) {}

  /** Further problems are dropped. */
  get isFull(): boolean {
    return this.problems.length >= MOST_PROBLEMS;
  }

  report(code: DiagnosticCode, site: Site, span: Span, message: string, details: Details = {}): void {
    if (this.muted || this.isFull) return;
    if (CONTEXT_FREE.has(code) && code !== 'limit-exceeded' && isInPlainRuleSet(site)) return;
    const place = shownAt(site, span);
    if (this.has(place, message)) return;
    const link = site.insert && {
      place: templatePlace(site, span),
      message: `In the rule set ${site.insert.rule.ruleSet?.text}`,
    };
    const fixes = details.repairs?.flatMap((repair) => fixOf(repair, site, place) ?? []) ?? [];
    // An error stays on the insert, since it is that item which SUSHI fails to build.
    const inRuleSet = SEVERITY_OF[code] === 'error' ? undefined : placeInRuleSet(site, span);
    this.problems.push({ code, message, place, inRuleSet, related: link ?? details.related, fixes });
  }

  /** Takes a problem that another reporter has found in the same item. */
  add(problem: Problem): void {
    if (!this.isFull && !this.has(problem.place, problem.message)) this.problems.push(problem);
  }

  private has(place: Problem['place'], message: string): boolean {
    const isTwin = ({ place: { run, start, end }, message: said }: Problem): boolean =>
      start === place.start && end === place.end && run === place.run && said === message;
    return this.problems.findLast(isTwin) !== undefined;
  }
}

export function reportSyntax(reporter: Reporter, site: Site, found: SyntaxProblem): void {
  const { code, message, fixes: repairs, start, end, isSkipped, isAbsorbed } = found;
  const said = isSkipped ? `${message} Until this is fixed, SUSHI ignores the rule.` : message;
  reporter.report(
    isSkipped ? 'unused-path' : isAbsorbed ? 'stray-punctuation' : code,
    site,
    { start, end },
    said,
    { repairs },
  );
}

function fixOf(
  { title, edits, dependency, certain = false }: Repair,
  site: Site,
  shown: Problem['place'],
): Fix | undefined {
  const placed = edits.map((edit) => ('run' in edit ? edit : writtenEdit(site, edit)));
  if (!placed.every((edit) => edit !== undefined)) return undefined;
  // An edit in a rule set reaches its other users too.
  return {
    title,
    edits: placed,
    dependency,
    certain: certain && placed.every(({ run }) => run === shown.run),
  };
}
