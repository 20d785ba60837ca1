import { createToken, type IToken, type TokenType } from './chevrotain';
import { ITEM_KEYWORDS, type Keyword } from './keywords';
import type { Span } from './tree';

/** A slip that the lexer read past, giving the token that the author meant. */
export type Fault =
  | 'space-around'
  | 'space-after'
  | 'not-first'
  | 'misspelt'
  | 'no-colon'
  | 'curly'
  | 'escape'
  | 'unclosed'
  | 'after-comment'
  | 'hash-in-path';

/** Its `image` is empty: text is cut from the run only where a node needs it. */
export interface Token extends IToken, Span {
  /** No other token comes before it on its line. */
  readonly first: boolean;
  readonly fault: Fault | undefined;
}

export const vocabulary: TokenType[] = [];

function define(name: string, ...categories: TokenType[]): TokenType {
  const type = createToken({ name, categories: vocabulary.length > 0 ? [vocabulary[0], ...categories] : [] });
  vocabulary.push(type);
  return type;
}

export const Any = define('Any');
/** FSH reserves almost no word, so most keywords are names and paths too. */
export const Name = define('Name');
export const Flag = define('Flag');
export const AnyCode = define('AnyCode');
export const AnyString = define('AnyString');
export const Separator = define('Separator');
/** An unquoted URL, which a `#` does not turn into a code. */
export const Url = define('Url');
export const Operator = define('Operator');
export const ItemKeyword = define('ItemKeyword');
export const MetadataKeyword = define('MetadataKeyword');
export const NameKeyword = define('NameKeyword', MetadataKeyword);
export const StringKeyword = define('StringKeyword', MetadataKeyword);
export const CodeKeyword = define('CodeKeyword', MetadataKeyword);
export const NamedItemKeyword = define('NamedItemKeyword', ItemKeyword);

export const Star = define('Star');
export const Word = define('Word', Name, Url, Operator);
export const Numeral = define('Numeral', Name);
export const DateTime = define('DateTime', Name);
export const Bool = define('Bool', Name);
export const Code = define('Code', AnyCode, Url);
/** A word that ends in its only `#`: a URL, or a code yet to be typed. */
export const EmptyCode = define('EmptyCode', AnyCode, Name, Url);
export const Quoted = define('Quoted', AnyString);
export const TripleQuoted = define('TripleQuoted', AnyString);
export const Unit = define('Unit');
export const Regex = define('Regex');
export const Cardinality = define('Cardinality');
export const Caret = define('Caret');
export const Equal = define('Equal', Operator);
export const Arrow = define('Arrow');
export const Colon = define('Colon');
export const Comma = define('Comma', Separator);
export const Bar = define('Bar', Separator);
export const Strength = define('Strength');
export const Exactly = define('Exactly');
/** `Reference(`, `Canonical(` or `CodeableReference(`. */
export const Wrapper = define('Wrapper');
export const Close = define('Close');
export const ArgumentList = define('ArgumentList');
/** Text that fits nowhere. */
export const Junk = define('Junk');

export const LetterFlag = define('LetterFlag', Flag, Name);
export const ModifierFlag = define('ModifierFlag', Flag);
export const And = define('And', Name, Separator);
export const Or = define('Or', Name, Separator);
export const From = define('From', Name);
export const Contains = define('Contains', Name);
export const Named = define('Named', Name);
export const Only = define('Only', Name);
export const Obeys = define('Obeys', Name);
export const Inclusion = define('Inclusion', Name);
export const Codes = define('Codes', Name);
export const Where = define('Where', Name);
export const ValueSet = define('ValueSet', Name);
export const System = define('System', Name);
export const ContentReference = define('ContentReference', Name);
export const Insert = define('Insert');

export const AliasKeyword = define('AliasKeyword', ItemKeyword);
export const RuleSetKeyword = define('RuleSetKeyword', ItemKeyword);
export const ContextKeyword = define('ContextKeyword', MetadataKeyword);
export const CharacteristicsKeyword = define('CharacteristicsKeyword', MetadataKeyword);

function keywords(category: TokenType, ...words: Keyword[]): [Keyword, TokenType][] {
  const parents = [category, ...(category.CATEGORIES ?? [])];
  return words.map((word) => [word, define(`${word}Keyword`, ...parents)]);
}

export const KEYWORD_TYPES: ReadonlyMap<string, TokenType> = new Map([
  ['Alias', AliasKeyword],
  ['RuleSet', RuleSetKeyword],
  ['Context', ContextKeyword],
  ['Characteristics', CharacteristicsKeyword],
  ...keywords(NamedItemKeyword, ...ITEM_KEYWORDS.filter((word) => word !== 'Alias' && word !== 'RuleSet')),
  ...keywords(NameKeyword, 'Parent', 'Id', 'InstanceOf', 'Source'),
  ...keywords(StringKeyword, 'Title', 'Description', 'Expression', 'XPath', 'Target'),
  ...keywords(CodeKeyword, 'Severity', 'Usage'),
]);

const KEYWORDS_BY_TYPE = new Map([...KEYWORD_TYPES].map(([word, type]) => [type, word as Keyword]));

export function keywordOf(token: Token): Keyword | undefined {
  return KEYWORDS_BY_TYPE.get(token.tokenType);
}

export const WORD_TYPES: ReadonlyMap<string, TokenType> = new Map([
  ...['MS', 'SU', 'TU', 'N', 'D'].map((flag): [string, TokenType] => [flag, LetterFlag]),
  ['?!', ModifierFlag],
  ['and', And],
  ['or', Or],
  ['from', From],
  ['contains', Contains],
  ['named', Named],
  ['only', Only],
  ['obeys', Obeys],
  ['true', Bool],
  ['false', Bool],
  ['include', Inclusion],
  ['exclude', Inclusion],
  ['codes', Codes],
  ['where', Where],
  ['valueset', ValueSet],
  ['system', System],
  ['contentReference', ContentReference],
  ['insert', Insert],
  ['=', Equal],
  ['->', Arrow],
  [':', Colon],
  [',', Comma],
  ['|', Bar],
]);

export function tokenOf(
  type: TokenType,
  start: number,
  end: number,
  first: boolean,
  fault: Fault | undefined,
): Token {
  const tokenTypeIdx = type.tokenTypeIdx ?? 0;
  return { image: '', startOffset: start, start, end, tokenType: type, tokenTypeIdx, first, fault };
}

export function is(token: IToken, type: TokenType): boolean {
  return token.tokenType === type || type.categoryMatchesMap?.[token.tokenTypeIdx] === true;
}

export function beginsStatement(token: Token): boolean {
  return token.tokenType === Star || is(token, MetadataKeyword) || is(token, ItemKeyword);
}
