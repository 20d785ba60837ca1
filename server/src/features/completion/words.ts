// The words of the language that are allowed at the cursor.
import { CompletionItemKind } from 'vscode-languageserver-types';
import { CHARACTERISTICS, codesOf, KEYWORDS_TAKEN } from '../../compiler/for-features';
import type { Model } from '../../project/model';
import { ITEM_KEYWORDS, type Keyword } from '../../syntax/keywords';
import * as T from '../../syntax/tokens';
import type { ComponentRule, ContainsRule, MetadataKeyword, Path, Rule } from '../../syntax/tree';
import { meaningOf, wordCard } from '../cards/vocabulary';
import { leadingOn, Rank, snippetText, TO_CODE, type Candidate, type Offer, type Typed } from './candidate';
import { definitionCandidates } from './definitions';
import { cardinalityOf, sliceNameFor } from './extensions';
import { elementOfRule, flagsAfter, operatorsAt, sliceCardinalities, strengthsFor } from './operators';
import { Habits } from './ranking/habits';
import { itemSnippets } from './snippets';
import type { Spot } from './spot';

/** A rule cannot end in one of these. Those with a hyphen are a filter's operators. */
const LEADS_ON =
  /^(?:only|from|contains|obeys|insert|named|and|or|=|->|contentReference|include|exclude|where|concept|.*(?:system|valueset)|[a-z]+-[a-z-]+|in|regex|generalizes|exists)$/;
/** The keywords whose value is chosen from a list. */
const LISTED_KEYWORDS: readonly Keyword[] = [
  'Parent',
  'InstanceOf',
  'Source',
  'Context',
  'Usage',
  'Severity',
  'Characteristics',
];
const QUOTED_KEYWORDS: readonly Keyword[] = ['Title', 'Description', 'Expression', 'XPath', 'Target'];
const FILTER_OPERATORS = 'http://hl7.org/fhir/filter-operator';

const KEYWORD_CODES: Partial<Record<MetadataKeyword, Record<string, string>>> = {
  Usage: {
    example: 'Published as an example',
    definition: 'Published as a conformance resource',
    inline: 'Only for use inside other items',
  },
  Severity: { error: 'A failure makes the resource invalid', warning: 'A failure is only reported' },
};

function word(text: string, rank = Rank.Word): Candidate {
  const detail = meaningOf(text);
  return {
    text,
    kind: CompletionItemKind.Keyword,
    rank,
    followedBy: LEADS_ON.test(text) ? ' ' : undefined,
    opens: LEADS_ON.test(text) || text === '^' ? 'list' : undefined,
    detail,
    describe: detail ? () => wordCard(text) : undefined,
  };
}

function keywordCandidates({ declaration, cursor, offset }: Spot, { isLast }: Typed): Candidate[] {
  const { kind, item } = declaration;
  const [run] = item.runs;
  const isAboveRules = cursor.run === run && offset <= (run.rules[0]?.start ?? offset);
  const taken = kind === 'Preamble' || !isAboveRules ? [] : KEYWORDS_TAKEN[kind];
  const candidate = (keyword: Keyword, rank: Rank): Candidate => ({
    ...word(keyword, rank),
    text: `${keyword}: `,
    label: keyword,
    filter: keyword,
    opens: LISTED_KEYWORDS.includes(keyword) ? 'list' : undefined,
    snippet: isLast && QUOTED_KEYWORDS.includes(keyword) ? `${snippetText(keyword)}: "$1"` : undefined,
  });
  return [
    ...taken
      .filter((keyword) => !declaration.metadata(keyword))
      .map((keyword) => candidate(keyword, Rank.Own)),
    ...ITEM_KEYWORDS.map((keyword) => candidate(keyword, Rank.Word)),
  ];
}

/** The codes that a keyword takes, with their meanings. */
function codesFor(model: Model, keyword: MetadataKeyword): [code: string, meaning?: string][] {
  const system = keyword === 'Characteristics' && model.definitions.find(CHARACTERISTICS, ['codeSystem']);
  if (!system) return Object.entries(KEYWORD_CODES[keyword] ?? {});
  return Array.from(codesOf(model, system).all(), ({ code, definition }) => [code, definition]);
}

function keywordCodes(model: Model, spot: Spot, keyword: MetadataKeyword): Candidate[] {
  const hasHash = spot.text[spot.word.start] === '#';
  return codesFor(model, keyword).map(([code, detail]) => ({
    text: `#${code}`,
    filter: hasHash ? undefined : code,
    kind: CompletionItemKind.EnumMember,
    rank: Rank.Own,
    detail,
  }));
}

/** The keyword whose value is being written, also where a rule replaces it. */
function valuedKeyword(spot: Spot): MetadataKeyword | undefined {
  if (spot.metadata) return spot.follows(T.MetadataKeyword, T.Comma) ? spot.metadata.keyword : undefined;
  const isSeverity = spot.declaration.kind === 'Invariant' && spot.rule?.path?.text === 'severity';
  return isSeverity && spot.follows(T.Equal) ? 'Severity' : undefined;
}

function atRuleStart({ declaration: { kind } }: Spot): string[] {
  if (kind === 'Alias' || kind === 'Preamble') return [];
  if (kind === 'Instance' || kind === 'Invariant') return ['insert'];
  if (kind === 'Mapping') return ['->', 'insert'];
  if (kind === 'CodeSystem') return ['^', 'insert'];
  if (kind === 'ValueSet')
    return ['include', 'exclude', 'codes from system', 'codes from valueset', '^', 'insert'];
  return ['^', 'insert', 'obeys'];
}

/** Without a path of its own, the rule has one from above or from an `insert`. */
function mayHoldExtensions(path: Path | undefined): boolean {
  const name = path?.segments.at(-1)?.name.text;
  return name === undefined || name === 'extension' || name === 'modifierExtension';
}

function inContains(model: Model, spot: Spot, { items, path }: ContainsRule): string[] {
  if (spot.follows(T.Contains, T.Separator)) return [];
  const item = items.findLast(({ start }) => start < spot.word.start);
  if (spot.follows(T.Named)) return item?.extension ? [sliceNameFor(model, item.extension.text)] : [];
  if (spot.follows(T.Cardinality, T.Flag)) return ['and', ...flagsAfter(spot, item?.flags ?? [])];
  const mayName = spot.previous?.start === item?.start && mayHoldExtensions(path);
  // Only an extension declares parts of its own, which have no "named".
  if (mayName && path && spot.declaration.kind === 'Profile') return ['named'];
  const cardinalities = sliceCardinalities(elementOfRule(model, spot));
  const extension =
    item?.extension && model.definitions.find(model.withoutAlias(item.extension.text), ['extension']);
  const own = extension && cardinalityOf(model, extension);
  return [
    ...(mayName ? ['named'] : []),
    ...cardinalities.sort((a, b) => Number(b === own) - Number(a === own)),
  ];
}

function afterVerb(spot: Spot): string[] {
  return ['system', 'valueset'].map((source) => `${spot.follows(T.Codes) ? '' : 'codes '}from ${source}`);
}

function inComponent(model: Model, spot: Spot, { filters }: ComponentRule): string[] {
  const hasWhere = spot.before.some(({ tokenType }) => tokenType === T.Where);
  if (spot.follows(T.Inclusion, T.Codes)) return afterVerb(spot);
  if (spot.follows(T.System, T.ValueSet)) return [];
  if (spot.follows(T.Where) || (hasWhere && spot.follows(T.And))) return ['concept'];
  if (spot.follows(T.From, T.And)) return ['system', 'valueset'];
  if (!hasWhere) return spot.follows(T.AnyCode, T.AnyString) ? ['from system'] : ['where', 'and'];
  const filter = filters.findLast(({ start }) => start < spot.word.start);
  if (filter?.property.start !== spot.previous?.start)
    return filter?.operator?.start === spot.previous?.start ? [] : ['and'];
  const operators = model.definitions.find(FILTER_OPERATORS, ['codeSystem']);
  return operators ? Array.from(codesOf(model, operators).all(), ({ code }) => code) : [];
}

function ruleWords(model: Model, spot: Spot, rule: Rule): string[] {
  const { kind } = spot.declaration;
  if (spot.before.length === 1) return atRuleStart(spot);
  // With nothing after it, a rule's first word reads as a path.
  if (spot.follows(T.Obeys, T.Insert) && spot.before.length === 2) return [];
  if (kind === 'ValueSet' && rule.kind === 'path')
    return spot.follows(T.Inclusion, T.Codes) ? afterVerb(spot) : [];
  if (spot.before.length === 2 && rule.path) return operatorsAt(model, spot);
  const addsElements = kind === 'Logical' || kind === 'Resource';
  switch (rule.kind) {
    case 'cardinality':
    case 'flag':
    case 'addElement':
      if (!spot.follows(T.Cardinality, T.Flag))
        return rule.kind === 'flag' && !spot.follows(T.And) ? [...flagsAfter(spot, rule.flags), 'and'] : [];
      return [
        ...flagsAfter(spot, rule.flags),
        ...(addsElements && rule.kind !== 'flag' ? ['contentReference'] : []),
      ];
    case 'binding':
      return spot.previous?.start === rule.valueSet?.start
        ? strengthsFor(model, elementOfRule(model, spot))
        : [];
    case 'only':
      return spot.follows(T.Only, T.Separator, T.Wrapper) ? [] : ['or'];
    case 'obeys':
      return spot.follows(T.Obeys, T.Separator) ? [] : ['and'];
    case 'caret':
      return spot.follows(T.Caret) ? ['='] : [];
    case 'assignment':
      // Only once its bracket is typed: a space after a value most often leads to a display or a unit.
      return kind !== 'Instance' && !spot.follows(T.Equal) && spot.text[spot.word.start] === '('
        ? ['(exactly)']
        : [];
    case 'contains':
      return inContains(model, spot, rule);
    case 'component':
      return inComponent(model, spot, rule);
    default:
      return [];
  }
}

/** A value set's rule may start with a code, whose system is a mere word until its `#` is typed. */
function awaitsCodeSystem(spot: Spot): boolean {
  const isFirst = spot.follows(T.Star) || (spot.before.length === 2 && spot.follows(T.Inclusion));
  return spot.declaration.kind === 'ValueSet' && isFirst;
}

export function wordOffers(model: Model, spot: Spot, hasTransforms: boolean): Offer[] {
  const { touched, rule } = spot;
  const typed = spot.typed();
  const isFixed = touched && (T.beginsStatement(touched) || T.is(touched, T.AnyString));
  if (!typed || isFixed) return [];
  if (spot.startsLine) {
    // Indentation is most often the start of a rule.
    if (spot.indent > 0 && typed.text === '') return [];
    const items = spot.takesSnippets && typed.isLast && spot.indent === 0 ? itemSnippets(hasTransforms) : [];
    if (spot.indent === 0 || !rule)
      return [{ typed, candidates: [...keywordCandidates(spot, typed), ...items] }];
  }
  const keyword = valuedKeyword(spot);
  if (keyword) return [{ typed, candidates: keywordCodes(model, spot, keyword) }];
  if (!rule || /[#^]/.test(typed.text)) return [];
  const texts = ruleWords(model, spot, rule).filter(
    (text) => !/[.[/]/.test(typed.text) || text.startsWith(typed.text),
  );
  const followsPath = rule.path && spot.before.length === 2;
  const habits = followsPath ? Habits.at(model, spot.cursor, rule.path.end, 'operator') : undefined;
  const offers: Offer[] = [
    {
      typed: { ...typed, habits },
      candidates: texts.map((text) => word(text, awaitsCodeSystem(spot) ? Rank.Own : Rank.Word)),
    },
  ];
  if (!awaitsCodeSystem(spot)) return offers;
  return [
    ...offers,
    {
      typed,
      filtered: true,
      candidates: leadingOn(definitionCandidates(model, typed, { role: 'codeSystem' }), TO_CODE),
    },
  ];
}
