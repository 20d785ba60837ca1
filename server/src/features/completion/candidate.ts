import type { CompletionItemKind } from 'vscode-languageserver-types';
import type { Model } from '../../project/model';
import type { Span } from '../../syntax/tree';
import type { Card } from '../cards/card';
import type { Habits } from './ranking/habits';

/** How well a candidate fits its place. */
export enum Rank {
  /** Declared for this very place: an element, a slice, a bound code. */
  Own,
  /** Meant for places of this kind. */
  Fitting,
  /** Allowed here, as in many places. */
  Allowed,
  /** A word of the language, where a name is more likely. */
  Word,
  /** Nothing speaks for it, or something against it. */
  Remote,
}

export interface Candidate {
  /** What accepting it writes. */
  readonly text: string;
  /** What it writes instead in a client that takes snippets. */
  readonly snippet?: string;
  readonly label?: string;
  /** What the client matches the typed text against, where that is not `text`. */
  readonly filter?: string;
  readonly kind: CompletionItemKind;
  readonly rank: Rank;
  /** What else speaks for it. 1 is as much as one rank. */
  readonly favour?: number;
  /** The typed text led to it, though not by its start. An editor's own filter might drop it. */
  readonly isFound?: boolean;
  /** What must follow it. The cursor goes past this where it is there already. */
  readonly followedBy?: ' ' | '#' | ']' | ')';
  /** What an editor opens once it is accepted. */
  readonly opens?: 'list' | 'parameters';
  /** Its kind and package, for where another row has the same label. */
  readonly origin?: string;
  readonly detail?: string;
  /** A word or two at the right of the label. */
  readonly note?: string;
  readonly deprecated?: boolean;
  /** The id of a package that it needs and the project lacks. */
  readonly dependency?: string;
  readonly describe?: (model: Model) => Card;
}

/** The word that is being completed. */
export interface Typed extends Span {
  /** From its start to the cursor. */
  readonly text: string;
  /** Nothing follows it in its statement, so a candidate may write the rest. */
  readonly isLast: boolean;
  /** What the guide writes in such places. */
  readonly habits?: Habits;
}

export interface Offer {
  readonly typed: Typed;
  readonly candidates: readonly Candidate[];
  /** The candidates depend on what was typed, so the client must ask again as that grows. */
  readonly filtered?: boolean;
}

/** How a code system leads on to its code. */
export const TO_CODE = { followedBy: '#', opens: 'list' } as const;

/** The candidates, each leading on in the same way. */
export function leadingOn(
  candidates: readonly Candidate[],
  how: Pick<Candidate, 'followedBy' | 'opens'>,
): Candidate[] {
  return candidates.map((candidate) => ({ ...candidate, ...how }));
}

export function snippetText(text: string): string {
  return text.replace(/[\\$}]/g, '\\$&');
}

export function placeholder(number: number, text: string): string {
  return `\${${number}:${snippetText(text)}}`;
}

/** Case aside, whether the typed text is a part of any of these. */
export function matcher(typed: string): (...texts: (string | undefined)[]) => boolean {
  const lower = typed.toLowerCase();
  return (...texts) => texts.some((text) => text?.toLowerCase().includes(lower));
}
