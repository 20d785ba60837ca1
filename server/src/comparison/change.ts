import type { StoredResource } from '../fhir/resource-store';
import type { Difference } from './core/difference';

/** One element of one definition, in the new release or its packages. */
export interface Effect {
  readonly resource: StoredResource;
  readonly element?: string;
}

export interface FailedExample {
  /** As `Type/id`. */
  readonly example: string;
  readonly message: string;
}

/** A difference at its cause. */
export interface Change {
  readonly difference: Difference;
  /** The definition that states it. For one that is gone, it is the old release's. */
  readonly resource: StoredResource;
  /** The package that holds that definition, where it is not the guide's own. */
  readonly dependency?: { readonly id: string; readonly old: string; readonly new: string };
  /** Where else it takes effect: in what inherits it, and in what uses its definition. */
  readonly effects: Effect[];
  readonly examples: FailedExample[];
}
