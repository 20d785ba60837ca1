// Truth, equality and order, for the values where they are plain. The others throw `Undecided`.
import { isDeepStrictEqual } from 'node:util';
import type { DataNode } from '../data-node';
import { UNDECIDED } from './limits';

export type Primitive = string | number | boolean;
export type Item = DataNode | Primitive;
export type Items = readonly Item[];

export const NOTHING: Items = [];
const TRUE: Items = [true];
const FALSE: Items = [false];
const MOMENTS = new Set(['date', 'dateTime', 'instant']);
const DATE_LENGTH = 'YYYY-MM-DD'.length;

export function isNode(item: Item): item is DataNode {
  return typeof item === 'object';
}

export function fromTruth(truth: boolean | undefined): Items {
  return truth === undefined ? NOTHING : truth ? TRUE : FALSE;
}

export function primitiveOf(item: Item): Primitive {
  const value = isNode(item) ? item.value : item;
  if (typeof value === 'object' || value === undefined) throw UNDECIDED;
  return value;
}

export function single(items: Items): Item | undefined {
  if (items.length > 1) throw UNDECIDED;
  return items[0];
}

export function truthOf(items: Items): boolean | undefined {
  const item = single(items);
  if (item === undefined || typeof item === 'boolean') return item;
  return isNode(item) && item.type === 'boolean' ? primitiveOf(item) === true : true;
}

export function textOf(items: Items): string | undefined {
  const item = single(items);
  const value = item === undefined ? undefined : primitiveOf(item);
  if (value !== undefined && typeof value !== 'string') throw UNDECIDED;
  return value;
}

function isMoment(item: Item): boolean {
  return isNode(item) && MOMENTS.has(item.type);
}

export function areEqual(left: Item, right: Item): boolean {
  if (left === right) return true;
  if (isNode(left) && isNode(right) && !left.isPrimitive && !right.isPrimitive) {
    if (isDeepStrictEqual(left.value, right.value)) return true;
    if (left.isA('Quantity')) throw UNDECIDED;
    return false;
  }
  // HL7's validator compares primitives as text, so true equals 'true'.
  if (String(primitiveOf(left)) === String(primitiveOf(right))) return true;
  if (isMoment(left) || isMoment(right)) throw UNDECIDED;
  return false;
}

function compareMoments(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  if (shared > DATE_LENGTH) return Date.parse(left) - Date.parse(right);
  const [a, b] = [left.slice(0, shared), right.slice(0, shared)];
  if (a === b) return left.length === right.length ? 0 : NaN;
  // A time zone can move a moment into the next day.
  if (a > b && Math.max(left.length, right.length) > DATE_LENGTH) return NaN;
  return a < b ? -1 : 1;
}

function compareQuantities(left: DataNode, right: DataNode): number {
  const part = (node: DataNode, name: string): unknown => node.all(name)[0]?.value;
  const unit = part(left, 'code') === undefined ? ['code', 'unit'] : ['code', 'system'];
  if (!right.isA('Quantity') || unit.some((name) => part(left, name) !== part(right, name))) return NaN;
  return Number(part(left, 'value')) - Number(part(right, 'value'));
}

function difference(left: Item, right: Item): number {
  if (isNode(left) && isNode(right) && left.isA('Quantity')) return compareQuantities(left, right);
  const [a, b] = [primitiveOf(left), primitiveOf(right)];
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return isMoment(left) && isMoment(right) ? compareMoments(String(a), String(b)) : NaN;
}

/** Negative where the left is less. */
export function compare(left: Item, right: Item): number {
  const order = difference(left, right);
  if (Number.isNaN(order)) throw UNDECIDED;
  return order;
}

export function distinct(items: Items): Items {
  // Primitives are told apart by their text, which keeps long lists linear.
  if (items.every((item) => !isNode(item) || (item.isPrimitive && !isMoment(item))))
    return [...new Map(items.map((item) => [String(primitiveOf(item)), item])).values()];
  if (items.length > 8) {
    // Elements that differ in a plain member are distinct without a closer look.
    const outline = (item: Item): string =>
      isNode(item) && !item.isPrimitive
        ? JSON.stringify(
            Object.entries(item.value ?? {})
              .filter(([, value]) => typeof value !== 'object')
              .sort(),
          )
        : '';
    if (new Set(items.map(outline)).size < items.length) throw UNDECIDED;
    return items;
  }
  return items.filter((item, at) => !items.slice(0, at).some((other) => areEqual(item, other)));
}
