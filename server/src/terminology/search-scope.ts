// What to search on a server for the codes that a value set takes from one system.
import type { ComponentJson } from '../fhir/resources';
import type { Search } from './outside';
import type { Component, ValueSet } from './value-set';

/** The server may not know the guide's value sets, so loaded imports are written out. */
function partsOf(components: readonly Component[], system: string, seen: Set<ValueSet>): ComponentJson[] {
  return components.flatMap(({ json, imports }) => {
    if (json.system !== undefined) return json.system === system ? { ...json, valueSet: undefined } : [];
    return imports.flatMap(({ url, valueSet }) => {
      if (!valueSet) return { system, valueSet: [url] };
      return seen.size < seen.add(valueSet).size ? partsOf(valueSet.includes, system, seen) : [];
    });
  });
}

/** It may take in more than the value set does, and never less. Undefined where the value set has nothing of the system. */
export function searchScope(valueSet: ValueSet, system: string): Search['within'] {
  const include = partsOf(valueSet.includes, system, new Set());
  const exclude = valueSet.excludes.flatMap(({ json }) =>
    json.system === system && !json.valueSet ? json : [],
  );
  return include.length > 0 ? { include, exclude } : undefined;
}
