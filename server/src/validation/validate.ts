// Validation's entry point.
import type { ResourceStore, StoredResource } from '../fhir/resource-store';
import type { Validation } from './core/finding';
import { Structures } from './core/structures';
import { Types } from './core/types';
import { Run } from './run';

/** What the resource was written in. In XML, the order of elements counts. */
export type Format = 'json' | 'xml';

export class Validator {
  private readonly structures: Structures;

  constructor(private readonly store: ResourceStore) {
    this.structures = new Structures(store);
  }

  /** It pauses often, so that a large resource holds nothing else up. */
  *validate(resource: StoredResource, format: Format = 'json'): Generator<void, Validation> {
    const json = resource.written?.() ?? resource.json();
    if (!json) return { findings: [], trials: [] };
    return yield* new Run(this.store, new Types(this.structures), resource, json).validate(format === 'xml');
  }
}
