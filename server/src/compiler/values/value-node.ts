import type { Element } from '../../fhir/element';
import type { Site } from '../../source/places';
import type { Span } from '../../syntax/tree';
import type { WrittenSource } from '../core/built-resource';
import type { Stop } from '../core/trail';
import type { Converted } from './target';

/** Up to this many children, a search beats an index. */
const MOST_SEARCHED = 16;
const NO_CHILDREN: ValueNode[] = [];

/** A place in a resource, as a path names it. For a slice, the index counts among the slice's entries. */
export interface Address {
  readonly parent: Address | undefined;
  readonly element: Element;
  readonly index: number;
  /** The root's is 0. */
  readonly depth: number;
  /** The first rule with this path, or with a longer one. */
  readonly reachedBy?: WrittenSource;
  /** For a slice of extensions: entries with this URL count as the slice's too. */
  readonly url?: string;
}

/** A rule that passed its checks. */
export interface Assignment {
  readonly node: ValueNode;
  readonly stops: readonly Stop[];
  readonly assigned: Converted;
  readonly source: WrittenSource;
}

/** The property that holds an element in JSON. */
export function jsonNameOf(element: Element): string {
  return element.isChoice && element.onlyType ? element.typedName(element.onlyType) : element.name;
}

/** A path that rules name. Two paths may still lead to one value, as a slice and an index can. */
export class ValueNode implements Address {
  /** In the order of their first rules. */
  children = NO_CHILDREN;
  assigned: Converted | undefined = undefined;
  assignedAt: { readonly site: Site; readonly span: Span } | undefined = undefined;
  /** It holds a whole resource, or a rule for it failed. */
  opaque = false;
  /** An earlier check found its rules faultless, so this one has skipped them. */
  isTrusted = false;
  reachedBy: WrittenSource | undefined = undefined;
  url: string | undefined = undefined;
  /** The number of the first rule at or below it that decides the order of implied values, or -1. */
  firstRule = -1;
  /** That rule puts a whole instance here. */
  startsAsInstance = false;
  /** The position of its own rule among an instance's writes, or -1. */
  slot = -1;
  readonly depth: number;
  /** Its path names an extension, or any but the first one by its index. */
  readonly isInExtension: boolean;
  private byElement: Map<Element, Map<number, ValueNode>> | undefined = undefined;

  constructor(
    readonly element: Element,
    readonly index: number,
    readonly parent: ValueNode | undefined,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.isInExtension =
      parent !== undefined &&
      (parent.isInExtension || (element.isExtensionList && (index > 0 || element.sliced !== undefined)));
  }

  find(element: Element, index: number): ValueNode | undefined {
    const { children, byElement } = this;
    if (byElement) return byElement.get(element)?.get(index);
    for (let at = children.length - 1; at >= 0; at--) {
      if (children[at].element === element && children[at].index === index) return children[at];
    }
    return undefined;
  }

  child(element: Element, index: number): ValueNode {
    return this.find(element, index) ?? this.add(element, index);
  }

  /** Notes a rule for this path, on it and on the way to it. */
  noteRule(number: number, isInstance: boolean): void {
    if (this.firstRule >= 0) return;
    this.firstRule = number;
    this.startsAsInstance = isInstance;
    this.parent?.noteRule(number, isInstance);
  }

  private add(element: Element, index: number): ValueNode {
    const node = new ValueNode(element, index, this);
    if (this.children === NO_CHILDREN) this.children = [node];
    else this.children.push(node);
    if (this.children.length <= MOST_SEARCHED) return node;
    const unindexed = this.byElement ? [node] : this.children;
    this.byElement ??= new Map();
    for (const child of unindexed) {
      this.byElement.set(
        child.element,
        (this.byElement.get(child.element) ?? new Map()).set(child.index, child),
      );
    }
    return node;
  }
}
