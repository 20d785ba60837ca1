// The words that can follow a rule's path, without those that its element rules out.
import { isLocal } from '../../compiler/core/definitions';
import { bindingFault, STRENGTHS } from '../../compiler/for-features';
import type { Element } from '../../fhir/element';
import { formatCardinality } from '../../fhir/facts';
import { directSlices } from '../../fhir/relatives';
import type { Model } from '../../project/model';
import { mentionsAt } from '../../project/record-queries';
import type { Flag } from '../../syntax/tree';
import type { Spot } from './spot';

const FLAGS = ['MS', 'SU', '?!', 'TU', 'N', 'D'];
const STATUS_FLAGS = ['TU', 'N', 'D'];
const CARDINALITIES = [
  { min: 1, max: 1 },
  { min: 0, max: 1 },
  { min: 1, max: Infinity },
  { min: 0, max: Infinity },
  { min: 0, max: 0 },
];

function addsElements({ declaration: { kind } }: Spot): boolean {
  return kind === 'Logical' || kind === 'Resource';
}

/** The element that the rule's own path ends in, where that is known. */
export function elementOfRule(model: Model, { rule, cursor }: Spot): Element | undefined {
  const segment = rule?.path?.segments.at(-1);
  if (!segment) return undefined;
  const { start } = segment.brackets.findLast(({ text }) => !/^(?:[+=]|\d+)$/.test(text)) ?? segment.name;
  const mention = mentionsAt(model, { ...cursor, offset: start }).find(
    ({ place }) => place.start === start,
  )?.mention;
  const element = mention?.kind === 'element' || mention?.kind === 'slice' ? mention.element : undefined;
  return element?.isUncertain ? undefined : element;
}

/** The element as the item's parent left it. Its own facts already hold the rule that is being typed. */
export function inheritedElement(model: Model, element: Element): Element | undefined {
  const { owner } = element.tree;
  const parent = isLocal(owner) ? model.definitions.parentOf(owner) : undefined;
  return parent && model.trees.open(parent)?.find(element.id);
}

export function flagsAfter(spot: Spot, written: readonly Flag[]): string[] {
  const others = written.filter(({ start }) => start !== spot.word.start).map(({ text }): string => text);
  const hasStatus = others.some((flag) => STATUS_FLAGS.includes(flag));
  return FLAGS.filter(
    (flag) =>
      !others.includes(flag) &&
      !(hasStatus && STATUS_FLAGS.includes(flag)) &&
      !(flag === 'MS' && addsElements(spot)),
  );
}

function cardinalitiesWithin(least: number, most: number): string[] {
  return CARDINALITIES.filter(({ min, max }) => min >= least && max <= most).map(formatCardinality);
}

/** For a new slice of the list. */
export function sliceCardinalities(list: Element | undefined): string[] {
  const most = list?.facts.max ?? Infinity;
  const isFull = list && directSlices(list).reduce((sum, { facts }) => sum + facts.min, 0) >= most;
  return ['0..1', '1..1', '0..*', '1..*'].filter(
    (text) => cardinalitiesWithin(0, most).includes(text) && !(isFull && text.startsWith('1')),
  );
}

/** A binding cannot be weakened. */
export function strengthsFor(model: Model, element: Element | undefined): string[] {
  const inherited = (element && inheritedElement(model, element))?.facts.binding?.strength ?? '';
  return STRENGTHS.slice(Math.max(STRENGTHS.indexOf(inherited), 0))
    .map((strength) => `(${strength})`)
    .reverse();
}

export function operatorsAt(model: Model, spot: Spot): string[] {
  const { kind } = spot.declaration;
  if (kind === 'Instance' || kind === 'Invariant') return ['=', 'insert'];
  if (kind === 'Mapping') return ['->', 'insert'];
  if (kind === 'Alias' || kind === 'Preamble' || kind === 'ValueSet' || kind === 'CodeSystem') return [];
  if (spot.rule?.path?.text === '.')
    return ['^', 'obeys', 'insert', ...cardinalitiesWithin(0, Infinity), ...flagsAfter(spot, [])];
  const element = elementOfRule(model, spot);
  const { min = 0, max = Infinity, types = [], isList = true } = element?.facts ?? {};
  const isTypeOfChoice = element?.isChoice && element.sliced;
  const allowed = {
    only: !element || types.length > 0 || element.isUnfolded,
    from: !element || !bindingFault({ model }, element),
    contains: !addsElements(spot) && !isTypeOfChoice && max > 0 && (isList || element?.isChoice),
    '=': types.length <= 1 && types[0]?.code !== 'BackboneElement',
  };
  return [
    ...cardinalitiesWithin(min, max),
    ...Object.entries(allowed).flatMap(([word, isAllowed]) => (isAllowed ? word : [])),
    ...['^', 'obeys', 'insert', ...flagsAfter(spot, []), 'and'],
  ];
}
