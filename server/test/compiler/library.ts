// The built-in definitions, with a dependency that is held in memory.
import { builtInLibrary } from '../built-in';

function kindOf({ resourceType, derivation, type, kind }) {
  if (resourceType !== 'StructureDefinition')
    return { ValueSet: 'valueSet', CodeSystem: 'codeSystem' }[resourceType] ?? 'instance';
  return derivation !== 'constraint' ? kind : type === 'Extension' ? 'extension' : 'profile';
}

export function libraryWith(release, resources = [], missing = []) {
  const library = builtInLibrary(release);
  const source = {
    id: 'example.dependency',
    version: '1.0.0',
    role: 'dependency',
    find: (key) => entries.filter(({ id, name, url }) => [id, name, url].includes(key)),
    entries: (kind) => entries.filter((entry) => entry.kind === kind),
  };
  const entries = resources.map((json) => ({
    ...json,
    kind: kindOf(json),
    contexts: json.context,
    source,
    read: () => json,
    readWhole: () => structuredClone(json),
  }));
  return { ...library, packages: [...library.packages, source], missing };
}
