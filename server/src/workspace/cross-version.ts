// Brings in a cross-version package that the guide does not declare, at the moment when the author looks for it.
import { type CompletionItem, type CompletionList, type Position, Range } from 'vscode-languageserver-types';
import { crossVersionSourcesIn } from '../fhir/canonicals';
import type { Guide } from './guide';

/** To be awaited before a completion. It loads the package of each cross-version URL on the line, or asks for its download. */
export async function prepareCrossVersion(
  { project, setup }: Guide,
  uri: string,
  { line }: Position,
): Promise<void> {
  const text = project.file(uri)?.document.getText(Range.create(line, 0, line + 1, 0)) ?? '';
  const sources = crossVersionSourcesIn(text);
  if (sources.length === 0) return;
  for (const source of sources) setup.wantCrossVersion(source);
  await setup.indexing;
}

function dependencyOf({ data }: CompletionItem): string | undefined {
  return (data as { dependency?: string } | undefined)?.dependency;
}

/** `applyEdit` is the command that applies a `WorkspaceEdit`. With it, accepting an entry also declares its package. */
export function withDependencies(
  { setup }: Guide,
  list: CompletionList,
  applyEdit: string | undefined,
): CompletionList {
  const needed = [...new Set(list.items.flatMap((item) => dependencyOf(item) ?? []))];
  if (needed.length === 0 || applyEdit === undefined) return list;
  const commands = new Map(
    needed.map((id) => {
      const changes = setup.adding(id);
      return [
        id,
        changes && { title: `Add ${id} to the dependencies`, command: applyEdit, arguments: [{ changes }] },
      ];
    }),
  );
  const items = list.items.map((item) => {
    const command = commands.get(dependencyOf(item) ?? '');
    return command ? { ...item, command } : item;
  });
  return { ...list, items };
}
