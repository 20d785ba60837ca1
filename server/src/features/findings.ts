// Validation's findings, as diagnostics and fixes.
import { DiagnosticSeverity, type Diagnostic, type Range, type TextEdit } from 'vscode-languageserver-types';
import type { Findings } from '../project/findings/findings';
import type { ParameterMend } from '../project/findings/mends';
import type { Link, PlacedFinding } from '../project/findings/placing';
import type { Project } from '../project/project';
import { VALIDATION_CODES } from '../validation/core/codes';
import { madeSafe } from './common/safe-fixes';
import { editsByFile } from './common/text-edits';

export interface FindingFix {
  readonly title: string;
  readonly changes: Record<string, TextEdit[]>;
  /** What to add to the configuration's parameters. */
  readonly parameters: readonly ParameterMend[];
  readonly certain: boolean;
}

export interface ShownFinding {
  readonly diagnostic: Diagnostic;
  fixes(): FindingFix[];
}

export function findingDiagnostic(
  project: Project,
  { code, message, isHint }: Pick<PlacedFinding, 'code' | 'message' | 'isHint'>,
  range: Range,
  links: readonly Link[],
): Diagnostic {
  const related = links.flatMap(({ place, message: said }) => {
    const location = project.locate(place);
    return location ? { location, message: said } : [];
  });
  const severity: string = VALIDATION_CODES[code];
  return {
    range,
    severity: isHint || severity === 'hint' ? DiagnosticSeverity.Hint : DiagnosticSeverity.Warning,
    code,
    source: 'fsh',
    message,
    ...(related.length > 0 && { relatedInformation: related }),
  };
}

/** Complete and current. */
export function findingsIn(findings: Findings, uri: string): ShownFinding[] {
  const { project } = findings;
  const file = project.file(uri);
  if (!file) return [];
  return findings.inFile(uri).map((finding) => ({
    diagnostic: findingDiagnostic(project, finding, file.rangeOf(finding.place), finding.links),
    fixes: () =>
      finding.remedies
        .map(madeSafe)
        .map(({ edits, ...rest }) => ({ ...rest, changes: editsByFile(project, edits) })),
  }));
}
