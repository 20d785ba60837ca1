import type { Position } from 'vscode-languageserver-types';
import type { Move } from '../../features/navigation/moves';
import { RenameRefusal, renameWithMoves } from '../../features/navigation/rename';
import { changesForMoves, type FileRename } from '../../features/pages/renames';
import { listed } from '../../wording/phrases';
import type { Changes } from '../changes';
import type { GuideFile } from '../guide';
import { configurationChanges, filesStillNaming, merged } from '../renames';

export interface Renaming {
  readonly changes: Changes;
  /** The introductions and notes that are named for an old id. */
  readonly renames: readonly FileRename[];
  /** What the author must agree to first. */
  readonly question?: string;
  /** What the author must still change by hand. */
  readonly warning?: string;
}

export function rename(
  { guide, uri }: GuideFile,
  position: Position,
  newName: string,
  renamesFiles = false,
): Renaming {
  const [unread] = guide.unreadFiles();
  if (unread) throw new RenameRefusal(`${unread} could not be read, and may use this name.`);
  const { changes, moves, question } = renameWithMoves(guide.project, uri, position, newName);
  const { view } = guide.pages;
  const links = view ? changesForMoves(view, moves, renamesFiles) : { changes: {}, renames: [] };
  const all = merged(changes, configurationChanges(guide, moves), links.changes);
  const files = filesStillNaming(guide, moves, all, links.renames);
  return {
    changes: all,
    renames: links.renames,
    question,
    warning: files.length > 0 ? stillNamed(moves, files) : undefined,
  };
}

function stillNamed([{ from, to }]: readonly Move[], files: readonly string[]): string {
  const old = from.id === to.id ? from.name : from.id;
  const names = listed(files, 'and');
  return `${names} still ${files.length > 1 ? 'name' : 'names'} ${old}. Rename changes only FSH, the configuration and links.`;
}
