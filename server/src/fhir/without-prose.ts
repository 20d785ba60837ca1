// Authors spend much of their time on a profile's texts, on which no other resource's validity depends.
import { isObject } from './assigned-values';
import type { StoredResource } from './resource-store';
import type { Json, JsonObject } from './resources';

const OF_STRUCTURE: ReadonlySet<string> = new Set(['title', 'description', 'purpose', 'copyright']);
const OF_ELEMENT: ReadonlySet<string> = new Set(['short', 'definition', 'comment', 'requirements']);

function without(keys: ReadonlySet<string>, json: JsonObject): JsonObject {
  const kept: JsonObject = {};
  for (const key in json) if (!keys.has(key)) kept[key] = json[key];
  return kept;
}

function elementWithoutProse(element: Json): Json {
  if (!isObject(element)) return element;
  for (const key of OF_ELEMENT) if (key in element) return without(OF_ELEMENT, element);
  return element;
}

/** A StructureDefinition without its own texts and those of its differential. */
export function withoutProse(structure: JsonObject): JsonObject {
  const kept = without(OF_STRUCTURE, structure);
  const { differential } = structure;
  if (isObject(differential) && Array.isArray(differential.element))
    kept.differential = { ...differential, element: differential.element.map(elementWithoutProse) };
  return kept;
}

/** For a reader of a StructureDefinition that needs none of its texts. It is not run again when only those change. */
export function rulesOf(resource: StoredResource | undefined): JsonObject | undefined {
  return resource?.withoutProse ? resource.withoutProse() : resource?.json();
}
