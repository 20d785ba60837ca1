// Validation's entry point.
import { isSameJson } from '../fhir/json-equality';
import { Regexes } from '../fhir/regex/regexes';
import type { ResourceStore, StoredResource } from '../fhir/resource-store';
import type { JsonObject } from '../fhir/resources';
import { rulesOf } from '../fhir/without-prose';
import { Basis, notingReads } from '../incremental/basis';
import type { Signal } from '../incremental/memo';
import type { Validation } from './core/finding';
import type { SliceLook } from './core/looks';
import { Structures } from './core/structures';
import { Types } from './core/types';
import type { KeptEntries } from './entries';
import { Run } from './run';

/** What the resource was written in. In XML, the order of elements counts. */
export type Format = 'json' | 'xml';

/** A validation that pauses less is made again sooner than it is remembered. */
const FEWEST_PAUSES = 16;
/** A validation inherits the reads of the last, so names that were typed and then changed would pile up. */
const MOST_GROWTH = 1000;

interface Finished {
  readonly resource: StoredResource;
  readonly json: JsonObject;
  readonly sliceNames: readonly SliceLook[];
  /** All that it read beyond the resource's JSON and the names of its slices. */
  readonly basis: Basis;
  readonly mostReads: number;
  readonly entries: KeptEntries;
  readonly validation: Validation;
}

/** The last long validation of one resource. It serves after an undo, and for a bundle's unchanged entries. */
export class Memory {
  last: Finished | undefined = undefined;

  replace(finished: Finished | undefined): void {
    this.last?.basis.dispose();
    this.last = finished;
  }
}

export class Validator {
  private readonly structures: Structures;
  /** Shared by the guide's resources, so that a slow pattern is given up once. */
  private readonly regexes = new Regexes();

  constructor(private readonly store: ResourceStore) {
    this.structures = new Structures(store, rulesOf);
  }

  /** It pauses often, so that a large resource holds nothing else up. */
  *validate(resource: StoredResource, format: Format = 'json', memory?: Memory): Generator<void, Validation> {
    const json = resource.written?.() ?? resource.json();
    if (!json) return { findings: [], trials: [], unchecked: [] };
    const last = memory?.last;
    const isFit = last?.resource === resource && last.basis.sources.size <= last.mostReads;
    const earlier = isFit && last.basis.renew() ? last : undefined;
    const isAsBefore = ({ path, name }: SliceLook): boolean => resource.sliceNameAt?.(path) === name;
    if (earlier && isSameJson(earlier.json, json) && earlier.sliceNames.every(isAsBefore))
      return earlier.validation;

    const run = new Run(
      this.store,
      new Types(this.structures),
      resource,
      json,
      this.regexes,
      earlier?.entries,
    );
    const reads = new Set<Signal>(earlier?.basis.sources);
    const steps = run.validate(format === 'xml');
    const next = (): IteratorResult<void, Validation> => notingReads(reads, () => steps.next());
    let pauses = 0;
    let step = next();
    for (; !step.done; step = next(), pauses++) yield;
    const validation = step.value;
    if (run.entries.isMisled) {
      memory?.replace(undefined);
      return yield* this.validate(resource, format, memory);
    }
    if (pauses < FEWEST_PAUSES && json.resourceType !== 'Bundle') memory?.replace(undefined);
    else
      memory?.replace({
        ...{ resource, json, validation, sliceNames: run.sliceNames, entries: run.entries.keep() },
        basis: new Basis(reads),
        mostReads: earlier?.mostReads ?? reads.size + MOST_GROWTH,
      });
    return validation;
  }
}
