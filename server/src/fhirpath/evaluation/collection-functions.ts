// The functions that filter, combine and iterate over collections.
import { compare, distinct, ItemSet } from './comparison';
import { EvaluationError, Undecided } from './limits';
import { children, childrenNamed, descendants, gather, typeInfo } from './navigation';
import { tryTruth } from './operators';
import { focusedOn, known, type Compiled, type Scope } from './scope';
import { fromTruth, isNode, NOTHING, numberOf, passes, single, textOf, truthOf, typeOf } from './values';
import type { Item, Items } from './values';

/** Takes the compiled parameters. */
export type PathFunction = (...parameters: Compiled[]) => Compiled;

export interface SortKey {
  readonly key: Compiled;
  readonly isDescending: boolean;
}

function on(part: Compiled, item: Item, index: number, scope: Scope): Items {
  const self = [item];
  const result = part(self, focusedOn(self, index, scope));
  scope.evaluation.budget.spendOn(result);
  return result;
}

/** Whether the criterion is met, or is not met, by some item. Undecided items count only where no other decides. */
function isAny(isMet: boolean, criterion: Compiled, input: Items, scope: Scope): boolean {
  let undecided: Undecided | undefined;
  for (let index = 0; index < input.length; index++) {
    const self = [input[index]];
    scope.evaluation.budget.spendOn(self);
    const truth = tryTruth(criterion, self, focusedOn(self, index, scope));
    if (truth instanceof Undecided) undecided = truth;
    else if ((truth === true) === isMet) return true;
  }
  if (undecided) throw undecided;
  return false;
}

function repeat(projection: Compiled): Compiled {
  return (input, scope) => {
    const [nodes, values] = [new Set<Item>(), new ItemSet(Infinity, scope.evaluation.budget)];
    const found: Item[] = [];
    const follow = (item: Item): void => {
      for (const next of on(projection, item, 0, scope))
        if (isNode(next) ? !nodes.has(next) && nodes.add(next) : values.add(next)) found.push(next);
    };
    input.forEach(follow);
    for (const item of found) follow(item);
    return found;
  };
}

function aggregate(step: Compiled, start?: Compiled): Compiled {
  return (input, scope) =>
    input.reduce<Items>(
      (total, item, index) => on(step, item, index, { ...scope, total }),
      start?.(scope.self, scope) ?? NOTHING,
    );
}

function iif(criterion: Compiled, then: Compiled, otherwise?: Compiled): Compiled {
  return (input, scope) => {
    const inner = single(input) === undefined ? scope : focusedOn(input, scope.index, scope);
    return (truthOf(criterion(input, inner)) ? then : otherwise)?.(input, inner) ?? NOTHING;
  };
}

function coalesce(...options: Compiled[]): Compiled {
  return (input, scope) => {
    for (const option of options) {
      const result = option(input, scope);
      if (result.length > 0) return result;
    }
    return NOTHING;
  };
}

function extension(operand: Compiled): Compiled {
  return (input, scope) => {
    const url = operand(scope.self, scope).map(textOf)[0];
    const all = gather(input, (item) => [
      ...childrenNamed(item, 'extension', scope),
      ...childrenNamed(item, 'modifierExtension', scope),
    ]);
    return all.filter((one) => childrenNamed(one, 'url', scope).map(textOf)[0] === url);
  };
}

/** Items without a key go last. */
export function sort(keys: readonly SortKey[]): Compiled {
  return (input, scope) => {
    const keyed = input.map((item, index) => ({
      item,
      values: keys.map(({ key }) => single(known(on(key, item, index, scope), scope))),
    }));
    keyed.sort((left, right) => {
      for (const [at, { isDescending }] of keys.entries()) {
        const [a, b] = [left.values[at], right.values[at]];
        const order =
          a === undefined || b === undefined
            ? Number(a === undefined) - Number(b === undefined)
            : compare(a, b);
        if (order) return isDescending ? -order : order;
      }
      return 0;
    });
    return keyed.map(({ item }) => item);
  };
}

function truths(accepts: (truths: (boolean | undefined)[]) => boolean): PathFunction {
  return () => (input, scope) => {
    const other = known(input, scope).find((item) => typeOf(item) !== 'boolean');
    if (other !== undefined)
      throw new EvaluationError(`a boolean is needed, but the type is ${typeOf(other)}`);
    return fromTruth(accepts(input.map((item) => truthOf([item]))));
  };
}

function withOthers(apply: (input: Items, others: Items, scope: Scope) => Items): PathFunction {
  return (others) => (input, scope) =>
    apply(known(input, scope), known(others(scope.self, scope), scope), scope);
}

function sharedWith(others: Items, input: Items, scope: Scope, isShared = true): Items {
  const set = ItemSet.of(others, scope.evaluation.budget);
  return input.filter((item) => set.has(item) === isShared);
}

function withCount(apply: (input: Items, count: number) => Items): PathFunction {
  return (operand) => (input, scope) => {
    const count = single(known(operand(scope.self, scope), scope));
    return count === undefined ? NOTHING : apply(input, Math.max(0, numberOf(count)));
  };
}

const unique = (items: Items, scope: Scope): Items => distinct(items, scope.evaluation.budget);

export const COLLECTION_FUNCTIONS: Readonly<Record<string, PathFunction>> = {
  exists: (criterion?: Compiled) => (input, scope) =>
    fromTruth(criterion ? isAny(true, criterion, input, scope) : input.length > 0),
  empty: () => (input) => fromTruth(input.length === 0),
  not: () => (input) => {
    const truth = truthOf(input);
    return fromTruth(truth === undefined ? undefined : !truth);
  },
  all:
    (criterion = (item): Items => item) =>
    (input, scope) =>
      fromTruth(!isAny(false, criterion, input, scope)),
  where: (criterion) => (input, scope) => input.filter((item, at) => truthOf(on(criterion, item, at, scope))),
  select: (projection) => (input, scope) => gather(input, (item, at) => on(projection, item, at, scope)),
  count: () => (input) => [input.length],
  first: () => (input) => input.slice(0, 1),
  last: () => (input) => input.slice(-1),
  tail: () => (input) => input.slice(1),
  single: () => (input) => (single(input) === undefined ? NOTHING : input),
  skip: withCount((input, count) => input.slice(count)),
  take: withCount((input, count) => input.slice(0, count)),
  item: withCount((input, index) => input.slice(index, index + 1)),
  distinct: () => (input, scope) => unique(known(input, scope), scope),
  isDistinct: () => (input, scope) => fromTruth(unique(known(input, scope), scope).length === input.length),
  allTrue: truths((all) => all.every((truth) => truth === true)),
  anyTrue: truths((all) => all.includes(true)),
  allFalse: truths((all) => all.every((truth) => truth === false)),
  anyFalse: truths((all) => all.includes(false)),
  subsetOf: withOthers((input, others, scope) =>
    fromTruth(sharedWith(others, input, scope, false).length === 0),
  ),
  supersetOf: withOthers((input, others, scope) =>
    fromTruth(sharedWith(input, others, scope, false).length === 0),
  ),
  intersect: withOthers((input, others, scope) => unique(sharedWith(others, input, scope), scope)),
  exclude: withOthers((input, others, scope) => sharedWith(others, input, scope, false)),
  union: (others) => (input, scope) => unique([...input, ...others(scope.self, scope)], scope),
  combine: (others) => (input, scope) => [...input, ...others(scope.self, scope)],
  hasValue: () => (input) => fromTruth(input.length === 1 && (textOf(input[0]) ?? '') !== ''),
  children: () => children,
  descendants: () => descendants,
  type: () => (input) => input.map(typeInfo),
  trace: () => (input) => input,
  debug: () => (input) => input,
  check: (condition, message) => (input, scope) => {
    if (passes(condition(input, scope))) return input;
    throw new EvaluationError(message(input, scope).map(textOf).join());
  },
  repeat,
  aggregate,
  iif,
  coalesce,
  extension,
};
