import { RunFinder } from './boundaries';
import { commonEnds } from './change';
import { lineStart, skipSpacesBack } from './characters';
import type { Declaration } from './grammar';
import { runAt, runsOf, type PlacedRun } from './locate';
import { parseRun } from './run';
import { detached } from './shared-names';
import type { Item, Run, SyntaxTree } from './tree';

const PREAMBLE: Declaration = {
  kind: 'Preamble',
  header: { start: 0, end: 0 },
  name: undefined,
  aliasValue: undefined,
  parameters: undefined,
};

/** Runs whose end may move with an edit anywhere below them, such as one with an unclosed comment. */
const farSighted = new WeakSet<Run>();

/** A tree has at least one item: an empty text is an empty preamble. */
export function parse(text: string): SyntaxTree {
  return build(text, undefined);
}

/** Gives what `parse` would, but items and runs whose text is unchanged keep their identity. */
export function reparse(previous: SyntaxTree, text: string): SyntaxTree {
  return text === previous.text ? previous : build(text, new OldRuns(previous, text));
}

function build(text: string, old: OldRuns | undefined): SyntaxTree {
  const items: Item[] = [];
  const finder = new RunFinder(text);
  let declaration = PREAMBLE;
  let runs: Run[] = [];
  let offset = 0;
  do {
    const continued = runs.length > 0 ? declaration.kind : undefined;
    let reused = old?.inStepAt(offset, continued);
    let run: Run;
    let continues: boolean;
    if (reused) {
      run = reused.run;
      continues = run !== reused.item.runs.at(-1);
    } else {
      const extent = finder.find(offset, continued);
      const runText = text.slice(offset, extent.end);
      reused = old?.withText(offset, runText, continued);
      const parsed = reused ? undefined : parseRun(old ? detached(runText) : runText, extent.kind);
      run = (reused ?? parsed)!.run;
      if (!continued) declaration = parsed?.declaration ?? PREAMBLE;
      if (extent.lookedFar) farSighted.add(run);
      continues = extent.continues;
    }
    if (reused && !continued) declaration = reused.item;
    runs.push(run);
    offset += run.text.length;
    if (!continues) {
      items.push(itemOf(declaration, runs));
      runs = [];
    }
  } while (offset < text.length);
  return { text, items };
}

function itemOf(declaration: Declaration | Item, runs: readonly Run[]): Item {
  if ('runs' in declaration && declaration.runs.length === runs.length) {
    if (runs.every((run, index) => run === declaration.runs[index])) return declaration;
  }
  const { kind, header, name, aliasValue, parameters } = declaration;
  const length = runs.reduce((sum, run) => sum + run.text.length, 0);
  return { kind, header, name, aliasValue, parameters, runs: runs.slice(), length };
}

/** Hands out the runs of the previous tree, each at most once. */
class OldRuns {
  private readonly runs: readonly PlacedRun[];
  /** The lexer saw nothing of the change while it read a run that ends before this. */
  private readonly safeEnd: number;
  private readonly suffixStart: number;
  private readonly shift: number;
  private readonly taken = new Set<Run>();
  private readonly changed = new Map<string, PlacedRun>();
  private cursor = 0;

  constructor(
    private readonly tree: SyntaxTree,
    text: string,
  ) {
    const { prefix, suffix } = commonEnds(tree.text, text);
    this.runs = runsOf(tree);
    // The lexer looks at most to the next line that is not blank.
    this.safeEnd = lineStart(text, skipSpacesBack(text, lineStart(text, prefix)));
    this.suffixStart = text.length - suffix;
    this.shift = text.length - tree.text.length;
    for (const placed of this.runs) {
      const { run, runStart } = placed;
      if (runStart >= tree.text.length - suffix) break;
      if (runStart + run.text.length >= this.safeEnd) this.changed.set(run.text, placed);
    }
  }

  /** The run at this offset, if lexing there is sure to find it again. */
  inStepAt(offset: number, continued: Item['kind'] | undefined): PlacedRun | undefined {
    const inSuffix = offset >= this.suffixStart;
    if (!inSuffix && offset >= this.safeEnd) return undefined;
    const oldOffset = inSuffix ? offset - this.shift : offset;
    while (this.cursor < this.runs.length && this.runs[this.cursor].runStart < oldOffset) this.cursor++;
    const placed = this.runs.at(this.cursor);
    if (placed?.runStart !== oldOffset) return undefined;
    // Only at the very start can there be a preamble or a byte-order mark.
    if ((offset === 0) !== (oldOffset === 0)) return undefined;
    if (!inSuffix && (offset + placed.run.text.length >= this.safeEnd || farSighted.has(placed.run)))
      return undefined;
    return this.fits(placed, continued) ? placed : undefined;
  }

  /** A run that was lexed again, and came out with the same text. */
  withText(offset: number, text: string, continued: Item['kind'] | undefined): PlacedRun | undefined {
    const unmoved = offset < this.safeEnd ? runAt(this.tree, offset) : undefined;
    const shifted = offset >= this.suffixStart ? runAt(this.tree, offset - this.shift) : undefined;
    const placed = [unmoved, shifted, this.changed.get(text)].find((found) => found?.run.text === text);
    if (!placed || !this.fits(placed, continued)) return undefined;
    this.taken.add(placed.run);
    return placed;
  }

  private fits({ item, run }: PlacedRun, continued: Item['kind'] | undefined): boolean {
    return !this.taken.has(run) && (run === item.runs[0] ? !continued : item.kind === continued);
  }
}
