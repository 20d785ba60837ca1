// From a finished draft to the resource and its source map.
import sanitize from 'sanitize-filename';
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { valueAtPath, type JsonPath } from '../../fhir/json-path';
import type { Json, JsonObject } from '../../fhir/resources';
import type { BuiltResource, ValueSource } from '../core/built-resource';
import { jsonOf, keptEntries, sourceWithin, type Draft } from './draft';

const LONG_LIST = 500;

/** Shares what it leaves unchanged. */
function withLocalReferences(json: Json, localOf: ReadonlyMap<Json | undefined, string>): Json {
  if (typeof json !== 'object' || json === null) return json;
  let copy: Json[] | JsonObject | undefined;
  for (const [key, value] of Object.entries(json)) {
    if (value === undefined) continue;
    const changed = (key === 'reference' && localOf.get(value)) || withLocalReferences(value, localOf);
    if (changed === value) continue;
    copy ??= Array.isArray(json) ? [...json] : { ...json };
    (copy as JsonObject)[key] = changed;
  }
  return copy ?? json;
}

/** The draft's JSON, in which a reference to a contained resource is `#id`. */
export function toJson(draft: Draft): JsonObject {
  const json = jsonOf(draft);
  if (!isObject(json)) return {};
  const localOf = new Map<Json | undefined, string>();
  for (const { resourceType, id, url } of entriesOf(json.contained).filter(isObject).reverse()) {
    if (typeof id !== 'string') continue;
    localOf.set(`${resourceType as string}/${id}`, `#${id}`);
    if (url) localOf.set(url, `#${id}`);
  }
  return localOf.size === 0 ? json : (withLocalReferences(json, localOf) as JsonObject);
}

interface Descent {
  readonly draft: Draft;
  /** The part of the path that lies inside a whole value, or does not exist. */
  readonly rest: JsonPath;
  readonly fshPath: string;
}

function withName(path: string, key: string): string {
  return `${path}${path === '' || path.endsWith('^') ? '' : '.'}${key.replace(/^_/, '')}`;
}

/** `[card]`, `[card][1]` or `[2]`. The first entry of a list needs no index. */
export function bracketsOf(entries: readonly (Draft | undefined)[], index: number): string {
  const name = entries[index]?.sliceName;
  if (name === undefined) return entries.length > 1 ? `[${index}]` : '';
  let before = 0;
  for (let at = 0; at < index; at++) if (entries[at]?.sliceName === name) before++;
  return `[${name.replaceAll('/', '][')}]${before > 0 ? `[${before}]` : ''}`;
}

const finishedLists = new WeakMap<object, readonly (Draft | undefined)[]>();

/** Kept, or each look into a long list, such as a code system's concepts, would go through all of it. */
function entriesOfFinished(list: readonly (Draft | undefined)[]): readonly (Draft | undefined)[] {
  if (list.length < LONG_LIST) return keptEntries(list);
  const entries = finishedLists.get(list) ?? keptEntries(list);
  finishedLists.set(list, entries);
  return entries;
}

/** It opens nothing: another item's JSON, once copied in, would not follow that item. */
function descend(root: Draft, path: JsonPath): Descent {
  let draft = root;
  let fshPath = root.label ?? '';
  let at = 0;
  while (at < path.length) {
    const [key, index] = [String(path[at]), path[at + 1]];
    const field = draft.openMembers?.get(key.replace(/^_/, ''));
    const entries = Array.isArray(field) ? entriesOfFinished(field) : undefined;
    const isEntry = entries !== undefined && typeof index === 'number';
    const next = entries ? (isEntry ? entries[index] : entries.find(Boolean)) : (field as Draft | undefined);
    if (!next) break;
    fshPath = withName(fshPath, key) + (isEntry ? bracketsOf(entries, index) : '');
    if (isEntry || !entries) fshPath = next.label ?? fshPath;
    at += isEntry ? 2 : 1;
    draft = next;
  }
  return { draft, rest: path.slice(at), fshPath };
}

/** For a path that does not exist, the source of the nearest value on its way. */
export function sourceAt(root: Draft, path: JsonPath): ValueSource | undefined {
  const { draft, rest } = descend(root, path);
  return sourceWithin(draft.source, rest);
}

export function fileNameOf(resourceType: string, id: string): string {
  return sanitize(`${resourceType}-${id}.json`, { replacement: '-' });
}

export function builtResource(draft: Draft, fileName?: string): BuiltResource {
  const json = toJson(draft);
  return {
    json,
    fileName,
    sourceOf: (path) => (valueAtPath(json, path) === undefined ? undefined : sourceAt(draft, path)),
    fshPathOf(path) {
      const { rest, fshPath } = descend(draft, path);
      return rest.reduce<string>((text, key, at) => {
        if (typeof key === 'string') return withName(text, key);
        const list = valueAtPath(json, path.slice(0, path.length - rest.length + at));
        return key === 0 && Array.isArray(list) && list.length === 1 ? text : `${text}[${key}]`;
      }, fshPath);
    },
  };
}
