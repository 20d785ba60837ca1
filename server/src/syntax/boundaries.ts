// Finds where runs end.
import { isLineBreak, lineStart, skipSpaces } from './characters';
import { Lexer } from './lexer';
import { is, ItemKeyword, keywordOf, Star, type Token } from './tokens';
import type { Item } from './tree';

/** In rules. */
interface RunLengths {
  /** Fewer rules than this are never split. */
  readonly shortestFirst: number;
  readonly shortest: number;
  readonly usual: number;
  readonly longest: number;
  /** A rule may have thousands indented below it. */
  readonly cutsBlocks?: boolean;
}

const SHORT_RUNS: RunLengths = { shortestFirst: 24, shortest: 8, usual: 8, longest: 32 };
/** Concepts are quick to parse, and so many that each edit would be slowed by counting their runs. */
const LONG_RUNS: RunLengths = { shortestFirst: 64, shortest: 16, usual: 64, longest: 256 };
/** The kinds that grow long. Others are read as one run. */
const RUN_LENGTHS: Partial<Record<Item['kind'], RunLengths>> = {
  CodeSystem: LONG_RUNS,
  ValueSet: LONG_RUNS,
  Instance: { ...SHORT_RUNS, cutsBlocks: true },
  Profile: SHORT_RUNS,
};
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
function invitesCut(text: string, start: number, usual: number): boolean {
  let hash = 0x811c9dc5;
  const limit = Math.min(text.length, start + HASHED_CHARACTERS);
  for (let at = start; at < limit && text[at] !== '"' && !isLineBreak(text.charCodeAt(at)); at++) {
    hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  }
  return (hash >>> 16) % usual === 0;
}

/** Undefined where more than spaces come before the rule, such as the end of a comment. */
function indentStart(text: string, ruleStart: number): number | undefined {
  const start = lineStart(text, ruleStart);
  return skipSpaces(text, start) === ruleStart ? start : undefined;
}

export class RunFinder {
  private lexer: Lexer | undefined;
  /** The first token of the run after the last one found. */
  private pending: Token | undefined;
  private lastEnd = 0;

  constructor(private readonly text: string) {}

  /** The run that starts at the offset: one more of an item of the given kind, or else an item's first. */
  find(start: number, continued: Item['kind'] | undefined): Extent {
    const { text } = this;
    if (!this.lexer || this.lastEnd !== start) {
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
    const lengths = RUN_LENGTHS[kind];
    const startsInBlock = continued !== undefined && token?.start !== start;
    let cut: number | undefined;
    for (let rules = 0; token && !is(token, ItemKeyword); token = lexer.next()) {
      if (token.tokenType !== Star) continue;
      lexer.skipPlainRule();
      if (!lengths) continue;
      const shortest = continued ? lengths.shortest : lengths.shortestFirst;
      const isDue =
        rules++ >= shortest && (rules > lengths.longest || invitesCut(text, token.start, lengths.usual));
      if (isLineBreak(text.charCodeAt(token.start - 1))) {
        if (isDue || startsInBlock) break;
      } else if (isDue && lengths.cutsBlocks && (startsInBlock || rules > lengths.longest)) {
        cut = indentStart(text, token.start);
        if (cut !== undefined) break;
      }
    }
    this.pending = token;
    this.lastEnd = cut ?? token?.start ?? text.length;
    const { lookedFar } = lexer.delimited;
    lexer.delimited.lookedFar = false;
    return { kind, end: this.lastEnd, continues: token?.tokenType === Star, lookedFar };
  }
}
