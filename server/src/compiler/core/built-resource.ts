// An item's resource as SUSHI would write it, with a map from each value back to its rule.
import type { Origin } from '../../fhir/facts';
import type { JsonPath } from '../../fhir/json-path';
import type { JsonObject } from '../../fhir/resources';
import type { Declaration } from '../../source/declaration';
import type { Site } from '../../source/places';
import type { Span, Value } from '../../syntax/tree';

/** A rule or a keyword set the value. For an object or a list, this is the first that reached into it. */
export interface WrittenSource {
  readonly kind: 'written';
  readonly site: Site;
  /** The rule or statement, or its telling part: a slice's name in a `contains` rule. */
  readonly span: Span;
  /** What was written as the value. One such as `system#code "display"` gives several JSON values. */
  readonly value?: Value;
  /** For an extension that the rule's path leads to or through: the part of the path that names it. */
  readonly name?: Span;
}

/** No rule of the item set it: a profile's rule implied it, or it is inherited. */
export interface ImpliedSource {
  readonly kind: 'implied';
  readonly origin: Origin;
}

/** It is part of another item's resource, which the rule at `site` and `span` put here. */
export interface InlineSource {
  readonly kind: 'inline';
  readonly site: Site;
  readonly span: Span;
  readonly item: Declaration;
  /** The same value in that item's own resource. */
  readonly path: JsonPath;
}

export type ValueSource = WrittenSource | ImpliedSource | InlineSource;

export interface BuiltResource {
  /** With its keys in SUSHI's order. Nobody changes it, so resources may share parts. */
  readonly json: JsonObject;
  /** As SUSHI names it. Absent where it writes no file, as for an inline instance. */
  readonly fileName?: string;
  /** Undefined for a value that the configuration or the item's kind gives, and for a path that does not exist. */
  sourceOf(path: JsonPath): ValueSource | undefined;
  /** The path as an author would write it in this item: `identifier[card].system`, or `status ^short`. */
  fshPathOf(path: JsonPath): string;
}

/** The file's content, byte for byte. */
export function textOf({ json }: BuiltResource): string {
  return `${JSON.stringify(json, undefined, 2)}\n`;
}
