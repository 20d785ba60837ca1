// FHIRPath's binary operators.
import { calculate } from './arithmetic';
import { areEqual, areEqualLists, areEquivalentLists, compare, distinct } from './comparison';
import { EvaluationError, Undecided, type Budget } from './limits';
import { known, type Compiled, type Scope } from './scope';
import { familyOf, fromTruth, NOTHING, numberOf, requiredText, single, truthOf, typeOf } from './values';
import type { Item, Items } from './values';

type Operator = (left: Compiled, right: Compiled) => Compiled;

/** A truth value, or the reason why there is none. */
export function tryTruth(part: Compiled, input: Items, scope: Scope): boolean | undefined | Undecided {
  try {
    return truthOf(part(input, scope));
  } catch (error) {
    if (error instanceof Undecided) return error;
    throw error;
  }
}

/** Either operand can decide alone: the left by being `decisive`, and the right by being `result`. */
function logic(decisive: boolean, result: boolean): Operator {
  return (left, right) => (input, scope) => {
    const first = tryTruth(left, input, scope);
    if (first === decisive) return fromTruth(result);
    if (first instanceof Undecided) {
      // An error on the right proves nothing, since the left may be there to guard against it.
      try {
        if (truthOf(right(input, scope)) === result) return fromTruth(result);
      } catch (error) {
        if (!(error instanceof EvaluationError)) throw error;
      }
      throw first;
    }
    const second = truthOf(right(input, scope));
    return fromTruth(first !== undefined || second === result ? second : undefined);
  };
}

function onValues(apply: (left: Items, right: Items, budget: Budget) => Items): Operator {
  return (left, right) => (input, scope) => {
    const { budget } = scope.evaluation;
    const result = apply(known(left(input, scope), scope), known(right(input, scope), scope), budget);
    budget.spendOn(result);
    return result;
  };
}

const opposite = (truth: boolean | undefined): Items => fromTruth(truth === undefined ? undefined : !truth);

/** The validator gives nothing for lists, where FHIRPath has an error. */
function order(accepts: (order: number) => boolean): Operator {
  return onValues((left, right) => {
    const difference = left.length === 1 && right.length === 1 ? compare(left[0], right[0]) : undefined;
    return fromTruth(difference === undefined ? undefined : accepts(difference));
  });
}

function areAmong(needles: Items, items: Items): Items {
  if (needles.length === 0) return NOTHING;
  return fromTruth(needles.every((needle) => items.some((item) => areEqual(item, needle))));
}

function isAmong(needle: Items, items: Items): Items {
  if (items.length > 0) single(needle);
  return areAmong(needle, items);
}

function arithmetic(operator: string): [string, Operator] {
  const apply = (left: Items, right: Items, budget: Budget): Items =>
    left.length === 0 || right.length === 0
      ? NOTHING
      : calculate(operator, single(left)!, single(right)!, budget);
  return [operator, onValues(apply)];
}

function joinable(item: Item | undefined): string {
  if (item === undefined) return '';
  if (familyOf(item) === 'string') return requiredText(item);
  throw new EvaluationError(`"&" cannot be used on the type ${typeOf(item)}`);
}

function exclusiveOr(left: Compiled, right: Compiled): Compiled {
  return (input, scope) => {
    const [a, b] = [truthOf(left(input, scope)), truthOf(right(input, scope))];
    return fromTruth(a === undefined || b === undefined ? undefined : a !== b);
  };
}

function union(left: Compiled, right: Compiled): Compiled {
  return (input, scope) => {
    const all = [...left(input, scope), ...right(input, scope)];
    scope.evaluation.budget.spendOn(all);
    return distinct(all, scope.evaluation.budget);
  };
}

function indexer(left: Compiled, right: Compiled): Compiled {
  return (input, scope) => {
    const index = single(right(scope.self, scope));
    const item = index === undefined ? undefined : left(input, scope)[numberOf(index)];
    return item === undefined ? NOTHING : [item];
  };
}

export const OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ['implies', logic(false, true)],
  ['or', logic(true, true)],
  ['and', logic(false, false)],
  ['xor', exclusiveOr],
  ['=', onValues((left, right) => fromTruth(areEqualLists(left, right)))],
  ['!=', onValues((left, right) => opposite(areEqualLists(left, right)))],
  ['~', onValues((left, right, budget) => fromTruth(areEquivalentLists(left, right, budget)))],
  ['!~', onValues((left, right, budget) => opposite(areEquivalentLists(left, right, budget)))],
  ['<', order((difference) => difference < 0)],
  ['<=', order((difference) => difference <= 0)],
  ['>', order((difference) => difference > 0)],
  ['>=', order((difference) => difference >= 0)],
  ['in', onValues(isAmong)],
  ['contains', onValues((left, right) => areAmong(right, left))],
  ['|', union],
  ['[', indexer],
  ['&', onValues((left, right) => [joinable(single(left)) + joinable(single(right))])],
  ...['+', '-', '*', '/', 'div', 'mod'].map(arithmetic),
]);
