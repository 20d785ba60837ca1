// The slices of a choice that each stand for one of its types.
import type { Element } from './element';
import type { ElementType, Origin } from './facts';
import type { SlicingJson } from './resources';

const BY_TYPE = { type: 'type', path: '$this' };

function isByType(discriminator: { type?: string; path?: string } | undefined): boolean {
  return discriminator?.type === BY_TYPE.type && discriminator.path === BY_TYPE.path;
}

function slicingByType(slicing: SlicingJson | undefined): SlicingJson {
  if (slicing?.discriminator) return { ...slicing, discriminator: [...slicing.discriminator, BY_TYPE] };
  return { discriminator: [BY_TYPE], ordered: slicing?.ordered ?? false, rules: slicing?.rules ?? 'open' };
}

/** The minimum that a new slice starts with. Where a choice has one type, its slice is all that it can hold. */
export function firstMinimum({ isChoice, onlyType, facts }: Element): number {
  return isChoice && onlyType && isByType(facts.slicing?.discriminator?.[0]) ? facts.min : 0;
}

export function addTypeSlice(choice: Element, type: ElementType, origin: Origin): Element {
  const { slicing } = choice.facts;
  if (!slicing?.discriminator?.some(isByType)) choice.imply({ slicing: slicingByType(slicing) }, origin);
  return choice.addSlice(choice.typedName(type), { types: [type], min: firstMinimum(choice) }, origin);
}
