// The manual's entry for each diagnostic code. The manual ships beside the bundle, so links to it work offline.
import fs from 'node:fs';
import path from 'node:path';
import { namesIn } from './system/spelling';
import { uriOf } from './uris';

const ENTRY = /^### ([a-z\d-]+)\r?\n([^]*?)(?=^##|$(?![^]))/gm;

export interface Explanation {
  /** Of the entry itself: its page, with the code as the fragment. */
  readonly uri: string;
  readonly markdown: string;
}

let explanations: Map<string, Explanation> | undefined;

export function explanationOf(code: string): Explanation | undefined {
  return (explanations ??= readExplanations()).get(code);
}

function readExplanations(): Map<string, Explanation> {
  // Beside the bundle's folder, or in the checkout when run from source.
  const files = ['..', '../../..']
    .map((top) => path.join(__dirname, top, 'docs', 'diagnostics'))
    .map((folder) => namesIn(folder).map((name) => path.join(folder, name)))
    .find((found) => found.length > 0);
  const entries = (files ?? [])
    .filter((file) => file.endsWith('.md'))
    .flatMap((file) => {
      const page = uriOf(file);
      return [...fs.readFileSync(file, 'utf8').matchAll(ENTRY)].map(
        ([, code, text]) => [code, { uri: `${page}#${code}`, markdown: text.trim() }] as const,
      );
    });
  return new Map(entries);
}
