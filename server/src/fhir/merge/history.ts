// What an element's history adds up to: the snapshot that it came from, and each differential since.
import type { Origin } from '../facts';
import type { ElementJson } from '../resources';
import type { Revision } from '../revisions';
import { withEntry, type Definition } from './properties';

export interface NewSlice {
  /** Its list had no slicing in the base. */
  readonly isFirstSlicing: boolean;
}

/** What the merge takes from other definitions. Without it, the result depends on the history alone. */
export interface Surroundings {
  /** A snapshot's element with its long prose. */
  whole(json: ElementJson, origin: Origin): Definition;
  /** Lays a differential's entry over the element. */
  apply(old: Definition, entry: ElementJson, origin: Origin, slice?: NewSlice): Definition;
}

/** One definition's statement about an element: its differential's entry, or all of its snapshot's. */
export interface Layer {
  readonly json: ElementJson;
  readonly origin: Origin;
}

/** The latest first. */
export function layersOf(latest: Revision | undefined): Layer[] {
  const layers: Layer[] = [];
  for (let revision = latest; revision; revision = revision.previous) {
    const { step, origin } = revision;
    if (step.kind === 'snapshot' || step.kind === 'differential') layers.push({ json: step.json, origin });
  }
  return layers;
}

/** Its `id`, `path` and `sliceName` are those of wherever it was last stated. */
export function mergedHistory(latest: Revision | undefined, surroundings?: Surroundings): Definition {
  const revisions: Revision[] = [];
  for (let revision = latest; revision; revision = revision.previous) revisions.push(revision);
  let merged: Definition = {};
  let newSlice: NewSlice | undefined;
  for (const { step, origin } of revisions.reverse()) {
    switch (step.kind) {
      case 'snapshot':
        merged = surroundings?.whole(step.json, origin) ?? step.json;
        break;
      case 'differential': {
        const { path, min, max } = step.json;
        const base = merged.base ?? {
          path: merged.path ?? path,
          min: merged.min ?? min,
          max: merged.max ?? max,
        };
        const applied =
          surroundings?.apply(merged, step.json, origin, newSlice) ?? withEntry(merged, step.json);
        merged = { ...applied, base: merged.base ?? step.json.base ?? base };
        newSlice = undefined;
        break;
      }
      case 'implied':
        merged = { ...merged, ...step.json };
        break;
      case 'sliced':
        newSlice = { isFirstSlicing: !merged.slicing };
        merged = { ...merged, min: 0, slicing: undefined };
        break;
      case 'unfolded': {
        const { type, constraint } = mergedHistory(step.target);
        merged = withEntry({ ...merged, contentReference: undefined }, { type, constraint });
        break;
      }
      default:
      // The other steps repeat these as facts, or belong to the compiler.
    }
  }
  return merged;
}
