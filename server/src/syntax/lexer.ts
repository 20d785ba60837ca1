// Gives Chevrotain its tokens. Chevrotain's own lexer takes the first match and the whole text, whereas FSH
// takes the longest match, and reparsing must start and stop in mid-text.
import type { TokenType } from './chevrotain';
import { isLineBreak, isSpace, isSpaceAt, lineEnd, matchEnd, skipSpaces, wordEnd } from './characters';
import { DelimitedScanner } from './delimited';
import { KEYWORDS, nearestWord, startsStatement } from './keywords';
import * as T from './tokens';
import type { Fault, Token } from './tokens';
import type { Span } from './tree';
import { gluedOperator, hasHashInBrackets, regexEnd, typeOfWord, unitEnd } from './words';

/** `head` lasts while an `=` or `->` may come next; the others are the stretches with words of their own. */
type Mode = 'plain' | 'head' | 'ruleSetName' | 'arguments' | 'wrapper' | 'list';

const WRAPPER = /(?:Reference|Canonical|CodeableReference)[ \t\r\n\f\u00a0]*\(/y;
const STRENGTH = /\(\s*(?:example|preferred|extensible|required)\s*\)/y;
const EXACTLY = /\(\s*exactly\s*\)/y;
const CURLY_STRING = /[“”„][^“”"\r\n]*[“”"]?/y;
const CURLY_UNIT = /[‘’][^‘’'\r\n]*[‘’']?/y;
const DOUBLED_QUOTES = /""[^\s"#]+""(?=\s|$)/y;
const WORD = /[^ \t\r\n\f\u00a0]+/y;
const RULE_SET_NAME = /[^ \t\r\n\f\u00a0(]+/y;
const LIST_ENTRY = /[^ \t\r\n\f\u00a0,]+/y;
const LABEL = /[A-Za-z]{2,17}:/y;
const DECLARED_NAME = /[ \t]+(?!or\s)[\w$.-]+[ \t]*(?:[\r\n=(]|\/\/|$)/y;
const MORE_ON_LINE = /[ \t]+(?!\/\/|or\s)\S/y;

const PLAIN_WORD = String.raw`[\w^$#[\]+=|.-]+(?:(?:(?<=\w):?\/+|(?<=\w):(?=\w)|(?<=\.)\*)[\w^$#[\]+=|.-]*){0,20}`;
/** The rest of a rule's line, and the space up to the next rule, where no token can be a keyword or pass the line's end. */
const PLAIN_LINE = new RegExp(
  String.raw`(?: +(?:Reference\([\w/:.-]+\)|${PLAIN_WORD}|"[^"\\\r\n]*")){1,8}[ \t]*[\r\n][ \t\r\n]*(?=\* )`,
  'y',
);

/** After these a name must follow, even if it is on the next line and spelt like a keyword. */
const WANT_A_NAME = new Set([
  ...T.KEYWORD_TYPES.values(),
  ...[T.Star, T.Equal, T.And, T.Or, T.From, T.Contains, T.Named, T.Only, T.Obeys, T.Where, T.System],
  ...[T.ValueSet, T.ContentReference],
]);

const MODE_AFTER = new Map<TokenType, Mode>([
  [T.Star, 'head'],
  [T.Where, 'head'],
  [T.AliasKeyword, 'head'],
  [T.Insert, 'ruleSetName'],
  [T.RuleSetKeyword, 'ruleSetName'],
  [T.Wrapper, 'wrapper'],
  [T.ContextKeyword, 'list'],
  [T.CharacteristicsKeyword, 'list'],
]);

export class Lexer {
  readonly delimited: DelimitedScanner;
  private mode: Mode = 'plain';
  private previous: TokenType | undefined;
  private first = true;
  private afterComment = false;
  private afterCommentOnLine = false;
  private wrapperStart = 0;
  /** A reference's value may hold a comma; a list of types may not. */
  private wrapsValue = false;

  constructor(
    private readonly text: string,
    private offset = 0,
    private readonly onComment?: (comment: Span) => void,
  ) {
    this.delimited = new DelimitedScanner(text);
    if (offset === 0 && text[0] === '\ufeff') this.offset = 1;
  }

  next(): Token | undefined {
    this.skipTrivia();
    const { text, offset: start, mode } = this;
    if (start >= text.length) return undefined;
    if (mode === 'plain' || mode === 'head') return this.ordinary(start);
    if (this.first && (text[start] === '*' || startsStatement(text, start))) return this.ordinary(start);
    const fault = this.afterComment ? 'after-comment' : undefined;
    if (mode === 'wrapper') return this.inWrapper(start, fault);
    if (mode === 'list') return this.inList(start, fault);
    const nameEnd = mode === 'ruleSetName' ? matchEnd(RULE_SET_NAME, text, start) : -1;
    if (nameEnd >= 0) {
      return this.emit(
        T.Word,
        nameEnd,
        fault,
        text[skipSpaces(text, nameEnd)] === '(' ? 'arguments' : 'plain',
      );
    }
    const list = this.delimited.argumentList(start);
    return this.emit(T.ArgumentList, list.end, list.fault);
  }

  /** After a `*`, for a reader that wants only the starts of statements. It goes on to the next rule if that is quick. */
  skipPlainRule(): void {
    const end = matchEnd(PLAIN_LINE, this.text, this.offset);
    if (end < 0) return;
    this.offset = end;
    this.first = true;
  }

  private emit(type: TokenType, end: number, fault?: Fault, mode?: Mode): Token {
    const { offset: start, first } = this;
    this.mode = mode ?? MODE_AFTER.get(type) ?? 'plain';
    this.previous = type;
    this.offset = end;
    this.first = this.afterComment = this.afterCommentOnLine = false;
    return T.tokenOf(type, start, end, first, fault);
  }

  private skipTrivia(): void {
    const { text } = this;
    let at = this.offset;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (isSpace(code)) {
        if (isLineBreak(code)) {
          this.first = true;
          this.afterCommentOnLine = false;
        }
        at++;
        continue;
      }
      const end = text[at] === '/' ? this.commentEnd(at) : -1;
      if (end < 0) break;
      this.onComment?.({ start: at, end });
      this.afterComment = this.afterCommentOnLine = true;
      at = end;
    }
    this.offset = at;
  }

  private commentEnd(start: number): number {
    const { text } = this;
    if (text[start + 1] === '/') return lineEnd(text, start);
    const end = text[start + 1] === '*' ? this.delimited.comment(start) : -1;
    return end < 0 || this.runsOn(start, end) ? -1 : end;
  }

  /** A token without spaces that touches more text loses to the longer word. */
  private runsOn(start: number, end: number): boolean {
    return !isSpaceAt(this.text, end) && wordEnd(this.text, start, end) === end;
  }

  private ordinary(start: number): Token {
    const { text } = this;
    const character = text[start];
    if (character === '"') return this.string(start);
    if (character === '*' && this.first && text[start + 1] !== '*' && text[start + 1] !== '/') {
      const spaced = text[start + 1] === ' ' || text[start + 1] === '\u00a0';
      return this.emit(
        T.Star,
        start + 1,
        this.afterCommentOnLine ? 'not-first' : spaced ? undefined : 'space-after',
      );
    }
    const special = character >= 'A' && character <= 'z' ? this.lettered(start) : this.punctuated(start);
    return special ?? this.word(start);
  }

  private string(start: number, mode?: Mode): Token {
    const { text } = this;
    const triple = text.startsWith('"""', start);
    const { end, fault } = triple ? this.delimited.tripleString(start) : this.delimited.string(start);
    const runsOn = !mode && this.runsOn(start, end);
    // SUSHI reads ""text"" as a name, and some rules take that. The analysis knows which.
    const doubled = runsOn && this.previous === T.Equal ? matchEnd(DOUBLED_QUOTES, text, start) : -1;
    if (doubled >= 0) return this.emit(T.Word, doubled);
    const glued = runsOn && '"(/#'.includes(text[end]);
    const next = mode && this.listModeAfter(end);
    return this.emit(
      triple ? T.TripleQuoted : T.Quoted,
      end,
      fault ?? (glued ? 'space-after' : undefined),
      next,
    );
  }

  /** Keywords and wrappers. */
  private lettered(start: number): Token | undefined {
    const { text } = this;
    if (text[start] <= 'Z') {
      const open = matchEnd(WRAPPER, text, start);
      if (open >= 0) {
        this.wrapperStart = start;
        this.wrapsValue = this.previous === T.Equal;
        return this.emit(T.Wrapper, open);
      }
      const end = matchEnd(/[A-Za-z]{2,15}/y, text, start);
      const type = end < 0 ? undefined : T.KEYWORD_TYPES.get(text.slice(start, end));
      if (type) return this.keyword(type, end);
    }
    const labelEnd = this.first ? matchEnd(LABEL, text, start) : -1;
    if (labelEnd < 0 || !isSpaceAt(text, labelEnd)) return undefined;
    const meant = T.KEYWORD_TYPES.get(nearestWord(text.slice(start, labelEnd - 1), KEYWORDS) ?? '');
    return this.emit(meant ?? T.Junk, labelEnd, 'misspelt');
  }

  private keyword(type: TokenType, end: number): Token | undefined {
    const { text, previous } = this;
    const colon = skipSpaces(text, end);
    if (text[colon] === ':' && (colon > end || isSpaceAt(text, colon + 1))) return this.emit(type, colon + 1);
    if (!this.first || (previous && WANT_A_NAME.has(previous))) return undefined;
    if (text[end] === ':') return this.emit(type, end + 1, 'space-after');
    const mayBeType = previous === T.Cardinality || previous === T.LetterFlag || previous === T.ModifierFlag;
    const declares = mayBeType || type.CATEGORIES?.includes(T.ItemKeyword);
    const lacksColon = matchEnd(declares ? DECLARED_NAME : MORE_ON_LINE, text, end) >= 0;
    return lacksColon ? this.emit(type, end, 'no-colon') : undefined;
  }

  /** The tokens besides strings that may hold spaces. */
  private punctuated(start: number): Token | undefined {
    const { text } = this;
    switch (text[start]) {
      case "'":
        return this.unlessRunsOn(T.Unit, unitEnd(text, start));
      case '(':
        return (
          this.unlessRunsOn(T.Strength, matchEnd(STRENGTH, text, start)) ??
          this.unlessRunsOn(T.Exactly, matchEnd(EXACTLY, text, start))
        );
      case '/':
        if (text[start + 1] !== '*') return this.unlessRunsOn(T.Regex, regexEnd(text, start));
        return this.delimited.comment(start) < 0
          ? this.emit(T.Junk, lineEnd(text, start), 'unclosed')
          : undefined;
      case '“':
      case '”':
      case '„':
        return this.emit(T.Quoted, matchEnd(CURLY_STRING, text, start), 'curly');
      case '‘':
      case '’':
        return this.emit(T.Unit, matchEnd(CURLY_UNIT, text, start), 'curly');
      default:
        return undefined;
    }
  }

  private unlessRunsOn(type: TokenType, end: number): Token | undefined {
    return end < 0 || this.runsOn(this.offset, end) ? undefined : this.emit(type, end);
  }

  private word(start: number): Token {
    const { text, previous } = this;
    const inHead = this.mode === 'head';
    let word = text.slice(start, matchEnd(WORD, text, start));
    const operator = inHead ? gluedOperator(word) : -1;
    if (operator === 0) {
      const end = start + (word[0] === '=' ? 1 : 2);
      const spaced = isSpaceAt(text, start - 1) && isSpaceAt(text, end);
      return this.emit(word[0] === '=' ? T.Equal : T.Arrow, end, spaced ? undefined : 'space-around');
    }
    if (operator > 0 && matchEnd(/[ \t]+=\s/y, text, start + word.length) < 0) word = word.slice(0, operator);
    let type = typeOfWord(word);
    let end = start + word.length;
    if (type === T.Code) {
      if (inHead && hasHashInBrackets(word)) {
        return this.emit(word[0] === '^' ? T.Caret : T.Word, end, 'hash-in-path', 'head');
      }
      const quote = word.indexOf('#"');
      if (quote >= 0) end = Math.max(end, this.delimited.quotedCode(start + quote + 1));
    } else if (word.length > 1 && word.endsWith(',') && !this.takesWholeWord()) {
      type = typeOfWord(word.slice(0, -1));
      end--;
    }
    const opensHead = previous === T.Star || previous === T.AliasKeyword || previous === T.Where;
    const staysHead = inHead && type !== T.Insert && (opensHead || type === T.Code || type === T.Caret);
    return this.emit(type, end, undefined, staysHead && type !== T.Obeys ? 'head' : undefined);
  }

  /** A value and an item's name are no entries of a list, so a comma is a part of them. */
  private takesWholeWord(): boolean {
    return this.previous === T.Equal || !!this.previous?.CATEGORIES?.includes(T.ItemKeyword);
  }

  private inWrapper(start: number, fault?: Fault): Token {
    const { text } = this;
    if (text[start] === ')') {
      const glued = this.runsOn(this.wrapperStart, start + 1) && text[start + 1] !== ',';
      return this.emit(T.Close, start + 1, glued ? 'space-after' : fault);
    }
    if (text[start] === '"' && this.previous === T.Word) return this.string(start);
    const end = this.wrapsValue
      ? wordEnd(text, start)
      : Math.max(start + 1, matchEnd(LIST_ENTRY, text, start));
    let word = text.slice(start, end);
    const close = text[skipSpaces(text, end)] === ')' ? -1 : word.lastIndexOf(')');
    if (close >= 0) word = word.slice(0, close);
    const type = T.WORD_TYPES.get(word);
    const separates = type === T.Or || type === T.And || type === T.Comma || type === T.Bar;
    return this.emit(separates ? type : T.Word, start + word.length, fault, 'wrapper');
  }

  /** The entries of `Context` and `Characteristics`. */
  private inList(start: number, fault?: Fault): Token {
    const { text } = this;
    if (text[start] === ',') return this.emit(T.Comma, start + 1, fault, 'list');
    if (text[start] === '"') return this.string(start, 'list');
    const curlyEnd = matchEnd(CURLY_STRING, text, start);
    if (curlyEnd >= 0) return this.emit(T.Quoted, curlyEnd, 'curly', this.listModeAfter(curlyEnd));
    const end = matchEnd(LIST_ENTRY, text, start);
    const type = typeOfWord(text.slice(start, end));
    const isCode = type === T.Code || type === T.EmptyCode;
    return this.emit(isCode ? type : T.Word, end, fault, this.listModeAfter(end));
  }

  private listModeAfter(end: number): Mode {
    return this.text[skipSpaces(this.text, end)] === ',' ? 'list' : 'plain';
  }
}
