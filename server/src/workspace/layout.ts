// Where guides and their files are.
import type { Files } from './files/files';
import { contains, folded, joined, nameOf, parentOf, relativePath } from './files/uris';
import { type Enters, type Listing, walk } from './files/walk';
import { guideResourcesOf } from './guide-resource';
import { isPageFile } from './pages/page-files';

/** The first wins where a guide has both. */
export const CONFIGURATION_NAMES = ['sushi-config.yaml', 'sushi-config.yml'];
const GENERATED_FOLDERS = ['node_modules', 'output', 'temp', 'fsh-generated', 'input-cache'];
/** Bounds the search in a folder as large as a home. A guide beyond it is found when one of its files opens. */
const MOST_FOLDERS_SEARCHED = 5000;

export const isFsh = (uri: string): boolean => uri.endsWith('.fsh');
export const isConfiguration = (uri: string): boolean => CONFIGURATION_NAMES.includes(folded(nameOf(uri)));
export const sourceFolderOf = (files: Files, root: string): string =>
  files.normalize(joined(root, 'input/fsh'));
/** Whether a folder of this name is left out of the search for guides. */
export const isSkipped = (name: string): boolean => name.startsWith('.') || GENERATED_FOLDERS.includes(name);

/** The folder's sushi-config, or else the ImplementationGuide resource beside its FSH. */
export function configurationIn(files: Files, folder: string): string | undefined {
  const uri = CONFIGURATION_NAMES.map((name) => joined(folder, name)).find(
    (each) => files.stat(each)?.kind === 'file',
  );
  if (uri !== undefined) return files.normalize(uri);
  return files.entryKind(sourceFolderOf(files, folder)) ? guideResourcesOf(files, folder)[0] : undefined;
}

function enclosingGuide(files: Files, folder: string): string | undefined {
  if (configurationIn(files, folder)) return folder;
  const parent = parentOf(folder);
  return parent === folder ? undefined : enclosingGuide(files, parent);
}

/** The guide that this folder is, or whose sources it holds or is a part of, as `input/fsh` is. */
export function guideAround(files: Files, folder: string): string | undefined {
  const root = enclosingGuide(files, folder);
  if (root === undefined) return undefined;
  const sources = sourceFolderOf(files, root);
  return contains(folder, sources) || contains(sources, folder) ? root : undefined;
}

/**
 * The folder of the guide whose configuration, source or page this file is. The files of an `input/fsh` belong
 * together even before there is a configuration.
 */
export function guideOwning(files: Files, uri: string): string | undefined {
  const folder = parentOf(uri);
  if (isConfiguration(uri)) return configurationIn(files, folder) && folder;
  if (!isFsh(uri)) {
    const root = enclosingGuide(files, folder);
    const isOwn =
      root !== undefined && (configurationIn(files, root) === uri || isPageFile(relativePath(root, uri)));
    return isOwn ? root : undefined;
  }
  const roots: string[] = [];
  for (let root = folder; root !== parentOf(root);) {
    root = parentOf(root);
    if (contains(sourceFolderOf(files, root), uri)) roots.push(root);
  }
  return roots.find((root) => configurationIn(files, root)) ?? roots[0];
}

/** Is told of each folder that cannot be read, with the cause as a clause. */
export type OnFault = (folder: string, cause: string) => unknown;

/** The folders of the guides in a workspace folder, and the folders that were searched. */
export function findGuides(
  files: Files,
  top: string,
  onFault?: OnFault,
): { roots: string[]; searched: string[] } {
  const roots: string[] = [];
  const searched: string[] = [];
  for (const { folder, files: names, folders, fault } of walk(files, top, (name) => !isSkipped(name))) {
    if (fault) onFault?.(folder, fault);
    const mayBeGuide = names.some(isConfiguration) || folders.some((name) => folded(name) === 'input');
    if (mayBeGuide && configurationIn(files, folder)) roots.push(folder);
    if (searched.push(folder) >= MOST_FOLDERS_SEARCHED) break;
  }
  return { roots, searched };
}

/** Emacs keeps a broken link named `.#file` beside a file with unsaved changes. */
export const isLockFile = (name: string): boolean => name.startsWith('.#');

export function listFsh(files: Files, top: string, enters: Enters = () => true, onFault?: OnFault): string[] {
  const listings = [...walk(files, top, enters)];
  for (const { folder, fault } of listings) if (fault) onFault?.(folder, fault);
  return fshIn(listings);
}

/** The .fsh files, in the order in which SUSHI reads them: by name, folder by folder. */
export function fshIn(listings: readonly Listing[]): string[] {
  return listings
    .flatMap(({ folder, files }) =>
      files.filter((name) => isFsh(name) && !isLockFile(name)).map((name) => joined(folder, name)),
    )
    .map((uri) => ({ uri, key: decodeURIComponent(uri).replaceAll('/', '\0') }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ uri }) => uri);
}
