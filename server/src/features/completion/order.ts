// The order of a list: how each entry matches the typed text, and then how likely it is.
import type { Declaration } from '../../source/declaration';
import { Rank, type Candidate, type Offer } from './candidate';
import { commonness } from './ranking/common';
import { Names } from './ranking/resemblance';
import type { Slot, Use } from './ranking/uses';

const RANK_SCORES: Record<Rank, number> = {
  [Rank.Own]: 2,
  [Rank.Fitting]: 1,
  [Rank.Allowed]: 0,
  [Rank.Word]: -1,
  // No habit makes up for it.
  [Rank.Remote]: -100,
};
const DEPRECATED = -0.9;
/** A capital is typed on purpose. A small letter may be haste. */
const WRONG_CASE = { capital: -4, small: -2 };
/** Authors mostly go through a definition from top to bottom. */
const NEXT_IN_ORDER = 1;

/** Habits say less of names than of paths: a value set, above all, is mostly bound only once. */
const HABIT_SHARES: Partial<Record<Slot, number>> = {
  parent: 0.6,
  instanceOf: 0.6,
  target: 0.45,
  valueSet: 0.2,
  reference: 0.8,
};

/** The score of a name that the item's name, or the rule's path, holds whole. */
const RESEMBLANCE: Partial<Record<Slot, { readonly item: number; readonly path?: number }>> = {
  parent: { item: 7 },
  instanceOf: { item: 8 },
  source: { item: 7 },
  context: { item: 4 },
  type: { item: 1, path: 5 },
  target: { item: 2, path: 4 },
  valueSet: { item: 5.5, path: 4.5 },
  value: { item: 1.5, path: 3 },
  reference: { item: 3, path: 2 },
  canonical: { item: 3 },
  ruleSet: { item: 1.5, path: 2 },
  invariant: { item: 1.5, path: 3 },
  extension: { item: 1 },
};

export enum Match {
  Whole,
  Start,
  /** By a later word, or by another of its names. */
  Inside,
}

export interface Entry {
  readonly candidate: Candidate;
  readonly offer: Offer;
  readonly match: Match;
  score: number;
}

function entryOf(candidate: Candidate, offer: Offer): Entry {
  const { rank, favour = 0, deprecated, text, filter = text } = candidate;
  const typed = offer.typed.text;
  const start = (typed.startsWith('$') ? filter : filter.replace(/^\$/, '')).slice(0, typed.length);
  const score = RANK_SCORES[rank] + favour + (deprecated ? DEPRECATED : 0);
  if (start.toLowerCase() !== typed.toLowerCase()) return { candidate, offer, score, match: Match.Inside };
  const slip = start === typed ? 0 : typed === typed.toLowerCase() ? WRONG_CASE.small : WRONG_CASE.capital;
  return { candidate, offer, score: score + slip, match: text === typed ? Match.Whole : Match.Start };
}

function addResemblance(entries: readonly Entry[], { slot, path }: Use, item: Declaration): void {
  const weights = RESEMBLANCE[slot];
  if (!weights) return;
  const names = new Names(entries.map(({ candidate }) => candidate.text));
  const add = (weight: number, texts: string[]): void =>
    names.sharesIn(texts).forEach((share, index) => (entries[index].score += weight * share));
  const title = item.metadata('Title')?.string?.value ?? '';
  add(weights.item, weights.path ? [item.name, path] : [item.name, title]);
  if (weights.path) add(weights.path, [path]);
}

function addDefinitionOrder(entries: readonly Entry[], { slot, previous }: Use): void {
  if (slot !== 'element' && slot !== 'slice') return;
  const at = entries.findIndex(({ candidate }) => candidate.text === previous);
  if (at < 0) return;
  entries.slice(at + 1).forEach((entry, distance) => (entry.score += NEXT_IN_ORDER / (1 + distance / 8)));
}

function entriesOf(offer: Offer, item: Declaration): Entry[] {
  const entries = offer.candidates.map((candidate) => entryOf(candidate, offer));
  const { habits, text: typed } = offer.typed;
  if (!habits) return entries;
  const { here, scores } = habits;
  // With nothing typed, the list is read as an overview, in which the guide's own items come first.
  const commonShare = typed === '' ? 0.5 : 1;
  for (const entry of entries) {
    const { text } = entry.candidate;
    entry.score +=
      (HABIT_SHARES[here.slot] ?? 1) * (scores.get(text) ?? 0) + commonShare * commonness(here.slot, text);
  }
  addResemblance(entries, here, item);
  addDefinitionOrder(entries, here);
  return entries;
}

/** In a search, what is out of place does not pass what fits just by its first letters. */
function tierOf({ match, candidate, offer }: Entry): Match {
  return match === Match.Start && offer.filtered && candidate.rank === Rank.Remote ? Match.Inside : match;
}

/** Without repeats. Entries that score alike keep the order of their offer. */
export function inOrder(offers: readonly Offer[], item: Declaration): Entry[] {
  const seen = new Set<string>();
  return offers
    .flatMap((offer) => entriesOf(offer, item))
    .sort((a, b) => tierOf(a) - tierOf(b) || b.score - a.score)
    .filter(({ candidate }) => seen.size < seen.add(candidate.text).size);
}
