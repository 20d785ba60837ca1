import type { Element } from '../../fhir/element';
import type { Json } from '../../fhir/resources';
import type { ValueNode } from './value-node';

/** One occurrence of an element. */
export interface Occurrence {
  /** The element, then the same element outside its slices, whose rules hold too. */
  readonly views: readonly Element[];
  /** What rules have said of it: none where it is implied, several where an index may stand for a slice. */
  readonly nodes: readonly ValueNode[];
  /** Whole values that it got from an assignment or a pattern, on itself or above. */
  readonly values: readonly Json[];
  readonly path: string;
  readonly impliedDepth: number;
}

export function countOf(nodes: readonly ValueNode[]): number {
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

/** The occurrences of one child element inside one occurrence of its parent. */
export class List {
  readonly element: Element;
  readonly unnamed: readonly ValueNode[];
  readonly named: readonly ValueNode[];
  readonly givenCount: number;
  /** The entries that slices account for, implied and missing ones included. */
  namedCount: number;

  constructor(
    readonly parent: Occurrence,
    readonly views: readonly Element[],
    readonly nodes: readonly ValueNode[],
    /** For each whole value above, its entries for this element. */
    readonly given: readonly Json[][],
  ) {
    [this.element] = views;
    const hasSlices = !this.element.isChoice && nodes.some(({ element }) => element.sliced);
    this.named = hasSlices ? nodes.filter(({ element }) => element.sliced) : [];
    this.unnamed = hasSlices ? nodes.filter(({ element }) => !element.sliced) : nodes;
    this.givenCount = given.reduce((most, { length }) => Math.max(most, length), 0);
    this.namedCount = countOf(this.named);
  }

  pathTo(element: Element, index: number): string {
    const { path } = this.parent;
    return `${path}${path && '.'}${segmentFor(element, index)}`;
  }

  occurrence(element: Element, index: number, nodes: readonly ValueNode[]): Occurrence {
    const { views, given, parent } = this;
    const takesGiven = this.givenCount > 0 && (!element.sliced || element.isChoice);
    return {
      views:
        element === this.element ? views : [...new Set([element, element.sliceParent ?? element, ...views])],
      nodes,
      values: takesGiven ? given.flatMap((list) => list.slice(index, index + 1)) : [],
      path: this.pathTo(element, index),
      impliedDepth: parent.impliedDepth + (nodes.length > 0 ? 0 : 1),
    };
  }
}
