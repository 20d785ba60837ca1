import type { Json, JsonObject } from './resources';

/** Whether two values are equal, whatever the order of their keys. Parts that they share cost nothing. */
export function isSameJson(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    const areLists = Array.isArray(a) && Array.isArray(b);
    return areLists && a.length === b.length && a.every((entry, at) => isSameJson(entry, b[at]));
  }
  return holdsAllOf(a, b);
}

function holdsAllOf(a: JsonObject, b: JsonObject): boolean {
  for (const key in a) if (!isSameJson(a[key], b[key])) return false;
  for (const key in b) if (a[key] === undefined && b[key] !== undefined) return false;
  return true;
}
