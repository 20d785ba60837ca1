import { distance } from 'fastest-levenshtein';
import { matchEnd } from './characters';
import type { ItemKind, MetadataKeyword } from './tree';

export type Keyword = ItemKind | MetadataKeyword;

export const ITEM_KEYWORDS: readonly ItemKind[] = [
  'Alias',
  'Profile',
  'Extension',
  'Logical',
  'Resource',
  'Instance',
  'Invariant',
  'ValueSet',
  'CodeSystem',
  'RuleSet',
  'Mapping',
];

export const METADATA_KEYWORDS: readonly MetadataKeyword[] = [
  'Parent',
  'Id',
  'Title',
  'Description',
  'Expression',
  'XPath',
  'Severity',
  'InstanceOf',
  'Usage',
  'Source',
  'Target',
  'Context',
  'Characteristics',
];

export const KEYWORDS: readonly Keyword[] = [...ITEM_KEYWORDS, ...METADATA_KEYWORDS];

const STATEMENT_START = new RegExp(`\\*(?!\\S)|(?:${KEYWORDS.join('|')})\\s*:`, 'y');

/** Whether a rule or keyword would begin here, at the start of a line. */
export function startsStatement(text: string, offset: number): boolean {
  return matchEnd(STATEMENT_START, text, offset) >= 0;
}

/** Whether the two differ only in letter case, or in one key of a word too long to be another one. */
export function isPlainSlip(written: string, meant: string): boolean {
  const [a, b] = [written.toLowerCase(), meant.toLowerCase()];
  const isSwap = distance(a, b) === 2 && [...a].sort().join() === [...b].sort().join();
  return a === b || (b.length > 3 && isSwap) || (b.length > 4 && distance(a, b) === 1);
}

/** The word that a misspelling most likely means, in any letter case. */
export function nearestWord<T extends string>(written: string, words: readonly T[]): T | undefined {
  const lower = written.toLowerCase();
  let nearest: T | undefined;
  let least = Infinity;
  for (const word of words) {
    const allowed = word.length < 3 ? 0 : word.length < 4 ? 1 : 2;
    if (Math.abs(word.length - lower.length) > allowed) continue;
    const edits = distance(lower, word.toLowerCase());
    if (edits <= allowed && edits < least) [nearest, least] = [word, edits];
  }
  return nearest;
}
