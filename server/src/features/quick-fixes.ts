import type { Diagnostic, Position, Range, TextEdit } from 'vscode-languageserver-types';
import type { Project } from '../project/project';
import type { Fix } from '../source/problem';
import { contextKeywordFix } from '../compiler/keywords/context-keyword';
import { toDiagnostic } from './diagnostics';
import { cursorOf } from './navigation/cursor';
import { editsByFile } from './common/text-edits';

export interface Rewrite {
  readonly title: string;
  readonly edits: TextEdit[];
  /** Edits in other files. */
  readonly changes?: Record<string, TextEdit[]>;
  /** The id of a package to add to the configuration. */
  readonly dependency?: string;
  /** No other repair is plausible, so `--fix` may apply it. */
  readonly certain: boolean;
}

export interface QuickFix extends Rewrite {
  readonly diagnostic: Diagnostic;
}

function isAfter(a: Position, b: Position): boolean {
  return a.line > b.line || (a.line === b.line && a.character > b.character);
}

function toRewrite(project: Project, uri: string, { title, edits, dependency, certain }: Fix): Rewrite {
  const { [uri]: own = [], ...changes } = editsByFile(project, edits);
  return { title, edits: own, dependency, certain, ...(Object.keys(changes).length > 0 && { changes }) };
}

/** The fixes of the problems that touch the range, or of all in the file. */
export function quickFixes(project: Project, uri: string, range?: Range): QuickFix[] {
  const file = project.file(uri);
  if (!file) return [];
  return project.problemsOf(uri).flatMap((problem) => {
    if (problem.fixes.length === 0) return [];
    const diagnostic = toDiagnostic(project, file, problem);
    if (range && (isAfter(diagnostic.range.start, range.end) || isAfter(range.start, diagnostic.range.end)))
      return [];
    return problem.fixes.map((fix) => ({ ...toRewrite(project, uri, fix), diagnostic }));
  });
}

/** Changes to FSH that is right as it is. */
export function rewrites(project: Project, uri: string, range: Range): Rewrite[] {
  const cursor = cursorOf(project, uri, range.start);
  if (cursor?.declaration.kind !== 'Extension') return [];
  const { declaration, offset } = cursor;
  const found = contextKeywordFix(declaration, project.model.recordOf(declaration));
  return found?.rules.some(({ start, end }) => start <= offset && offset <= end)
    ? [toRewrite(project, uri, found.fix)]
    : [];
}
