import { isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import type { AssignedValue } from '../../fhir/facts';
import type { Json, JsonObject } from '../../fhir/resources';
import type { Span } from '../../syntax/tree';
import type { Site } from '../../source/places';

/** Up to this many children, a search beats an index. */
const MOST_SEARCHED = 16;
const NO_CHILDREN: ValueNode[] = [];

/** What rules have said of one occurrence of an element. Lists are sparse: a large index costs nothing. */
export class ValueNode {
  /** In the order of their first rules. */
  children = NO_CHILDREN;
  assigned: AssignedValue | undefined = undefined;
  assignedAt: { readonly site: Site; readonly span: Span } | undefined = undefined;
  /** It holds a whole instance, or a rule for it failed: what it lacks is not known. */
  opaque = false;
  private byElement: Map<Element, Map<number, ValueNode>> | undefined = undefined;

  constructor(
    readonly element: Element,
    readonly index: number,
  ) {}

  child(element: Element, index: number): ValueNode {
    const { children, byElement } = this;
    if (byElement) return byElement.get(element)?.get(index) ?? this.add(element, index);
    for (let at = children.length - 1; at >= 0; at--) {
      if (children[at].element === element && children[at].index === index) return children[at];
    }
    return this.add(element, index);
  }

  /** The property that holds it in JSON. */
  get jsonName(): string {
    const { element } = this;
    return element.isChoice && element.onlyType ? element.typedName(element.onlyType) : element.name;
  }

  /** List entries come in the order of their first rules, without gaps. */
  toJson(): Json | undefined {
    const own = this.assigned?.value;
    if (this.children.length === 0 || (own !== undefined && !isObject(own))) return own;
    const json: JsonObject = { ...own };
    for (const child of this.children) {
      const value = child.toJson();
      const name = child.jsonName;
      const list = json[name];
      if (value === undefined) continue;
      if (!child.element.facts.isList) json[name] = value;
      else if (Array.isArray(list) && list !== own?.[name]) list.push(value);
      else json[name] = Array.isArray(list) ? [...list, value] : [value];
    }
    return json;
  }

  private add(element: Element, index: number): ValueNode {
    const node = new ValueNode(element, index);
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
