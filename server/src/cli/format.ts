import { Diagnostic } from 'vscode-languageserver-types';
import { formatText } from '../features/format';
import { isFsh, isSkipped, listFsh, type OnFault } from '../workspace/layout';
import { readSource, whyNotWritable, writeSource } from '../workspace/files/source-file';
import { unreadableFolder } from './targets';
import { count, host, note, printable, Refusal, resolvePath, shownPath } from './terminal';

export async function format(paths: readonly string[], { check }: { check: boolean }): Promise<number> {
  let changed = 0;
  let failed = 0;
  const onUnreadable = (folder: string, cause: string): void => {
    failed++;
    note(unreadableFolder(folder, cause));
  };
  const files = [...new Set(paths.flatMap((given) => filesAt(resolvePath(given), onUnreadable)))];
  for (const file of files) {
    try {
      if (!(await formatFile(file, check))) continue;
      changed++;
      process.stdout.write(`${printable(shownPath(file))}\n`);
    } catch (error) {
      failed++;
      note(`${shownPath(file)} was left alone: ${error instanceof Error ? error.message : String(error)}`);
    }
  }
  note(`${changed} of ${count(files.length, 'file')} ${check ? 'would change' : 'changed'}.`);
  return failed > 0 ? 2 : Number(check && changed > 0);
}

function filesAt(target: string, onUnreadable: OnFault): string[] {
  const stats = host.files.stat(target);
  if (!stats) throw new Refusal(`${shownPath(target)} does not exist.`);
  if (stats.kind === 'folder')
    return listFsh(
      host.files,
      target,
      (name, folder) => !isSkipped(name) || isInSources(folder),
      onUnreadable,
    );
  if (!isFsh(target)) throw new Refusal(`${shownPath(target)} is not a .fsh file.`);
  return [target];
}

/** SUSHI reads every folder in `input/fsh`, whatever its name. */
function isInSources(folder: string): boolean {
  return `${folder}/`.toLowerCase().includes('/input/fsh/');
}

/** Whether the file changes. */
async function formatFile(file: string, check: boolean): Promise<boolean> {
  const source = readSource(host.files, file);
  if (source?.text === undefined)
    throw new Refusal(source?.problem ? Diagnostic.getMessageString(source.problem) : 'it is gone.');
  const text = formatText(source.text);
  if (text === source.text) return false;
  if (check) return true;
  const obstacle = whyNotWritable(host.files, file, source);
  if (obstacle) throw new Refusal(`it ${obstacle}.`);
  await writeSource(host.files, file, { ...source, text });
  return true;
}
