import { CORE_STRUCTURES, withoutVersion } from '../fhir/canonicals';
import type { Summary } from '../fhir/library';

/** The codes of the types that specialize this one, at any depth. It reads no definition. */
export function specializationsAmong(summaries: readonly Summary[], code: string): string[] {
  const types = summaries.filter(({ kind }) => kind === 'resource' || kind === 'type' || kind === 'logical');
  const byBase = new Map<string, Summary[]>();
  for (const type of types) {
    const base = withoutVersion(type.baseDefinition ?? '');
    if (!byBase.get(base)?.push(type)) byBase.set(base, [type]);
  }
  const found = new Set(
    types.filter(({ type, url }) => type === code || url === code || url === CORE_STRUCTURES + code),
  );
  // An item of the guide may name its parent by a name or an id.
  for (const { url, name, id } of found)
    for (const key of [url, name, id]) for (const child of byBase.get(key ?? '?') ?? []) found.add(child);
  return [...new Set([...found].flatMap(({ type, url }) => type ?? url ?? []))].filter(
    (other) => other !== code,
  );
}
