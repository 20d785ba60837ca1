import { capitalized } from '../../server/src/fhir/facts';
import type { StructureDefinitionJson } from '../../server/src/fhir/resources';
import type { ElementNames } from '../../server/src/workspace/packages/built-in';

/** The names that a path may use at any depth of each type, in any of these definitions. */
export function elementNamesOf(definitions: readonly StructureDefinitionJson[]): ElementNames {
  const byType = new Map<string, Set<string>>();
  for (const { path = '', type = [] } of definitions.flatMap(({ snapshot }) => snapshot?.element ?? [])) {
    const [root, ...steps] = path.split('.');
    const names = byType.get(root) ?? new Set();
    byType.set(root, names);
    const name = steps.at(-1);
    if (name === undefined) continue;
    names.add(name);
    if (!name.endsWith('[x]')) continue;
    const stem = name.slice(0, -'[x]'.length);
    names.add(stem);
    for (const { code = '' } of type) names.add(stem + capitalized(code));
  }
  return Object.fromEntries([...byType].map(([type, names]) => [type, [...names]]));
}
