// From the paths on a command line to the guides that they mean.
import { Guide, type GuideOptions } from '../workspace/guide';
import {
  findGuides,
  guideAround,
  guideOwning,
  isFsh,
  isSkipped,
  listFsh,
  type OnFault,
} from '../workspace/layout';
import { contains } from '../workspace/files/uris';
import { host, Refusal, shownPath } from './terminal';

const { files } = host;

/** A guide or a lone file, with the parts of it that were asked for. */
export class Target {
  readonly parts: string[] = [];

  constructor(
    readonly uri: string,
    readonly isLone: boolean,
  ) {}

  open(options: GuideOptions): Guide {
    return this.isLone ? Guide.ofLoneFile(this.uri, options) : Guide.inFolder(this.uri, options);
  }

  /** Where only a part of a guide is asked for, its configuration still bears on that part. */
  urisIn(guide: Guide): string[] {
    const isAskedFor = (uri: string): boolean => this.parts.some((part) => contains(part, uri));
    return guide.uris().filter((uri) => uri === guide.setup.uri || isAskedFor(uri));
  }
}

/** Gives a target's guide: a new one, or one that was kept. */
export type Open = (target: Target, options: GuideOptions) => Guide;

/** Is told of a folder that may hide a guide or a file. */
export type OnUnreadable = (complaint: string) => void;

export const unreadableFolder = (folder: string, cause: string): string =>
  `${shownPath(folder)} cannot be read: ${cause}.`;

/** Takes resolved paths. A guide comes once, however many of them lead to it. */
export function targetsAt(paths: readonly string[], onUnreadable: OnUnreadable): Target[] {
  const targets = new Map<string, Target>();
  for (const part of paths) {
    const complaints = new Set<string>();
    const complain = (folder: string, cause: string): unknown =>
      complaints.add(unreadableFolder(folder, cause));
    const roots = rootsAt(part, complain);
    const found = roots.length > 0 ? roots : loneFilesAt(part, complain);
    if (found.length === 0)
      throw new Refusal(
        [...complaints][0] ?? `${shownPath(part)} holds no sushi-config.yaml and no .fsh file.`,
      );
    complaints.forEach((complaint) => onUnreadable(complaint));
    for (const each of found) {
      if (!targets.has(each)) targets.set(each, new Target(each, roots.length === 0));
      targets.get(each)!.parts.push(part);
    }
  }
  return [...targets.values()];
}

function rootsAt(target: string, complain: OnFault): string[] {
  const stats = files.stat(target);
  if (!stats) {
    listFsh(files, target, undefined, (folder, cause) => {
      throw new Refusal(unreadableFolder(folder, cause));
    });
    throw new Refusal(`${shownPath(target)} does not exist.`);
  }
  if (stats.kind !== 'folder') return [guideOwning(files, target) ?? []].flat();
  const around = guideAround(files, target);
  return around === undefined ? findGuides(files, target, complain).roots.sort() : [around];
}

function loneFilesAt(target: string, complain: OnFault): string[] {
  if (files.stat(target)?.kind !== 'folder') {
    if (isFsh(target)) return [target];
    throw new Refusal(`${shownPath(target)} is not a .fsh file, a sushi-config.yaml or a folder.`);
  }
  const found = listFsh(files, target, (name) => !isSkipped(name), complain);
  const root = found.map((uri) => guideOwning(files, uri)).find((owner) => owner !== undefined);
  if (root === undefined) return found;
  throw new Refusal(
    `${shownPath(root)} has input/fsh, but no sushi-config.yaml and no ImplementationGuide resource.`,
  );
}
