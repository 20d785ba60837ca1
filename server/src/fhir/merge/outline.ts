// A differential's entries, arranged as the tree that their ids describe.
import { idOf, splitPart } from '../element-ids';
import type { ElementJson } from '../resources';

export interface Outline {
  /** Usually one. None where the differential only passes through the element. */
  readonly entries: ElementJson[];
  readonly children: Map<string, Outline>;
  /** By whole name, so a reslice is `slice/reslice`. */
  readonly slices: Map<string, Outline>;
}

function emptyOutline(): Outline {
  return { entries: [], children: new Map(), slices: new Map() };
}

export function partOf(parts: Map<string, Outline>, name: string): Outline {
  let part = parts.get(name);
  if (!part) parts.set(name, (part = emptyOutline()));
  return part;
}

export function outlineOf(entries: readonly ElementJson[]): Outline {
  const root = emptyOutline();
  for (const entry of entries) {
    let outline = root;
    for (const part of idOf(entry).split('.').slice(1)) {
      const [name, sliceName] = splitPart(part);
      outline = partOf(outline.children, name);
      if (sliceName !== undefined) outline = partOf(outline.slices, sliceName);
    }
    outline.entries.push(entry);
  }
  return root;
}

/** Adds all that `source` says to `target`, to be applied after what `target` says. */
export function addTo(target: Outline, source: Partial<Outline>): Outline {
  target.entries.push(...(source.entries ?? []));
  for (const [name, child] of source.children ?? []) addTo(partOf(target.children, name), child);
  for (const [name, slice] of source.slices ?? []) addTo(partOf(target.slices, name), slice);
  return target;
}

export function combined(...sources: Partial<Outline>[]): Outline {
  return sources.reduce<Outline>(addTo, emptyOutline());
}

export function entriesIn({ entries, children, slices }: Outline): ElementJson[] {
  return [...entries, ...[...children.values(), ...slices.values()].flatMap(entriesIn)];
}
