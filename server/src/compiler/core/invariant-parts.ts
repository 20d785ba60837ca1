// What an Invariant item states, by a keyword or by a rule.
import type { Declaration } from '../../source/declaration';
import type { Site } from '../../source/places';
import type { StringValue, Value } from '../../syntax/tree';
import { isTopLevel, propertySetBy } from './identity';
import type { Queries } from './queries';

interface Written<Kind extends Value> {
  readonly site: Site;
  readonly value: Kind;
}

export function lastAssigned(
  model: Queries,
  invariant: Declaration,
  property: string,
): Written<Value> | undefined {
  const rules = model.expansionsOf(invariant).flatMap((expansion) => expansion.rules.filter(isTopLevel));
  const found = rules.findLast(({ rule }) => propertySetBy(rule, 'Invariant') === property);
  return found?.rule.kind === 'assignment' && found.rule.value
    ? { site: found.site, value: found.rule.value }
    : undefined;
}

export function keyOf(model: Queries, invariant: Declaration): string {
  const value = lastAssigned(model, invariant, 'key')?.value;
  return value?.kind === 'string' ? value.value : invariant.name;
}

export function expressionOf(model: Queries, invariant: Declaration): Written<StringValue> | undefined {
  const assigned = lastAssigned(model, invariant, 'expression');
  if (assigned?.value.kind === 'string') return { site: assigned.site, value: assigned.value };
  const value = invariant.metadata('Expression')?.string;
  return value && { site: { run: invariant.item.runs[0] }, value };
}
