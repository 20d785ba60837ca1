// Finds the required elements that an instance lacks, counting what its profile implies.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import { isPrimitive } from '../../fhir/primitives';
import type { Json, JsonObject } from '../../fhir/resources';
import type { ValueNode } from './value-node';

/** A definition may require itself. */
const DEEPEST_IMPLIED = 8;

export interface Missing {
  readonly element: Element;
  /** The FSH path that would set it. */
  readonly path: string;
  readonly min: number;
  readonly count: number;
  /** When SUSHI lets it pass. `latent`: its type's or profile's fixed values imply it, once they are spelt out. */
  readonly leniency?: 'always' | 'latent';
}

/** One occurrence of an element. */
interface Occurrence {
  /** The element, then the same element outside its slices, whose rules hold too. */
  readonly views: readonly Element[];
  readonly node?: ValueNode;
  /** Whole values that it got from an assignment or a pattern, on itself or above. */
  readonly values: readonly Json[];
  readonly path: string;
  readonly impliedDepth: number;
}

function mayBeRequired(element: Element): boolean {
  return element.facts.min > 0 || element.hasSlices;
}

/** Whether SUSHI creates the element by itself, for a fixed or pattern value on it or on a required descendant. */
function isImplied(element: Element, depth = 0): boolean {
  if (element.facts.assigned) return true;
  if (depth > DEEPEST_IMPLIED) return false;
  return element
    .unfoldedChildren(mayBeRequired)
    .some((child) =>
      [child, ...child.slices()].some((one) => one.facts.min > 0 && isImplied(one, depth + 1)),
    );
}

function isImpliedOnceUnfolded(element: Element): boolean {
  element.children();
  return isImplied(element);
}

function exists(node: ValueNode): boolean {
  if (node.assigned || node.opaque) return true;
  for (const child of node.children.values()) if (exists(child)) return true;
  return isImpliedOnceUnfolded(node.element);
}

function countOf(nodes: readonly ValueNode[]): number {
  if (nodes.length < 2) return nodes.length === 0 ? 0 : nodes[0].index + 1;
  const highest = new Map<string | undefined, number>();
  for (const { element, index } of nodes)
    highest.set(element.sliceName, Math.max(index + 1, highest.get(element.sliceName) ?? 0));
  return [...highest.values()].reduce((sum, count) => sum + count, 0);
}

function segmentFor(element: Element, index: number): string {
  if (element.isChoice)
    return element.facts.types.length > 0 ? element.typedName(element.facts.types[0]) : element.name;
  const slices = element.sliceName === undefined ? '' : `[${element.sliceName.replaceAll('/', '][')}]`;
  return `${element.name}${slices}${index > 0 ? `[${index}]` : ''}`;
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

class Search {
  readonly missing: Missing[] = [];

  constructor(private readonly isOrderedByHand: boolean) {}

  inOccurrence(occurrence: Occurrence): void {
    const { views, node, impliedDepth } = occurrence;
    if (node?.opaque || impliedDepth > DEEPEST_IMPLIED) return;
    const values = [...occurrence.values];
    for (const { facts } of views) {
      if (facts.uncertain || facts.assigned?.partial) return;
      if (facts.assigned) values.push(facts.assigned.value);
    }
    if (node?.assigned) values.push(node.assigned.value);
    const objects = values.filter(isObject);
    const nodes = new Map<string, ValueNode[]>();
    for (const child of node?.children.values() ?? []) {
      if (exists(child)) append(nodes, child.element.name, child);
    }
    const matters = (child: Element): boolean =>
      mayBeRequired(child) ||
      (nodes.get(child.name)?.some(({ element }) => element.isUnfolded) ?? false) ||
      (child.isUnfolded && objects.length > 0);
    const children = new Map<string, Element[]>();
    for (const view of views)
      for (const child of view.unfoldedChildren(matters)) append(children, child.name, child);
    // A primitive's own value is its `value` element.
    if (values.length > 0 && isPrimitive(views[0].onlyType?.code ?? '')) children.delete('value');
    for (const [name, found] of children) {
      const childViews =
        found.length === views.length
          ? found
          : views.flatMap((view) => view.unfoldedChildren((child) => child.name === name));
      const given = objects.map((object) => entriesOf(object[keyFor(object, name)]));
      this.inList(occurrence, childViews, nodes.get(name) ?? [], given);
    }
  }

  /** `given` holds, for each whole value above, its entries for this element. */
  private inList(
    parent: Occurrence,
    views: readonly Element[],
    nodes: readonly ValueNode[],
    given: readonly Json[][],
  ): void {
    const [element] = views;
    const missingBefore = this.missing.length;
    const pathTo = (child: Element, index: number): string =>
      `${parent.path}${parent.path && '.'}${segmentFor(child, index)}`;
    const givenCount = Math.max(0, ...given.map(({ length }) => length));
    const unnamed = nodes.filter((node) => !node.element.sliced || element.isChoice);
    const entries: Occurrence[] = [];
    const add = (child: Element, index: number, node?: ValueNode): void => {
      if (!child.isUnfolded && !views.some(({ isUnfolded }) => isUnfolded)) return;
      const values =
        givenCount === 0 || (child.sliced && !child.isChoice)
          ? []
          : given.flatMap((list) => list.slice(index, index + 1));
      const { sliceParent } = child;
      entries.push({
        views:
          sliceParent || child !== element ? [...new Set([child, sliceParent ?? child, ...views])] : views,
        node,
        values,
        path: pathTo(child, index),
        impliedDepth: parent.impliedDepth + (node ? 0 : 1),
      });
    };
    const lack = (child: Element, min: number, count: number): void => {
      this.missing.push({
        element: child,
        path: pathTo(child, count),
        min,
        count,
        leniency: !child.isUnfolded && isImpliedOnceUnfolded(child) ? 'latent' : undefined,
      });
    };
    for (const node of nodes) add(node.element, node.index, node);
    const hasUnnamed =
      unnamed.length > 0 || givenCount > 0 || (element.facts.assigned !== undefined && element.facts.min > 0);
    let namedCount = element.isChoice ? 0 : countOf(nodes.filter((node) => node.element.sliced));
    // Reslices come first, since they count towards their slices.
    const implied = new Map<string, number>();
    for (const slice of element.slices().toReversed()) {
      const { min } = slice.facts;
      if (min === 0) continue;
      const isWithin = (name = ''): boolean =>
        name === slice.sliceName || name.startsWith(`${slice.sliceName}/`);
      const impliedWithin = [...implied].reduce(
        (sum, [name, count]) => sum + (isWithin(name) ? count : 0),
        0,
      );
      const count = countOf(nodes.filter((node) => isWithin(node.element.sliceName))) + impliedWithin;
      if (count >= min) continue;
      if (element.isChoice && hasUnnamed) {
        // SUSHI takes a value of any type for the one that is required.
        const isTypeSlice = slice.onlyType && slice.typedName(slice.onlyType) === slice.sliceName;
        const hasOtherType = nodes.length > 0 && nodes.every((node) => node.jsonName !== slice.sliceName);
        if (isTypeSlice && hasOtherType)
          this.missing.push({ element: slice, path: pathTo(slice, 0), min, count, leniency: 'always' });
        continue;
      }
      if (isImplied(slice)) add(slice, count);
      else if (hasUnnamed) continue;
      else lack(slice, min, count);
      implied.set(slice.sliceName ?? '', min - count);
      namedCount += min - count;
    }
    const min = Math.max(...views.map(({ facts }) => facts.min));
    const count = namedCount + Math.max(countOf(unnamed), givenCount);
    if (count < min && views.some((view) => isImplied(view))) add(element, count);
    else if (count < min && this.missing.length === missingBefore) lack(element, min, count);
    for (let index = 0; index < givenCount; index++) {
      if (!element.isChoice && !unnamed.some((node) => node.index === index)) add(element, index);
    }
    // An index may point at an entry that a slice also names, and then each supplies what the other lacks.
    const namedBefore = (node: ValueNode): number =>
      this.isOrderedByHand
        ? countOf(nodes.slice(0, nodes.indexOf(node)).filter((other) => other.element.sliced))
        : namedCount;
    const overlaps =
      namedCount > 0 && (givenCount > 0 || unnamed.some((node) => node.index < namedBefore(node)));
    if (!overlaps) for (const entry of entries) this.inOccurrence(entry);
  }
}

/** `given` holds what the instance gets without a rule, such as its id. */
export function findMissing(root: ValueNode, given: Json, manualSliceOrdering: boolean): Missing[] {
  const search = new Search(manualSliceOrdering);
  search.inOccurrence({ views: [root.element], node: root, values: [given], path: '', impliedDepth: 0 });
  return search.missing;
}
