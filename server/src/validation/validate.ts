// Validation's entry point.
import type { ResourceStore, StoredResource } from '../fhir/resource-store';
import type { Validation } from './core/finding';
import { Structures } from './core/structures';

export class Validator {
  readonly structures: Structures;

  constructor(store: ResourceStore) {
    this.structures = new Structures(store);
  }

  *validate(resource: StoredResource): Generator<void, Validation> {
    if (resource.json()) yield;
    return { findings: [], trials: [] };
  }
}
