import { entriesOf } from '../../fhir/assigned-values';
import { withoutVersion } from '../../fhir/canonicals';
import { isStructure, type Entry } from '../core/entry';
import { objectsIn, textOf } from '../core/source';
import { differentialOf } from './elements';

function rankOf(entry: Entry): number {
  return entry.kind === 'Extension' ? 1 : isStructure(entry) ? 2 : 0;
}

/** Each definition after its parent and the profiles of its types, whose elements it needs to be written. */
export function inBuildOrder(entries: readonly Entry[]): Entry[] {
  const byUrl = new Map(entries.map((entry) => [entry.json.url, entry]));
  const needed = ({ json }: Entry): Entry[] => {
    const types = differentialOf(json).flatMap(({ type }) => objectsIn(type));
    const urls = [
      json.baseDefinition,
      ...types.flatMap(({ code, profile }) => [code, ...entriesOf(profile)]),
    ];
    return urls.flatMap((url) => byUrl.get(withoutVersion(textOf(url) ?? '')) ?? []);
  };
  const [entered, ordered] = [new Set<Entry>(), new Set<Entry>()];
  const stack = entries.toSorted((a, b) => rankOf(a) - rankOf(b)).reverse();
  while (stack.length > 0) {
    const entry = stack[stack.length - 1];
    if (entered.has(entry)) ordered.add(stack.pop() ?? entry);
    else stack.push(...needed(entry).filter((other) => other !== entry && !entered.has(other)));
    entered.add(entry);
  }
  return [...ordered];
}
