// Where guides and their files lie on disk.
import path from 'node:path';
import { guideResourcesOf } from './guide-resource';
import { asOnDisk, folded, isEntry } from './system/spelling';
import { contains } from './uris';
import { type Enters, statOf, walk } from './walk';

export { statOf, walk };

/** The first wins where a guide has both. */
export const CONFIGURATION_NAMES = ['sushi-config.yaml', 'sushi-config.yml'];
const GENERATED_FOLDERS = ['node_modules', 'output', 'temp', 'fsh-generated', 'input-cache'];
/** Bounds the search in a folder as large as a home. A guide beyond it is found when one of its files opens. */
const MOST_FOLDERS_SEARCHED = 5000;

export const isFsh = (file: string): boolean => file.endsWith('.fsh');
export const isConfiguration = (file: string): boolean =>
  CONFIGURATION_NAMES.includes(folded(path.basename(file)));
export const sourceFolderOf = (root: string): string => asOnDisk(path.join(root, 'input', 'fsh'));
/** Whether a folder of this name is left out of the search for guides. */
export const isSkipped = (name: string): boolean => name.startsWith('.') || GENERATED_FOLDERS.includes(name);

/** The folder's sushi-config, or else the ImplementationGuide resource beside its FSH. */
export function configurationIn(folder: string): string | undefined {
  const file = CONFIGURATION_NAMES.map((name) => path.join(folder, name)).find((each) =>
    statOf(each)?.isFile(),
  );
  if (file !== undefined) return asOnDisk(file);
  return isEntry(sourceFolderOf(folder)) ? guideResourcesOf(folder)[0] : undefined;
}

function enclosingGuide(folder: string): string | undefined {
  if (configurationIn(folder)) return folder;
  const parent = path.dirname(folder);
  return parent === folder ? undefined : enclosingGuide(parent);
}

/** The guide that this folder is, or whose sources it holds or is a part of, as `input/fsh` is. */
export function guideAround(folder: string): string | undefined {
  const root = enclosingGuide(folder);
  if (root === undefined) return undefined;
  const sources = sourceFolderOf(root);
  return contains(folder, sources) || contains(sources, folder) ? root : undefined;
}

/**
 * The folder of the guide whose configuration or source this file is. The files of an `input/fsh` belong
 * together even before there is a configuration.
 */
export function guideOwning(file: string): string | undefined {
  const folder = path.dirname(file);
  if (isConfiguration(file)) return configurationIn(folder) && folder;
  if (!isFsh(file)) {
    const root = enclosingGuide(folder);
    return root !== undefined && configurationIn(root) === file ? root : undefined;
  }
  const roots: string[] = [];
  for (let root = folder; root !== path.dirname(root);) {
    root = path.dirname(root);
    if (contains(sourceFolderOf(root), file)) roots.push(root);
  }
  return roots.find(configurationIn) ?? roots[0];
}

/** Is told of each folder that cannot be read, with the cause as a clause. */
export type OnFault = (folder: string, cause: string) => unknown;

/** The folders of the guides in a workspace folder, and the folders that were searched. */
export function findGuides(top: string, onFault?: OnFault): { roots: string[]; searched: string[] } {
  const roots: string[] = [];
  const searched: string[] = [];
  for (const { folder, files, folders, fault } of walk(top, (name) => !isSkipped(name))) {
    if (fault) onFault?.(folder, fault);
    const mayBeGuide = files.some(isConfiguration) || folders.some((name) => folded(name) === 'input');
    if (mayBeGuide && configurationIn(folder)) roots.push(folder);
    if (searched.push(folder) >= MOST_FOLDERS_SEARCHED) break;
  }
  return { roots, searched };
}

/** The .fsh files below a folder, in the order in which SUSHI reads them: by name, folder by folder. */
export function listFsh(top: string, enters: Enters = () => true, onFault?: OnFault): string[] {
  const listings = [...walk(top, enters)];
  for (const { folder, fault } of listings) if (fault) onFault?.(folder, fault);
  const files = listings.flatMap(({ folder, files }) =>
    // Emacs keeps a broken link named `.#file` beside a file with unsaved changes.
    files.filter((name) => isFsh(name) && !name.startsWith('.#')).map((name) => path.join(folder, name)),
  );
  return files
    .map((file) => file.replaceAll(path.sep, '\0'))
    .sort()
    .map((file) => file.replaceAll('\0', path.sep));
}
