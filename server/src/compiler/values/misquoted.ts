// A value that opens with a quote but is no string. If it has no spaces, SUSHI reads it as a name.
import { replacement } from '../../source/suggestions';
import type { Word } from '../../syntax/tree';
import type { Target } from './target';

function faultOf(text: string): [fault: string, meant: string | undefined] {
  // A rule set that adds quotes to an argument which has them yields this.
  if (/^""[^"]*""$/.test(text)) return ['has two pairs of quotes', text.slice(1, -1)];
  const inner = /^.(.*)["“”‘’]$/.exec(text)?.[1];
  const escaped = inner?.replace(/\\[urnt"\\]|["\\]/g, (found) => (found.length > 1 ? found : `\\${found}`));
  const meant = escaped === undefined ? undefined : `"${escaped}"`;
  if (!text.startsWith('"')) return ['has curly quotes', meant];
  return [
    meant ? 'has a quote or a backslash that is not escaped' : 'has more text after its closing quote',
    meant,
  ];
}

/** `isText` where the name is assigned unchanged. */
export function reportMisquoted(
  { checker, site }: Pick<Target, 'checker' | 'site'>,
  word: Word,
  isText: boolean,
): void {
  const [fault, meant] = faultOf(word.text);
  const message = `This string ${fault}${isText ? ', so SUSHI keeps the outer quotes as a part of its text' : ''}.`;
  const repairs = meant ? [replacement(word, meant, !/["\\]/.test(meant.slice(1, -1)))] : [];
  checker.report(isText ? 'stray-quotes' : 'invalid-value', site, word, message, { repairs });
}
