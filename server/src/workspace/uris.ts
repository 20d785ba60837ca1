// Editors spell one file's URI in several ways. The workspace uses one spelling, as the file's key.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { URI } from 'vscode-uri';
import { asOnDisk, spelledUris } from './system/spelling';

const DRIVE = /^[a-z]:(?=[\\/])/i;

export function uriOf(file: string): string {
  const drive = DRIVE.exec(file)?.[0];
  return drive
    ? pathToFileURL(drive.toLowerCase() + file.slice(drive.length), { windows: true }).href
    : pathToFileURL(file).href;
}

/** Undefined for a document that is not on disk, such as an untitled one. */
export function pathOf(uri: string): string | undefined {
  if (!/^file:/i.test(uri)) return undefined;
  try {
    // A folder's URI may end in a slash.
    return URI.parse(uri).fsPath.replace(/(?<=[^:\\/])[\\/]+$/, '');
  } catch {
    return undefined;
  }
}

export function normalizeUri(uri: string): string {
  let normal = spelledUris.get(uri);
  if (normal === undefined) {
    const file = pathOf(uri);
    spelledUris.set(uri, (normal = file === undefined ? uri : uriOf(asOnDisk(file))));
  }
  return normal;
}

/** An absolute path as the workspace spells it: as on disk, and with the drive in lower case. */
export const normalizePath = (file: string): string => asOnDisk(pathOf(uriOf(file)) ?? file);

/** Whether `file` is `folder` or lies below it. Both are absolute and resolved. */
export function contains(folder: string, file: string): boolean {
  if (!file.startsWith(folder)) return false;
  return file.length === folder.length || folder.endsWith(path.sep) || file[folder.length] === path.sep;
}
