// Where the value at a JSON path stands in a predefined file.
import { findNodeAtLocation, parseTree } from 'jsonc-parser';
import sax from 'sax';
import type { JsonPath } from '../../fhir/json-path';
import type { Span } from '../config/configuration';

export interface Spot {
  /** A primitive, or the name of anything larger. */
  readonly span: Span;
  /** For a primitive: the text that would put another value in the span. */
  readonly spell?: (value: string | number | boolean) => string;
}

/** Gives the nearest spot above a path that the file lacks. */
export type Locator = (path: JsonPath) => Spot;

const FILE_START: Spot = { span: { start: 0, end: 0 } };

export function jsonLocator(text: string): Locator {
  const root = parseTree(text);
  return (path) => {
    for (let depth = path.length; root && depth > 0; depth--) {
      const node = findNodeAtLocation(root, path.slice(0, depth));
      if (!node) continue;
      const { offset, length, children, parent } = node;
      if (!children)
        return {
          span: { start: offset, end: offset + length },
          spell: depth === path.length ? JSON.stringify : undefined,
        };
      const label = (parent?.type === 'property' ? parent : children[0])?.children?.[0] ?? node;
      return { span: { start: label.offset, end: label.offset + label.length } };
    }
    const type = root && findNodeAtLocation(root, ['resourceType']);
    return type ? { span: { start: type.offset, end: type.offset + type.length } } : FILE_START;
  };
}

interface Tag extends Span {
  readonly name: string;
  readonly children: Map<string, Tag[]>;
}

function tagsOf(text: string): Tag | undefined {
  const open: Tag[] = [{ name: '', start: 0, end: 0, children: new Map() }];
  const parser = sax.parser(true);
  parser.onerror = () => parser.resume();
  parser.onopentag = ({ name }) => {
    const tag: Tag = {
      name: name.replace(/^.*:/, ''),
      start: parser.startTagPosition - 1,
      end: parser.position,
      children: new Map(),
    };
    const { children } = open[open.length - 1];
    if (!children.get(tag.name)?.push(tag)) children.set(tag.name, [tag]);
    open.push(tag);
  };
  parser.onclosetag = () => open.length > 1 && open.pop();
  parser.write(text);
  return firstChild(open[0]);
}

const firstChild = ({ children }: Tag): Tag | undefined => children.values().next().value?.[0];

const asAttribute = (value: string | number | boolean): string =>
  String(value).replace(/[&<"'\n]/g, (character) => `&#${character.charCodeAt(0)};`);

function attributeOf(text: string, { start, end }: Tag, name: string): Spot | undefined {
  const attributes = text.slice(start, end).matchAll(/([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g);
  const found = [...attributes].find(([, key]) => key === name);
  if (!found) return undefined;
  const last = start + found.index + found[0].length - 1;
  return { span: { start: last - (found[2] ?? found[3]).length, end: last }, spell: asAttribute };
}

export function xmlLocator(text: string): Locator {
  const root = tagsOf(text);
  const nameOf = ({ start, name }: Tag): Spot => ({
    span: { start, end: text.indexOf(name, start) + name.length },
  });
  return (path) => {
    if (!root) return FILE_START;
    let tag = root;
    for (const [at, key] of path.entries()) {
      if (typeof key === 'number') continue;
      const index = path[at + 1];
      const child = tag.children.get(key.replace(/^_/, ''))?.[typeof index === 'number' ? index : 0];
      if (!child) return (at === path.length - 1 && attributeOf(text, tag, key)) || nameOf(tag);
      // A resource inside another is wrapped in an element that names its type.
      const inner = firstChild(child);
      tag = inner && /^[A-Z]/.test(inner.name) ? inner : child;
    }
    return attributeOf(text, tag, 'value') ?? nameOf(tag);
  };
}
