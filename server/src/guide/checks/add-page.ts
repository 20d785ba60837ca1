import { stringify } from 'yaml';
import type { ConfigEdit } from '../config/configuration';
import type { SiteConfig } from '../site/site-config';

/** The edit that lists a file last under `pages`. There is none where that is not written one page a line. */
export function addPage({ root, text, pages }: SiteConfig, file: string): ConfigEdit[] {
  const [first] = pages;
  const indent =
    first && text.slice(text.lastIndexOf('\n', first.key.start) + 1, first.key.start).replace(/["']$/, '');
  if (!indent || indent.trim() !== '') return [];
  const { start, end } = root.get('pages').span;
  // The span of a block takes in the comments and the empty lines after it.
  const lines = text.slice(start, end).split(/(?<=\n)/);
  const content = lines.slice(0, lines.findLastIndex((line) => !/^\s*(#|$)/.test(line)) + 1).join('');
  const lineBreak = text.includes('\r\n') ? '\r\n' : '\n';
  const lineEnd = text.slice(start + content.trimEnd().length).search(/\r?\n|$/);
  const at = start + content.trimEnd().length + lineEnd;
  return [{ start: at, end: at, text: `${lineBreak}${indent}${stringify(file).trim()}:` }];
}
