// What a rename means for a guide's files that are no FSH.
import { spellingsOf, type Move } from '../features/navigation/moves';
import { renameInConfiguration } from './config/renames';
import type { Changes } from './changes';
import type { Guide } from './guide';
import { readSource } from './files/source-file';
import { joined, relativePath } from './files/uris';
import { walk } from './files/walk';
import { isSkipped } from './layout';

const PAGE = /\.(md|html?|xhtml|xml|json|txt|plantuml)$/i;

export function configurationChanges(guide: Guide, moves: readonly Move[]): Changes {
  const { uri, isFromGuideResource } = guide.setup;
  const document =
    uri === undefined || isFromGuideResource || moves.length === 0 ? undefined : guide.documentOf(uri);
  if (!document) return {};
  const edits = renameInConfiguration(document.getText(), moves).map(({ start, end, text }) => ({
    range: { start: document.positionAt(start), end: document.positionAt(end) },
    newText: text,
  }));
  return edits.length > 0 ? { [document.uri]: edits } : {};
}

/** SUSHI gives pages a link for each name, as `[Name]`, and the Publisher one as `[[[Name]]]`. */
function names(text: string, move: Move): boolean {
  const { name } = move.from;
  const hasLink =
    move.freed.includes(name) &&
    text
      .split(`[${name}]`)
      .slice(1)
      .some((after) => !/^[(:]/.test(after));
  return hasLink || spellingsOf(move).some(([pattern]) => pattern.test(text));
}

/** The pages and resources that use an old address, in their text or in their own name, from the guide's folder. */
export function filesStillNaming({ root, host }: Guide, moves: readonly Move[]): string[] {
  if (root === undefined || moves.length === 0) return [];
  const found: string[] = [];
  for (const { folder, files } of walk(host.files, joined(root, 'input'), (name) => !isSkipped(name))) {
    for (const name of files.filter((one) => PAGE.test(one))) {
      const file = joined(folder, name);
      const text = `${name}\n${readSource(host.files, file)?.text ?? ''}`;
      if (moves.some((move) => names(text, move))) found.push(relativePath(root, file));
    }
  }
  return found.sort();
}
