import type { Declaration } from '../../source/declaration';
import { writtenAt, type Place, type Site, type WrittenPlace } from '../../source/places';
import type { Mention } from '../../compiler/core/record';
import type { Span, Word } from '../../syntax/tree';
import type { Referent } from './referent';

/** `id` gives an item its id. `address` names an item by its id or URL where its name would not do. */
export type Role = 'declaration' | 'id' | 'use' | 'address';

/** A word, and what it refers to for one item. A word in a rule set has one for each time it is inserted. */
export interface Occurrence {
  readonly referent: Referent;
  readonly role: Role;
  /** The item whose check met it. */
  readonly user: Declaration;
  readonly site: Site;
  /** Without a `|version` or quotes. */
  readonly word: Word;
  readonly place: WrittenPlace;
  readonly mention?: Mention;
  /** For an alias: what its value resolves to here. */
  readonly behind?: Referent;
}

export function occurrence(fields: Omit<Occurrence, 'place'>): Occurrence {
  // Spelt out, since a guide has tens of thousands and spreading objects of many shapes is slow.
  const { referent, role, user, site, word, mention, behind } = fields;
  return { referent, role, user, site, word, mention, behind, place: writtenAt(site, word) };
}

/** A stretch of a word whose text is written without escapes. */
export function partOf({ start, text }: Word, from: number, to = text.length): Word {
  return { start: start + from, end: start + to, text: text.slice(from, to) };
}

/** The arguments that a span takes some of its text from, through every level of inserts. */
export function argumentsIn({ instantiation, insert }: Site, span: Span): Place[] {
  if (!instantiation || !insert) return [];
  const origin = instantiation.origin(span);
  if (origin.kind === 'template') return [];
  const { arguments: given } = insert.rule;
  const spans =
    origin.kind === 'mixed'
      ? origin.indexes.map((index) => given[index])
      : [{ start: given[origin.index].start + origin.start, end: given[origin.index].start + origin.end }];
  return spans.flatMap((one) => [writtenAt(insert.site, one), ...argumentsIn(insert.site, one)]);
}
