// The trees of the packages' snapshots, which the compiler and validation share.
import type { Element } from './element';
import type { PackageEntry } from './library';
import type { StructureDefinitionJson } from './resources';
import { fromSnapshot } from './structure-json';

/** Null for a definition without a snapshot, whose tree depends on the project. */
const snapshots = new WeakMap<PackageEntry, Element | null>();

export function snapshotOf(entry: PackageEntry): Element | undefined {
  let root = snapshots.get(entry);
  if (root === undefined) {
    const elements = (entry.read() as StructureDefinitionJson | undefined)?.snapshot?.element;
    snapshots.set(entry, (root = elements?.length ? fromSnapshot(entry, elements) : null));
  }
  return root ?? undefined;
}
