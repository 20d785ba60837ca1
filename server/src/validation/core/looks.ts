// What the checks of a bundle's entry have learnt of the bundle around it.
import type { JsonPath } from '../../fhir/json-path';
import type { StoredResource } from '../../fhir/resource-store';
import type { Node } from './node';

export interface SliceLook {
  readonly kind: 'slice';
  readonly path: JsonPath;
  readonly name: string | undefined;
}

export interface ReferenceLook {
  readonly kind: 'reference';
  readonly reference: string;
  readonly from: Node;
  readonly target: Node | StoredResource | undefined;
}

export type Look =
  | SliceLook
  | ReferenceLook
  /** Any part of the bundle may have counted. */
  | { readonly kind: 'anywhere' };

export const ANYWHERE: Look = { kind: 'anywhere' };

export class Looks {
  /** Those of the entry or the trial that is under way. */
  current: Set<Look> | undefined = undefined;
  /** Some result depends on the order in which things were checked, so no entry may be left out. */
  dependsOnOrder = false;

  note(look: Look): void {
    this.current?.add(look);
  }
}
