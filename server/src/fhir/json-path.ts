import type { Json } from './resources';

/** The keys and indexes that lead from a resource's root to a value, as in `['name', 0, 'family']`. */
export type JsonPath = readonly (string | number)[];

export function valueAtPath(root: Json | undefined, path: JsonPath): Json | undefined {
  let value = root;
  for (const key of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<string | number, Json | undefined>)[key];
  }
  return value;
}

/** `name[0].family` */
export function formatPath(path: JsonPath): string {
  return path.map((key, at) => (typeof key === 'number' ? `[${key}]` : at > 0 ? `.${key}` : key)).join('');
}
