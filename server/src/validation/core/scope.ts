// What a check may ask and say while one resource is validated.
import type { Element } from '../../fhir/element';
import type { ResourceStore, StoredResource } from '../../fhir/resource-store';
import type { BindingJson } from '../../fhir/resources';
import type { ValidationCode } from './codes';
import type { Cause, Finding, Remedy } from './finding';
import type { Node } from './node';
import type { ElementRule } from './rule';
import type { Types } from './types';

export type Message = string | Finding['message'];

export interface Details extends Omit<Finding, 'code' | 'path' | 'message'> {
  /** The keys of the invariants, on this node or above it, that this finding says more sharply. */
  readonly replaces?: readonly string[];
}

/** A binding that holds for a value. */
export interface Bound {
  readonly binding: BindingJson;
  readonly element: Element;
  /** The link to the rule that states it. */
  readonly cause: Cause | undefined;
}

export interface Scope {
  readonly store: ResourceStore;
  /** The guide's resource that is validated. Its node is `node.root`. */
  readonly resource: StoredResource;
  readonly types: Types;
  /** A node of another resource takes no finding. */
  report(node: Node, code: ValidationCode, message: Message, details?: Details): void;
  /** Notes a check that could not be made on the value. It gets no mark, but is counted. */
  skip(node: Node, subject: string, reason: string): void;
  /** Whether this value has been found faulty, so that whatever follows from it should be silent. */
  isFaulty(node: Node): boolean;
  /** What a reference or a canonical URL resolves to: a contained resource, an entry, or one of the store's. */
  resolve(reference: string, from: Node): Node | undefined;
  nodeOf(resource: StoredResource): Node | undefined;
  /** Whether a dependency that is not loaded could define this URL. */
  mayBeMissing(url: string): boolean;
  /** Whether a FHIRPath expression is true there. Undefined where that cannot be told. */
  holds(expression: string, node: Node): boolean | undefined;
  /** Whether the node's whole text matches a regular expression. One that takes too long is reported. */
  matches(pattern: string, text: string, node: Node): boolean | undefined;
  /** The link to the rule that last stated a property of an element. */
  causeOf(rule: ElementRule, property: string): Cause | undefined;
}

/** The remedy that gives a primitive another value. */
export function changeTo(node: Node, value: string | number | boolean, certain = false): Remedy {
  return { title: `Change to ${value}`, mends: [{ kind: 'replace', path: node.path, value }], certain };
}
