// Lays a differential over its base, as the IG Publisher does. The result is a lazy tree: see definition.ts for
// what each element says, and snapshot.ts for the list.
import { Element, type ElementTree, type TypeSource } from '../element';
import { idOf } from '../element-ids';
import { factsOf } from '../element-json';
import { NO_FACTS, type Facts, type Origin } from '../facts';
import type { Summary } from '../library';
import type { ElementJson, StructureDefinitionJson } from '../resources';
import { impliedByList, impliedBySlice } from './implied';
import { addTo, combined, entriesIn, outlineOf, partOf, type Outline } from './outline';

export interface Merged {
  readonly root: Element;
  /** The differential's entries that name no element of the base. The tree lacks what they say. */
  readonly unplaced: readonly ElementJson[];
}

class Merge {
  readonly unplaced = new Set<ElementJson>();

  constructor(
    private readonly owner: Summary,
    private readonly mayAddElements: boolean,
  ) {}

  apply(element: Element, outline: Outline): void {
    const isNew = element.facts === NO_FACTS;
    if (isNew) this.applyEntries(element, outline);
    const before = element.revision;
    // A slice starts from the list as the base has it, so the slices come first.
    const added = this.applySlices(element, outline);
    if (!isNew) this.applyEntries(element, outline);
    this.applyChildren(element, outline);
    const statesSlicing = outline.entries.some(({ slicing }) => slicing);
    if (outline.slices.size === 0 && !statesSlicing) return;
    const implied = impliedByList(element, outline, before);
    if (implied) element.revise(implied, this.originOf(element, outline));
    for (const slice of added) {
      const json = impliedBySlice(slice, element, outline, before);
      if (Object.keys(json).length > 0) slice.revise({ kind: 'implied', json }, slice.declared);
    }
    // The Publisher spells out the children of a sliced content reference, and keeps the reference.
    if (element.facts.contentReference && !element.isUnfolded && statesSlicing) {
      const { revision } = element;
      element.sharedChildren();
      element.revision = revision;
    }
  }

  private originOf(element: Element, { entries: [entry] }: Outline): Origin {
    return { owner: this.owner, elementId: entry ? idOf(entry) : element.id };
  }

  private applyEntries(element: Element, { entries }: Outline): void {
    for (const json of entries) {
      const stated = factsOf(json, this.owner.type ?? '');
      const isNew = element.facts === NO_FACTS;
      const invariants = [...element.facts.invariants, ...(stated.invariants ?? [])];
      element.constrain(
        { ...(isNew && { isList: (stated.max ?? 0) > 1 }), ...stated, invariants },
        { owner: this.owner, elementId: idOf(json) },
        { kind: 'differential', json },
      );
    }
  }

  private applyChildren(parent: Element, { children }: Outline): void {
    if (children.size === 0) return;
    const parts = new Map<string, Outline>();
    for (const [name, outline] of children) {
      // `valueString` is short for `value[x]:valueString`.
      const choice = parent.child(name) ? undefined : parent.choiceFor(name)?.choice;
      if (choice) addTo(partOf(parts, choice.name), { slices: new Map([[name, flattened(outline)]]) });
      else
        parts.set(
          name,
          parts.has(name) || name.endsWith('[x]') ? combined(outline, parts.get(name) ?? {}) : outline,
        );
    }
    for (const [name, outline] of parts) {
      const [entry] = outline.entries;
      const origin = { owner: this.owner, elementId: entry ? idOf(entry) : `${parent.id}.${name}` };
      const child = parent.child(name) ?? (this.mayAddElements && parent.addChild(name, NO_FACTS, origin));
      if (child) this.apply(child, outline);
      else for (const lost of entriesIn(outline)) this.unplaced.add(lost);
    }
  }

  /** Gives the slices that are new. */
  private applySlices(list: Element, outline: Outline): Element[] {
    const added: Element[] = [];
    const wasSliced = list.facts.slicing !== undefined;
    const template = outline.slices.size > 0 ? beforeSlicing(list) : undefined;
    for (const [name, own] of outline.slices) {
      const known = list.slice(name);
      const slice = known ?? this.addSlice(list, name, own, outline, template);
      if (!known) added.push(slice);
      this.apply(slice, own);
      // Only the profile that first slices a list spells out the list's children in each slice.
      if (!known && list.isUnfolded && !wasSliced) slice.sharedChildren();
    }
    return added;
  }

  private addSlice(list: Element, name: string, own: Outline, ofList: Outline, template?: Element): Element {
    const [entry] = own.entries;
    const origin = { owner: this.owner, elementId: entry ? idOf(entry) : `${list.id}:${name}` };
    // A reslice starts from the slice that it divides.
    const cut = name.lastIndexOf('/');
    const divided = cut < 0 ? undefined : list.slice(name.slice(0, cut));
    if (divided) return divided.addSlice(name.slice(cut + 1), {}, origin);
    // No member of a slice can exceed the list's types or maximum.
    const stated = ofList.entries.map((json) => factsOf(json, this.owner.type ?? ''));
    const { types, max } = Object.assign({}, list.facts, ...stated) as Facts;
    const isNamed = (type: Facts['types'][number]): boolean => list.typedName(type) === name;
    const type = list.isChoice && (types.find(isNamed) ?? list.facts.types.find(isNamed));
    return list.addSlice(name, { types: type ? [type] : types, max }, origin, template);
  }
}

/** A slice starts from its list as that was before any profile sliced it. The list's rules still hold for its members. */
function beforeSlicing(list: Element): Element | undefined {
  if (list.isChoice || list.isExtensionList) return undefined;
  if (!list.facts.slicing) return list.detachedCopy(list.parent, false);
  const seen = new Set<Summary>();
  for (let { tree } = list; !seen.has(tree.owner);) {
    seen.add(tree.owner);
    const url = tree.owner.baseDefinition;
    const base = tree.base ?? (typeof url === 'string' ? list.tree.types?.rootOf(url) : undefined);
    const earlier = base?.find(list.id);
    if (!earlier?.facts.slicing) return earlier;
    tree = base!.tree;
  }
  return undefined;
}

/** `valueString:valueString` means the same as `valueString`. */
function flattened({ entries, children, slices }: Outline): Outline {
  return combined({ entries, children }, ...slices.values());
}

/** Without a base, the tree is marked as uncertain and holds only the differential. */
export function mergeDifferential(
  owner: Summary,
  json: StructureDefinitionJson,
  base: Element | undefined,
  types: TypeSource,
): Merged {
  const tree: ElementTree = { owner, types, base, sealed: false };
  const entries = json.differential?.element ?? [];
  const mayAddElements = json.derivation !== 'constraint' || !base;
  const name = (mayAddElements ? entries[0]?.path.split('.')[0] : base.name) ?? owner.name ?? '';
  const declared = { owner, elementId: name };
  const root =
    base?.overlay(tree, name, declared) ??
    new Element(tree, undefined, name, { ...NO_FACTS, uncertain: true }, declared);
  const outline = outlineOf(entries);
  const merge = new Merge(owner, mayAddElements);
  merge.apply(root, outline);
  tree.sealed = true;
  return { root, unplaced: [...merge.unplaced] };
}
