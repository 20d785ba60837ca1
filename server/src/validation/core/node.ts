// A resource's JSON as a tree of typed values. Children are made when they are first asked for.
import { isObject } from '../../fhir/assigned-values';
import type { JsonPath } from '../../fhir/json-path';
import type { Json, JsonObject } from '../../fhir/resources';
import type { DataNode } from '../../fhirpath/data-node';
import { isPrimitiveType, type Member, type ElementRule } from './rule';
import type { Types } from './types';

const NO_NODES: readonly Node[] = [];
const NO_GROUPS: readonly (readonly Node[])[] = [];

export { isPrimitiveType };

export class Node implements DataNode {
  /** The code of its type. For a resource, the one that it has, and not `Resource`. */
  readonly type: string;
  readonly isPrimitive: boolean;
  /** A choice goes without its type. */
  readonly name: string;
  /** The nearest resource, which may be the node itself. */
  readonly resource: Node;
  /** The rule of its type that lists its children. Undefined where the type is not loaded. */
  readonly layout: ElementRule | undefined;
  private knownGroups: readonly (readonly Node[])[] | undefined = undefined;

  private constructor(
    private readonly types: Types,
    /** Undefined for a primitive that has only an id or extensions. */
    readonly value: Json | undefined,
    readonly extra: JsonObject | undefined,
    readonly parent: Node | undefined,
    readonly member: Member | undefined,
    readonly index: number | undefined,
  ) {
    const stated = isObject(value) && typeof value.resourceType === 'string' ? value.resourceType : undefined;
    const isResource = !member || (stated !== undefined && types.isResource(member.type));
    this.type = (isResource ? stated : member.type) ?? 'Resource';
    this.isPrimitive = !isResource && member.extraKey !== undefined;
    this.name = member?.rule.name ?? this.type;
    this.resource = isResource || !parent ? this : parent.resource;
    this.layout = isResource ? types.find(this.type)?.root : types.layoutOf(member);
  }

  static ofResource(json: JsonObject, types: Types): Node {
    return new Node(types, json, undefined, undefined, undefined, undefined);
  }

  /** As in the JSON, so a choice has its type. */
  get key(): string {
    return this.member?.key ?? this.name;
  }

  get isResource(): boolean {
    return this.resource === this;
  }

  /** The resource that is validated, or that a reference led to. */
  get root(): Node {
    let { resource } = this;
    while (resource.parent) resource = resource.parent.resource;
    return resource;
  }

  /** The nearest resource that is not a contained one. */
  get container(): Node {
    let { resource } = this;
    while (resource.name === 'contained' && resource.parent) resource = resource.parent.resource;
    return resource;
  }

  /** The element's path in the type that introduced it, such as `Coding.system` or `Resource.id`. */
  get basePath(): string {
    const rule = this.member?.rule;
    return rule ? (rule.stated('base')?.path ?? rule.element.id) : this.type;
  }

  get path(): JsonPath {
    const path: (string | number)[] = [];
    let below: Node | undefined;
    for (const node of this.chain()) {
      if (!node.parent) break;
      if (node.index !== undefined) path.push(node.index);
      path.push(node.isPrimitive && (below || node.value === undefined) ? `_${node.key}` : node.key);
      below = node;
    }
    return path.reverse();
  }

  /** The node, then its ancestors. */
  chain(): Node[] {
    const chain: Node[] = [this];
    for (let node = this.parent; node; node = node.parent) chain.push(node);
    return chain;
  }

  /** The JSON that holds its children. */
  get holder(): JsonObject | undefined {
    return this.isPrimitive ? this.extra : isObject(this.value) ? this.value : undefined;
  }

  /** Its children, in one list for each name. A value has few names, and a map would double the tree's memory. */
  get groups(): readonly (readonly Node[])[] {
    return (this.knownGroups ??= this.readGroups());
  }

  has(name: string): boolean {
    return this.group(name) !== undefined;
  }

  all(name: string): readonly Node[] {
    const group = this.group(name);
    if (group || this.groups.length === 0) return group ?? NO_NODES;
    const rule = this.layout?.members.get(name)?.rule;
    return (rule?.element.isChoice && this.group(rule.name)?.filter(({ key }) => key === name)) || NO_NODES;
  }

  child(name: string): Node | undefined {
    return this.all(name)[0];
  }

  /** A child's value, where it is a string. */
  text(name: string): string | undefined {
    const value = this.child(name)?.value;
    return typeof value === 'string' ? value : undefined;
  }

  extensions(url: string): Node[] {
    return this.all('extension').filter((extension) => extension.text('url') === url);
  }

  children(): readonly Node[] {
    if (this.groups.length === 0) return NO_NODES;
    const children: Node[] = [];
    for (const group of this.groups) for (const node of group) children.push(node);
    return children;
  }

  isA(type: string): boolean {
    return this.type === type || this.types.ancestryOf(this.type).includes(type);
  }

  private group(name: string): readonly Node[] | undefined {
    const { groups } = this;
    for (let at = 0; at < groups.length; at++) if (groups[at][0].name === name) return groups[at];
    return undefined;
  }

  private readGroups(): readonly (readonly Node[])[] {
    const { holder, layout } = this;
    if (!holder || !layout) return NO_GROUPS;
    const { members } = layout;
    const groups: (readonly Node[])[] = [];
    for (const written in holder) {
      if (holder[written] === undefined) continue;
      const isExtra = written[0] === '_';
      const member = members.get(isExtra ? written.slice(1) : written);
      if (!member || (isExtra && holder[member.key] !== undefined)) continue;
      if (this.isPrimitive && member.key === 'value') continue;
      const nodes = this.nodesOf(member, holder);
      if (nodes.length === 0) continue;
      // Only a choice can have two keys.
      const { name, element } = member.rule;
      const at = element.isChoice ? groups.findIndex(([first]) => first.name === name) : -1;
      if (at < 0) groups.push(nodes);
      else groups[at] = groups[at].concat(nodes);
    }
    // A copy has no spare capacity.
    return groups.slice();
  }

  private nodesOf(member: Member, holder: JsonObject): Node[] {
    const values = holder[member.key];
    const extras = member.extraKey === undefined ? undefined : holder[member.extraKey];
    // Most members are one value with no extensions.
    if (extras === undefined && values !== undefined && values !== null && !Array.isArray(values))
      return [new Node(this.types, values, undefined, this, member, undefined)];
    const nodes: Node[] = [];
    const add = (value: Json | undefined, extra: Json | undefined, index?: number): void => {
      const object = isObject(extra) ? extra : undefined;
      if ((value ?? object) !== undefined)
        nodes.push(new Node(this.types, value ?? undefined, object, this, member, index));
    };
    if (!Array.isArray(values) && !Array.isArray(extras)) add(values, extras);
    else {
      const valueList = Array.isArray(values) ? values : [values];
      const extraList = Array.isArray(extras) ? extras : [extras];
      for (let index = 0; index < Math.max(valueList.length, extraList.length); index++)
        add(valueList[index], extraList[index], index);
    }
    return nodes;
  }
}
