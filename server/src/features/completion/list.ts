// From candidates to the list that a client gets, and back for the one that it wants described.
import {
  CompletionItemTag,
  InsertTextFormat,
  type CompletionItem,
  type CompletionList,
  type Range,
} from 'vscode-languageserver-types';
import type { Project } from '../../project/project';
import type { Span } from '../../syntax/tree';
import { render, shortened } from '../cards/card';
import type { Candidate, Offer } from './candidate';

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
    const { rank, deprecated, text, filter = text } = candidate;
    const isPrefix = filter.slice(0, typed.length).toLowerCase() === typed;
    return { candidate, offer, order: (isPrefix ? 0 : 100) + rank * 2 + (deprecated ? 1 : 0) };
  });
}

/** What starts as the typed text does comes first, then what fits the place. */
function inOrder(offers: readonly Offer[]): Entry[] {
  const seen = new Set<string>();
  return offers
    .flatMap(entriesOf)
    .sort((a, b) => a.order - b.order)
    .filter(({ candidate }) => seen.size < seen.add(candidate.text).size);
}

export function listOf(
  project: Project,
  offers: readonly Offer[],
  rangeOf: (span: Span) => Range,
  snippets: boolean,
): CompletionList {
  const entries = inOrder(offers);
  const list = ++listCount;
  latest.set(project, { list, candidates: entries.map(({ candidate }) => candidate) });
  const ranges = new Map(offers.map((offer) => [offer, rangeOf(offer.typed)]));
  const digits = String(entries.length).length;
  const items = entries.map(({ candidate, offer }, index): CompletionItem => {
    const { text, label = text, filter = text, kind, detail, note, deprecated, dependency } = candidate;
    const snippet = snippets ? candidate.snippet : undefined;
    return {
      label,
      // Editors make room for a note by cutting the label, and the end of a URL matters more.
      labelDetails:
        note && (!label.startsWith('…') || dependency)
          ? { description: shortened(note, LONGEST_DETAIL) }
          : undefined,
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
