// A rule on a sliced element also speaks of its slices. These find the elements on either side of that bond.
import type { Element } from './element';

function unfoldedChild(parent: Element, like: Element): Element | undefined {
  const child = parent.isUnfolded ? parent.child(like.name) : undefined;
  return like.sliceName === undefined ? child : child?.slice(like.sliceName);
}

/** The same element inside the slices of its ancestors, where those are spelt out. */
export function echoesOf(element: Element): Element[] {
  const { parent } = element;
  if (!parent) return [];
  const slices =
    parent.hasSlices || parent.sliced ? parent.slices().filter((slice) => slice.facts.max > 0) : [];
  return [...slices, ...echoesOf(parent)].flatMap((other) => unfoldedChild(other, element) ?? []);
}

/** The same element outside the slices that enclose it, the nearest first. */
export function counterpartsOf(element: Element): Element[] {
  const { parent, sliceParent } = element;
  const outer = parent ? counterpartsOf(parent).flatMap((other) => unfoldedChild(other, element) ?? []) : [];
  return sliceParent ? [...new Set([sliceParent, ...counterpartsOf(sliceParent), ...outer])] : outer;
}

/** The element and its ancestors, the nearest first. */
export function chainOf(element: Element): Element[] {
  const chain: Element[] = [];
  for (let link: Element | undefined = element; link; link = link.parent) chain.push(link);
  return chain;
}

/** The slices that divide this element itself, without their reslices. */
export function directSlices(element: Element): Element[] {
  return element.slices().filter((slice) => slice.sliceParent?.sliceName === element.sliceName);
}

/** The URL of the extension that a slice holds, without its version. */
export function extensionUrlOf(slice: Element): string | undefined {
  return slice.onlyType?.code === 'Extension' ? slice.onlyType.profiles[0]?.split('|')[0] : undefined;
}
