// Which items insert each rule set, going by the names in their `insert` rules. No item is checked for this.
import { KeyedSignals } from '../incremental/memo';
import { inReadingOrder, type Declaration } from '../source/declaration';
import type { Item, Run } from '../syntax/tree';

/** The search goes up through this many rule sets, so that a long chain of them takes linear time. */
const MOST_LEVELS = 10;

const namesByRun = new WeakMap<Run, readonly string[]>();

function insertedNames(run: Run): readonly string[] {
  let names = namesByRun.get(run);
  if (!names) {
    names = run.rules.flatMap((rule) => (rule.kind === 'insert' && rule.ruleSet ? rule.ruleSet.text : []));
    namesByRun.set(run, names);
  }
  return names;
}

function namesIn(item: Item | undefined): Set<string> {
  return new Set(item?.runs.flatMap((run) => (run.text.includes('insert') ? insertedNames(run) : [])));
}

export class Inserters {
  private readonly byName = new Map<string, Set<Declaration>>();
  private readonly signals = new KeyedSignals();

  replace(declaration: Declaration, before: Item | undefined, after: Item | undefined): void {
    const [old, current] = [namesIn(before), namesIn(after)];
    for (const name of new Set([...old, ...current])) {
      if (old.has(name) === current.has(name)) continue;
      const inserters = this.byName.get(name) ?? new Set();
      if (current.has(name)) this.byName.set(name, inserters.add(declaration));
      else if (inserters.delete(declaration) && inserters.size === 0) this.byName.delete(name);
      this.signals.notify(name);
    }
  }

  /** The first items, in reading order, that insert the rule set directly or through others. */
  first(count: number, ruleSet: Declaration): Declaration[] {
    const levels = new Map([[ruleSet.name, 0]]);
    const items = new Set<Declaration>();
    for (const [name, level] of levels) {
      this.signals.track(name);
      for (const inserter of this.byName.get(name) ?? []) {
        if (inserter.kind !== 'RuleSet') {
          if (inserter.name) items.add(inserter);
        } else if (level < MOST_LEVELS && !levels.has(inserter.name)) levels.set(inserter.name, level + 1);
      }
    }
    return [...items].sort(inReadingOrder).slice(0, count);
  }
}
