// A resource as it was read, and the part of it that the FSH must give.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import type { JsonPath } from '../../fhir/json-path';
import type { Json, JsonObject } from '../../fhir/resources';

export interface SourceResource {
  readonly json: JsonObject;
  /** Where it came from, for messages. A resource with no id is named after its last part. */
  readonly label: string;
  /** A number as it was written, since parsing turns 1.50 into 1.5. */
  readonly digitsAt?: (path: JsonPath) => string | undefined;
  /** It is one of the guide's predefined resources, and its FSH is meant to replace it. */
  readonly isPredefined?: boolean;
}

export function isResource(json: Json | undefined): json is JsonObject & { resourceType: string } {
  return isObject(json) && typeof json.resourceType === 'string';
}

export function textOf(json: Json | undefined): string | undefined {
  return typeof json === 'string' && json !== '' ? json : undefined;
}

export function objectsIn(list: Json | undefined): JsonObject[] {
  return entriesOf(list).filter(isObject);
}

export function without(json: JsonObject, ...keys: readonly string[]): JsonObject {
  return Object.fromEntries(Object.entries(json).filter(([key]) => !keys.includes(key)));
}

/** The Publisher writes these again. */
export function isGenerated(holder: JsonObject, key: string): boolean {
  const value = holder[key];
  if (key === 'text' && isResource(holder) && isObject(value))
    // Beside a snapshot, `extensions` marks the Publisher's table of the elements.
    return value.status === 'generated' || (value.status === 'extensions' && holder.snapshot !== undefined);
  return key === 'snapshot' && holder.resourceType === 'StructureDefinition' && !!holder.differential;
}

/** Copies resources without their generated parts, and remembers what a copy cannot hold. */
export class Originals {
  /** The generated narrative of each copy, for profiles that require one. */
  readonly narratives = new WeakMap<JsonObject, Json>();
  /** How often each URL occurs. */
  readonly urlCounts = new Map<string, number>();
  private readonly digits = new WeakMap<object, Map<string | number, string>>();

  /** `onDigits` is told of each number that JSON.stringify would write in another way. */
  copy({ json, digitsAt }: SourceResource, onDigits: (path: JsonPath, text: string) => void): JsonObject {
    const path: (string | number)[] = [];
    const member = (holder: object, key: string | number, value: Json): Json => {
      path.push(key);
      const text = typeof value === 'number' ? digitsAt?.(path) : undefined;
      if (text !== undefined && text !== String(value)) {
        this.digits.set(
          holder,
          (this.digits.get(holder) ?? new Map<string | number, string>()).set(key, text),
        );
        onDigits([...path], text);
      }
      const copied = copyOf(value);
      path.pop();
      return copied;
    };
    const copyOf = (value: Json): Json => {
      if (typeof value === 'string' && value.startsWith('http'))
        this.urlCounts.set(value, (this.urlCounts.get(value) ?? 0) + 1);
      if (Array.isArray(value)) {
        const list: Json[] = [];
        value.forEach((entry, at) => list.push(member(list, at, entry)));
        return list;
      }
      if (!isObject(value)) return value;
      const object: JsonObject = {};
      for (const [key, entry] of Object.entries(value)) {
        if (entry === undefined) continue;
        // Defined and not assigned, so that a key named __proto__ stays a key.
        const own = { enumerable: true, writable: true, configurable: true };
        if (!isGenerated(value, key))
          Object.defineProperty(object, key, { ...own, value: member(object, key, entry) });
        else if (key === 'text') this.narratives.set(object, entry);
      }
      return object;
    };
    return copyOf(json) as JsonObject;
  }

  digitsOf(holder: object, key: string | number): string | undefined {
    return this.digits.get(holder)?.get(key);
  }
}
