// Finds where runs end.
import { isLineBreak } from './characters';
import { Lexer } from './lexer';
import { is, ItemKeyword, keywordOf, Star, type Token } from './tokens';
import type { Item } from './tree';

/** Fewer rules than this are never split. */
const SHORTEST_FIRST_RUN = 64;
const SHORTEST_RUN = 16;
const USUAL_RUN = 64;
const LONGEST_RUN = 256;
/** The kinds that grow long. Others are read as one run. */
const SPLIT_KINDS = ['CodeSystem', 'ValueSet', 'Instance', 'Profile'];
const HASHED_CHARACTERS = 80;

export interface Extent {
  readonly kind: Item['kind'];
  readonly end: number;
  /** The next run belongs to the same item. */
  readonly continues: boolean;
  /** Text far below the run had a say in where it ends. */
  readonly lookedFar: boolean;
}

/** Cuts depend on a rule's own code and not on its place, so adding a rule moves no other cut. */
function invitesCut(text: string, start: number): boolean {
  let hash = 0x811c9dc5;
  const limit = Math.min(text.length, start + HASHED_CHARACTERS);
  for (let at = start; at < limit && text[at] !== '"' && !isLineBreak(text.charCodeAt(at)); at++) {
    hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  }
  return (hash >>> 16) % USUAL_RUN === 0;
}

export class RunFinder {
  private lexer: Lexer | undefined;
  /** The first token of the run after the last one found. */
  private pending: Token | undefined;

  constructor(private readonly text: string) {}

  /** The run that starts at the offset: one more of an item of the given kind, or else an item's first. */
  find(start: number, continued: Item['kind'] | undefined): Extent {
    const { text } = this;
    if (!this.lexer || this.pending?.start !== start) {
      this.lexer = new Lexer(text, start);
      this.pending = this.lexer.next();
    }
    const { lexer } = this;
    let token = this.pending;
    let kind = continued ?? 'Preamble';
    if (token?.start === start && is(token, ItemKeyword)) {
      kind = keywordOf(token) as Item['kind'];
      token = lexer.next();
    }
    const splits = SPLIT_KINDS.includes(kind);
    const shortest = continued ? SHORTEST_RUN : SHORTEST_FIRST_RUN;
    for (let rules = 0; token && !is(token, ItemKeyword); token = lexer.next()) {
      if (!splits || token.tokenType !== Star) continue;
      const mayCut = rules++ >= shortest && isLineBreak(text.charCodeAt(token.start - 1));
      if (mayCut && (rules > LONGEST_RUN || invitesCut(text, token.start))) break;
    }
    this.pending = token;
    const { lookedFar } = lexer.delimited;
    lexer.delimited.lookedFar = false;
    return { kind, end: token?.start ?? text.length, continues: token?.tokenType === Star, lookedFar };
  }
}
