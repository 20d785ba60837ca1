import { readdirSync, type Dirent } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import type { Configuration } from '../config/configuration';
import { asOnDisk } from '../system/spelling';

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

/** The folders that hold predefined resources at any depth, whether or not they exist. */
export function predefinedFolders(configuration: Configuration, projectFolder: string): string[] {
  const usual = USUAL_FOLDERS.map((name) => join('input', name));
  // SUSHI reads subfolders with or without the "/*".
  const configured = configuration.resourcePaths.map((path) => path.replace(/\/\*$/, ''));
  return [...new Set([...usual, ...configured].map((path) => asOnDisk(resolve(join(projectFolder, path)))))];
}

/** Whether the Publisher loads a predefined file. Unlike SUSHI, it enters subfolders only after a "/*". */
export function isPublished(configuration: Configuration, projectFolder: string, file: string): boolean {
  const folders = predefinedFolders(configuration, projectFolder);
  if (folders.includes(dirname(file)) || folders.includes(file)) return true;
  return configuration.resourcePaths.some(
    (path) =>
      path.endsWith('/*') && file.startsWith(asOnDisk(resolve(join(projectFolder, path.slice(0, -2)))) + sep),
  );
}

/** In the order in which SUSHI loads them. Like SUSHI it follows no link inside a folder, so it cannot loop. */
export function predefinedFiles(configuration: Configuration, projectFolder: string): string[] {
  const files = new Set<string>();
  const add = (path: string): void => {
    if (/\.(json|xml)$/i.test(path) && !/-spreadsheet\.xml$/i.test(path)) files.add(path);
  };
  const visit = (folder: string): void => {
    let entries: Dirent[] = [];
    try {
      entries = readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // `path-resource` may name a single file.
      if (code === 'ENOTDIR') add(folder);
      // Listed like a file, a folder that cannot be read gets the warning that such a file would.
      else if (code !== 'ENOENT') files.add(folder);
    }
    for (const entry of entries) {
      if (entry.isFile()) add(join(folder, entry.name));
      else if (entry.isDirectory() && entry.name !== 'node_modules') visit(join(folder, entry.name));
    }
  };
  predefinedFolders(configuration, projectFolder).forEach(visit);
  return [...files].sort();
}
