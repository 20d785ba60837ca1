// Why the loaded packages cannot say whether a code is right.
import { wellKnownTitle } from '../fhir/well-known-systems';
import { grammarOf } from './grammars';
import type { ValueSet } from './value-set';

export function gapInSystem(url: string): string {
  return `no loaded package has all of the code system ${wellKnownTitle(url) ?? url}`;
}

/** A clause. Undefined where any code can be checked, or any code of `system` where that is given. */
export function gapInValueSet(valueSet: ValueSet | undefined, system?: string): string | undefined {
  if (!valueSet) return 'no loaded package has the value set';
  if (valueSet.stated?.isComplete) return undefined;
  const reached = new Set([valueSet]);
  for (const { includes, isWhole, name } of reached) {
    if (!isWhole) return `${name} has errors or no rules`;
    for (const { json, system: loaded, listed, tests, imports } of includes) {
      for (const { url, valueSet: imported } of imports) {
        if (!imported) return `no loaded package has the value set ${url}, which it includes`;
        reached.add(imported);
      }
      const url = json.system;
      if (url === undefined || (system ?? url) !== url || (listed && tests.length === 0)) continue;
      const isKnown = loaded?.isComplete === true || grammarOf(url)?.isExhaustive === true;
      if (!isKnown) return gapInSystem(url);
      if (tests.includes(undefined))
        return `only a terminology server can apply its filter on ${loaded?.name ?? url}`;
    }
  }
  return undefined;
}
