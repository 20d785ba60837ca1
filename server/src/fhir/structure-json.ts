// The element tree of a snapshot.
import { Element, type ElementTree } from './element';
import { factsOf, wholeFactsOf } from './element-json';
import { NO_FACTS, type Origin } from './facts';
import type { Summary } from './library';
import { idOf, splitPart } from './element-ids';
import type { ElementJson } from './resources';

/** The tree needs no other definition, so every project can share it. */
export function fromSnapshot(owner: Summary, elements: readonly ElementJson[]): Element {
  const tree: ElementTree = { owner, sealed: true };
  const type = owner.type ?? '';
  const [first, ...rest] = elements;
  const rootId = idOf(first);
  const root = new Element(
    tree,
    undefined,
    rootId,
    { ...NO_FACTS, ...factsOf(first, type) },
    { owner, elementId: rootId },
  );
  root.revise({ kind: 'snapshot', json: first }, root.declared);
  const byId = new Map([[rootId, root]]);
  for (const json of rest) {
    const id = idOf(json);
    const dot = id.lastIndexOf('.');
    const parent = byId.get(id.slice(0, dot));
    const [name, sliceName] = splitPart(id.slice(dot + 1));
    if (!parent || byId.has(id)) continue;
    const facts = wholeFactsOf(json, type);
    const origin: Origin = { owner, elementId: id };
    const slicedId = sliceName === undefined ? id : `${id.slice(0, dot)}.${name}`;
    const element = byId.get(slicedId) ?? parent.addChild(name, facts, origin);
    byId.set(slicedId, element);
    const added = sliceName === undefined ? element : element.addSlice(sliceName, facts, origin);
    byId.set(id, added);
    added.revision = { step: { kind: 'snapshot', json }, origin };
    element.revision ??= added.revision;
  }
  return root;
}
