// Where a rule's index lands on an entry that is not its own, the compiler warns, and the list is left garbled.
import type { BuiltResource } from '../../compiler/core/built-resource';
import type { JsonPath } from '../../fhir/json-path';
import type { Json } from '../../fhir/resources';
import { shownAt, type Place } from '../../source/places';
import type { Finding } from '../../validation/core/finding';

/** The findings that a garbled list explains. */
const SYMPTOMS = /^(too-many-values|incomplete-instance|wrong-type|invalid-extension|unmatched-slice)$/;

const startsWith = (path: JsonPath, start: JsonPath): boolean => start.every((key, at) => path[at] === key);

/** The paths of the innermost lists that the rules at these places write into. */
export function listsWrittenAt(built: BuiltResource, places: readonly Place[]): JsonPath[] {
  const lists: JsonPath[] = [];
  const pending: [Json | undefined, JsonPath][] = places.length > 0 ? [[built.json, []]] : [];
  for (const [value, path] of pending) {
    if (typeof value === 'object' && value !== null) {
      for (const [key, child] of Array.isArray(value) ? value.entries() : Object.entries(value))
        pending.push([child, [...path, key]]);
      continue;
    }
    const source = built.sourceOf(path);
    const rule = source?.kind === 'written' && shownAt(source.site, source.span);
    const index = path.findLastIndex((key) => typeof key === 'number');
    const isInRule = ({ run, start, end }: Place): boolean =>
      rule && run === rule.run && rule.start <= start && end <= rule.end;
    if (index > 0 && places.some(isInRule)) lists.push(path.slice(0, index));
  }
  return lists;
}

export function isSymptomOf(lists: readonly JsonPath[], { code, path }: Finding): boolean {
  const isAtList = (list: JsonPath): boolean =>
    startsWith(path, list) || (path.length === list.length - 1 && path.length > 0 && startsWith(list, path));
  return SYMPTOMS.test(code) && lists.some(isAtList);
}
