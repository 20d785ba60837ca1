// Equality, equivalence and order, as HL7's validator has them.
import { isSameJson } from '../../fhir/json-equality';
import type { Json } from '../../fhir/resources';
import { isUnit } from '../../terminology/grammars/units';
import type { DataNode } from '../data-node';
import { EvaluationError, Unsupported, type Budget } from './limits';
import { areEqualMoments, compareMoments, momentKey } from './moments';
import { UCUM } from '../../fhir/well-known-systems';
import { inUnitOf, quantityOf, type Quantity } from './quantities';
import {
  decimalPlaces,
  familyOf,
  isNode,
  numberOf,
  requiredText,
  rounded,
  SystemValue,
  textOf,
  typeOf,
  type Item,
  type Items,
} from './values';

/** Up to this size, comparing each pair is quicker than making keys. */
const SHORT_LIST = 6;

function areEqualQuantities(left: Quantity, right: Quantity): boolean | undefined {
  if (left.value === undefined || right.value === undefined) return left.value === right.value || undefined;
  const converted = inUnitOf(right, left);
  if (converted !== undefined) return Number(left.value) === converted;
  // Two UCUM units that cannot be converted measure different things.
  return [left, right].every(({ system, code = '1' }) => system === UCUM && isUnit(code)) ? false : undefined;
}

/** Undefined where FHIRPath gives nothing, as for two dates of different precision. */
export function areEqual(left: Item, right: Item): boolean | undefined {
  if (left === right) return true;
  if (typeof right === 'string' && isNode(left) && typeof left.value === 'string')
    return left.value === right;
  const family = familyOf(left);
  const isAlike = family === familyOf(right);
  if (isAlike && family === 'quantity') return areEqualQuantities(quantityOf(left), quantityOf(right));
  if (isAlike && family === 'complex')
    return isNode(left) && isNode(right)
      ? isSameJson(left.value, right.value)
      : left instanceof SystemValue && right instanceof SystemValue && left.text === right.text;
  const [a, b] = [textOf(left), textOf(right)];
  if (a === undefined || b === undefined) return isAlike && a === b;
  if (isAlike && family === 'number') return numberOf(left) === numberOf(right);
  if (isAlike && (family === 'moment' || family === 'time')) return areEqualMoments(left, right);
  // The validator compares all other primitives as text, so true equals 'true'.
  return a === b;
}

export function areEqualLists(left: Items, right: Items): boolean | undefined {
  if (left.length === 0 || right.length === 0) return undefined;
  if (left.length !== right.length) return false;
  const verdicts = left.map((item, at) => areEqual(item, right[at]));
  return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
}

/** Equal when both are rounded to the places of the less precise one. */
function areEquivalentNumbers(left: string, right: string): boolean {
  const places = Math.min(decimalPlaces(left), decimalPlaces(right));
  return rounded(Number(left), places) === rounded(Number(right), places);
}

function areEquivalentQuantities(left: Quantity, right: Quantity): boolean {
  if (left.value === undefined || right.value === undefined) return left.value === right.value;
  const factor = inUnitOf({ ...right, value: '1' }, left);
  if (factor === undefined) return false;
  if (factor === 1) return areEquivalentNumbers(left.value, right.value);
  // The one whose last digit is worth more decides the precision.
  const isLeftCoarser = 10 ** -decimalPlaces(left.value) >= factor * 10 ** -decimalPlaces(right.value);
  const [coarse, fine] = isLeftCoarser ? [left, right] : [right, left];
  return rounded(inUnitOf(fine, coarse)!, decimalPlaces(coarse.value!)) === Number(coarse.value);
}

function areEquivalentNodes(left: DataNode, right: DataNode, budget: Budget): boolean {
  const names = new Set([...left.children(), ...right.children()].map(({ name }) => name));
  return [...names].every((name) => areEquivalentLists(left.all(name), right.all(name), budget));
}

function areEquivalent(left: Item, right: Item, budget: Budget): boolean {
  budget.spend(1);
  const family = familyOf(left);
  const isAlike = family === familyOf(right);
  if (isAlike && family === 'quantity') return areEquivalentQuantities(quantityOf(left), quantityOf(right));
  if (isAlike && family === 'complex' && isNode(left) && isNode(right))
    return areEquivalentNodes(left, right, budget);
  const [a, b] = [textOf(left), textOf(right)];
  if (a === undefined || b === undefined || (isAlike && (family === 'moment' || family === 'time')))
    return areEqual(left, right) === true;
  return isAlike && family === 'number' ? areEquivalentNumbers(a, b) : a.toLowerCase() === b.toLowerCase();
}

/** In any order. */
export function areEquivalentLists(left: Items, right: Items, budget: Budget): boolean {
  return (
    left.length === right.length &&
    left.every(
      (item, at) =>
        areEquivalent(item, right[at], budget) || right.some((other) => areEquivalent(item, other, budget)),
    )
  );
}

function compareQuantities(left: Quantity, right: Quantity): number | undefined {
  if (left.value === undefined || right.value === undefined) return undefined;
  const isSameText = left.unit !== undefined && left.unit === right.unit;
  const converted = inUnitOf(right, left) ?? (isSameText ? Number(right.value) : undefined);
  if (converted !== undefined) return Number(left.value) - converted;
  // The validator orders any two UCUM quantities by their values in base units, which FHIRPath does not.
  if (left.system === UCUM && right.system === UCUM)
    throw new Unsupported(`the units ${left.code} and ${right.code} cannot be compared`);
  return undefined;
}

/** Negative where the left is less. Undefined where FHIRPath gives nothing. */
export function compare(left: Item, right: Item): number | undefined {
  const [family, other] = [familyOf(left), familyOf(right)];
  if (family === 'quantity' && other === family)
    return compareQuantities(quantityOf(left), quantityOf(right));
  if ([family, other].some((one) => one === 'quantity' || one === 'complex')) return undefined;
  if (family !== other || family === 'boolean')
    throw new EvaluationError(`the types ${typeOf(left)} and ${typeOf(right)} cannot be compared`);
  if (family === 'number') return numberOf(left) - numberOf(right);
  // A date that has only extensions is in no order, so the validator fails an invariant that compares it.
  if (family === 'moment' && [left, right].some((item) => textOf(item) === undefined)) return undefined;
  if (family !== 'string') return compareMoments(left, right);
  const [a, b] = [requiredText(left), requiredText(right)];
  return a === b ? 0 : a < b ? -1 : 1;
}

function inKeyOrder(_: string, value: Json): Json {
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  return isObject ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

/** The same for all items of one family that are equal. */
function keyOf(item: Item): string {
  const family = familyOf(item);
  if (family === 'complex') return isNode(item) ? JSON.stringify(item.value, inKeyOrder) : family;
  const text = textOf(item);
  if (text === undefined) return family;
  if (family === 'moment' || family === 'time') return momentKey(item);
  return family === 'number' ? String(Number(text)) : text;
}

/** A test for membership that keeps long lists linear. `add` returns whether the item was new. */
export class ItemSet {
  private readonly buckets = new Map<string, Item[]>();
  private readonly usesKeys: boolean;

  constructor(
    expectedSize: number,
    private readonly budget: Budget,
  ) {
    this.usesKeys = expectedSize > SHORT_LIST;
  }

  static of(items: Items, budget: Budget): ItemSet {
    const set = new ItemSet(items.length, budget);
    for (const item of items) set.add(item);
    return set;
  }

  has(item: Item): boolean {
    return this.bucketOf(item).some((other) => areEqual(item, other));
  }

  add(item: Item): boolean {
    const bucket = this.bucketOf(item);
    return !bucket.some((other) => areEqual(item, other)) && bucket.push(item) > 0;
  }

  private bucketOf(item: Item): Item[] {
    const key = this.usesKeys ? keyOf(item) : '';
    let bucket = this.buckets.get(key);
    if (!bucket) this.buckets.set(key, (bucket = []));
    this.budget.spend(bucket.length / SHORT_LIST);
    return bucket;
  }
}

export function distinct(items: Items, budget: Budget): Items {
  if (items.length < 2) return items;
  const seen = new ItemSet(items.length, budget);
  return items.filter((item) => seen.add(item));
}
