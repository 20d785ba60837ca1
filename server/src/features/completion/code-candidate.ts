import { CompletionItemKind } from 'vscode-languageserver-types';
import type { Code } from '../../terminology/code';
import { codeCard } from '../cards/terminology-card';
import { Rank, type Candidate } from './candidate';
import { escapeCode, printString } from '../../syntax/print-values';

/** The search through a long code system stops here. */
const MOST_CODES = 1000;

export interface Spelling {
  /** What is written before the code. */
  readonly prefix?: string;
  readonly withDisplay: boolean;
}

export function codeCandidate(
  info: Code,
  typed: string,
  rank: Rank,
  { prefix = '', withDisplay }: Spelling,
): Candidate {
  const { code, display, system, isAbstract, status } = info;
  const written = escapeCode(code);
  const start = typed.startsWith('#') ? '#' : typed !== '' && prefix.startsWith(typed) ? prefix : '';
  return {
    text: prefix + written + (withDisplay && display ? ` ${printString(display.replace(/\s+/g, ' '))}` : ''),
    label: `#${written}`,
    // A code is often a number, and its display is what the author knows.
    filter: `${start}${written} ${display ?? ''}`.trimEnd(),
    kind: CompletionItemKind.EnumMember,
    rank: isAbstract || status === 'inactive' ? Rank.Remote : rank,
    isFound: true,
    deprecated: status !== undefined,
    note: display,
    detail: system,
    describe: (later) => codeCard(later, info),
  };
}

/** Case aside, whether each typed word is a part of one of the texts. */
export function wordMatcher(typed: string): (...texts: (string | undefined)[]) => boolean {
  const words = typed.toLowerCase().split(' ').filter(Boolean);
  return (...texts) => words.every((word) => texts.some((text) => text?.toLowerCase().includes(word)));
}

export function matching(codes: Iterable<Code>, typed: string, most = MOST_CODES): Code[] {
  const matches = wordMatcher(typed.replace(/^#?"?/, ''));
  const found: Code[] = [];
  for (const info of codes) {
    const isMatch = typeof info.code === 'string' && matches(info.code, info.display);
    if (isMatch && found.push(info) >= most) break;
  }
  return found;
}
