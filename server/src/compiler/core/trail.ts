// What a check remembers of the paths that it has walked.
import type { Element } from '../../fhir/element';
import type { Step } from '../../source/expansion/expanded-rule';
import type { NameMention } from './record';

export interface Stop {
  readonly step: Step;
  readonly element: Element;
  readonly index: number;
  /** In `subject[Patient]`: the URL of the one target that the path is about. */
  readonly target?: string;
}

/** A rule follows the rule that gives it its context, so what it shares with the last walk is walked already. */
export interface Trail {
  steps: readonly Step[];
  readonly stops: Stop[];
}

export type KnownExtension = Pick<NameMention, 'alias' | 'definition'> & { readonly element: Element };
