// Which resources cannot be imported, since the guide or the input has them already.
import { isLocal } from '../compiler/core/definitions';
import { DEFINITION_KINDS, type Library, type PackageEntry } from '../fhir/library';
import type { JsonObject } from '../fhir/resources';
import type { Model } from '../project/model';
import type { Declaration } from '../source/declaration';
import { textOf, type SourceResource } from './core/source';
import { keyOf, kindOf } from './plan';

/** The library as it will be once these predefined resources are gone. They would win over their own FSH. */
export function withoutReplaced(library: Library, sources: readonly SourceResource[]): Library {
  const replaced = new Set(sources.map(({ json }) => keyOf(json)));
  if (replaced.size === 0) return library;
  const kept = (entries: readonly PackageEntry[]): PackageEntry[] =>
    entries.filter(({ resourceType, id }) => !replaced.has(keyOf({ resourceType, id })));
  const packages = library.packages.map((source) =>
    source.role === 'predefined'
      ? {
          id: source.id,
          version: source.version,
          role: source.role,
          find: (key: string) => kept(source.find(key)),
          entries: (kind: PackageEntry['kind']) => kept(source.entries(kind)),
        }
      : source,
  );
  return { ...library, packages };
}

export interface Conflict {
  /** A clause. */
  readonly reason: string;
  /** The item that is in the way, if one is. */
  readonly declaration?: Declaration;
}

/** Why the guide cannot take the resource, if it cannot. */
export function conflictOf(model: Model, json: JsonObject): Conflict | undefined {
  const { definitions } = model;
  const [id, name, url] = [json.id, json.name, json.url].map(textOf);
  const type = String(json.resourceType);
  const isDefinition = kindOf(json) !== 'Instance';
  for (const other of id ? definitions.findAll(id, DEFINITION_KINDS) : []) {
    if (other.id !== id || definitions.resourceTypeOf(other) !== type) continue;
    if (isLocal(other) && other.usage !== 'inline')
      return {
        reason: `${other.name} in ${other.declaration.uri} has the id ${id}`,
        declaration: other.declaration,
      };
    if (!isLocal(other) && other.source.role === 'predefined' && other.url === url)
      return { reason: `a JSON or XML file of the guide has the id ${id}` };
  }
  if (!isDefinition) return undefined;
  const [namesake] = name
    ? model.namesakes(name).filter(({ kind }) => kind !== 'Alias' && kind !== 'RuleSet')
    : [];
  if (namesake)
    return { reason: `the ${namesake.kind} in ${namesake.uri} is named ${name}`, declaration: namesake };
  const twin = url
    ? definitions.local
        .get(url)
        .find((one) => one.url === url && (one.version ?? json.version) === (json.version ?? one.version))
    : undefined;
  return (
    twin && {
      reason: `${twin.name} in ${twin.declaration.uri} has the URL ${url}`,
      declaration: twin.declaration,
    }
  );
}
