// From candidates to the list that a client gets, and back for the one that it wants described.
import {
  CompletionItemTag,
  InsertTextFormat,
  type CompletionItem,
  type CompletionList,
  type Range,
} from 'vscode-languageserver-types';
import type { Project } from '../../analysis/project';
import type { Span } from '../../syntax/tree';
import { render, shortened } from '../cards/card';
import type { Candidate, Offer } from './candidate';

const MOST_OPTIONAL = 200;
/** A typed URL narrows by prefix alone, and one package can have over a thousand behind one prefix. */
const MOST_OPTIONAL_URLS = 1500;
const LONGEST_DETAIL = 160;

interface ItemData {
  readonly list?: number;
  readonly index?: number;
  readonly dependency?: string;
}

interface Entry {
  readonly candidate: Candidate;
  readonly offer: Offer;
  readonly order: number;
}

/** A client resolves only items of the latest list. */
const latest = new WeakMap<Project, { readonly list: number; readonly candidates: readonly Candidate[] }>();
let listCount = 0;

function entriesOf(offer: Offer): Entry[] {
  const typed = offer.filtered ? offer.typed.text.toLowerCase() : '';
  return offer.candidates.map((candidate) => {
    const { rank, deprecated, label, text, optional } = candidate;
    const isPrefix =
      (label ?? text).slice(0, typed.length).toLowerCase() === typed || text.startsWith(offer.typed.text);
    return {
      candidate,
      offer,
      order: rank * 8 + (deprecated ? 4 : 0) + (isPrefix ? 0 : 2) + (optional ? 1 : 0),
    };
  });
}

function chosen(offers: readonly Offer[]): Entry[] {
  const entries = offers.flatMap(entriesOf).sort((a, b) => a.order - b.order);
  const isUrl = offers.some(({ typed }) => typed.text.includes('://'));
  const fitsWhole = isUrl && entries.length <= MOST_OPTIONAL_URLS;
  let room = fitsWhole ? Infinity : MOST_OPTIONAL;
  const seen = new Set<string>();
  return entries.filter(({ candidate: { text, optional } }) => {
    if (seen.has(text) || (optional && room-- <= 0)) return false;
    seen.add(text);
    return true;
  });
}

export function listOf(
  project: Project,
  offers: readonly Offer[],
  rangeOf: (span: Span) => Range,
  snippets: boolean,
): CompletionList {
  const entries = chosen(offers);
  const list = ++listCount;
  latest.set(project, { list, candidates: entries.map(({ candidate }) => candidate) });
  const ranges = new Map(offers.map((offer) => [offer, rangeOf(offer.typed)]));
  const digits = String(entries.length).length;
  const items = entries.map(({ candidate, offer }, index): CompletionItem => {
    const { text, label = text, filter = text, kind, detail, note, deprecated, dependency } = candidate;
    const snippet = snippets ? candidate.snippet : undefined;
    return {
      label,
      labelDetails: note ? { description: shortened(note, LONGEST_DETAIL) } : undefined,
      kind,
      detail: detail ? shortened(detail, LONGEST_DETAIL).replace(/\s+/g, ' ') : undefined,
      tags: deprecated ? [CompletionItemTag.Deprecated] : undefined,
      sortText: String(index).padStart(digits, '0'),
      filterText: filter === label ? undefined : filter,
      insertTextFormat: snippet ? InsertTextFormat.Snippet : undefined,
      textEdit: { range: ranges.get(offer)!, newText: snippet ?? text },
      data: candidate.describe && ({ list, index, dependency } satisfies ItemData),
    };
  });
  return { isIncomplete: offers.some(({ filtered }) => filtered), items };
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
