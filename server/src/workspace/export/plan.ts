// What must change in a folder for it to hold a guide's resources.
import { type Files, namesIn } from '../files/files';
import { contains, joined, nameOf, parentOf, relativePath } from '../files/uris';
import { isObject } from '../packages/trim';
import { EXPORT_LIST, type ExportList, isResourceFileName, parseList, UNKNOWN_GUIDE } from './list';

export interface Export {
  readonly root: string;
  readonly canonical: string;
  /** The texts, by file name. */
  readonly texts: ReadonlyMap<string, string>;
  /** Of the items that a predefined resource in this very folder replaces. That may be their own earlier export. */
  readonly replacedTexts: ReadonlyMap<string, string>;
  /** Whether the item that gave this file may still exist, though it gives no file now. */
  mayExist(name: string): boolean;
}

export interface ExportPlan {
  readonly folder: string;
  readonly total: number;
  readonly writes: ReadonlyMap<string, string>;
  readonly removals: readonly string[];
  /** Files of an earlier export that no item gives now, and that stay since their item may still exist. */
  readonly kept: readonly string[];
  /** As it is afterwards. */
  readonly list: ExportList;
}

export function contentOf(files: Files, uri: string): string | undefined {
  // A link is replaced and not followed, and reading a pipe might never end.
  if (files.entryKind(uri) !== 'file') return undefined;
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(files.read(uri));
}

function jsonIn(files: Files, uri: string): unknown {
  try {
    return JSON.parse(contentOf(files, uri) ?? 'null');
  } catch {
    return null;
  }
}

function listedBySushi(files: Files, folder: string): string[] {
  if (nameOf(folder) !== 'resources') return [];
  const generated = parentOf(folder);
  const table = contentOf(files, joined(generated, 'fsh-index.txt'))?.match(/^\S+/gm) ?? [];
  const indexes = ['data/fsh-index.json', 'fsh-index.json'].flatMap((name) =>
    jsonIn(files, joined(generated, name)),
  );
  return [...table, ...indexes.filter(isObject).map(({ outputFile }) => outputFile)].filter(
    isResourceFileName,
  );
}

/** A list that names no guide was written by one guide as a whole, so one of its files can tell which. */
function areOwn(files: Files, folder: string, names: readonly string[], own: Export): boolean {
  if (contains(joined(own.root, 'fsh-generated'), folder)) return true;
  const urls = names
    .map((name) => jsonIn(files, joined(folder, name)))
    .flatMap((json) => (isObject(json) && typeof json.url === 'string' ? json.url : []));
  return urls.length > 0
    ? urls.some((url) => url.startsWith(`${own.canonical}/`))
    : names.some((name) => own.texts.has(name) || own.replacedTexts.has(name));
}

export function planExport(files: Files, folder: string, own: Export): ExportPlan {
  const present = new Set(namesIn(files, folder));
  const list = parseList(contentOf(files, joined(folder, EXPORT_LIST))?.replace(/^\ufeff/, '') ?? '');
  const guide = relativePath(folder, own.root) || '.';
  const listed = new Set(list.get(guide));
  const unknown = list.get(UNKNOWN_GUIDE)!;
  for (const names of [unknown, listedBySushi(files, folder)])
    if (areOwn(files, folder, names, own)) for (const name of names) listed.add(name);
  list.set(
    UNKNOWN_GUIDE,
    unknown.filter((name) => !listed.has(name)),
  );
  list.delete(guide);

  const others = new Set([...list.values()].flat());
  const wanted = new Map(
    [...own.texts, ...[...own.replacedTexts].filter(([name]) => listed.has(name))].filter(([name]) =>
      isResourceFileName(name),
    ),
  );
  const former = [...listed].filter(
    (name) =>
      present.has(name) &&
      !wanted.has(name) &&
      !others.has(name) &&
      files.entryKind(joined(folder, name)) !== 'folder',
  );
  const kept = former.filter((name) => own.mayExist(name));
  return {
    folder,
    total: wanted.size,
    writes: new Map([...wanted].filter(([name, text]) => contentOf(files, joined(folder, name)) !== text)),
    removals: former.filter((name) => !own.mayExist(name)),
    kept,
    list: list.set(guide, [...wanted.keys(), ...kept]),
  };
}
