// Finds the required elements that an instance lacks, counting what its profile implies.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import { isPrimitive } from '../../fhir/primitives';
import type { Json, JsonObject } from '../../fhir/resources';
import { DEEPEST_IMPLIED, exists, isImplied, isImpliedOnceUnfolded, mayBeRequired } from './implied';
import { countOf, List, type Occurrence } from './occurrences';
import type { ValueNode } from './value-node';

export interface Missing {
  readonly element: Element;
  /** The FSH path that would set it. */
  readonly path: string;
  readonly min: number;
  readonly count: number;
  /** When SUSHI lets it pass. `latent`: its type's or profile's fixed values imply it, once they are spelt out. */
  readonly leniency?: 'always' | 'latent';
}

function append<Value>(lists: Map<string, Value[]>, key: string, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** The property of a JSON object that holds an element. */
function keyFor(object: JsonObject, name: string): string {
  const stem = name.endsWith('[x]') ? name.slice(0, -'[x]'.length) : undefined;
  return (stem && Object.keys(object).find((key) => key.startsWith(stem))) || name;
}

function isNamedExtension({ sliced, onlyType, parent, tree }: Element): boolean {
  return parent
    ? sliced !== undefined && onlyType?.code === 'Extension'
    : tree.owner.kind === 'extension' && tree.owner.id !== 'Extension';
}

type Entry = readonly [element: Element, index: number, nodes: readonly ValueNode[]];

function entriesFor(nodes: readonly ValueNode[]): Entry[] {
  if (nodes.length < 2) return nodes.map((node) => [node.element, node.index, nodes]);
  const groups = new Map<string, ValueNode[]>();
  for (const node of nodes) append(groups, `${node.element.sliceName}#${node.index}`, node);
  return [...groups.values()].map((group) => [group[0].element, group[0].index, group]);
}

class Search {
  readonly missing: Missing[] = [];

  constructor(private readonly isOrderedByHand: boolean) {}

  inOccurrence(occurrence: Occurrence): void {
    const { views, impliedDepth } = occurrence;
    if (impliedDepth > DEEPEST_IMPLIED) return;
    const values = [...occurrence.values];
    for (const { facts } of views) {
      if (facts.uncertain || facts.assigned?.partial) return;
      if (facts.assigned) values.push(facts.assigned.value);
    }
    const nodes = new Map<string, ValueNode[]>();
    for (const node of occurrence.nodes) {
      if (node.opaque) return;
      if (node.assigned) values.push(node.assigned.value);
      for (const child of node.children) if (exists(child)) append(nodes, child.element.name, child);
    }
    const objects = values.filter(isObject);
    const matters = (child: Element): boolean =>
      mayBeRequired(child) ||
      (child.isUnfolded && objects.length > 0) ||
      (nodes.get(child.name)?.some(({ element }) => element.isUnfolded) ?? false);
    const children = new Map<string, Element[]>();
    for (const view of views)
      for (const child of view.unfoldedChildren(matters)) append(children, child.name, child);
    // A primitive's own value is its `value` element, and an extension's name gives its URL.
    if (values.length > 0 && isPrimitive(views[0].onlyType?.code ?? '')) children.delete('value');
    if (isNamedExtension(views[0])) children.delete('url');
    for (const [name, found] of children) {
      const childViews =
        found.length === views.length
          ? found
          : views.flatMap((view) => view.unfoldedChildren((child) => child.name === name));
      const given = objects.map((object) => entriesOf(object[keyFor(object, name)]));
      this.inList(new List(occurrence, childViews, nodes.get(name) ?? [], given));
    }
  }

  private inList(list: List): void {
    const { element, views, unnamed, givenCount } = list;
    const missingBefore = this.missing.length;
    const named = element.hasSlices
      ? [...entriesFor(list.named), ...this.impliedSlices(list)]
      : entriesFor(list.named);
    // An index may point at an entry that a slice also names, and then each supplies what the other lacks.
    const shared =
      list.namedCount === 0 ? [] : unnamed.filter((node) => node.index < this.slicesBefore(list, node));
    const entries = entriesFor(
      shared.length > 0 ? unnamed.filter((node) => !shared.includes(node)) : unnamed,
    );
    const min = views.reduce((most, { facts }) => Math.max(most, facts.min), 0);
    const count = list.namedCount + Math.max(countOf(unnamed), givenCount);
    if (count < min && views.some((view) => isImplied(view))) entries.push([element, count, []]);
    else if (count < min && this.missing.length === missingBefore) this.lack(list, element, min, count);
    if (givenCount > 0 && list.namedCount > 0) return;
    for (let index = 0; index < givenCount && !element.isChoice; index++) {
      if (!unnamed.some((node) => node.index === index)) entries.push([element, index, []]);
    }
    for (const [slice, index, nodes] of named) entries.push([slice, index, nodes.concat(shared)]);
    const isUnfolded = views.some((view) => view.isUnfolded);
    for (const entry of entries)
      if (isUnfolded || entry[0].isUnfolded) this.inOccurrence(list.occurrence(...entry));
  }

  /** How many of the list's first entries belong to slices, when the rule with this index is applied. */
  private slicesBefore({ nodes, namedCount }: List, node: ValueNode): number {
    return this.isOrderedByHand
      ? countOf(nodes.slice(0, nodes.indexOf(node)).filter(({ element }) => element.sliced))
      : namedCount;
  }

  /** The entries that SUSHI adds for slices. A required slice that it cannot add is missing. */
  private impliedSlices(list: List): Entry[] {
    const { element, nodes, named } = list;
    const entries: Entry[] = [];
    const unimplied: [slice: Element, count: number][] = [];
    const added = new Map<string | undefined, number>();
    // Reslices come first, since they count towards their slices.
    for (const slice of element.slices().toReversed()) {
      const { min } = slice.facts;
      const own = named.filter((node) => node.element.sliceName === slice.sliceName);
      if (own.length > 0 && own.every(({ index }) => index > 0)) entries.push([slice, 0, []]);
      if (min === 0) continue;
      const isWithin = (name = ''): boolean =>
        name === slice.sliceName || name.startsWith(`${slice.sliceName}/`);
      const addedWithin = [...added].reduce((sum, [name, count]) => sum + (isWithin(name) ? count : 0), 0);
      const count = countOf(nodes.filter((node) => isWithin(node.element.sliceName))) + addedWithin;
      if (count >= min) continue;
      if (element.isChoice && (nodes.length > 0 || list.givenCount > 0)) {
        this.checkChosenType(list, slice);
        continue;
      }
      added.set(slice.sliceName, min - count);
      if (isImplied(slice)) {
        list.namedCount += min - count;
        entries.push([slice, count, []]);
      } else {
        unimplied.push([slice, count]);
      }
    }
    // SUSHI takes the first entry without a slice's name for any slice.
    const hasUnnamed =
      list.givenCount > 0 ||
      (element.facts.assigned && element.facts.min > 0) ||
      list.unnamed.some(({ index }) => index <= list.namedCount);
    for (const [slice, count] of hasUnnamed ? [] : unimplied.reverse()) {
      this.lack(list, slice, slice.facts.min, count);
      list.namedCount += slice.facts.min - count;
    }
    return entries;
  }

  /** SUSHI takes a value of any type for the one that is required. */
  private checkChosenType(list: List, slice: Element): void {
    const isTypeSlice = slice.onlyType && slice.typedName(slice.onlyType) === slice.sliceName;
    if (
      !isTypeSlice ||
      list.nodes.length === 0 ||
      list.nodes.some((node) => node.jsonName === slice.sliceName)
    )
      return;
    this.missing.push({
      element: slice,
      path: list.pathTo(slice, 0),
      min: slice.facts.min,
      count: 0,
      leniency: 'always',
    });
  }

  private lack(list: List, element: Element, min: number, count: number): void {
    const leniency = !element.isUnfolded && isImpliedOnceUnfolded(element) ? 'latent' : undefined;
    this.missing.push({ element, path: list.pathTo(element, count), min, count, leniency });
  }
}

/** `given` holds what the instance gets without a rule, such as its id. */
export function findMissing(root: ValueNode, given: Json, manualSliceOrdering: boolean): Missing[] {
  const search = new Search(manualSliceOrdering);
  search.inOccurrence({ views: [root.element], nodes: [root], values: [given], path: '', impliedDepth: 0 });
  return search.missing;
}
