// The segments of a path, and what is in their brackets.
import { CompletionItemKind } from 'vscode-languageserver-types';
import type { Declaration } from '../../source/declaration';
import type { Definition } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import { holdsValues, reachableSlices } from '../../compiler/for-features';
import type { ElementMention, PathMode, SliceMention } from '../../compiler/core/record';
import { lastPart } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { formatCardinality } from '../../fhir/facts';
import { extensionUrlOf } from '../../fhir/relatives';
import { lineStart } from '../../syntax/characters';
import { elementCard, RESOURCE_TYPE_CARD, takesResourceType } from '../cards/element-card';
import { typesText, typeText, valueOf, wordsOf } from '../cards/element-text';
import { leadingOn, Rank, type Candidate, type Offer, type Typed } from './candidate';
import { definitionCandidates } from './definitions';
import { extensionCandidates } from './extensions';
import type { Spot } from './spot';

/** What every resource or element has comes after what is particular to this one. */
const COMMON = new Set(['id', 'meta', 'implicitRules', 'contained', 'extension', 'modifierExtension']);
const COMMON_IN_RESOURCES = new Set(['language', 'text']);

/** A slice comes before the extensions that could be in its list too. */
const SLICE_FAVOUR = 2;

const SOFT_INDEXES: readonly Candidate[] = [
  { text: '+', kind: CompletionItemKind.Operator, rank: Rank.Fitting, detail: 'The next entry' },
  { text: '=', kind: CompletionItemKind.Operator, rank: Rank.Fitting, detail: 'The same entry as before' },
];

const RESOURCE_TYPE: Candidate = {
  text: 'resourceType',
  kind: CompletionItemKind.Field,
  rank: Rank.Own,
  note: '1..1 string',
  describe: () => RESOURCE_TYPE_CARD,
};

/** Removed, or fixed by a profile that the item builds on, so that nothing is left to write. */
function isSettled(element: Element, mode: PathMode): boolean {
  const { max, assigned } = element.facts;
  if (!assigned || mode === 'fhirpath' || mode === 'context') return max === 0;
  return holdsValues(mode) || element.originOf('assigned').owner !== element.tree.owner;
}

function candidateFor(model: Model, element: Element, text: string, rank: Rank, types: string): Candidate {
  return {
    text,
    kind: element.sliced ? CompletionItemKind.EnumMember : CompletionItemKind.Field,
    rank,
    favour: element.facts.mustSupport || element.hasSlices ? 0.7 : 0,
    note: `${formatCardinality(element.facts)} ${types}`,
    detail: wordsOf(model, element).short,
    describe: (later) => elementCard(later, element),
  };
}

function isCommon({ name, parent }: Element): boolean {
  return COMMON.has(name) || (COMMON_IN_RESOURCES.has(name) && parent?.child('implicitRules') !== undefined);
}

function childCandidates(model: Model, child: Element, mode: PathMode): Candidate[] {
  const { name, facts } = child;
  const wantsValue = holdsValues(mode);
  if (wantsValue && facts.max === 0) return [];
  const rank = wantsValue && facts.min > 0 ? Rank.Own : isCommon(child) ? Rank.Allowed : Rank.Fitting;
  const rankOf = (element: Element, open: Rank): Rank => (isSettled(element, mode) ? Rank.Remote : open);
  const whole = candidateFor(model, child, name, rankOf(child, rank), typesText(model, facts));
  if (!child.isChoice) return [whole];
  if (mode === 'fhirpath') return [{ ...whole, text: name.slice(0, -'[x]'.length) }];
  const typed = facts.types.map((type) => {
    const typedName = child.typedName(type);
    const element = child.slice(typedName) ?? child;
    const candidate = candidateFor(
      model,
      element,
      typedName,
      rankOf(element, wantsValue ? rank : Rank.Allowed),
      typeText(model, element.onlyType ?? type),
    );
    return { ...candidate, kind: whole.kind };
  });
  // A value's path may leave the type out only where there is no choice left.
  return !wantsValue
    ? [whole, ...typed]
    : child.onlyType
      ? [...typed, { ...whole, rank: Rank.Remote }]
      : typed;
}

export function elementCandidates(
  model: Model,
  { scope, mode }: Pick<ElementMention, 'scope' | 'mode'>,
): Candidate[] {
  const children = scope.children().flatMap((child) => childCandidates(model, child, mode));
  return holdsValues(mode) && takesResourceType(scope) ? [RESOURCE_TYPE, ...children] : children;
}

/** `[=]` repeats an index, so some rule above must have named the list, or inserted rules that may. */
function mayRepeatIndex({ declaration, cursor, text, offset }: Spot, { name }: Element): boolean {
  if (declaration.kind === 'RuleSet' || cursor.run !== declaration.item.runs[0]) return true;
  const above = text.slice(cursor.run.rules[0]?.start, lineStart(text, offset));
  return above.includes(name) || above.includes('insert');
}

export function sliceOffer(
  model: Model,
  { scope, mode }: SliceMention,
  typed: Typed,
  user: Declaration,
  spot: Spot,
): Offer {
  const wantsValue = holdsValues(mode);
  const own = model.definitionOf(user);
  const prefix = scope.sliced && !scope.isChoice ? `${scope.sliceName}/` : '';
  // An extension that a path of this item brought in is no slice by its name.
  const slices = reachableSlices(scope).filter(
    ({ declared, facts }) => !wantsValue || (declared.owner !== own && facts.max > 0),
  );
  const candidates = slices.map((slice): Candidate => {
    const types = typesText(model, (valueOf(slice) ?? slice).facts);
    const name = slice.sliceName?.slice(prefix.length) ?? '';
    return {
      ...candidateFor(model, slice, name, isSettled(slice, mode) ? Rank.Remote : Rank.Own, types),
      favour: SLICE_FAVOUR,
    };
  });
  if (wantsValue && scope.facts.isList)
    candidates.push(...SOFT_INDEXES.slice(0, mayRepeatIndex(spot, scope) ? 2 : 1));
  for (const url of scope.facts.types.flatMap(({ targets }) => targets)) {
    candidates.push({ text: lastPart(url), kind: CompletionItemKind.Class, rank: Rank.Allowed, detail: url });
  }
  if (!scope.isExtensionList || scope.sliced)
    return { typed, candidates: leadingOn(candidates, { followedBy: ']' }) };
  // A slice's extension is offered by its other names too, but not before the author starts on one.
  const urls = new Set(typed.text === '' ? [] : slices.map(extensionUrlOf));
  const rankOf = ({ url }: Definition): Rank | undefined =>
    url !== undefined && urls.has(url) ? Rank.Fitting : undefined;
  const held =
    urls.size > 0
      ? definitionCandidates(model, typed, { role: 'extension', rankOf, keepsAll: Rank.Fitting })
      : [];
  const others = wantsValue && scope.facts.max > 0 ? extensionCandidates(model, typed, scope) : [];
  return {
    typed,
    filtered: true,
    candidates: leadingOn([...candidates, ...held, ...others], { followedBy: ']' }),
  };
}
