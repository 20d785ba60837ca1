// Finds the definitions that a typed text may be heading for, quickly among many thousands.
import { nameOf, type Definition } from '../../compiler/core/definitions';
import { encodeBrackets, lastPart } from '../../fhir/canonicals';
import type { DefinitionKind, Library } from '../../fhir/library';
import type { Candidate } from './candidate';

const LONGEST_URL_LABEL = 30;
/** Fewer letters are inside too many names to mean anything. */
const SHORTEST_WORD = 3;

/** A definition with what is searched of it, in lower case. */
export interface Searchable {
  readonly definition: Definition;
  readonly url: string;
  /** The end of the URL, the name and the id, each after a space. */
  readonly words: string;
  /** After a space. */
  readonly title: string;
}

const searchables = new WeakMap<Definition, Searchable>();

export function searchable(definition: Definition): Searchable {
  let known = searchables.get(definition);
  if (!known) {
    const { id = '', url = '', title = '' } = definition;
    const words = ` ${lastPart(url)} ${nameOf(definition)} ${id}`.toLowerCase();
    known = { definition, url: url.toLowerCase(), words, title: ` ${title.toLowerCase()}` };
    searchables.set(definition, known);
  }
  return known;
}

const pools = new WeakMap<Library, Map<DefinitionKind, readonly Searchable[]>>();

/** The winner for each URL, in alphabetical order. */
export function packaged(library: Library, kind: DefinitionKind): readonly Searchable[] {
  let byKind = pools.get(library);
  if (!byKind) pools.set(library, (byKind = new Map()));
  let pool = byKind.get(kind);
  if (!pool) {
    const seen = new Set<string>();
    pool = library.packages
      .flatMap((source) => source.entries(kind))
      .filter(({ url }) => url !== undefined && seen.size < seen.add(url).size)
      .map(searchable)
      .sort((a, b) => (a.words < b.words ? -1 : Number(a.words > b.words)));
    byKind.set(kind, pool);
  }
  return pool;
}

export class Search {
  readonly lower: string;
  /** Only a URL can match. */
  readonly isUrl: boolean;
  /** Long enough to be looked for in mid-name and in titles. */
  readonly isWord: boolean;
  private readonly wordStart: string;
  /** What follows a URL's last slash may match anywhere after it. */
  private readonly head: string;
  private readonly tail: string;

  constructor(readonly text: string) {
    this.lower = encodeBrackets(text).toLowerCase();
    this.isUrl = text.includes(':') || (text.length > 2 && 'https'.startsWith(text));
    this.isWord = !this.isUrl && text.length >= SHORTEST_WORD;
    this.wordStart = ` ${this.lower}`;
    const cut = this.lower.lastIndexOf('/') + 1;
    this.head = this.lower.slice(0, cut);
    this.tail = this.lower.slice(cut);
  }

  findsUrl(lowerUrl: string): boolean {
    if (this.startsUrl(lowerUrl)) return true;
    if (!this.isUrl) return lowerUrl.includes(this.lower, lowerUrl.lastIndexOf('/'));
    return (
      this.head !== '' && lowerUrl.startsWith(this.head) && lowerUrl.includes(this.tail, this.head.length)
    );
  }

  finds({ url, words, title }: Searchable): boolean {
    if (this.isUrl) return this.findsUrl(url);
    return (
      words.includes(this.lower) || this.startsUrl(url) || (this.isWord && title.includes(this.wordStart))
    );
  }

  starts({ url, words }: Searchable): boolean {
    return this.startsUrl(url) || words.includes(this.wordStart);
  }

  /** Editors cut a long label at its end, which is where URLs differ. */
  urlSpelling(url: string): Pick<Candidate, 'text' | 'label' | 'filter'> {
    const end = lastPart(url);
    const label =
      url.length > LONGEST_URL_LABEL && end !== '' && end !== url
        ? `…${end.startsWith('extension-') ? end.slice('extension'.length) : `/${end}`}`
        : url;
    const isWhole = this.isUrl || this.text === '' || this.startsUrl(url);
    return { text: url, label, filter: this.text.includes('[') ? this.text : isWhole ? url : end };
  }

  /** A lone "h" is more likely the start of a name. */
  private startsUrl(lowerUrl: string): boolean {
    return this.lower.length > 1 && lowerUrl.startsWith(this.lower);
  }
}
