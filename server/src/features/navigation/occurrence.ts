import type { Declaration } from '../../source/declaration';
import { textAt, writtenAt, type Place, type Site, type WrittenPlace } from '../../source/places';
import type { Mention } from '../../compiler/core/record';
import type { Span, StringValue, Word } from '../../syntax/tree';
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
  /** A code that is a part of a string, and so has no quotes of its own. */
  readonly isInString?: boolean;
}

/** An occurrence whose item and place are not filled in yet. */
export type Use = Omit<Occurrence, 'place' | 'user'>;

export function occurrence(fields: Omit<Occurrence, 'place'>): Occurrence {
  // Field by field, since a guide has tens of thousands and spreading objects of many shapes is slow.
  const { referent, role, user, site, word, mention, behind, isInString } = fields;
  return { referent, role, user, site, word, mention, behind, isInString, place: writtenAt(site, word) };
}

/** A stretch of a word whose text is written without escapes. */
export function partOf({ start, text }: Word, from: number, to = text.length): Word {
  return { start: start + from, end: start + to, text: text.slice(from, to) };
}

/** A string as it is written, without its quotes. */
export function contentOf(site: Site, { start, end, multiline }: StringValue): Word {
  const quotes = multiline ? 3 : 1;
  const span = { start: start + quotes, end: end - quotes };
  return { ...span, text: textAt(site, span) };
}

export function withoutQuotes(site: Site, code: Word): Word {
  const isQuoted = code.end - code.start >= code.text.length + 2 && textAt(site, code).startsWith('"');
  return isQuoted ? { start: code.start + 1, end: code.end - 1, text: code.text } : code;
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
