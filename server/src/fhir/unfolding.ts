// Where an element's children come from, when a path first goes into it.
import type { Element } from './element';

function childrenOfSliced(slice: Element): Element[] | undefined {
  const { onlyType, template } = slice;
  const sliced = template ?? slice.sliced;
  const hasSameType =
    sliced?.onlyType?.code === onlyType?.code && sliced?.onlyType?.profiles[0] === onlyType?.profiles[0];
  if (template) return hasSameType && template.isUnfolded ? template.sharedChildren().slice() : undefined;
  // As in SUSHI, a reslice too starts from the sliced element, and not from its slice.
  return hasSameType ? sliced?.detachedChildren(slice) : undefined;
}

/** What rules have said of a choice's id and extensions holds in the slice for each of its types. */
function withChildrenOfChoice(slice: Element, ofType: readonly Element[]): Element[] {
  const isPlain = slice.isChoice && !slice.onlyType?.profiles.length && !slice.sliced?.onlyType;
  const shared = isPlain ? slice.sliced?.detachedChildren(slice) : undefined;
  return shared
    ? ofType.map((child) => shared.find(({ name }) => name === child.name) ?? child)
    : ofType.slice();
}

function noteUnfolding(reference: Element, target: Element): void {
  const { tree, declared } = reference;
  if (!tree.sealed)
    reference.revise({ kind: 'unfolded', target: target.revision }, { ...declared, owner: tree.owner });
}

function childrenOfOwnTarget(reference: Element): Element[] | undefined {
  const { selfProfiled } = reference.tree;
  const id = selfProfiled && reference.facts.contentReference?.split('#').at(-1);
  const target = id && selfProfiled.has(id) ? reference.find(id) : undefined;
  const children = target?.detachedChildren(reference, false);
  if (target && children) noteUnfolding(reference, target);
  return children;
}

function known(element: Element, source: Element | undefined): Element | undefined {
  if ((!source || source.facts.uncertain) && !element.tree.sealed) element.assume({ uncertain: true });
  return source;
}

/** The content reference's target, the one profile, the type, or the nearest ancestor that all the types have. */
function sourceOf(element: Element): Element | undefined {
  const { tree, facts, parent, onlyType } = element;
  const { types } = tree;
  const { contentReference } = facts;
  if (!types || !parent) return undefined;
  if (contentReference) {
    const cut = contentReference.lastIndexOf('#');
    const target = types.rootOf(contentReference.slice(0, cut))?.find(contentReference.slice(cut + 1));
    // A reference to a reference could lead in a circle.
    if (target?.facts.contentReference && !target.isUnfolded) return known(element, undefined);
    if (target?.isUnfolded) noteUnfolding(element, target);
    return known(element, target);
  }
  if (!onlyType) {
    const [first = [], ...others] = facts.types.map(({ code }) => types.ancestryOf(code));
    const shared = first.find((code) => others.every((ancestry) => ancestry.includes(code)));
    return known(element, shared === undefined ? undefined : types.rootOf(shared));
  }
  const { profiles, code } = onlyType;
  const isProfiled = profiles.length === 1 && !types.ignoresProfile?.(profiles[0]);
  const profile = isProfiled ? known(element, types.rootOf(profiles[0])) : undefined;
  return profile?.isUnfolded ? profile : known(element, types.rootOf(code));
}

/** The list is the caller's own. The children in it may be shared. */
export function firstChildrenOf(element: Element): Element[] {
  return (
    childrenOfSliced(element) ??
    childrenOfOwnTarget(element) ??
    withChildrenOfChoice(element, sourceOf(element)?.sharedChildren() ?? [])
  );
}
