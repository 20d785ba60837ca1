import { TextDocument } from 'vscode-languageserver-textdocument';
import { certainChanges } from '../fixes';
import type { Guide } from '../guide';
import { readSource, whyNotWritable, writeSource } from '../files/source-file';
import { UserError } from '../files/user-error';
import { counted } from '../../wording/counts';

/** One fix can uncover the next. The bound is for fixes that would undo each other. */
const MOST_ROUNDS = 10;

/** Applies the unambiguous fixes in memory, and then writes the files: all of them, or none. */
export async function fix(
  guide: Guide,
  uris: readonly string[],
  {
    disabled,
    validates,
    onNote,
  }: { disabled: readonly string[]; validates: boolean; onNote: (note: string) => void },
): Promise<void> {
  const { files } = guide.host;
  const originals = new Map<string, string>();
  let applied = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { changes, count: found } = certainChanges(guide, uris, disabled, validates);
    if (found === 0) break;
    applied += found;
    for (const [uri, edits] of Object.entries(changes)) {
      const document = guide.documentOf(uri)!;
      if (!originals.has(uri)) originals.set(uri, document.getText());
      guide.setOpenText(uri, TextDocument.applyEdits(document, edits));
    }
  }
  const writes = [...originals].map(([uri, original]) => {
    const source = readSource(files, uri);
    const obstacle =
      source?.text === original ? whyNotWritable(files, uri, source) : 'changed while it was being checked';
    if (!source || obstacle)
      throw new UserError(`Nothing was fixed in its guide, since ${files.display(uri)} ${obstacle}.`);
    return { uri, source: { ...source, text: guide.documentOf(uri)!.getText() } };
  });
  for (const { uri, source } of writes) await writeSource(files, uri, source);
  if (applied > 0) onNote(`Fixed ${counted(applied, 'problem')} in ${counted(writes.length, 'file')}.`);
}
