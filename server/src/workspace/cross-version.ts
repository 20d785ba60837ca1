// Brings in a cross-version package that the guide does not declare, at the moment when the author looks for it.
import { type CompletionItem, type CompletionList, type Position, Range } from 'vscode-languageserver-types';
import { CROSS_VERSION_SOURCES, crossVersionSourcesIn } from '../fhir/canonicals';
import type { Release } from '../fhir/library';
import type { Guide } from './guide';
import { CORE_PACKAGES } from './packages/catalog';

const RELEASES = Object.keys(CORE_PACKAGES) as Release[];

/**
 * To be awaited before a completion or a hover. It loads the cached package for each cross-version URL on the line.
 * `isTyping` also asks for the download of one that is not cached, which is not waited for.
 */
export async function prepareCrossVersion(
  { project, setup }: Guide,
  uri: string,
  { line }: Position,
  isTyping: boolean,
): Promise<void> {
  const text = project.file(uri)?.document.getText(Range.create(line, 0, line + 1, 0)) ?? '';
  const sources = crossVersionSourcesIn(
    text.replace(/\$[\w.-]+/g, (name) => project.model.withoutAlias(name)),
  );
  if (sources.length === 0) return;
  setup.wantCrossVersion(sources, isTyping);
  const releases = RELEASES.filter((release) => sources.includes(release));
  await Promise.all([setup.indexingDeclared, ...releases.map((release) => setup.wantRelease(release))]);
}

function dependencyOf({ data }: CompletionItem): string | undefined {
  return (data as { dependency?: string } | undefined)?.dependency;
}

/**
 * Completes from cached cross-version packages in place of guesses, as soon as they are indexed.
 * `applyEdit` is the command that applies a `WorkspaceEdit`. With it, accepting an entry also declares its package.
 */
export function withCrossVersionPackages(
  { setup }: Guide,
  complete: () => CompletionList,
  applyEdit: string | undefined,
): CompletionList {
  let list = complete();
  if (!list.items.some(dependencyOf)) return list;
  const copies = setup.library.undeclared?.length;
  setup.wantCrossVersion(CROSS_VERSION_SOURCES, false);
  if (setup.library.undeclared?.length !== copies) list = complete();
  if (applyEdit === undefined) return list;
  const needed = [...new Set(list.items.flatMap((item) => dependencyOf(item) ?? []))];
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
