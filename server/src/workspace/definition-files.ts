import { readSource } from './files/source-file';
import { joined } from './files/uris';
import type { Host } from './host';

/** Keeps a definition's text as a read-only file in the user's cache, for editors that open only files. */
export async function saveDefinition(
  { files, cacheFolder }: Host,
  segments: readonly string[],
  text: string,
): Promise<string> {
  const uri = joined(cacheFolder, 'definitions', ...segments);
  if (readSource(files, uri)?.text !== text) await files.write(uri, text, { isReadOnly: true });
  return uri;
}
