// The operators and functions that a shortcut knows: those of which FHIR's own invariants are made.
import type { DataNode } from '../data-node';
import { UNDECIDED } from './limits';
import {
  areEqual,
  compare,
  distinct,
  fromTruth,
  isNode,
  NOTHING,
  primitiveOf,
  single,
  textOf,
  truthOf,
} from './plain-values';
import type { Item, Items } from './plain-values';
import type { Setting } from './setting';

/** `self` is `$this`. */
export type Step = (input: Items, self: Items, setting: Setting) => Items;

export const unknown: Step = () => {
  throw UNDECIDED;
};

function gather(items: Items, pick: (item: Item) => Items): Items {
  if (items.length <= 1) return items.length === 0 ? NOTHING : pick(items[0]);
  const found: Item[] = [];
  for (const item of items) for (const one of pick(item)) found.push(one);
  return found;
}

function nodeOf(item: Item): DataNode {
  if (!isNode(item)) throw UNDECIDED;
  return item;
}

export function member(name: string, mayBeType: boolean): Step {
  const pick = (item: Item): Items => {
    const node = nodeOf(item);
    if (node.isPrimitive && name === 'value') return node.value === undefined ? NOTHING : [primitiveOf(node)];
    return mayBeType && node.isA(name) ? [node] : node.all(name);
  };
  return (input) => gather(input, pick);
}

export function typeTest(operator: string, type: string): Step {
  return (input, _, { host }) => {
    if (host.model.ancestryOf(type).length === 0) throw UNDECIDED;
    if (operator !== 'is') return input.filter((item) => nodeOf(item).isA(type));
    return input.length === 0 ? NOTHING : fromTruth(nodeOf(single(input) as Item).isA(type));
  };
}

/** The first operand decides where it can, so the second is often never looked at. */
function logic(decisive: boolean, result: boolean): (left: Step, right: Step) => Step {
  return (left, right) => (input, self, setting) => {
    const first = truthOf(left(input, self, setting));
    if (first === decisive) return fromTruth(result);
    const second = truthOf(right(input, self, setting));
    return fromTruth(first !== undefined || second === result ? second : undefined);
  };
}

function binary(apply: (left: Items, right: Items) => Items): (left: Step, right: Step) => Step {
  return (left, right) => (input, self, setting) => {
    const result = apply(left(input, self, setting), right(input, self, setting));
    setting.budget.spendOn(result);
    return result;
  };
}

function test(apply: (left: Items, right: Items) => boolean): (left: Step, right: Step) => Step {
  return binary((left, right) => (left.length && right.length ? fromTruth(apply(left, right)) : NOTHING));
}

function order(accepts: (order: number) => boolean): (left: Step, right: Step) => Step {
  return test((left, right) => accepts(compare(single(left) as Item, single(right) as Item)));
}

function sameItems(left: Items, right: Items): boolean {
  return left.length === right.length && left.every((item, at) => areEqual(item, right[at]));
}

function isAmong(needle: Items, items: Items): Items {
  const item = single(needle);
  return item === undefined ? NOTHING : fromTruth(items.some((other) => areEqual(item, other)));
}

function sum(left: Items, right: Items): Items {
  if (left.length === 0 || right.length === 0) return NOTHING;
  const [a, b] = [left, right].map((items) => primitiveOf(single(items) as Item));
  // Decimals would be rounded otherwise than by the library.
  if (!Number.isSafeInteger(a) || !Number.isSafeInteger(b)) throw UNDECIDED;
  return [Number(a) + Number(b)];
}

export const OPERATORS: ReadonlyMap<string, (left: Step, right: Step) => Step> = new Map([
  ['implies', logic(false, true)],
  ['or', logic(true, true)],
  ['and', logic(false, false)],
  ['xor', test((left, right) => truthOf(left) !== truthOf(right))],
  ['=', test(sameItems)],
  ['!=', test((left, right) => !sameItems(left, right))],
  ['<', order((order) => order < 0)],
  ['<=', order((order) => order <= 0)],
  ['>', order((order) => order > 0)],
  ['>=', order((order) => order >= 0)],
  ['in', binary(isAmong)],
  ['contains', binary((left, right) => isAmong(right, left))],
  ['|', binary((left, right) => distinct([...left, ...right]))],
  ['+', binary(sum)],
  ['&', binary((left, right) => [(textOf(left) ?? '') + (textOf(right) ?? '')])],
]);

function on(step: Step, item: Item, setting: Setting): Items {
  const self = [item];
  const result = step(self, self, setting);
  setting.budget.spendOn(result);
  return result;
}

function where(criterion: Step, input: Items, setting: Setting): Items {
  return input.filter((item) => truthOf(on(criterion, item, setting)));
}

/** For nodes alone, each of which is met once. */
function repeat(projection: Step, input: Items, setting: Setting): Items {
  const found = new Set(gather(input, (item) => on(projection, item, setting)).map(nodeOf));
  for (const node of found) for (const next of on(projection, node, setting)) found.add(nodeOf(next));
  return [...found];
}

function descendants(input: Items): Items {
  const found: Item[] = [...gather(input, (item) => nodeOf(item).children())];
  for (const item of found) for (const child of nodeOf(item).children()) found.push(child);
  return found;
}

function onText(
  apply: (text: string, operands: string[], setting: Setting) => Item,
): (...operands: Step[]) => Step {
  return (...steps) =>
    (input, self, setting) => {
      const text = textOf(input);
      if (text === undefined) return NOTHING;
      const operands = steps.map((step) => textOf(step(self, self, setting)));
      return operands.includes(undefined) ? NOTHING : [apply(text, operands as string[], setting)];
    };
}

function toInteger(input: Items): Items {
  const item = single(input);
  const value = item === undefined ? '' : primitiveOf(item);
  return typeof value === 'boolean' || /^[+-]?\d{1,9}$/.test(String(value)) ? [Number(value)] : NOTHING;
}

/** HL7's validator takes any one element that is not primitive to have a value. */
export function hasValue(items: Items): boolean {
  return items.length === 1 && (isNode(items[0]) ? (items[0].value ?? '') !== '' : true);
}

/** By name and number of operands. */
export const FUNCTIONS: ReadonlyMap<string, (...operands: Step[]) => Step> = new Map<
  string,
  (...operands: Step[]) => Step
>([
  ['exists 0', () => (input) => fromTruth(input.length > 0)],
  ['empty 0', () => (input) => fromTruth(input.length === 0)],
  ['not 0', () => (input) => (input.length === 0 ? NOTHING : fromTruth(!truthOf(input)))],
  ['count 0', () => (input) => [input.length]],
  ['first 0', () => (input) => input.slice(0, 1)],
  ['tail 0', () => (input) => input.slice(1)],
  ['hasValue 0', () => (input) => fromTruth(hasValue(input))],
  ['isDistinct 0', () => (input) => fromTruth(input.length < 2 || distinct(input).length === input.length)],
  ['allFalse 0', () => (input) => fromTruth(input.every((item) => primitiveOf(item) === false))],
  ['allTrue 0', () => (input) => fromTruth(input.every((item) => primitiveOf(item) === true))],
  ['distinct 0', () => distinct],
  ['repeat 1', (projection) => (input, _, setting) => repeat(projection, input, setting)],
  ['children 0', () => (input) => gather(input, (item) => nodeOf(item).children())],
  ['descendants 0', () => descendants],
  ['toInteger 0', () => toInteger],
  ['toString 0', () => (input) => (input.length === 0 ? NOTHING : [textOf(input) as string])],
  ['trace 1', () => (input) => input],
  ['where 1', (criterion) => (input, _, setting) => where(criterion, input, setting)],
  ['exists 1', (criterion) => (input, _, setting) => fromTruth(where(criterion, input, setting).length > 0)],
  [
    'all 1',
    (criterion) => (input, _, setting) => fromTruth(where(criterion, input, setting).length === input.length),
  ],
  ['select 1', (projection) => (input, _, setting) => gather(input, (item) => on(projection, item, setting))],
  ['combine 1', (other) => (input, self, setting) => [...input, ...other(self, self, setting)]],
  [
    'intersect 1',
    (other) => (input, self, setting) => {
      const others = other(self, self, setting);
      return distinct(input).filter((item) => others.some((one) => areEqual(item, one)));
    },
  ],
  [
    'iif 2',
    (criterion, then) => (input, _, setting) =>
      truthOf(criterion(input, input, setting)) ? then(input, input, setting) : NOTHING,
  ],
  [
    'iif 3',
    (criterion, then, otherwise) => (input, _, setting) =>
      (truthOf(criterion(input, input, setting)) ? then : otherwise)(input, input, setting),
  ],
  [
    'extension 1',
    (operand) => (input, self, setting) => {
      const url = textOf(operand(self, self, setting));
      return gather(input, (item) =>
        nodeOf(item)
          .all('extension')
          .filter((one) => one.all('url')[0]?.value === url),
      );
    },
  ],
  ['length 0', onText((text) => text.length)],
  ['startsWith 1', onText((text, [start]) => text.startsWith(start))],
  ['endsWith 1', onText((text, [end]) => text.endsWith(end))],
  ['contains 1', onText((text, [part]) => text.includes(part))],
  ['matches 1', onText((text, [pattern], { regexes }) => regexes.test(pattern, text, false))],
  ['replaceMatches 2', onText((text, [pattern, by], { regexes }) => regexes.replace(pattern, text, by))],
]);
