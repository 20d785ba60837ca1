import fs from 'node:fs';
import path from 'node:path';
import { ownCacheFolder } from './packages/cache';
import { readSource } from './source-file';

const READ_ONLY = 0o444;

/** Keeps a definition's text as a read-only file in the user's cache, for editors that open only files. */
export async function saveDefinition(
  segments: readonly string[],
  text: string,
  home: string,
): Promise<string> {
  const file = path.join(ownCacheFolder(home), 'definitions', ...segments);
  if (readSource(file)?.text === text) return file;
  const { default: writeFileAtomic } = await import('write-file-atomic');
  fs.mkdirSync(path.dirname(file), { recursive: true });
  // Windows does not rename a file over a read-only one.
  fs.rmSync(file, { force: true });
  await writeFileAtomic(file, text, { mode: READ_ONLY, fsync: false });
  return file;
}
