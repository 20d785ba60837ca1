// Where the JSON that FSH builds differs from the JSON that it was written from.
import { isObject } from '../../fhir/assigned-values';
import { isSameJson } from '../../fhir/json-equality';
import type { JsonPath } from '../../fhir/json-path';
import type { Json, JsonObject } from '../../fhir/resources';
import { isGenerated } from './source';

export interface Difference {
  /**
   * The last three are about differentials. `restated`: it repeats what the parent has, and SUSHI writes only what
   * changes. `joined`: SUSHI writes a list's inherited entries too. `renamed`: SUSHI gives the element another id.
   */
  readonly kind: 'lost' | 'added' | 'changed' | 'reordered' | 'restated' | 'joined' | 'renamed';
  /** In a differential, an element's id takes the place of `element` and its index. */
  readonly path: JsonPath;
  readonly wanted?: Json;
  readonly built?: Json;
  /** Nothing is lost: SUSHI fills something in, or leaves it to the parent. */
  readonly isHarmless?: boolean;
}

/** Longer lists are compared by position alone, which stays linear. */
const LONGEST_SEARCHED_LIST = 200;

/** SUSHI gives these to an item that lacks them. */
const FILLED_IN = ['id', 'url', 'name', 'status', 'version', 'count'];

function isReordered(built: readonly Json[], wanted: readonly Json[]): boolean {
  return (
    built.length === wanted.length &&
    built.length <= LONGEST_SEARCHED_LIST &&
    wanted.every((entry) => built.some((other) => isSameJson(entry, other))) &&
    built.every((entry) => wanted.some((other) => isSameJson(entry, other)))
  );
}

export function differencesOf(
  built: Json | undefined,
  wanted: Json | undefined,
  start: JsonPath = [],
): Difference[] {
  const found: Difference[] = [];
  const path = [...start];
  const member = (key: string | number, ours: Json | undefined, theirs: Json | undefined): void => {
    path.push(key);
    compare(ours, theirs);
    path.pop();
  };
  const compareObjects = (ours: JsonObject, theirs: JsonObject): void => {
    for (const key of Object.keys(theirs))
      member(key, Object.hasOwn(ours, key) ? ours[key] : undefined, theirs[key]);
    for (const key of Object.keys(ours))
      if (!Object.hasOwn(theirs, key) && !isGenerated(ours, key)) member(key, ours[key], undefined);
  };
  const compare = (ours: Json | undefined, theirs: Json | undefined): void => {
    if (ours === theirs) return;
    if (isObject(ours) && isObject(theirs)) return compareObjects(ours, theirs);
    if (!Array.isArray(ours) || !Array.isArray(theirs)) {
      const kind = ours === undefined ? 'lost' : theirs === undefined ? 'added' : 'changed';
      // Beside `_name`, SUSHI always writes a list of nulls where no entry has a value.
      const isPadding = Array.isArray(ours) && ours.every((entry) => entry === null);
      const isHarmless =
        kind === 'added' && (isPadding || (path.length === 1 && FILLED_IN.includes(String(path[0]))));
      return void found.push({ kind, path: [...path], built: ours, wanted: theirs, isHarmless });
    }
    const before = found.length;
    for (let at = 0; at < Math.max(ours.length, theirs.length); at++) member(at, ours[at], theirs[at]);
    if (found.length === before || !isReordered(ours, theirs)) return;
    found.length = before;
    found.push({ kind: 'reordered', path: [...path] });
  };
  compare(built, wanted);
  return found;
}

/** Whether writing the one value over the other, part by part, leaves nothing of the other. */
export function canOverwrite(present: Json | undefined, wanted: Json | undefined): boolean {
  if (present === undefined || present === null) return true;
  if (Array.isArray(present))
    return Array.isArray(wanted) && present.every((entry, at) => canOverwrite(entry, wanted[at]));
  if (!isObject(present)) return wanted !== undefined && wanted !== null;
  return isObject(wanted) && Object.keys(present).every((key) => canOverwrite(present[key], wanted[key]));
}
