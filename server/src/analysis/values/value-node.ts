import { isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import type { AssignedValue } from '../../fhir/facts';
import type { Json, JsonObject } from '../../fhir/resources';
import type { Span } from '../../syntax/tree';
import type { Site } from '../places';

/** What rules have said of one occurrence of an element. Lists are sparse: a large index costs nothing. */
export class ValueNode {
  readonly children = new Map<string, ValueNode>();
  assigned?: AssignedValue;
  assignedAt?: { readonly site: Site; readonly span: Span };
  /** It holds a whole instance, or a rule for it failed: what it lacks is not known. */
  opaque = false;

  constructor(
    readonly element: Element,
    readonly index: number,
  ) {}

  child(element: Element, index: number): ValueNode {
    const key = `${element.name}:${element.sliceName ?? ''}#${index}`;
    let node = this.children.get(key);
    if (!node) this.children.set(key, (node = new ValueNode(element, index)));
    return node;
  }

  /** The property that holds it in JSON. */
  get jsonName(): string {
    const { element } = this;
    return element.isChoice && element.onlyType ? element.typedName(element.onlyType) : element.name;
  }

  /** List entries come in the order of their first rules, without gaps. */
  toJson(): Json | undefined {
    const own = this.assigned?.value;
    if (this.children.size === 0 || (own !== undefined && !isObject(own))) return own;
    const json: JsonObject = { ...own };
    const lists = new Map<string, Json[]>();
    for (const child of this.children.values()) {
      const value = child.toJson();
      const name = child.jsonName;
      if (value === undefined) continue;
      if (!child.element.facts.isList) json[name] = value;
      else if (lists.has(name)) lists.get(name)?.push(value);
      else lists.set(name, (json[name] = [...(Array.isArray(json[name]) ? json[name] : []), value]));
    }
    return json;
  }
}
