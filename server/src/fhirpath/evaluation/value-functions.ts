// The functions on one text, number, date or quantity.
import { boundaryOfNumber, withDigits } from './arithmetic';
import type { PathFunction } from './collection-functions';
import { byLibrary } from './library';
import { EvaluationError } from './limits';
import { boundaryOfMoment, digitsOfMoment } from './moments';
import { asLiteral, inUnitOf, quantityOf } from './quantities';
import { known, type Evaluation } from './scope';
import {
  decimal,
  decimalPlaces,
  familyOf,
  fromTruth,
  NOTHING,
  numberOf,
  requiredText,
  rounded,
  single,
  SystemValue,
  textOf,
  typeOf,
  type Item,
  type Items,
} from './values';

const DEFAULT_PLACES = 8;
const MOST_PLACES = 16;

/** The function gives nothing where a parameter does. */
export function onValues(
  apply: (input: Items, operands: Items, evaluation: Evaluation) => Items,
): PathFunction {
  return (...parameters) =>
    (input, scope) => {
      const operands = parameters.map((parameter) => single(known(parameter(scope.self, scope), scope)));
      return operands.includes(undefined)
        ? NOTHING
        : apply(known(input, scope), operands as Items, scope.evaluation);
    };
}

function onOne(apply: (item: Item, operands: Items, evaluation: Evaluation) => Items): PathFunction {
  return onValues((input, operands, evaluation) =>
    input.length === 0 ? NOTHING : apply(single(input)!, operands, evaluation),
  );
}

/** The validator gives nothing for another type, and has no one rule for a list: see `forList`. */
function onText(
  apply: (text: string, operands: string[], evaluation: Evaluation) => Item | Items,
  forList: 'first' | Items = NOTHING,
): PathFunction {
  return onValues((input, operands, evaluation) => {
    if (input.length > 1 && forList !== 'first') return forList;
    if (input.length === 0 || familyOf(input[0]) !== 'string') return NOTHING;
    const result = apply(textOf(input[0]) ?? '', operands.map(requiredText), evaluation);
    return Array.isArray(result) ? (result as Items) : [result as Item];
  });
}

function onNumber(apply: (number: number, ...operands: number[]) => Items): PathFunction {
  return onOne((item, operands) => {
    if (familyOf(item) === 'number') return apply(numberOf(item), ...operands.map(numberOf));
    throw new EvaluationError(`a number is needed, but the type is ${typeOf(item)}`);
  });
}

function boundary(isHigh: boolean): PathFunction {
  return onOne((item, operands) => {
    const [wanted] = operands.map(numberOf) as (number | undefined)[];
    const family = familyOf(item);
    if (family === 'moment' || family === 'time')
      return [boundaryOfMoment(item, isHigh, wanted) ?? []].flat();
    const places = wanted ?? DEFAULT_PLACES;
    if (places < 0 || places > MOST_PLACES) return NOTHING;
    const number = family === 'number' ? new SystemValue('decimal', requiredText(item)) : item;
    return [withDigits(number, (digits) => boundaryOfNumber(digits, isHigh, places))];
  });
}

function inLibrary(name: string, otherwise: Items = NOTHING): [string, PathFunction] {
  const write = ([input, ...operands]: string[]): string => `${input}.${name}(${operands.join(', ')})`;
  const isPlain = (item: Item): boolean => familyOf(item) === 'quantity' || textOf(item) !== undefined;
  return [
    name,
    onValues((input, operands, { budget }) =>
      input.length === 1 && isPlain(input[0]) ? byLibrary([...input, ...operands], write, budget) : otherwise,
    ),
  ];
}

function toText(item: Item): Items {
  if (familyOf(item) !== 'quantity') return [textOf(item) ?? []].flat();
  const { text, qualifier } = asLiteral(item);
  return [`${text} ${qualifier}`];
}

function toNumber(pattern: RegExp, make: (text: string) => Item): PathFunction {
  return onValues((input) => {
    const text = input.length === 1 ? (textOf(input[0]) ?? '') : '';
    const digits = text === 'true' ? '1' : text === 'false' ? '0' : text;
    return pattern.test(digits) ? [make(digits)] : NOTHING;
  });
}

function areComparable(input: Items, [other]: Items): Items {
  if (input.length !== 1 || familyOf(input[0]) !== 'quantity' || familyOf(other) !== 'quantity')
    return [false];
  const [left, right] = [quantityOf(input[0]), quantityOf(other)];
  const areCoded = left.system !== undefined && left.system === right.system && !!left.code && !!right.code;
  return fromTruth(areCoded && inUnitOf({ ...right, value: '1' }, left) !== undefined);
}

function substring(text: string, [start, length = text.length]: number[]): Items {
  const part = start < 0 ? '' : text.slice(start, start + Math.max(0, length));
  return part === '' ? NOTHING : [part];
}

const FALSE = fromTruth(false);
const matchesWhole = onText(
  (text, [pattern], { services }) => !!text && services.regexes.matchesWhole(pattern, text, 's'),
  FALSE,
);

export const VALUE_FUNCTIONS: Readonly<Record<string, PathFunction>> = {
  length: onText((text) => text.length),
  startsWith: onText((text, [start]) => text.startsWith(start), 'first'),
  endsWith: onText((text, [end]) => text.endsWith(end), FALSE),
  contains: onText((text, [part]) => text.includes(part)),
  indexOf: onText((text, [part]) => text.indexOf(part), 'first'),
  substring: onText((text, operands) => substring(text, operands.map(Number))),
  lower: onText((text) => (text ? text.toLowerCase() : NOTHING)),
  upper: onText((text) => (text ? text.toUpperCase() : NOTHING)),
  toChars: onText((text) => text.split('')),
  trim: onText((text) => text.trim()),
  split: onText((text, [separator]) => text.split(separator)),
  replace: onText((text, [part, by]) => text.replaceAll(part, () => by)),
  matches: onText(
    (text, [pattern], { services }) => !!text && !!pattern && services.regexes.finds(pattern, text, 's'),
    FALSE,
  ),
  // The validator gives false here for no input, where the other functions give nothing.
  matchesFull: (pattern) => {
    const test = matchesWhole(pattern);
    return (input, scope) => (input.length === 0 ? FALSE : test(input, scope));
  },
  replaceMatches: onText((text, [pattern, by], { services }) =>
    pattern ? services.regexes.replaceAll(pattern, text, by) : text,
  ),
  join: onValues((input, [separator = '']) =>
    input.length === 0 ? NOTHING : [input.map(requiredText).join(requiredText(separator))],
  ),

  abs: onOne((item) => [withDigits(item, (digits) => digits.replace(/^-/, ''))]),
  ceiling: onNumber((number) => [Math.ceil(number)]),
  floor: onNumber((number) => [Math.floor(number)]),
  truncate: onNumber((number) => [Math.trunc(number)]),
  round: onNumber((number, places = 0) => decimal(rounded(number, places), places)),
  sqrt: onNumber((number) => decimal(Math.sqrt(number))),
  exp: onNumber((number) => decimal(Math.exp(number))),
  ln: onNumber((number) => decimal(Math.log(number))),
  log: onNumber((number, base) => decimal(Math.log(number) / Math.log(base))),
  power: onNumber((number, exponent) => decimal(number ** exponent)),
  lowBoundary: boundary(false),
  highBoundary: boundary(true),
  precision: onOne((item) => [
    familyOf(item) === 'number' ? decimalPlaces(requiredText(item)) : digitsOfMoment(item),
  ]),
  comparable: onValues(areComparable),
  now: () => () => [new SystemValue('dateTime', new Date().toISOString())],
  today: () => () => [new SystemValue('date', new Date().toISOString().slice(0, 'YYYY-MM-DD'.length))],

  toString: onOne(toText),
  toInteger: toNumber(/^[+-]?\d{1,10}$/, Number),
  toDecimal: toNumber(/^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i, (text) => new SystemValue('decimal', text)),
  ...Object.fromEntries([
    ...'toBoolean toDate toDateTime toTime toQuantity encode decode escape unescape'
      .split(' ')
      .map((name) => inLibrary(name)),
    ...'Boolean Integer Decimal String Date DateTime Time Quantity'
      .split(' ')
      .map((type) => inLibrary(`convertsTo${type}`, FALSE)),
  ]),
};
