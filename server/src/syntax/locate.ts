import { lastAtOrBefore } from './characters';
import type { Item, Run, SyntaxTree } from './tree';

export interface PlacedRun {
  readonly item: Item;
  readonly run: Run;
  /** The offset in the file from which the run's spans count. */
  readonly runStart: number;
}

const placedRuns = new WeakMap<SyntaxTree, readonly PlacedRun[]>();

export function runsOf(tree: SyntaxTree): readonly PlacedRun[] {
  const known = placedRuns.get(tree);
  if (known) return known;
  const placed: PlacedRun[] = [];
  let runStart = 0;
  for (const item of tree.items) {
    for (const run of item.runs) {
      placed.push({ item, run, runStart });
      runStart += run.text.length;
    }
  }
  placedRuns.set(tree, placed);
  return placed;
}

/** The end of the text belongs to the last run. */
export function runAt(tree: SyntaxTree, offset: number): PlacedRun | undefined {
  if (offset < 0 || offset > tree.text.length) return undefined;
  const runs = runsOf(tree);
  return runs[lastAtOrBefore(runs, offset, (placed) => placed.runStart)];
}
