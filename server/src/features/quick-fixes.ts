import type { Diagnostic, Position, Range, TextEdit } from 'vscode-languageserver-types';
import type { Project } from '../project/project';
import type { Fix } from '../source/problem';
import { toDiagnostic } from './diagnostics';
import { creations } from './creations';
import { refactorings } from './refactorings';
import { contextKeyword } from './refactorings/context-keyword';
import { madeSafe } from './common/safe-fixes';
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

/** The fixes of the problems that touch the range, or of all in the file. Only a range gets those that create. */
export function quickFixes(project: Project, uri: string, range?: Range): QuickFix[] {
  const file = project.file(uri);
  if (!file) return [];
  return project.problemsOf(uri).flatMap((problem) => {
    if (problem.fixes.length === 0 && !range) return [];
    const { start, end } = file.rangeOf(problem.place);
    if (range && (isAfter(start, range.end) || isAfter(range.start, end))) return [];
    const diagnostic = toDiagnostic(project, file, problem);
    const fixes = range ? [...problem.fixes, ...creations(project, problem)] : problem.fixes;
    return fixes.map((fix) => ({ ...toRewrite(project, uri, madeSafe(fix)), diagnostic }));
  });
}

/** The rewrite of `^context` rules, which is a quick fix too for a client that asks for nothing else. */
export function rewrites(project: Project, uri: string, range: Range): Rewrite[] {
  return refactorings(project, uri, range, [contextKeyword]).flatMap(({ title, changes }) => ({
    title,
    edits: changes[uri],
    certain: false,
  }));
}
