import { isObject } from '../../fhir/assigned-values';
import { convertUnit } from '../../terminology/grammars/units';
import { UCUM } from '../../fhir/well-known-systems';
import type { Node } from '../core/node';

/** Conversions between units are not exact. */
const TOLERANCE = 1e-9;

function compareQuantities(a: Node, b: Node): number | undefined {
  const [value, limit] = [a.child('value')?.value, b.child('value')?.value];
  const [from, to] = [a.text('code'), b.text('code')];
  if (typeof value !== 'number' || typeof limit !== 'number' || a.text('system') !== b.text('system'))
    return undefined;
  if (from === undefined || to === undefined) return undefined;
  const converted =
    from === to ? value : a.text('system') === UCUM ? convertUnit(value, from, to) : undefined;
  if (converted === undefined) return undefined;
  return Math.abs(converted - limit) <= TOLERANCE * Math.abs(limit) ? 0 : converted - limit;
}

/** Below zero where the first is less. Dates agree where they do as far as both go. Undefined where the two have no order. */
export function compareValues(a: Node, b: Node): number | undefined {
  if (isObject(a.value) && isObject(b.value)) return compareQuantities(a, b);
  const [first, second] = [a.value, b.value];
  if (typeof first === 'number' && typeof second === 'number') return first - second;
  if (typeof first !== 'string' || typeof second !== 'string') return undefined;
  const areDates = /^(date|instant)/.test(a.type) && /^(date|instant)/.test(b.type);
  if (areDates && first.includes('T') && second.includes('T'))
    return Date.parse(first) - Date.parse(second) || 0;
  if (!areDates && a.type !== b.type) return undefined;
  const length = areDates ? Math.min(first.length, second.length) : undefined;
  const [left, right] = [first.slice(0, length), second.slice(0, length)];
  return left < right ? -1 : Number(left > right);
}
