// The lengths, ranges, sizes and patterns that a profile allows.
import { isObject } from '../../fhir/assigned-values';
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import { layersOf, type Layer } from '../../fhir/merge/history';
import type { Json, JsonObject } from '../../fhir/resources';
import { UCUM } from '../../fhir/well-known-systems';
import { convertUnit } from '../../terminology/grammars/units';
import { listed, quote } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Pass } from '../core/pass';
import type { ElementRule } from '../core/rule';
import { definedBy, say, shown } from '../core/say';
import { bytesOf } from '../values/data-types';

/** What the value is, and what the profile wants instead. */
type Breach = readonly [actual: string, wanted: string];

interface Limit {
  readonly property: string;
  breach(node: Node, pass: Pass): Breach | false | undefined;
}

const LIMITING = /^(extension|maxLength|minValue|maxValue|mustHaveValue|valueAlternatives)/;
const NO_LIMITS: readonly Limit[] = [];
const MILLISECONDS: Readonly<Record<string, number | undefined>> = {
  s: 1e3,
  min: 6e4,
  h: 36e5,
  d: 864e5,
  wk: 6048e5,
  mo: 26298e5,
  a: 315576e5,
};

function quantityOrder(value: JsonObject, bound: JsonObject): number {
  if (typeof value.value !== 'number' || value.system !== bound.system) return NaN;
  const { code } = value;
  const isConvertible = value.system === UCUM && typeof code === 'string' && typeof bound.code === 'string';
  const amount =
    code === bound.code
      ? value.value
      : isConvertible
        ? convertUnit(value.value, code, String(bound.code))
        : NaN;
  return Number(amount) - Number(bound.value);
}

/** Negative where the value lies below the bound, and NaN where the two cannot be compared. */
function orderOf({ value, type }: Node, bound: Json, side: number): number {
  if (isObject(value)) return isObject(bound) ? quantityOrder(value, bound) : NaN;
  if (typeof value === 'number' || type === 'integer64') return Number(value) - Number(bound);
  if (typeof value !== 'string' || !['date', 'dateTime', 'instant', 'time'].includes(type)) return NaN;
  // A duration bounds a date by how far it lies from now.
  if (isObject(bound))
    return (
      Date.parse(value) - Date.now() - side * Number(bound.value) * Number(MILLISECONDS[String(bound.code)])
    );
  if (typeof bound !== 'string') return NaN;
  if (value.includes('T') && bound.includes('T')) return Date.parse(value) - Date.parse(bound);
  const shared = Math.min(value.length, bound.length);
  const [a, b] = [value.slice(0, shared), bound.slice(0, shared)];
  return Number(a > b) - Number(a < b);
}

function amount(value: Json | undefined): string {
  return isObject(value)
    ? `${String(value.value)} ${String(value.code ?? value.unit ?? '')}`.trim()
    : shown(value);
}

function bound(rule: ElementRule, property: 'minValue' | 'maxValue'): Limit | undefined {
  const [, limit] =
    rule.layers.flatMap(({ json }) => Object.entries(json)).find(([key]) => key.startsWith(property)) ?? [];
  if (limit === undefined) return undefined;
  const side = property === 'minValue' ? -1 : 1;
  const wanted = (node: Node): string =>
    node.isPrimitive && isObject(limit)
      ? `at most ${amount(limit)} ${side < 0 ? 'before' : 'after'} now`
      : `${side < 0 ? 'at least' : 'at most'} ${amount(limit)}`;
  return {
    property,
    breach: (node) => orderOf(node, limit, side) * side > 0 && [`is ${amount(node.value)}`, wanted(node)],
  };
}

function measured(
  property: string,
  limit: Json | undefined,
  unit: string,
  side: number,
  measure: (node: Node) => number | undefined,
): Limit | undefined {
  if (typeof limit !== 'number' || (limit === 0 && property === 'maxLength')) return undefined;
  const breach = (node: Node): Breach | false => {
    const size = measure(node) ?? limit;
    return (
      (size - limit) * side > 0 && [`has ${size} ${unit}`, `${side < 0 ? 'at least' : 'at most'} ${limit}`]
    );
  };
  return { property, breach };
}

const lengthOf = ({ value }: Node): number | undefined =>
  typeof value === 'string' ? value.length : undefined;
const sizeOf = (node: Node): number | undefined =>
  bytesOf(node.isPrimitive ? node : node.child('data'))?.length;

function placesOf(node: Node): number | undefined {
  const value = node.isPrimitive ? node.value : node.child('value')?.value;
  return typeof value === 'number' ? (/\.(\d+)$/.exec(String(value))?.[1].length ?? 0) : undefined;
}

function pattern(rule: ElementRule): Limit | undefined {
  const url = `${CORE_STRUCTURES}regex`;
  // A type's own pattern is on its `value`, and is checked as its format.
  const onType =
    rule.name === 'value' && !rule.element.isChoice ? undefined : rule.stated('type')?.[0]?.extension;
  const regex = onType?.find((one) => one?.url === url)?.valueString ?? rule.extensionValue(url);
  if (typeof regex !== 'string') return undefined;
  const breach = (node: Node, pass: Pass): Breach | false => {
    if (!node.isPrimitive || node.value === undefined) return false;
    const fits = pass.engine.matches(regex, String(node.value), node);
    if (fits === undefined) pass.markUndecided();
    return fits === false && [`is ${shown(node.value)}`, `a match for ${quote(regex)}`];
  };
  return { property: 'extension', breach };
}

function presence(rule: ElementRule): Limit | undefined {
  const alternatives = rule.stated('valueAlternatives') ?? [];
  const isRequired = rule.stated('mustHaveValue') === true;
  if (!isRequired && alternatives.length === 0) return undefined;
  const breach = (node: Node): Breach | false => {
    if (!node.isPrimitive || node.value !== undefined) return false;
    if (isRequired) return ['has no value', 'one'];
    return (
      alternatives.every((url) => node.extensions(url).length === 0) && [
        'has no value',
        `one, or the extension ${listed(alternatives)}`,
      ]
    );
  };
  return { property: isRequired ? 'mustHaveValue' : 'valueAlternatives', breach };
}

function setsLimit({ json }: Layer): boolean {
  return Object.keys(json).some((key) => LIMITING.test(key)) || Boolean(json.type?.[0]?.extension);
}

function limitsOf(rule: ElementRule): readonly Limit[] {
  if (!layersOf(rule.element.revision).some(setsLimit)) return NO_LIMITS;
  const extended = (name: string): Json | undefined => rule.extensionValue(CORE_STRUCTURES + name);
  return [
    measured('maxLength', rule.stated('maxLength'), 'characters', 1, lengthOf),
    measured('extension', extended('minLength'), 'characters', -1, lengthOf),
    measured('extension', extended('maxSize'), 'bytes', 1, sizeOf),
    measured('extension', extended('maxDecimalPlaces'), 'decimal places', 1, placesOf),
    bound(rule, 'minValue'),
    bound(rule, 'maxValue'),
    pattern(rule),
    presence(rule),
  ].filter((limit) => limit !== undefined);
}

export function checkLimits(node: Node, rule: ElementRule, pass: Pass): void {
  const limits = (rule.compiled.limits ??= limitsOf(rule)) as readonly Limit[];
  for (const { property, breach } of limits) {
    const found = breach(node, pass);
    if (!found) continue;
    const message = say`${node} ${found[0]}, but ${definedBy(rule.originOf(property))} requires ${found[1]}.`;
    pass.add({ node, code: 'value-out-of-range', message, cause: pass.engine.causeOf(rule, property) });
  }
}
