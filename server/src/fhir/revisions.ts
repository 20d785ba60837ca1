// The history of an element's definition. Checks read facts; the history gives the JSON, when that is asked for.
import type { Facts, Origin } from './facts';
import type { ElementJson } from './resources';

/** A step that the facts alone do not tell, such as a caret rule. Whoever records one knows how to replay it. */
export interface Edit {
  readonly kind: 'edit';
}

/** What the Publisher's snapshot adds to a differential. It follows from the facts, so it changes none. */
export interface Implied {
  readonly kind: 'implied';
  readonly json: Partial<ElementJson>;
  /** For a choice that the differential slices by type. */
  readonly typeSlices?: {
    /** The names of the slices, in the snapshot's order. */
    readonly order: readonly string[];
    /** The types that get a slice in the snapshot, whether or not a differential gives them one. */
    readonly codes: readonly string[];
    /** The choice as such a slice starts from it. */
    readonly from: Revision | undefined;
  };
}

export type RevisionStep =
  /** The whole definition, from a snapshot. */
  | { readonly kind: 'snapshot'; readonly json: ElementJson }
  | { readonly kind: 'differential'; readonly json: ElementJson }
  | Implied
  | { readonly kind: 'facts'; readonly facts: Partial<Facts> }
  /** A slice starts as its list, but for what only a list has. */
  | { readonly kind: 'sliced' }
  /** The children of a content reference are spelt out, so it is now of the type that it referred to. */
  | { readonly kind: 'unfolded'; readonly target?: Revision }
  | Edit;

/** Copies of an element share the history that they have in common. */
export interface Revision {
  readonly step: RevisionStep;
  readonly origin: Origin;
  readonly previous?: Revision;
}
