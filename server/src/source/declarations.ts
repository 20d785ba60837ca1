import type { ItemKind, Word } from '../syntax/tree';
import type { Declaration } from './declaration';
import type { Site } from './places';

/** What expanding rules asks of the project. */
export interface Declarations {
  /** The items of this kind and name, in reading order. */
  named(kind: ItemKind, name: string): readonly Declaration[];
  namesOf(kind: ItemKind): string[];
}

/** The name in an `insert`, whether it resolved or not. */
export interface RuleSetMention {
  readonly kind: 'name';
  readonly role: 'ruleSet';
  readonly site: Site;
  readonly word: Word;
  readonly declaration?: Declaration;
}
