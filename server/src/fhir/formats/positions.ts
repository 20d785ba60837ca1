// Finds the value at a JSON path in the text of a JSON or XML file.
import { findNodeAtLocation, parseTree, type Node } from 'jsonc-parser';
import type { JsonPath } from '../json-path';
import type { Format, TextSpan } from './reading';
import { attributeSpan, nameSpan, parseXml, type XmlElement } from './xml-tree';

export interface Spot {
  /** A primitive, or the name of anything larger. */
  readonly span: TextSpan;
  /** Gives the text that would put another primitive, or another name, in the span. */
  readonly spell?: (value: string | number | boolean) => string;
}

export interface Locator {
  /** Gives the nearest spot above a path that the file lacks. */
  valueAt(path: JsonPath): Spot;
  /** The name of a child of the object at the path. */
  keyAt(path: JsonPath, key: string): Spot;
}

const FILE_START: Spot = { span: { start: 0, end: 0 } };

const spanOf = ({ offset, length }: Node): TextSpan => ({ start: offset, end: offset + length });

function jsonLocator(text: string): Locator {
  const root = parseTree(text);
  const valueAt = (path: JsonPath): Spot => {
    for (let depth = path.length; root && depth > 0; depth--) {
      const node = findNodeAtLocation(root, path.slice(0, depth));
      if (!node) continue;
      const { children, parent } = node;
      if (!children) return { span: spanOf(node), spell: depth === path.length ? JSON.stringify : undefined };
      return { span: spanOf((parent?.type === 'property' ? parent : children[0])?.children?.[0] ?? node) };
    }
    const type = root && findNodeAtLocation(root, ['resourceType']);
    return type ? { span: spanOf(type) } : FILE_START;
  };
  const keyAt = (path: JsonPath, key: string): Spot => {
    // A primitive's children are under its name with an underscore.
    const last = path.findLastIndex((step) => typeof step === 'string');
    const holders = last < 0 ? [path] : [path, path.with(last, `_${path[last]}`)];
    const value = holders.map((holder) => root && findNodeAtLocation(root, [...holder, key])).find(Boolean);
    const name = value?.parent?.children?.[0];
    return name ? { span: spanOf(name), spell: JSON.stringify } : valueAt(path);
  };
  return { valueAt, keyAt };
}

const asAttribute = (value: string | number | boolean): string =>
  String(value).replace(/[&<"'\n]/g, (character) => `&#${character.charCodeAt(0)};`);

/** The deepest element on the path, and the steps that are left. */
function descend(root: XmlElement, path: JsonPath): [XmlElement, JsonPath] {
  let element = root;
  for (const [at, key] of path.entries()) {
    if (typeof key === 'number') continue;
    const index = path[at + 1];
    const child = element.children.get(key.replace(/^_/, ''))?.[typeof index === 'number' ? index : 0];
    if (!child) return [element, path.slice(at)];
    // A resource inside another is wrapped in an element that names its type.
    const inner = child.children.values().next().value?.[0];
    element = inner && /^[A-Z]/.test(inner.name) ? inner : child;
  }
  return [element, []];
}

function xmlLocator(text: string): Locator {
  const { root } = parseXml(text);
  const valueAt = (path: JsonPath): Spot => {
    if (!root) return FILE_START;
    const [element, rest] = descend(root, path);
    const span = rest.length > 1 ? undefined : attributeSpan(text, element, String(rest[0] ?? 'value'));
    return span ? { span, spell: asAttribute } : { span: nameSpan(text, element) };
  };
  const keyAt = (path: JsonPath, key: string): Spot => {
    const element = root && descend(root, path)[0].children.get(key)?.at(-1);
    if (!element) return valueAt(path);
    const { end } = nameSpan(text, element);
    // An end tag would need the new name too.
    return {
      span: { start: end - key.length, end },
      spell: element.close === element.end ? String : undefined,
    };
  };
  return { valueAt, keyAt };
}

export function locatorOf(text: string, format: Format): Locator {
  return format === 'xml' ? xmlLocator(text) : jsonLocator(text);
}
