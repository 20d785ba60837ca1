// Compares the limits on a value, which elements and a questionnaire's items both have.
import { isObject } from '../../fhir/assigned-values';
import type { Json } from '../../fhir/resources';
import { breakingIf, compatible, undecided, type Verdict } from './difference';
import { changed, meaningOf } from './values';

/** Negative where the first is less. Undefined for two units, or two precisions of the same date. */
function order(a: Json, b: Json): number | undefined {
  if (isObject(a) && isObject(b)) {
    const isSameUnit = (a.code ?? a.unit) === (b.code ?? b.unit) && a.system === b.system;
    return isSameUnit ? order(a.value ?? null, b.value ?? null) : undefined;
  }
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  if (typeof a !== 'string' || typeof b !== 'string') return undefined;
  if (/^-?\d+$/.test(a) && /^-?\d+$/.test(b)) return Number(a) - Number(b);
  if (a.includes('T') && b.includes('T')) return Date.parse(a) - Date.parse(b);
  return a.startsWith(b) || b.startsWith(a) ? undefined : a < b ? -1 : 1;
}

export function compareLimits(
  noun: string,
  side: 'lower' | 'upper',
  old: Json | undefined,
  now: Json | undefined,
): Verdict | undefined {
  if (meaningOf(old) === meaningOf(now)) return undefined;
  const says = changed(noun, old, now);
  if (old === undefined || now === undefined) return breakingIf(old === undefined, says);
  const rise = order(now, old);
  if (rise === undefined || Number.isNaN(rise)) return undecided(says, 'the two differ in unit or precision');
  return rise === 0 ? compatible(says) : breakingIf(rise > 0 === (side === 'lower'), says);
}
