// Changes to FSH that is right as it is. Each leaves the guide's resources the same, or is not offered.
// Editors ask at each move of the cursor, so nothing here checks an item again: it is all read off the rules.
import type { Range, TextEdit } from 'vscode-languageserver-types';
import type { Project } from '../../project/project';
import { cursorAt, type Cursor } from '../../project/record-queries';
import { SEVERITY_OF } from '../../source/codes';
import type { ProjectFile } from '../../source/project-file';
import { editsByFile } from '../common/text-edits';
import { extractAlias } from './alias';
import { contextKeyword } from './context-keyword';
import { flattenRules } from './flatten';
import { nestRules } from './nest';
import { rowsOf, touchedRows, type Refactoring, type Selection } from './rows';
import { extractRuleSet, inlineRuleSet } from './rule-sets';

export interface OfferedRefactoring extends Pick<Refactoring, 'title' | 'kind'> {
  readonly changes: Record<string, TextEdit[]>;
}

type OfRules = (selection: Selection) => Refactoring | undefined;

const OF_RULES: readonly OfRules[] = [extractRuleSet, inlineRuleSet, nestRules, flattenRules, contextKeyword];

/** Undefined where no rule is selected, or where it is not clear what the item's rules are. */
function selectionOf(
  project: Project,
  file: ProjectFile,
  { declaration }: Cursor,
  range: Range,
): Selection | undefined {
  const { item } = declaration;
  const isUnclear = item.runs.some(({ problems }) => problems.length > 0) || item.parameters !== undefined;
  if (
    isUnclear ||
    project.model
      .expansionsOf(declaration)
      .some(({ problems }) => problems.some(({ code }) => SEVERITY_OF[code] === 'error'))
  )
    return undefined;
  const offset = file.startOf(item.runs[0]) ?? 0;
  const [start, end] = [range.start, range.end].map((position) => file.document.offsetAt(position) - offset);
  if (end > item.length) return undefined;
  const text = file.tree.text.slice(offset, offset + item.length);
  const rows = rowsOf(item);
  const [from, to] = touchedRows(text, rows, { start, end });
  return from < to ? { project, declaration, text, rows, start, end, from, to } : undefined;
}

export function refactorings(
  project: Project,
  uri: string,
  range: Range,
  only?: readonly OfRules[],
): OfferedRefactoring[] {
  const file = project.file(uri);
  const cursor = file && cursorAt(project, uri, file.document.offsetAt(range.start));
  if (!cursor) return [];
  const selection = selectionOf(project, file, cursor, range);
  const found = [
    only ? undefined : extractAlias(project, cursor),
    ...(selection ? (only ?? OF_RULES).map((offer) => offer(selection)) : []),
  ];
  return found.flatMap((one) =>
    one ? [{ title: one.title, kind: one.kind, changes: editsByFile(project, one.edits) }] : [],
  );
}
