import type { TextEdit } from 'vscode-languageserver-types';
import type { Project } from '../../project/project';
import type { Edit } from '../../source/problem';

export function editsByFile(project: Project, edits: readonly Edit[]): Record<string, TextEdit[]> {
  const byFile: Record<string, TextEdit[]> = {};
  for (const edit of edits) {
    const location = project.locate(edit);
    if (location) (byFile[location.uri] ??= []).push({ range: location.range, newText: edit.text });
  }
  return byFile;
}
