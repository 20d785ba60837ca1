// All that the walk over a resource leaves behind.
import { Faults } from './faults';
import type { Trial, Unchecked } from './finding';
import type { Node } from './node';
import type { ElementRule } from './rule';

export interface Ruled {
  readonly node: Node;
  readonly rules: readonly ElementRule[];
}

interface Tried {
  readonly kind: Trial['kind'];
  readonly key: string;
  readonly node: Node;
  readonly passed?: boolean;
}

export class Results {
  readonly faults = new Faults();
  readonly tried: Tried[] = [];
  /** By subject, since a value may be tried several times. */
  readonly unchecked = new Map<Node, Map<string, Unchecked>>();
  /** These are checked once the whole resource has been walked. */
  readonly resources: Node[] = [];
  readonly references: Ruled[] = [];
  readonly urls: Ruled[] = [];
}

/** One addition to the results. It is given its node, so that a later validation can repeat it on its own. */
export type Effect = (results: Results, node: Node) => void;
