// What must change in a folder for it to hold a guide's resources.
import fs from 'node:fs';
import path from 'node:path';
import type { ExportedFiles } from '../../features/exported-files';
import { isObject } from '../packages/trim';

/** Lists what an export wrote, a name a line. It does not end in .json, or the Publisher would load it. */
export const EXPORT_LIST = '.fsh-export';

export interface ExportPlan {
  readonly folder: string;
  readonly writes: ReadonlyMap<string, string>;
  readonly removals: readonly string[];
  /** The files that are ours afterwards. */
  readonly listed: readonly string[];
}

/** The lists may be damaged or come from a stranger's repository, so only plain names of resources count. */
export function isResourceFileName(name: unknown): name is string {
  return typeof name === 'string' && /^[^./\\:\p{Cc}][^/\\:\p{Cc}]*\.json$/u.test(name);
}

export function contentOf(file: string): string | undefined {
  // A link is replaced and not followed, and reading a pipe might never end.
  return fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file, 'utf8') : undefined;
}

function listedBySushi(folder: string): unknown[] {
  if (path.basename(folder) !== 'resources') return [];
  const generated = path.dirname(folder);
  const table = contentOf(path.join(generated, 'fsh-index.txt'))?.match(/^\S+/gm) ?? [];
  const indexes = ['data/fsh-index.json', 'fsh-index.json'].flatMap((name): unknown[] => {
    try {
      return [JSON.parse(contentOf(path.join(generated, name)) ?? '[]')].flat();
    } catch {
      return [];
    }
  });
  return [...table, ...indexes.filter(isObject).map(({ outputFile }) => outputFile)];
}

/** Where some FSH could not be read, any file may still be an item's, and `mayRemove` is false. */
export function planExport(
  folder: string,
  { files, unbuiltIds }: ExportedFiles,
  mayRemove: boolean,
): ExportPlan {
  const present = new Set(fs.existsSync(folder) ? fs.readdirSync(folder) : []);
  const ours = contentOf(path.join(folder, EXPORT_LIST))?.split(/\r?\n/) ?? [];
  const former = [...new Set([...ours, ...listedBySushi(folder)])]
    .filter(isResourceFileName)
    .filter(
      (name) => present.has(name) && !files.has(name) && !fs.lstatSync(path.join(folder, name)).isDirectory(),
    );
  const unbuilt = new Set(unbuiltIds.map((id) => `${id.replaceAll('_', '-')}.json`));
  const isKept = (name: string): boolean => !mayRemove || unbuilt.has(name.slice(name.indexOf('-') + 1));
  const wanted = [...files].filter(([name]) => isResourceFileName(name));
  return {
    folder,
    writes: new Map(
      wanted.filter(([name, text]) => !present.has(name) || contentOf(path.join(folder, name)) !== text),
    ),
    removals: former.filter((name) => !isKept(name)),
    listed: [...wanted.map(([name]) => name), ...former.filter(isKept)].sort(),
  };
}
