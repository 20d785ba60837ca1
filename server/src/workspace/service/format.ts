// Formats FSH files in place.
import { Diagnostic } from 'vscode-languageserver-types';
import { formatText } from '../../features/format';
import type { Files } from '../files/files';
import { readSource, whyNotWritable, writeSource } from '../files/source-file';
import { UserError } from '../files/user-error';
import { isFsh, isSkipped, listFsh } from '../layout';
import { type OnUnreadable, unreadableFolder } from './targets';

/** SUSHI reads every folder in `input/fsh`, whatever its name. */
const isInSources = (folder: string): boolean => `${folder}/`.toLowerCase().includes('/input/fsh/');

/** The file itself, or the .fsh files in a folder. */
export function fshFilesAt(files: Files, uri: string, onUnreadable: OnUnreadable): string[] {
  const info = files.stat(uri);
  if (!info) throw new UserError(`${files.display(uri)} does not exist.`);
  if (info.kind === 'folder')
    return listFsh(
      files,
      uri,
      (name, folder) => !isSkipped(name) || isInSources(folder),
      (folder, cause) => onUnreadable(unreadableFolder(files, folder, cause)),
    );
  if (!isFsh(uri)) throw new UserError(`${files.display(uri)} is not a .fsh file.`);
  return [uri];
}

/** Says whether the file changes. The message of what it throws is a clause about the file. */
export async function formatFile(files: Files, uri: string, isTrial: boolean): Promise<boolean> {
  const source = readSource(files, uri);
  if (source?.text === undefined)
    throw new UserError(source?.problem ? Diagnostic.getMessageString(source.problem) : 'it is gone.');
  const text = formatText(source.text);
  if (text === source.text) return false;
  if (isTrial) return true;
  const obstacle = whyNotWritable(files, uri, source);
  if (obstacle) throw new UserError(`it ${obstacle}.`);
  await writeSource(files, uri, { ...source, text });
  return true;
}
