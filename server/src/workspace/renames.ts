// What a rename means for a guide's files that are no FSH.
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { TextEdit } from 'vscode-languageserver-types';
import { spellingsOf, type Move } from '../features/navigation/moves';
import { comparePositions } from '../features/pages/mentions';
import type { FileRename } from '../features/pages/renames';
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

/** Of two edits that overlap, the one from the earlier set is kept. */
export function merged(...sets: Changes[]): Changes {
  const all: Changes = {};
  for (const uri of new Set(sets.flatMap((set) => Object.keys(set)))) {
    const edits = sets.flatMap((set) => set[uri] ?? []);
    const ranks = new Map(edits.map((edit, rank) => [edit, rank]));
    const kept: TextEdit[] = [];
    for (const edit of edits.toSorted((a, b) => comparePositions(a.range.start, b.range.start))) {
      const last = kept.at(-1);
      if (!last || comparePositions(last.range.end, edit.range.start) <= 0) kept.push(edit);
      else if (ranks.get(edit)! < ranks.get(last)!) kept[kept.length - 1] = edit;
    }
    all[uri] = kept;
  }
  return all;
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

/** The pages and resources that will still use an old address after the changes, in their text or in their own name. */
export function filesStillNaming(
  guide: Guide,
  moves: readonly Move[],
  changes: Changes,
  renames: readonly FileRename[],
): string[] {
  const { root, host } = guide;
  if (root === undefined || moves.length === 0) return [];
  const found: string[] = [];
  for (const { folder, files } of walk(host.files, joined(root, 'input'), (name) => !isSkipped(name))) {
    for (const name of files.filter((one) => PAGE.test(one))) {
      const file = joined(folder, name);
      const edited = changes[file] && TextDocument.applyEdits(guide.documentOf(file)!, changes[file]);
      const ownName = renames.some(({ oldUri }) => oldUri === file) ? '' : name;
      const text = `${ownName}\n${edited ?? readSource(host.files, file)?.text ?? ''}`;
      if (moves.some((move) => names(text, move))) found.push(relativePath(root, file));
    }
  }
  return found.sort();
}
