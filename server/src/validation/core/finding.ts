// What validation says of a resource. It names JSON paths, and project/ takes them back to the author's text.
import type { Element } from '../../fhir/element';
import type { JsonPath } from '../../fhir/json-path';
import type { StoredResource } from '../../fhir/resource-store';
import type { Json } from '../../fhir/resources';
import type { ValidationCode } from './codes';

/** The author's words for the parts of the validated resource. */
export interface Wording {
  /** The name of the item, or the file, that holds the finding. */
  readonly subject: string;
  /** Such as `identifier[card].system`. For the root, the subject. */
  path(path: JsonPath): string;
}

export type Mend =
  /** Puts a primitive in place of the one at the path. */
  | { readonly kind: 'replace'; readonly path: JsonPath; readonly value: string | number | boolean }
  /** Sets what is absent. */
  | { readonly kind: 'add'; readonly path: JsonPath; readonly value: Json }
  /** Gives what is absent some value that its element allows, for the author to replace. */
  | { readonly kind: 'placeholder'; readonly path: JsonPath; readonly element: Element }
  | { readonly kind: 'remove'; readonly path: JsonPath }
  /** Adds a value to one of the guide's parameters. */
  | { readonly kind: 'parameter'; readonly name: string; readonly value: string };

export interface Remedy {
  readonly title: string;
  readonly mends: readonly Mend[];
  /** No other repair is plausible, and the meaning stays. */
  readonly certain?: boolean;
}

/** The constraint that a value breaks. It becomes a link where the guide itself states it. */
export interface Cause {
  readonly resource: StoredResource;
  /** In a StructureDefinition: the element, and its property or the key of its invariant. */
  readonly elementId?: string;
  readonly property?: string;
  readonly invariant?: string;
  /** In any other resource. */
  readonly path?: JsonPath;
  readonly message: string;
}

export interface Finding {
  readonly code: ValidationCode;
  /** The wrong value, or the object that lacks something, from the root of the resource that was validated. */
  readonly path: JsonPath;
  readonly message: (words: Wording) => string;
  /** The part of a string value that is wrong, by its offsets. */
  readonly within?: { readonly start: number; readonly end: number };
  /** The fault is in this key of the object at the path, which may have been meant as another. */
  readonly key?: { readonly written: string; readonly meant?: string };
  /** Of an embedded resource or an extension: the fault is its position, not its content. */
  readonly isAboutItsPlace?: boolean;
  /** The QA would only warn of it. */
  readonly isHint?: boolean;
  /** The key of the invariant that fails. */
  readonly invariant?: string;
  readonly cause?: Cause;
  readonly remedies?: readonly Remedy[];
}

/** One of the guide's own profiles or invariants, tried on a value. */
export interface Trial {
  readonly kind: 'profile' | 'invariant';
  /** The profile's URL, or the invariant's key. */
  readonly key: string;
  readonly path: JsonPath;
  readonly passed: boolean;
}

/** A check that could not be made on one value. */
export interface Unchecked {
  /** Such as `The binding to BirthSex`. It is the same for all values that lack the same thing. */
  readonly subject: string;
  /** A clause, such as `no loaded package has the value set`. */
  readonly reason: string;
}

export interface Validation {
  readonly findings: readonly Finding[];
  readonly trials: readonly Trial[];
  readonly unchecked: readonly Unchecked[];
}
