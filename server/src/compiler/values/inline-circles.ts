// Instances that hold each other would never end, and long chains of them nearly so.
import type { Declaration } from '../../source/declaration';
import type { Expansion } from '../../source/expansion/expand';
import type { Queries } from '../core/queries';

export const DEEPEST_NESTING = 100;
export const MOST_HELD = 100_000;

const namesByExpansion = new WeakMap<Expansion, string[]>();

function namesIn(expansion: Expansion): string[] {
  let names = namesByExpansion.get(expansion);
  if (names) return names;
  namesByExpansion.set(expansion, (names = []));
  for (const { rule } of expansion.rules) {
    if (rule.kind === 'assignment' && rule.value?.kind === 'name' && !rule.value.text.startsWith('$'))
      names.push(rule.value.text);
  }
  return names;
}

/** The bare names that an instance assigns. */
export function namesAssignedIn(model: Queries, instance: Declaration): string[] {
  return model.expansionsOf(instance).flatMap(namesIn);
}

export interface Nesting {
  readonly holdsOuter: boolean;
  /** The instance itself is the first level. The count stops soon after the limit. */
  readonly levels: number;
  /** One that is held twice counts twice. */
  readonly count: number;
}

/** What comes with an instance when `outer` holds it. */
export function nestingOf(model: Queries, instance: Declaration, outer: Declaration): Nesting {
  let [levels, count] = [0, 0];
  for (let level = new Map([[instance, 1]]); level.size > 0 && levels <= DEEPEST_NESTING + 1; levels++) {
    if (level.has(outer)) return { holdsOuter: true, levels, count };
    const next = new Map<Declaration, number>();
    for (const [holder, times] of level) {
      count += times;
      for (const name of model.namesAssignedIn(holder)) {
        const held = model.alias(name)
          ? undefined
          : model.definitions.local.get(name).find(({ instanceOf }) => instanceOf !== undefined)?.declaration;
        if (held) next.set(held, (next.get(held) ?? 0) + times);
      }
    }
    level = next;
  }
  return { holdsOuter: false, levels, count };
}
