// Element trees from a StructureDefinition's JSON.
import { Element, type ElementTree, type TypeSource } from './element';
import { factsOf, wholeFactsOf } from './element-json';
import { NO_FACTS, type Origin } from './facts';
import type { Summary } from './library';
import type { ElementJson, StructureDefinitionJson } from './resources';

function idOf(json: ElementJson): string {
  return json.id ?? (json.sliceName ? `${json.path}:${json.sliceName}` : json.path);
}

function splitPart(part: string): [name: string, sliceName?: string] {
  const colon = part.indexOf(':');
  return colon < 0 ? [part] : [part.slice(0, colon), part.slice(colon + 1)];
}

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

function reach(parent: Element, part: string, origin: Origin, mayAdd: boolean): Element | undefined {
  const [name, sliceName] = splitPart(part);
  const child = parent.child(name);
  const typed = child ? undefined : parent.choiceFor(name);
  if (typed) return typed.choice.slice(name) ?? typed.choice.addSlice(name, { types: [typed.type] }, origin);
  if (!child) return mayAdd ? parent.addChild(name, NO_FACTS, origin) : undefined;
  if (sliceName === undefined) return child;
  const type =
    child.isChoice && child.facts.types.find((candidate) => child.typedName(candidate) === sliceName);
  // A reslice starts from the slice that it divides.
  const cut = sliceName.lastIndexOf('/');
  const divided = cut < 0 ? undefined : child.slice(sliceName.slice(0, cut));
  return (
    child.slice(sliceName) ??
    divided?.addSlice(sliceName.slice(cut + 1), {}, origin) ??
    child.addSlice(sliceName, type ? { types: [type] } : {}, origin)
  );
}

/** Lays a differential over its base. Without a base, nothing is certain of the tree. */
export function fromDifferential(
  owner: Summary,
  json: StructureDefinitionJson,
  base: Element | undefined,
  types: TypeSource,
): Element {
  const tree: ElementTree = { owner, types, sealed: false };
  const elements = json.differential?.element ?? [];
  const specializes = json.derivation !== 'constraint';
  const name = (specializes || !base ? elements[0]?.path.split('.')[0] : base.name) ?? owner.name ?? '';
  const declared = { owner, elementId: name };
  const root =
    base?.overlay(tree, name, declared) ??
    new Element(tree, undefined, name, { ...NO_FACTS, uncertain: true }, declared);
  for (const elementJson of elements) {
    const elementId = idOf(elementJson);
    const origin: Origin = { owner, elementId };
    const element = elementId
      .split('.')
      .slice(1)
      .reduce<Element | undefined>(
        (parent, part) => parent && reach(parent, part, origin, specializes || !base),
        root,
      );
    if (!element) continue;
    const stated = factsOf(elementJson, owner.type ?? '');
    const isNew = element.facts === NO_FACTS;
    const invariants = [...element.facts.invariants, ...(stated.invariants ?? [])];
    element.constrain({ ...(isNew && { isList: (stated.max ?? 0) > 1 }), ...stated, invariants }, origin, {
      kind: 'differential',
      json: elementJson,
    });
  }
  tree.sealed = true;
  return root;
}
