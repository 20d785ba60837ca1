import type { Configuration } from '../../guide/config/configuration';
import { FileError, type Files, type FolderEntry } from '../files/files';
import { contains, joined, parentOf } from '../files/uris';

const USUAL_FOLDERS = [
  'capabilities',
  'examples',
  'extensions',
  'models',
  'operations',
  'profiles',
  'resources',
  'vocabulary',
];

/** HL7's base template adds these for the Publisher. SUSHI does not read them. */
const PUBLISHERS_FOLDERS = ['input/history', 'input/maps', 'input/testing'];
/** SUSHI empties this folder before it reads anything. */
const OUTPUT_FOLDER = 'fsh-generated';

export const isResourceFile = (uri: string): boolean => /\.(json|xml)$/i.test(uri);

const folderAt = (files: Files, root: string, path: string): string =>
  files.normalize(joined(root, path.replace(/\/\*$/, '').replaceAll('\\', '/')));

/** The folders in which SUSHI reads predefined resources at any depth, whether or not they exist. */
export function sushiFolders(files: Files, configuration: Configuration, root: string): string[] {
  // SUSHI reads subfolders with or without the "/*".
  const paths = [...USUAL_FOLDERS.map((name) => `input/${name}`), ...configuration.resourcePaths];
  const output = folderAt(files, root, OUTPUT_FOLDER);
  const folders = paths.map((path) => folderAt(files, root, path));
  return [...new Set(folders.filter((folder) => folder !== output && !contains(output, folder)))];
}

/** Those of SUSHI, and those that only the Publisher reads. */
export function predefinedFolders(files: Files, configuration: Configuration, root: string): string[] {
  const { isFshOnly, publication } = configuration.settings;
  const added = isFshOnly && !publication.hasOwnResource ? [] : PUBLISHERS_FOLDERS;
  const folders = added.map((path) => folderAt(files, root, path));
  return [...new Set([...sushiFolders(files, configuration, root), ...folders])];
}

/** Whether the Publisher loads a predefined file. Unlike SUSHI, it enters subfolders only after a "/*". */
export function isPublished(files: Files, configuration: Configuration, root: string, uri: string): boolean {
  const folders = predefinedFolders(files, configuration, root);
  if (folders.includes(parentOf(uri)) || folders.includes(uri)) return true;
  return configuration.resourcePaths.some(
    (path) => path.endsWith('/*') && contains(folderAt(files, root, path), uri),
  );
}

/** In the order in which SUSHI loads them. Like SUSHI it follows no link inside a folder, so it cannot loop. */
export function predefinedFiles(files: Files, configuration: Configuration, root: string): string[] {
  const uris = new Set<string>();
  const add = (uri: string): void => {
    if (isResourceFile(uri) && !/-spreadsheet\.xml$/i.test(uri)) uris.add(uri);
  };
  const visit = (folder: string, isDeep: boolean): void => {
    let entries: FolderEntry[] = [];
    try {
      entries = files.list(folder);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      // `path-resource` may name a single file.
      if (error.reason === 'not-a-folder') add(folder);
      // Listed like a file, a folder that cannot be read gets the warning that such a file would.
      else if (error.reason !== 'missing') uris.add(folder);
    }
    for (const { name, kind } of entries) {
      if (kind === 'file') add(joined(folder, name));
      else if (kind === 'folder' && isDeep && name !== 'node_modules') visit(joined(folder, name), true);
    }
  };
  const deep = sushiFolders(files, configuration, root);
  for (const folder of predefinedFolders(files, configuration, root)) visit(folder, deep.includes(folder));
  return [...uris].sort((a, b) => (decodeURIComponent(a) < decodeURIComponent(b) ? -1 : 1));
}
