// From candidates to the list that a client gets, and back for the one that it wants described.
import {
  CompletionItemTag,
  InsertTextFormat,
  type Command,
  type CompletionItem,
  type CompletionList,
  type Range,
} from 'vscode-languageserver-types';
import type { Project } from '../../project/project';
import type { Span } from '../../syntax/tree';
import { render, shortened } from '../cards/card';
import type { Candidate, Offer } from './candidate';
import { inOrder, Match, type Entry } from './order';
import type { Spot } from './spot';

const LONGEST_DETAIL = 160;
/** Of a list that is made anew after each key. The start of a URL narrows too little to cut its list. */
const MOST_ENTRIES = 1200;
/** One letter is inside nearly every name. */
const SHORTEST_SEARCH = 2;

const COMMANDS: Record<NonNullable<Candidate['opens']>, Command> = {
  // As if by typing: nothing is selected, so Enter stays a line break.
  list: { title: 'Suggest', command: 'editor.action.triggerSuggest', arguments: [{ auto: true }] },
  parameters: { title: 'Show Parameters', command: 'editor.action.triggerParameterHints' },
};

const NEXT_GAP: Command = { title: 'Go to the Next Gap', command: 'jumpToNextSnippetPlaceholder' };

export interface ListOptions {
  /** The client takes snippets, and so gets entries that write more than the word. */
  readonly snippets: boolean;
  /** It has VS Code's commands, and its snippet transforms. */
  readonly vsCode?: boolean;
}

interface ItemData {
  readonly list?: number;
  readonly index?: number;
  readonly dependency?: string;
}

interface Row {
  label: string;
  note?: string;
}

/** A client resolves only items of the latest list. */
const latest = new WeakMap<Project, { readonly list: number; readonly candidates: readonly Candidate[] }>();
let listCount = 0;

/** The numbers of the rows that share their key with another. */
function alike(rows: readonly Row[], keyOf: (row: Row) => string): number[] {
  const counts = new Map<string, number>();
  const keys = rows.map(keyOf);
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return keys.flatMap((key, index) => (counts.get(key)! > 1 ? [index] : []));
}

/** What the author sees of each candidate. No two look the same. */
function rowsOf(candidates: readonly Candidate[]): Row[] {
  const rows = candidates.map(({ text, label = text, note, dependency }): Row => {
    // Editors make room for a note by cutting the label, and the end of a URL matters more.
    return { label, note: !label.startsWith('…') || dependency ? note : undefined };
  });
  for (const index of alike(rows, ({ label }) => label))
    rows[index].note = candidates[index].origin ?? candidates[index].note;
  for (const index of alike(rows, ({ label, note }) => `${label} ${note}`))
    rows[index].label = candidates[index].text;
  return rows;
}

/**
 * Editors sort by their own measure of the match before they heed ours, and drop a match in mid-word. Where they
 * ask again after each key, every entry that was found is given the same start, so that our order stands.
 */
function filterOf({ candidate, offer, match }: Entry): string {
  const { text, filter = text, isFound } = candidate;
  const typed = offer.typed.text;
  if (!offer.filtered || typed.length < SHORTEST_SEARCH || filter.startsWith(typed)) return filter;
  return match !== Match.Inside || isFound ? `${typed} ${filter}` : filter;
}

/** What must follow the word, and how much of the text after the word that replaces. */
function sequelOf({ followedBy }: Candidate, after: string): { text: string; replaced: number } {
  if (followedBy === undefined) return { text: '', replaced: 0 };
  if (after.startsWith(followedBy)) return { text: followedBy, replaced: 1 };
  // The bracket may be closed further on, as after a version or a reslice.
  const isDue =
    followedBy === ']'
      ? !/^[^\s[]*\]/.test(after)
      : followedBy === ')'
        ? after === ''
        : /^(?:\s|$)/.test(after);
  return { text: isDue ? followedBy : '', replaced: 0 };
}

export function listOf(
  project: Project,
  spot: Spot,
  offers: readonly Offer[],
  rangeOf: (span: Span) => Range,
  { snippets, vsCode }: ListOptions,
): CompletionList {
  const isIncomplete = offers.some(({ filtered }) => filtered);
  const isCut = isIncomplete && !offers.some(({ typed }) => typed.text.includes(':'));
  const entries = inOrder(offers, spot.declaration).slice(0, isCut ? MOST_ENTRIES : undefined);
  const candidates = entries.map(({ candidate }) => candidate);
  const rows = rowsOf(candidates);
  const list = ++listCount;
  latest.set(project, { list, candidates });
  const places = new Map(
    offers.map((offer) => {
      const { start, end } = offer.typed;
      const ranges = [rangeOf({ start, end }), rangeOf({ start, end: end + 1 })];
      return [offer, { ranges, after: spot.restOfLine(end) }];
    }),
  );
  const digits = String(entries.length).length;
  const items = entries.map((entry, index): CompletionItem => {
    const { candidate, offer } = entry;
    const { text, kind, detail, deprecated, dependency, opens } = candidate;
    const { label, note } = rows[index];
    const { ranges, after } = places.get(offer)!;
    const filter = filterOf(entry);
    const snippet = snippets ? candidate.snippet : undefined;
    const sequel = snippets && !snippet ? sequelOf(candidate, after) : { text: '', replaced: 0 };
    return {
      label,
      labelDetails: note ? { description: shortened(note, LONGEST_DETAIL) } : undefined,
      kind,
      detail: detail ? shortened(detail, LONGEST_DETAIL).replace(/\s+/g, ' ') : undefined,
      tags: deprecated ? [CompletionItemTag.Deprecated] : undefined,
      sortText: String(index).padStart(digits, '0'),
      filterText: filter === label ? undefined : filter,
      insertTextFormat: snippet ? InsertTextFormat.Snippet : undefined,
      textEdit: { range: ranges[sequel.replaced], newText: snippet ?? text + sequel.text },
      command: vsCode && opens && offer.typed.isLast ? COMMANDS[opens] : undefined,
      data: candidate.describe && ({ list, index, dependency } satisfies ItemData),
    };
  });
  if (!vsCode || items.length === 0) return { isIncomplete, items };
  // VS Code must ask again after each key, since any key may complete a word.
  return { isIncomplete: true, items: afterWholeWord(entries, items) };
}

/**
 * An open list takes Tab and the arrow keys. So it closes when it only offers the word that is already typed. If it
 * offers longer words too, accepting the typed one moves on to a snippet's next gap, as Tab would with no list.
 */
function afterWholeWord([first, ...others]: readonly Entry[], items: CompletionItem[]): CompletionItem[] {
  const { text, start, end } = first.offer.typed;
  const [item, ...rest] = items;
  if (item.textEdit?.newText !== text || end - start !== text.length || item.command) return items;
  const hasOthers = others.some(
    ({ candidate: { filter, text: word, isFound }, offer }) =>
      isFound || (filter ?? word).toLowerCase().includes(offer.typed.text.toLowerCase()),
  );
  return hasOthers ? [{ ...item, command: NEXT_GAP }, ...rest] : [];
}

export function describeCompletion(
  project: Project,
  item: CompletionItem,
  options: { markdown: boolean },
): CompletionItem {
  const { list, index = -1 } = (item.data ?? {}) as ItemData;
  const known = latest.get(project);
  const card = known && known.list === list ? known.candidates[index]?.describe?.(project.model) : undefined;
  const documentation = card && render(card, options.markdown);
  return documentation?.value ? { ...item, documentation } : item;
}
