// What evaluation needs to know of the data that an expression runs on.
import type { Json, JsonObject } from '../fhir/resources';

/** One value of a resource, with its type. */
export interface DataNode {
  /** Undefined for a primitive that has only an id or extensions. */
  readonly value: Json | undefined;
  /** A primitive's id and extensions, which JSON keeps under `_name`. */
  readonly extra: JsonObject | undefined;
  readonly type: string;
  readonly isPrimitive: boolean;
  /** A choice goes without its type. */
  readonly name: string;
  readonly index: number | undefined;
  readonly parent: DataNode | undefined;
  /** `%resource` */
  readonly resource: DataNode;
  /** `%rootResource` */
  readonly container: DataNode;
  all(name: string): readonly DataNode[];
  children(): readonly DataNode[];
  isA(type: string): boolean;
}

export interface DataModel {
  /** The type's code and its ancestors', the nearest first. Empty for a name that is no type. */
  ancestryOf(type: string): readonly string[];
}
