// The manual's entry for each diagnostic code. The manual ships beside the bundle, so links to it work offline.
import { namesIn } from './files/files';
import { readSource } from './files/source-file';
import { joined } from './files/uris';
import type { Host } from './host';

const ENTRY = /^### ([a-z\d-]+)\r?\n([^]*?)(?=^##|$(?![^]))/gm;

export interface Explanation {
  /** Of the entry itself: its page, with the code as the fragment. */
  readonly uri: string;
  readonly markdown: string;
}

/** By code. */
export function readExplanations({ files, manualFolder }: Host): Map<string, Explanation> {
  if (manualFolder === undefined) return new Map();
  const folder = joined(manualFolder, 'diagnostics');
  const entries = namesIn(files, folder)
    .filter((name) => name.endsWith('.md'))
    .map((name) => joined(folder, name))
    .flatMap((page) =>
      [...(readSource(files, page)?.text ?? '').matchAll(ENTRY)].map(
        ([, code, text]) => [code, { uri: `${page}#${code}`, markdown: text.trim() }] as const,
      ),
    );
  return new Map(entries);
}
