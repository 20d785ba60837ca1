import { DiagnosticSeverity, DiagnosticTag, type Diagnostic } from 'vscode-languageserver-types';
import { SEVERITY_OF } from '../source/codes';
import type { Project } from '../project/project';
import type { ProjectFile } from '../source/project-file';
import type { Problem } from '../source/problem';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Hint,
};

export function toDiagnostic(
  project: Project,
  file: ProjectFile,
  { code, message, place, related }: Problem,
): Diagnostic {
  const severity = SEVERITY_OF[code];
  const location = related && project.locate(related.place);
  return {
    range: file.rangeOf(place),
    severity: SEVERITIES[severity],
    code,
    source: 'fsh',
    message,
    ...(location && { relatedInformation: [{ location, message: related.message }] }),
    ...(severity === 'hint' && code.startsWith('unused-') && { tags: [DiagnosticTag.Unnecessary] }),
  };
}

/** Complete and current, in the order of the text. */
export function diagnosticsOf(project: Project, uri: string): Diagnostic[] {
  const file = project.file(uri);
  if (!file) return [];
  return project
    .problemsOf(uri)
    .map((problem) => toDiagnostic(project, file, problem))
    .sort(
      ({ range: a }, { range: b }) => a.start.line - b.start.line || a.start.character - b.start.character,
    );
}
