// Finds a guide's FSH files, and says where that fails, so that a guide never passes for being empty.
import path from 'node:path';
import type { Diagnostic } from 'vscode-languageserver-types';
import { isFsh, listFsh, sourceFolderOf } from './layout';
import { workspaceDiagnostic } from './source-file';
import { folded, isEntry, namesIn } from './system/spelling';
import { uriOf } from './uris';

export interface Sources {
  readonly uris: readonly string[];
  /** By the URI of a folder. */
  readonly problems: ReadonlyMap<string, Diagnostic>;
}

export function sourcesOf(root: string): Sources {
  const problems = new Map<string, Diagnostic>();
  const files = listFsh(sourceFolderOf(root), undefined, (folder, cause) =>
    problems.set(
      uriOf(folder),
      workspaceDiagnostic('file-unreadable', `This folder cannot be read: ${cause}.`),
    ),
  );
  const stray = files.length > 0 || isEntry(sourceFolderOf(root)) ? undefined : strayFolderOf(root);
  if (stray !== undefined) {
    const message =
      'SUSHI reads FSH only from "input/fsh", in just these letters, and this guide has no such folder. Move the .fsh files from here to there.';
    problems.set(uriOf(stray), workspaceDiagnostic('misplaced-sources', message));
  }
  return { uris: files.map(uriOf), problems };
}

/** Such as `input/FSH` on a disk that minds case, or the `fsh` and the loose files of SUSHI's older layouts. */
function strayFolderOf(root: string): string | undefined {
  const named = (name: string, folder: string): string[] =>
    namesIn(folder)
      .filter((each) => folded(each) === name)
      .map((each) => path.join(folder, each));
  const parents = [...named('input', root), root];
  return (
    parents.flatMap((parent) => named('fsh', parent)).find((folder) => listFsh(folder).length > 0) ??
    parents.find((parent) => namesIn(parent).some(isFsh))
  );
}
