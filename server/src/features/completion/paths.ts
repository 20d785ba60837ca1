// The segments of a path, and what stands in their brackets.
import { CompletionItemKind } from 'vscode-languageserver-types';
import type { Declaration } from '../../source/declaration';
import type { Definition } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import { reachableSlices } from '../../compiler/paths/slices';
import { holdsValues } from '../../compiler/paths/walk';
import type { ElementMention, PathMode, SliceMention } from '../../compiler/core/record';
import { lastPart } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { formatCardinality } from '../../fhir/facts';
import { extensionUrlOf } from '../../fhir/relatives';
import { elementCard, RESOURCE_TYPE_CARD, takesResourceType } from '../cards/element-card';
import { typesText, typeText, valueOf, wordsOf } from '../cards/element-text';
import { Rank, type Candidate, type Offer, type Typed } from './candidate';
import { definitionCandidates } from './definitions';
import { extensionCandidates } from './extensions';
import { FHIRPATH_FUNCTIONS } from './fhirpath-functions';

/** What every resource or element has comes after what is particular to this one. */
const COMMON = new Set(['id', 'meta', 'implicitRules', 'contained', 'extension', 'modifierExtension']);
const COMMON_IN_RESOURCES = new Set(['language', 'text']);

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

function candidateFor(model: Model, element: Element, text: string, rank: Rank, types: string): Candidate {
  return {
    text,
    kind: element.sliced ? CompletionItemKind.EnumMember : CompletionItemKind.Field,
    rank: element.facts.max === 0 ? Rank.Remote : rank,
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
  const whole = candidateFor(model, child, name, rank, typesText(model, facts));
  if (!child.isChoice) return [whole];
  if (mode === 'fhirpath') return [{ ...whole, text: name.slice(0, -'[x]'.length) }];
  const typed = facts.types.map((type) => {
    const typedName = child.typedName(type);
    const element = child.slice(typedName) ?? child;
    const candidate = candidateFor(
      model,
      element,
      typedName,
      wantsValue ? rank : Rank.Allowed,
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

export function elementCandidates(model: Model, { scope, mode }: ElementMention): Candidate[] {
  const children = scope.children().flatMap((child) => childCandidates(model, child, mode));
  if (mode === 'fhirpath') return [...children, ...FHIRPATH_FUNCTIONS];
  return holdsValues(mode) && takesResourceType(scope) ? [RESOURCE_TYPE, ...children] : children;
}

export function sliceOffer(
  model: Model,
  { scope, mode }: SliceMention,
  typed: Typed,
  user: Declaration,
): Offer {
  const wantsValue = holdsValues(mode);
  const own = model.definitionOf(user);
  const prefix = scope.sliced && !scope.isChoice ? `${scope.sliceName}/` : '';
  // An extension that a path of this item brought in is no slice by its name.
  const slices = reachableSlices(scope).filter(
    ({ declared, facts }) => !wantsValue || (declared.owner !== own && facts.max > 0),
  );
  const candidates = slices.map((slice) => {
    const types = typesText(model, (valueOf(slice) ?? slice).facts);
    return candidateFor(model, slice, slice.sliceName?.slice(prefix.length) ?? '', Rank.Own, types);
  });
  if (wantsValue && scope.facts.isList) candidates.push(...SOFT_INDEXES);
  for (const url of scope.facts.types.flatMap(({ targets }) => targets)) {
    candidates.push({ text: lastPart(url), kind: CompletionItemKind.Class, rank: Rank.Allowed, detail: url });
  }
  if (!scope.isExtensionList || scope.sliced) return { typed, candidates };
  // A slice's extension is offered by its other names too, but not before the author starts on one.
  const urls = new Set(typed.text === '' ? [] : slices.map(extensionUrlOf));
  const rankOf = ({ url }: Definition): Rank | undefined =>
    url !== undefined && urls.has(url) ? Rank.Fitting : undefined;
  const held =
    urls.size > 0
      ? definitionCandidates(model, typed, { role: 'extension', rankOf, keepsAll: Rank.Fitting })
      : [];
  const others = wantsValue && scope.facts.max > 0 ? extensionCandidates(model, typed, scope) : [];
  return { typed, filtered: true, candidates: [...candidates, ...held, ...others] };
}
