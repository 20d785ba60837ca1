// In `groups`, `resources`, `global` and `parameters`, a bare name or id may stand for a reference or a URL.
import { isLocal } from '../../compiler/core/definitions';
import { DEFINITION_KINDS } from '../../fhir/library';
import type { Json, JsonObject } from '../../fhir/resources';
import type { Model } from '../../project/model';

type Named = Pick<JsonObject, 'resourceType' | 'id' | 'url'>;

export const isBareName = (text: string): boolean => !/[/:]/.test(text);

function named(model: Model, text: string): Named | undefined {
  if (!isBareName(text)) return undefined;
  const all = model.definitions.findAll(text, DEFINITION_KINDS);
  const found = all.find(isLocal) ?? all[0];
  if (!found || !isLocal(found))
    return found && { resourceType: found.resourceType, id: found.id, url: found.url };
  return model.resourceOf(found.declaration)?.json as Named | undefined;
}

/** `Type/id`, or the value as it is. */
export function referenceTo(model: Model, value: Json): Json {
  const found = typeof value === 'string' ? named(model, value) : undefined;
  return found?.id ? `${found.resourceType}/${found.id}` : (found?.url ?? value);
}

/** A canonical URL, or the value as it is. */
export function canonicalOf(model: Model, value: Json): Json {
  return (typeof value === 'string' ? named(model, value)?.url : undefined) ?? value;
}
