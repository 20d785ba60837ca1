// Instances that hold each other would never end.
import type { Declaration } from '../declaration';
import type { Model } from '../model';

/** The bare names that an instance assigns. */
export function namesAssignedIn(model: Model, instance: Declaration): string[] {
  const rules = model.expansionsOf(instance).flatMap((expansion) => expansion.rules);
  return rules.flatMap(({ rule }) =>
    rule.kind === 'assignment' && rule.value?.kind === 'name' && !rule.value.text.startsWith('$')
      ? [rule.value.text]
      : [],
  );
}

export function holds(model: Model, outer: Declaration, inner: Declaration): boolean {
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
