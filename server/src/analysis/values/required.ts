// Finds the required elements that an instance lacks, counting what its profile implies.
import { isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import { isPrimitive } from '../../fhir/primitives';
import type { Json } from '../../fhir/resources';
import type { ValueNode } from './value-node';

/** A definition may require itself. */
const DEEPEST_IMPLIED = 8;

export interface Missing {
  readonly element: Element;
  /** The FSH path that would set it. */
  readonly path: string;
  readonly min: number;
  readonly count: number;
  /** Its type's or profile's fixed values would imply it, had a rule spelt its children out. */
  readonly isLatent: boolean;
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

class Search {
  readonly missing: Missing[] = [];

  inOccurrence(occurrence: Occurrence): void {
    const { views, node, impliedDepth } = occurrence;
    if (node?.opaque || impliedDepth > DEEPEST_IMPLIED) return;
    if (views.some(({ facts }) => facts.uncertain || facts.assigned?.partial)) return;
    const assigned = [node?.assigned, ...views.map(({ facts }) => facts.assigned)].flatMap((one) =>
      one ? [one.value] : [],
    );
    const values = [...occurrence.values, ...assigned];
    const nodes = new Map<string, ValueNode[]>();
    for (const child of node?.children.values() ?? []) {
      const siblings = nodes.get(child.element.name) ?? [];
      if (exists(child) && siblings.push(child) === 1) nodes.set(child.element.name, siblings);
    }
    const objects = values.filter(isObject);
    const hasValue = (name: string): boolean => nodes.has(name) || objects.some((object) => name in object);
    const names = new Set(
      views.flatMap((view) =>
        view
          .unfoldedChildren((child) => mayBeRequired(child) || hasValue(child.name))
          .map(({ name }) => name),
      ),
    );
    // A primitive's own value is its `value` element.
    if (values.length > 0 && isPrimitive(views[0].onlyType?.code ?? '')) names.delete('value');
    for (const name of names) {
      const childViews = views.flatMap((view) => view.unfoldedChildren((child) => child.name === name));
      const stem = name.replace('[x]', '');
      const given = objects.flatMap((object) =>
        Object.keys(object)
          .filter((key) => (name === stem ? key === name : key.startsWith(stem)))
          .map((key) => object[key] ?? []),
      );
      this.inList(
        occurrence,
        childViews,
        nodes.get(name) ?? [],
        given.map((value) => [value].flat()),
      );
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
      const values =
        child.sliced && !child.isChoice ? [] : given.flatMap((list) => list.slice(index, index + 1));
      const above = [child.sliceParent ?? [], views].flat();
      entries.push({
        views: [...new Set([child, ...above])],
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
        isLatent: !child.isUnfolded && isImpliedOnceUnfolded(child),
      });
    };
    for (const node of nodes) add(node.element, node.index, node);
    const hasUnnamed =
      unnamed.length > 0 || givenCount > 0 || (element.facts.assigned !== undefined && element.facts.min > 0);
    let namedCount = element.isChoice ? 0 : countOf(nodes.filter((node) => node.element.sliced));
    // Reslices come first, since they count towards their slices.
    const implied = new Map<string, number>();
    for (const slice of element.slices().toReversed()) {
      const isWithin = (name = ''): boolean =>
        name === slice.sliceName || name.startsWith(`${slice.sliceName}/`);
      const impliedWithin = [...implied].reduce(
        (sum, [name, count]) => sum + (isWithin(name) ? count : 0),
        0,
      );
      const count = countOf(nodes.filter((node) => isWithin(node.element.sliceName))) + impliedWithin;
      const { min } = slice.facts;
      if (count >= min || (element.isChoice && hasUnnamed)) continue;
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
    const overlaps = namedCount > 0 && (givenCount > 0 || unnamed.some(({ index }) => index < namedCount));
    if (!overlaps) for (const entry of entries) this.inOccurrence(entry);
  }
}

/** `given` holds what the instance gets without a rule, such as its id. */
export function findMissing(root: ValueNode, given: Json): Missing[] {
  const search = new Search();
  search.inOccurrence({ views: [root.element], node: root, values: [given], path: '', impliedDepth: 0 });
  return search.missing;
}
