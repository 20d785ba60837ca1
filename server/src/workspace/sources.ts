// Finds a guide's FSH files, and says where that fails, so that a guide never passes for being empty.
import type { Diagnostic } from 'vscode-languageserver-types';
import { type Files, namesIn } from './files/files';
import { workspaceDiagnostic } from './files/source-file';
import { folded, joined } from './files/uris';
import { walk } from './files/walk';
import { fshIn, isFsh, isLockFile, listFsh, sourceFolderOf } from './layout';

export interface Sources {
  readonly uris: readonly string[];
  /** By the URI of a folder. */
  readonly problems: ReadonlyMap<string, Diagnostic>;
  /** Each may hide FSH that is back at the next run. */
  readonly brokenLinks: readonly string[];
}

export function sourcesOf(files: Files, root: string): Sources {
  const top = sourceFolderOf(files, root);
  const listings = [...walk(files, top, () => true)];
  const problems = new Map<string, Diagnostic>();
  for (const { folder, fault } of listings)
    if (fault)
      problems.set(folder, workspaceDiagnostic('file-unreadable', `This folder cannot be read: ${fault}.`));
  const uris = fshIn(listings);
  const stray = uris.length > 0 || files.entryKind(top) ? undefined : strayFolderOf(files, root);
  if (stray !== undefined) {
    const message =
      'SUSHI reads FSH only from "input/fsh", in lower case, and this guide has no such folder. Move the .fsh files from here to there.';
    problems.set(stray, workspaceDiagnostic('misplaced-sources', message));
  }
  const brokenLinks = listings.flatMap(({ folder, brokenLinks }) =>
    brokenLinks.filter((name) => !isLockFile(name)).map((name) => joined(folder, name)),
  );
  return { uris, problems, brokenLinks };
}

/** Such as `input/FSH` on a disk that minds case, or the `fsh` and the loose files of SUSHI's older layouts. */
function strayFolderOf(files: Files, root: string): string | undefined {
  const named = (name: string, folder: string): string[] =>
    namesIn(files, folder)
      .filter((each) => folded(each) === name)
      .map((each) => joined(folder, each));
  const parents = [...named('input', root), root];
  return (
    parents.flatMap((parent) => named('fsh', parent)).find((folder) => listFsh(files, folder).length > 0) ??
    parents.find((parent) => namesIn(files, parent).some(isFsh))
  );
}
