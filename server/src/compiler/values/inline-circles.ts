// Instances that hold each other would never end.
import type { Declaration } from '../../source/declaration';
import type { Queries } from '../core/queries';

/** The bare names that an instance assigns. */
export function namesAssignedIn(model: Queries, instance: Declaration): string[] {
  const names: string[] = [];
  for (const { rules } of model.expansionsOf(instance)) {
    for (const { rule } of rules) {
      if (rule.kind === 'assignment' && rule.value?.kind === 'name' && !rule.value.text.startsWith('$'))
        names.push(rule.value.text);
    }
  }
  return names;
}

export function holds(model: Queries, outer: Declaration, inner: Declaration): boolean {
  const reached = new Set([outer]);
  for (const instance of reached) {
    for (const name of model.namesAssignedIn(instance)) {
      const held = model.alias(name)
        ? undefined
        : model.definitions.local.get(name).find(({ instanceOf }) => instanceOf !== undefined);
      if (held) reached.add(held.declaration);
    }
  }
  return reached.has(inner);
}
