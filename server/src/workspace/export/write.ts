import { DRAFT_PREFIX, FileError, type Files, namesIn } from '../files/files';
import { joined } from '../files/uris';
import { UserError } from '../files/user-error';
import { EXPORT_LIST, printList } from './list';
import { contentOf, type ExportPlan } from './plan';

/** The files that a killed run left half-written, under names of their own. */
export function draftsIn(files: Files, folder: string): string[] {
  return namesIn(files, folder)
    .filter((name) => name.startsWith(DRAFT_PREFIX) && /-\d+$/.test(name))
    .map((name) => joined(folder, name));
}

export async function carryOut(files: Files, { folder, writes, removals, list }: ExportPlan): Promise<void> {
  const listText = printList(list);
  const isListed = (contentOf(files, joined(folder, EXPORT_LIST)) ?? '') === listText;
  let [written, removed] = [0, 0];
  try {
    for (const draft of draftsIn(files, folder)) await files.remove(draft);
    // Removals come first, since on some disks a name that changed only in case is still the same file.
    for (const name of removals) {
      await files.remove(joined(folder, name));
      removed++;
    }
    // The list comes next, so that a run that is cut off leaves no file unlisted.
    if (!isListed) await files.write(joined(folder, EXPORT_LIST), listText, { replacesLink: true });
    for (const [name, text] of writes) {
      await files.write(joined(folder, name), text, { replacesLink: true });
      written++;
    }
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const done =
      written + removed === 0
        ? 'Nothing was written or removed.'
        : `${written} of ${writes.size} files were written, and ${removed} of ${removals.length} removed. The others are as they were.`;
    throw new UserError(`${files.display(folder)} cannot be written to: ${error.message}. ${done}`);
  }
}
