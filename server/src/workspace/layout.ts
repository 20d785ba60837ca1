// Where guides and their files lie on disk.
import fs from 'node:fs';
import path from 'node:path';
import { contains } from './uris';

/** The first wins where a guide has both. */
export const CONFIGURATION_NAMES = ['sushi-config.yaml', 'sushi-config.yml'];
const GENERATED_FOLDERS = ['node_modules', 'output', 'temp', 'fsh-generated', 'input-cache'];
/** Bounds the search in a folder as large as a home. A guide beyond it is found when one of its files opens. */
const MOST_FOLDERS_SEARCHED = 5000;

export const isFsh = (file: string): boolean => file.endsWith('.fsh');
export const isConfiguration = (file: string): boolean => CONFIGURATION_NAMES.includes(path.basename(file));
export const sourceFolderOf = (root: string): string => path.join(root, 'input', 'fsh');
/** Whether a folder of this name is left out of the search for guides. */
export const isSkipped = (name: string): boolean => name.startsWith('.') || GENERATED_FOLDERS.includes(name);

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function configurationIn(folder: string): string | undefined {
  return CONFIGURATION_NAMES.map((name) => path.join(folder, name)).find((file) => statOf(file)?.isFile());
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
  if (!isFsh(file)) return undefined;
  const roots: string[] = [];
  for (let root = folder; root !== path.dirname(root);) {
    root = path.dirname(root);
    if (contains(sourceFolderOf(root), file)) roots.push(root);
  }
  return roots.find(configurationIn) ?? roots[0];
}

type Enters = (name: string, inFolder: string) => boolean;

export interface Listing {
  readonly folder: string;
  /** The names of all that is not a folder, broken links included. */
  readonly files: readonly string[];
}

/** Lists each folder once, the shallow ones first, so a link that loops is harmless. */
export function* walk(top: string, enters: Enters): Generator<Listing> {
  const seen = new Set<string>();
  const plain = [top];
  // Links wait, so that a folder which can be reached both ways goes by its own path.
  const linked: string[] = [];
  for (let folder; (folder = plain.shift() ?? linked.shift()) !== undefined;) {
    const files: string[] = [];
    for (const entry of readOnce(folder, seen)) {
      const isLink = entry.isSymbolicLink();
      const isFolder = isLink ? statOf(path.join(folder, entry.name))?.isDirectory() : entry.isDirectory();
      if (!isFolder) files.push(entry.name);
      else if (enters(entry.name, folder)) (isLink ? linked : plain).push(path.join(folder, entry.name));
    }
    yield { folder, files };
  }
}

function readOnce(folder: string, seen: Set<string>): fs.Dirent[] {
  try {
    const real = fs.realpathSync.native(folder);
    if (seen.has(real)) return [];
    seen.add(real);
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The folders of the guides in a workspace folder, and the folders that were searched. */
export function findGuides(top: string): { roots: string[]; searched: string[] } {
  const roots: string[] = [];
  const searched: string[] = [];
  for (const { folder, files } of walk(top, (name) => !isSkipped(name))) {
    if (files.some((name) => CONFIGURATION_NAMES.includes(name))) roots.push(folder);
    if (searched.push(folder) >= MOST_FOLDERS_SEARCHED) break;
  }
  return { roots, searched };
}

/** The .fsh files below a folder, in the order in which SUSHI reads them: by name, folder by folder. */
export function listFsh(top: string, enters: Enters = () => true): string[] {
  const files = [...walk(top, enters)].flatMap(({ folder, files }) =>
    // Emacs keeps a broken link named `.#file` beside a file with unsaved changes.
    files.filter((name) => isFsh(name) && !name.startsWith('.#')).map((name) => path.join(folder, name)),
  );
  return files
    .map((file) => file.replaceAll(path.sep, '\0'))
    .sort()
    .map((file) => file.replaceAll('\0', path.sep));
}
