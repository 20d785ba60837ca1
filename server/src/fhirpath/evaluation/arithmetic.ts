// The operators that compute a number, a text, a date or a quantity.
import { byLibrary } from './library';
import { EvaluationError, type Budget } from './limits';
import { asLiteral } from './quantities';
import {
  decimal,
  decimalPlaces,
  denoised,
  familyOf,
  NOTHING,
  numberOf,
  requiredText,
  rounded,
  SystemValue,
  typeOf,
  type Item,
  type Items,
} from './values';

const ZONE = /(?<=T.*)(Z|[+-]\d\d:\d\d)$/;

function onNumbers(operator: string, left: Item, right: Item): Items {
  const [a, b] = [numberOf(left), numberOf(right)];
  if (operator === '/') return decimal(a / b);
  const quotient = Math.trunc(denoised(a / b));
  if (operator === 'div') return b === 0 ? NOTHING : [quotient];
  if (operator === 'mod' && b === 0) return NOTHING;
  const result = { '+': a + b, '-': a - b, '*': a * b, mod: a - quotient * b }[operator]!;
  if (typeOf(left) !== 'decimal' && typeOf(right) !== 'decimal') return [result];
  const [first, second] = [decimalPlaces(requiredText(left)), decimalPlaces(requiredText(right))];
  const places = operator === '*' ? first + second : Math.max(first, second);
  return decimal(rounded(result, places), places);
}

function shifted(operator: string, moment: Item, duration: Item, budget: Budget): Items {
  const [result] = byLibrary([moment, duration], ([a, b]) => `${a} ${operator} ${b}`, budget);
  if (!(result instanceof SystemValue)) return NOTHING;
  // The library gives this machine's time zone to a moment that has none.
  return ZONE.test(requiredText(moment))
    ? [result]
    : [new SystemValue(result.type, result.text.replace(ZONE, ''))];
}

export function calculate(operator: string, left: Item, right: Item, budget: Budget): Items {
  const [a, b] = [familyOf(left), familyOf(right)];
  if (a === 'number' && b === 'number') return onNumbers(operator, left, right);
  if (a === 'string' && b === 'string' && operator === '+') return [requiredText(left) + requiredText(right)];
  if ((a === 'moment' || a === 'time') && b === 'quantity' && (operator === '+' || operator === '-'))
    return shifted(operator, left, right, budget);
  if ([a, b].every((family) => family === 'quantity' || family === 'number'))
    return byLibrary([left, right], (operands) => operands.join(` ${operator} `), budget);
  throw new EvaluationError(`"${operator}" cannot be used on the types ${typeOf(left)} and ${typeOf(right)}`);
}

/** Gives a number or a quantity other digits, and keeps its type. */
export function withDigits(item: Item, change: (digits: string) => string): Item {
  const family = familyOf(item);
  if (family === 'quantity') {
    const { text, qualifier } = asLiteral(item);
    return new SystemValue('Quantity', change(text), qualifier);
  }
  if (family !== 'number') throw new EvaluationError(`a number is needed, but the type is ${typeOf(item)}`);
  const digits = change(requiredText(item));
  return typeOf(item) === 'decimal' ? new SystemValue('decimal', digits) : Number(digits);
}

export function negated(item: Item): Item {
  return withDigits(item, (digits) => (digits.startsWith('-') ? digits.slice(1) : `-${digits}`));
}

/** The least or greatest number that would be rounded to these digits. */
export function boundaryOfNumber(digits: string, isHigh: boolean, places: number): string {
  const exact = Number(digits) + (isHigh ? 0.5 : -0.5) * 10 ** -decimalPlaces(digits);
  const isOutward = isHigh === Number(digits) > 0;
  // The validator rounds the boundary that is further from zero, and cuts the other off.
  const cut = isOutward ? rounded(exact, places) : Math.trunc(denoised(exact * 10 ** places)) / 10 ** places;
  return cut.toFixed(places);
}
