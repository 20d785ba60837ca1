import type { TextEdit } from 'vscode-languageserver-types';
import type { Project } from '../analysis/project';
import type { Edit } from '../analysis/record';

export function editsByFile(project: Project, edits: readonly Edit[]): Record<string, TextEdit[]> {
  const byFile: Record<string, TextEdit[]> = {};
  for (const edit of edits) {
    const location = project.locate(edit);
    if (location) (byFile[location.uri] ??= []).push({ range: location.range, newText: edit.text });
  }
  return byFile;
}
