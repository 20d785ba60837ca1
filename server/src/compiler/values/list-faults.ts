// Faults of an instance's lists that show once it is built.
import { matches } from '../../fhir/assigned-values';
import { isIndex, type Step } from '../../source/expansion/expanded-rule';
import type { Checker } from '../core/checker';
import { linkTo } from '../core/record';
import { jsonOf, type Draft } from './draft';
import type { ImpliedValue, Place } from './implied';
import { pathOf } from './implied-order';
import { jsonNameOf, type ValueNode } from './value-node';
import { findDraft } from './writer';

export function indexWordOf({ segment }: Step): Step['segment']['brackets'][number] | undefined {
  return segment.brackets.find(({ text }) => isIndex(text));
}

function isUsed(node: ValueNode | undefined): boolean {
  return (
    node !== undefined &&
    (node.assigned !== undefined || node.opaque || node.isTrusted || node.children.length > 0)
  );
}

function isInTrusted(node: ValueNode | undefined): boolean {
  return node !== undefined && (node.isTrusted || isInTrusted(node.parent));
}

function isBlank(entry: Draft | undefined): boolean {
  return !entry || (!entry.isUncertain && !entry.isTentative && entry.isEmpty);
}

/** An index that skips an entry leaves a null in the list. */
export function checkGaps(checker: Checker, draft: Draft, laterEntries: readonly ValueNode[]): void {
  for (const node of laterEntries) {
    const { parent, element, index, url, depth, reachedBy } = node;
    const previous = { parent, element, index: index - 1, url, depth };
    if (!reachedBy || !isUsed(node) || isUsed(parent?.find(element, index - 1))) continue;
    // A failed rule for the list may have been meant to fill it.
    if (parent?.opaque || isInTrusted(parent) || checker.isFull || !isBlank(findDraft(draft, previous)))
      continue;
    const skipped = `${pathOf({ ...previous, index: 0 })}[${index - 1}]`;
    const message = `Nothing sets ${skipped}, so this leaves a null in the list, which FHIR does not allow.`;
    checker.report('skipped-index', reachedBy.site, reachedBy.span, message);
  }
}

/** The entry of a slice that only the profile asks for, at or above a place. */
function unaskedSlice(place: Place | undefined): Place | undefined {
  if (!place || place.node) return undefined;
  return (
    unaskedSlice(place.parent) ?? (place.element.sliced && place.element.facts.isList ? place : undefined)
  );
}

/** An entry that is meant for a required slice and does not name it comes on top of the one that SUSHI adds. */
export function checkRepeatedEntries(checker: Checker, draft: Draft, implied: readonly ImpliedValue[]): void {
  const seen = new Set<Draft>();
  for (const { address, source } of implied) {
    const place = unaskedSlice(address);
    const { parent, element } = place ?? {};
    const added = place && parent?.node && findDraft(draft, place);
    if (!added || !element || seen.has(added) || added.source?.kind !== 'implied') continue;
    seen.add(added);
    const json = jsonOf(added);
    const twin = findDraft(draft, parent)
      ?.entries(jsonNameOf(element))
      .find((entry) => entry && entry.sliceName === undefined && matches(jsonOf(entry), json));
    if (!twin?.source || twin.source.kind === 'implied' || seen.has(twin)) continue;
    seen.add(twin);
    const message = `This entry matches the required slice ${element.sliceName}, but does not name it, so SUSHI adds a second one. Write ${pathOf(place)}.`;
    checker.report('repeated-entry', twin.source.site, twin.source.span, message, {
      related: linkTo(source.origin, 'What the slice requires'),
    });
  }
}
