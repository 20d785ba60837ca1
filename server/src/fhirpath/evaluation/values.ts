// The items that an expression works on, and their types, texts and numbers.
import type { DataNode } from '../data-node';
import { EvaluationError, Undecided } from './limits';

/** A literal or a computed value that is not a string, a boolean or an integer. */
export class SystemValue {
  constructor(
    readonly type: 'decimal' | 'date' | 'dateTime' | 'time' | 'Quantity' | 'TypeInfo',
    /** As FHIR writes it, so a decimal keeps its digits. Of a quantity the number, and of a type the name. */
    readonly text: string,
    /** A quantity's unit as in a literal, such as `'mg'` or `days`. A type's namespace. */
    readonly qualifier = '',
  ) {}
}

/** A number is an integer. */
export type Item = DataNode | SystemValue | string | number | boolean;
export type Items = readonly Item[];

/** Types that operators treat alike. */
export type Family = 'boolean' | 'number' | 'string' | 'moment' | 'time' | 'quantity' | 'complex';

export const NOTHING: Items = [];
const TRUE: Items = [true];
const FALSE: Items = [false];
const FAMILIES: ReadonlyMap<string, Family> = new Map([
  ['boolean', 'boolean'],
  ['integer', 'number'],
  ['integer64', 'number'],
  ['unsignedInt', 'number'],
  ['positiveInt', 'number'],
  ['decimal', 'number'],
  ['date', 'moment'],
  ['dateTime', 'moment'],
  ['instant', 'moment'],
  ['time', 'time'],
  ['Quantity', 'quantity'],
  ['TypeInfo', 'complex'],
]);
/** A double holds no more significant digits than this without noise. */
const RELIABLE_DIGITS = 15;

export function isNode(item: Item): item is DataNode {
  return typeof item === 'object' && !(item instanceof SystemValue);
}

/** As FHIR names it. */
export function typeOf(item: Item): string {
  return typeof item === 'object' ? item.type : typeof item === 'number' ? 'integer' : typeof item;
}

export function familyOf(item: Item): Family {
  const family = FAMILIES.get(typeOf(item));
  if (family || !isNode(item) || item.isPrimitive) return family ?? 'string';
  return item.isA('Quantity') ? 'quantity' : 'complex';
}

/** Undefined for a complex value, a quantity, and a primitive that has only extensions. */
export function textOf(item: Item): string | undefined {
  if (typeof item !== 'object') return String(item);
  if (item instanceof SystemValue) return item.qualifier ? undefined : item.text;
  if (!item.isPrimitive || item.value === undefined) return undefined;
  if (typeof item.value === 'object') throw malformed(item);
  return String(item.value);
}

export function malformed(item: Item): Undecided {
  return new Undecided(`${isNode(item) ? item.name : 'a value'} is not a valid ${typeOf(item)}`);
}

/** The text of a primitive that an operation cannot do without. */
export function requiredText(item: Item): string {
  const text = textOf(item);
  if (text === undefined) throw new Undecided(`${isNode(item) ? item.name : 'an operand'} has no value`);
  return text;
}

export function numberOf(item: Item): number {
  const number = typeof item === 'number' ? item : Number(requiredText(item));
  if (Number.isNaN(number)) throw malformed(item);
  return number;
}

export function decimalPlaces(text: string): number {
  const [, fraction = '', exponent = '0'] = /(?:\.(\d+))?(?:e([+-]?\d+))?$/i.exec(text) ?? [];
  return Math.max(0, fraction.length - Number(exponent));
}

/** Drops the noise of binary arithmetic, so that 0.1 + 0.2 is 0.3. */
export function denoised(number: number): number {
  return Number(number.toPrecision(RELIABLE_DIGITS));
}

/** Halves go away from zero. */
export function rounded(number: number, places: number): number {
  return (Math.sign(number) * Math.round(denoised(Math.abs(number) * 10 ** places))) / 10 ** places;
}

/** Nothing where the result is not a number, as after a division by zero. */
export function decimal(number: number, places = 0): Items {
  if (!Number.isFinite(number)) return NOTHING;
  const text = String(denoised(number));
  const isShort = decimalPlaces(text) < places && places <= RELIABLE_DIGITS;
  return [new SystemValue('decimal', isShort ? number.toFixed(places) : text)];
}

export function fromTruth(truth: boolean | undefined): Items {
  return truth === undefined ? NOTHING : truth ? TRUE : FALSE;
}

export function single(items: Items): Item | undefined {
  if (items.length <= 1) return items[0];
  const [first] = items;
  const subject = isNode(first) ? first.name : 'a part of it';
  throw new EvaluationError(`${subject} has ${items.length} values where only one is allowed`);
}

/** One item that is not a boolean counts as true. */
export function truthOf(items: Items): boolean | undefined {
  const item = single(items);
  if (item === undefined || typeof item === 'boolean') return item;
  if (!isNode(item) || item.type !== 'boolean') return true;
  if (item.value === undefined || typeof item.value === 'boolean') return item.value;
  throw malformed(item);
}

/** An invariant fails on an empty result and on one `false`, and passes on any other. */
export function passes(result: Items): boolean {
  return result.length === 1 ? truthOf(result) === true : result.length > 0;
}
