// Codes: those of the system that is written, or else those of the element's binding.
import { isLocal } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import type { CodeMention } from '../../compiler/core/record';
import { entriesOf, isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import { isPrimitive } from '../../fhir/primitives';
import { UCUM } from '../../fhir/well-known-systems';
import { mentionsAt } from '../../project/record-queries';
import { lineStart } from '../../syntax/characters';
import type { Code } from '../../terminology/code';
import { grammarOf } from '../../terminology/grammars';
import { searchScope } from '../../terminology/search-scope';
import { terminologyOf } from '../../terminology/terminology';
import { bindingOf, boundCodes, commonCodes } from '../common/bound-codes';
import {
  codesUsedInGuide,
  codesUsedInPackages,
  languageOf,
  systemCodes,
  systemOf,
} from '../common/known-codes';
import { Rank, type Candidate, type Offer, type Typed } from './candidate';
import { codeCandidate, matching } from './code-candidate';
import type { Spot } from './spot';
import { unitCandidates } from './units';

const MOST_FROM_PACKAGES = 200;
/** Fewer letters would find half of SNOMED CT. */
const SHORTEST_SEARCH = 3;
const LONGEST_SEARCH = 100;

type Group = readonly [codes: readonly Code[], rank: Rank];

/** An alias, or a local name, where the project has one. */
function systemSpeller(model: Model): (url: string) => string {
  const names = new Map(model.declarations('Alias').map(({ item, name }) => [item.aliasValue?.text, name]));
  return (url) => {
    const system = names.has(url) ? undefined : model.definitions.find(url, ['codeSystem']);
    return names.get(url) ?? (system && isLocal(system) ? system.name : url);
  };
}

function takesSystem(element: Element | undefined): boolean {
  return !element?.facts.types.some(({ code }) => isPrimitive(code));
}

/** The code that a fixed value or a pattern gives the element. Any other would conflict with it. */
function assignedCode(element: Element | undefined): Code | undefined {
  const value = element?.facts.assigned?.value;
  if (typeof value === 'string') return { system: '', code: value };
  const coding = isObject(value) && value.coding ? entriesOf(value.coding)[0] : value;
  if (!isObject(coding) || typeof coding.code !== 'string' || typeof coding.system !== 'string')
    return undefined;
  return {
    system: coding.system,
    code: coding.code,
    display: typeof coding.display === 'string' ? coding.display : undefined,
  };
}

function codesFor(model: Model, element: Element | undefined, assigned: Code | undefined): readonly Code[] {
  const bound = boundCodes(model, element);
  if (!assigned) return bound;
  const known = bound.find(
    ({ system, code }) => code === assigned.code && system === (assigned.system || system),
  );
  return [{ ...assigned, ...known, display: assigned.display ?? known?.display }];
}

function wholeValues(
  model: Model,
  element: Element,
  { text, isLast }: Typed,
  assigned: Code | undefined,
): Candidate[] {
  const spell = takesSystem(element) ? systemSpeller(model) : undefined;
  return matching(codesFor(model, element, assigned), text).map((info) =>
    codeCandidate(info, text, Rank.Own, {
      prefix: `${spell?.(info.system) ?? ''}#`,
      withDisplay: spell !== undefined && isLast,
    }),
  );
}

/** Whole values, from the system on. */
export function boundCodeCandidates(model: Model, element: Element, typed: Typed): Candidate[] {
  const isCoded = element.facts.types.some(({ code }) => /^(code|Cod)/.test(code));
  return wholeValues(model, element, typed, isCoded ? assignedCode(element) : undefined);
}

/** What a terminology server has found so far. Outside a binding that is not required, it goes on in the whole system. */
function searched(
  model: Model,
  system: string,
  typed: string,
  element: Element | undefined,
  language: string,
): Group[] {
  const terminology = terminologyOf(model.store);
  const words = typed.trim();
  if (words.length < SHORTEST_SEARCH || words.length > LONGEST_SEARCH || grammarOf(system)?.isExhaustive)
    return [];
  const binding = bindingOf(element);
  const valueSet = terminology.valueSet(binding?.valueSet);
  const scope = valueSet ? searchScope(valueSet, system) : binding?.valueSet;
  for (const within of scope === undefined ? [undefined] : [scope, undefined]) {
    const found = terminology.outside?.search({ system, words, language, within });
    if (!found) return [];
    const rank = within ? Rank.Own : Rank.Allowed;
    // The server also matches synonyms, which we cannot see.
    if (!found.isFinal) return [[matching(found.codes, words), rank]];
    if (found.codes.length > 0 || (valueSet && binding?.strength === 'required'))
      return [[found.codes, rank]];
  }
  return [];
}

function groupsIn(model: Model, mention: CodeMention, system: string, { text }: Typed, spot: Spot): Group[] {
  const own = systemCodes(model, mention, system);
  const listed: Group = [matching(own?.all() ?? [], text), Rank.Allowed];
  if (own?.isComplete) return [listed];
  const published = terminologyOf(model.store).outside?.codesOf(system) ?? [];
  const packaged = codesUsedInPackages(model, system).map((codes) =>
    matching(codes.values(), text, MOST_FROM_PACKAGES),
  );
  return [
    ...searched(model, system, text, mention.element, languageOf(model, spot.declaration)),
    [matching(codesUsedInGuide(model, system, spot.cursor), text), Rank.Fitting],
    listed,
    [matching([...commonCodes(model, system), ...published], text), Rank.Allowed],
    [packaged.flat(), Rank.Word],
  ];
}

export function codeOffer(model: Model, mention: CodeMention, typed: Typed, spot: Spot): Offer {
  const { hasSystem, element } = mention;
  // In a profile, the element's pattern is the very code that is being typed.
  const assigned = spot.declaration.kind === 'Instance' ? assignedCode(element) : undefined;
  if (!hasSystem && element && takesSystem(element) && spot.text[typed.start - 1] === '#') {
    const whole = { ...typed, start: typed.start - 1, text: `#${typed.text}` };
    return { typed: whole, filtered: true, candidates: wholeValues(model, element, whole, assigned) };
  }
  const system = hasSystem ? systemOf(model, mention, spot.text, typed.start) : undefined;
  const isUnit =
    system === UCUM ||
    (!hasSystem && element?.name === 'code' && element.parent?.child('unit') !== undefined);
  if (isUnit) return { typed, filtered: true, candidates: unitCandidates(model, element, typed.text, spot) };
  const bound = codesFor(model, element, assigned).filter((info) => !hasSystem || info.system === system);
  const groups: Group[] = [
    [matching(bound, typed.text), Rank.Own],
    ...(system === undefined || assigned ? [] : groupsIn(model, mention, system, typed, spot)),
  ];
  const terminology = terminologyOf(model.store);
  const languages = [languageOf(model, spot.declaration)];
  const withDisplay = typed.isLast && hasSystem && takesSystem(element) && spot.rule?.kind !== 'insert';
  const seen = new Set<string>();
  const candidates = groups.flatMap(([codes, rank]) =>
    codes
      .filter(({ code }) => seen.size < seen.add(code).size)
      .map((info) => {
        const display = /^en\b/.test(languages[0]) ? info.display : terminology.displayOf(info, languages);
        return codeCandidate({ ...info, display }, typed.text, rank, { withDisplay });
      }),
  );
  return { typed, filtered: true, candidates };
}

/** `$sct#heart rate`: a space ends a code, but not the words that search for one. */
export function codeWordsOffers(model: Model, spot: Spot): Offer[] {
  const { text, offset, cursor } = spot;
  if (spot.inString || spot.restOfLine(offset).trim() !== '') return [];
  const line = text.slice(Math.max(lineStart(text, offset), offset - LONGEST_SEARCH), offset);
  const words = /\S#(\p{L}[^\s"#]*(?: [^\s"#^]*)+)$/u.exec(line)?.[1];
  if (words === undefined || / (from|and|insert)( |$)/.test(words)) return [];
  const start = offset - words.length;
  const { mention } =
    mentionsAt(model, { ...cursor, offset: start }).find((one) => one.mention.kind === 'code') ?? {};
  if (mention?.kind !== 'code' || !mention.hasSystem) return [];
  const system = systemOf(model, mention, text, start);
  const own = systemCodes(model, mention, system);
  // After a code that is or may be right, a space leads on to its display.
  const mayBeCode = own?.isComplete
    ? own.get(mention.word.text)
    : !grammarOf(system)?.faultOf(mention.word.text);
  if (mayBeCode && words.trimEnd() === mention.word.text) return [];
  return [codeOffer(model, mention, { start, end: offset, text: words, isLast: true }, spot)];
}
