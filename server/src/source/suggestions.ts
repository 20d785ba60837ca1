import type { Span } from '../syntax/tree';
import { plain } from '../wording/phrases';
import type { Repair } from './reporter';

export { didYouMean, listed, nearest, quote, withArticle } from '../wording/phrases';

export function replacement({ start, end }: Span, text: string, certain = false): Repair {
  return { title: `Change to ${text}`, edits: [{ start, end, text }], certain };
}

/** Only a slip of letter case or of `[x]` is certain: any other may mean something not yet written. */
export function replacements(span: Span, typed: string, names: readonly string[]): Repair[] {
  return names.map((name) => replacement(span, name, names.length === 1 && plain(name) === plain(typed)));
}
