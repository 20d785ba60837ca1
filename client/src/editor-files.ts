// Reads and writes for the server what only VS Code can reach: a virtual workspace, and every file in a browser.
import { fromBase64, toBase64 } from '@exodus/bytes/base64.js';
import pLimit from 'p-limit';
import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import {
  HostMethod,
  MOST_FILE_BYTES,
  type SentEntry,
  type WriteFault,
  type WriteFileParams,
} from '../../server/src/lsp/host-protocol';
import { messageOf } from './commands';

/** A remote repository makes a network request of each. */
const PARALLEL_READS = 16;
const { File, Directory, SymbolicLink } = vscode.FileType;

/** The schemes of the workspace's folders, and that of files on a disk. */
export function workspaceSchemes(): string[] {
  const schemes = (vscode.workspace.workspaceFolders ?? []).flatMap(({ uri }) =>
    uri.query ? [] : uri.scheme,
  );
  return [...new Set(['file', ...schemes])].sort();
}

const codeOf = (error: unknown): string | undefined =>
  error instanceof vscode.FileSystemError ? error.code : undefined;

/** Above a repository lie its owner and its host, which are no folders that could be listed. */
function isAboveWorkspace(uri: vscode.Uri): boolean {
  const prefix = uri.toString().replace(/\/?$/, '/');
  const folders = vscode.workspace.workspaceFolders ?? [];
  return (
    !vscode.workspace.getWorkspaceFolder(uri) &&
    folders.some((folder) => folder.uri.toString().startsWith(prefix))
  );
}

async function readEntry(uri: vscode.Uri): Promise<SentEntry> {
  const { fs } = vscode.workspace;
  if (isAboveWorkspace(uri)) return { kind: 'unreadable', cause: 'it is outside the workspace' };
  try {
    const { type, size, permissions } = await fs.stat(uri);
    const isReadOnly =
      permissions === vscode.FilePermission.Readonly || fs.isWritableFileSystem(uri.scheme) === false;
    if (type & Directory) {
      const children = (await fs.readDirectory(uri)).map(([name, type]) => ({
        name,
        kind: type & Directory ? ('folder' as const) : type & File ? ('file' as const) : ('other' as const),
        isLink: (type & SymbolicLink) !== 0,
      }));
      return { kind: 'folder', children, isReadOnly };
    }
    if (!(type & File)) return { kind: 'unreadable', cause: 'it is not a regular file' };
    // Some file systems learn a file's size only by reading it.
    const bytes = size > MOST_FILE_BYTES ? undefined : await fs.readFile(uri);
    return { kind: 'file', size: bytes?.length ?? size, base64: bytes && toBase64(bytes), isReadOnly };
  } catch (error) {
    const code = codeOf(error);
    if (code === 'FileNotFound' || code === 'FileNotADirectory') return { kind: 'missing' };
    return {
      kind: 'unreadable',
      cause: code === 'NoPermissions' ? 'permission is denied' : messageOf(error),
    };
  }
}

async function faultOf(uri: vscode.Uri, change: () => Thenable<void>): Promise<WriteFault | null> {
  if (vscode.workspace.fs.isWritableFileSystem(uri.scheme) === false)
    return { reason: 'denied', cause: 'the workspace is read-only' };
  try {
    await change();
    return null;
  } catch (error) {
    return codeOf(error) === 'NoPermissions'
      ? { reason: 'denied', cause: 'permission is denied' }
      : { reason: 'other', cause: messageOf(error) };
  }
}

const exists = (uri: vscode.Uri): Thenable<boolean> =>
  vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );

export function serveFiles(client: BaseLanguageClient): void {
  const { fs } = vscode.workspace;
  const inTurn = pLimit(PARALLEL_READS);
  client.onRequest<SentEntry, never>(HostMethod.readEntry, ({ uri }: { uri: string }) =>
    inTurn(readEntry, vscode.Uri.parse(uri)),
  );
  client.onRequest(HostMethod.writeFile, async (params: WriteFileParams): Promise<WriteFault | null> => {
    const uri = vscode.Uri.parse(params.uri);
    if (params.isNew && (await exists(uri))) return { reason: 'exists', cause: 'it exists already' };
    return faultOf(uri, () => fs.writeFile(uri, fromBase64(params.base64)));
  });
  client.onRequest(HostMethod.removeFile, async (params: { uri: string }) => {
    const uri = vscode.Uri.parse(params.uri);
    return (await exists(uri)) ? faultOf(uri, () => fs.delete(uri)) : null;
  });
}
