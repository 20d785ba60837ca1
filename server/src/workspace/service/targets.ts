// From the files and folders that a user names to the guides that they mean.
import type { Files } from '../files/files';
import { UserError } from '../files/user-error';
import type { Guide } from '../guide';
import { findGuides, guideAround, guideOwning, isFsh, isSkipped, listFsh, type OnFault } from '../layout';
import { contains } from '../files/uris';

/** A guide or a lone file, with the parts of it that were asked for. */
export class Target {
  readonly parts: string[] = [];

  constructor(
    readonly uri: string,
    readonly isLone: boolean,
  ) {}

  /** Where only a part of a guide is asked for, its configuration still bears on that part. */
  urisIn(guide: Guide): string[] {
    const isAskedFor = (uri: string): boolean => this.parts.some((part) => contains(part, uri));
    return guide.uris().filter((uri) => uri === guide.setup.uri || isAskedFor(uri));
  }
}

/** Is told of a folder that may hide a guide or a file. */
export type OnUnreadable = (complaint: string) => void;

export const unreadableFolder = (files: Files, folder: string, cause: string): string =>
  `${files.display(folder)} cannot be read: ${cause}.`;

/** Takes normalised URIs. A guide comes once, however many of them lead to it. */
export function targetsAt(files: Files, paths: readonly string[], onUnreadable: OnUnreadable): Target[] {
  const targets = new Map<string, Target>();
  for (const part of paths) {
    const complaints = new Set<string>();
    const complain = (folder: string, cause: string): unknown =>
      complaints.add(unreadableFolder(files, folder, cause));
    const roots = rootsAt(files, part, complain);
    const found = roots.length > 0 ? roots : loneFilesAt(files, part, complain);
    if (found.length === 0)
      throw new UserError(
        [...complaints][0] ?? `${files.display(part)} holds no sushi-config.yaml and no .fsh file.`,
      );
    complaints.forEach((complaint) => onUnreadable(complaint));
    for (const each of found) {
      if (!targets.has(each)) targets.set(each, new Target(each, roots.length === 0));
      targets.get(each)!.parts.push(part);
    }
  }
  return [...targets.values()];
}

function rootsAt(files: Files, target: string, complain: OnFault): string[] {
  const stats = files.stat(target);
  if (!stats) {
    listFsh(files, target, undefined, (folder, cause) => {
      throw new UserError(unreadableFolder(files, folder, cause));
    });
    throw new UserError(`${files.display(target)} does not exist.`);
  }
  if (stats.kind !== 'folder') return [guideOwning(files, target) ?? []].flat();
  const around = guideAround(files, target);
  return around === undefined ? findGuides(files, target, complain).roots.sort() : [around];
}

function loneFilesAt(files: Files, target: string, complain: OnFault): string[] {
  if (files.stat(target)?.kind !== 'folder') {
    if (isFsh(target)) return [target];
    throw new UserError(`${files.display(target)} is not a .fsh file, a sushi-config.yaml or a folder.`);
  }
  const found = listFsh(files, target, (name) => !isSkipped(name), complain);
  const root = found.map((uri) => guideOwning(files, uri)).find((owner) => owner !== undefined);
  if (root === undefined) return found;
  throw new UserError(
    `${files.display(root)} has input/fsh, but no sushi-config.yaml and no ImplementationGuide resource.`,
  );
}
