// Between this computer's paths and the workspace's URIs.
import { pathToFileURL } from 'node:url';
import { URI } from 'vscode-uri';
import { canonicalUri } from '../../workspace/files/uris';

/** A relative path counts from the current folder. */
export const uriOf = (path: string): string => canonicalUri(pathToFileURL(path).href);

export const isOnDisk = (uri: string): boolean => /^file:/i.test(uri);

/** Takes a `file:` URI. */
export function pathOf(uri: string): string {
  // Without its slash, "c:" would mean the current folder of that drive.
  return URI.parse(uri).fsPath.replace(/^[a-z]:$/, '$&\\');
}
