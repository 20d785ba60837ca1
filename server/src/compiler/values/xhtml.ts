import sax from 'sax';
import type { Span } from '../../syntax/tree';

/** Narratives are long, and most edits leave their nodes as they are. */
const checked = new WeakMap<Span, { readonly text: string; compact?: string }>();

export function xmlFault(node: Span, text: string): string | undefined {
  if (checked.get(node)?.text === text) return undefined;
  const { error } = sax.parser(true).write(text);
  if (!error) checked.set(node, { text });
  return error?.message.split('\n')[0];
}

function minified(text: string): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { minify } = require('html-minifier-terser') as typeof import('html-minifier-terser');
  try {
    return minify(text, { collapseWhitespace: true, html5: false, keepClosingSlash: true });
  } catch {
    // Its parser knows less of XML than ours.
    return text;
  }
}

/** SUSHI collapses the white space between and inside tags. */
export function compactXhtml(node: Span, text: string): string {
  const known = checked.get(node);
  return known?.text === text ? (known.compact ??= minified(text)) : minified(text);
}
