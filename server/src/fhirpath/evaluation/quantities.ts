// Quantities, of a resource or as literals.
import { convertUnit } from '../../terminology/grammars/units';
import type { DataNode } from '../data-node';
import { Undecided } from './limits';
import { denoised, SystemValue, textOf, type Item } from './values';
import { UCUM } from '../../fhir/well-known-systems';

/** A calendar year or month has no fixed length, and so no UCUM code. */
const CALENDAR_CODES: ReadonlyMap<string, string> = new Map(
  Object.entries({ week: 'wk', day: 'd', hour: 'h', minute: 'min', second: 's', millisecond: 'ms' }),
);

export interface Quantity {
  readonly value?: string;
  readonly system?: string;
  readonly code?: string;
  readonly unit?: string;
}

export function quantityOf(item: Item): Quantity {
  if (item instanceof SystemValue) {
    const { text: value, qualifier } = item;
    if (qualifier.startsWith("'")) return { value, system: UCUM, code: qualifier.slice(1, -1) };
    const unit = qualifier.replace(/s$/, '');
    const code = CALENDAR_CODES.get(unit);
    return { value, system: code && UCUM, code, unit };
  }
  const [value, system, code, unit] = ['value', 'system', 'code', 'unit'].map((name) =>
    (item as DataNode).all(name).map(textOf).at(0),
  );
  return { value, system, code, unit };
}

export function asLiteral(item: Item): SystemValue {
  if (item instanceof SystemValue) return item;
  const { value, system, code } = quantityOf(item);
  if (value === undefined || system !== UCUM || code === undefined)
    throw new Undecided('a quantity has no value or no UCUM code');
  return new SystemValue('Quantity', value, `'${code}'`);
}

export function haveSameUnit(left: Quantity, right: Quantity): boolean {
  return (left.code ?? right.code) === undefined ? left.unit === right.unit : left.code === right.code;
}

/** The value in the other quantity's unit. Undefined where it cannot be converted. */
export function inUnitOf(quantity: Quantity, other: Quantity): number | undefined {
  const { value, system, code } = quantity;
  if (value === undefined) return undefined;
  if (haveSameUnit(quantity, other)) return Number(value);
  if (system !== UCUM || other.system !== UCUM) return undefined;
  const converted = convertUnit(Number(value), code ?? '1', other.code ?? '1');
  return converted === undefined ? undefined : denoised(converted);
}
