// Says in words how a built resource differs from the one that was imported.
import { formatPath, type JsonPath } from '../fhir/json-path';
import type { Json } from '../fhir/resources';
import { listed } from '../wording/phrases';
import type { Difference } from './core/differences';

const LONGEST_VALUE = 100;

function shown(value: Json | undefined): string {
  const text = JSON.stringify(value) ?? 'nothing';
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

function placeOf(path: JsonPath): string {
  const [first, id, ...rest] = path;
  if (first !== 'differential' || typeof id !== 'string' || id === 'id' || id === 'extension')
    return formatPath(path);
  return rest.length > 0 ? `${id} ^${formatPath(rest)}` : `the element ${id}`;
}

function sentenceOf({ kind, path, wanted, built }: Difference): string {
  const place = placeOf(path);
  if (kind === 'reordered') return `The entries of ${place} are built in another order.`;
  if (kind === 'added') return `The build adds ${place}${shown(built) === '{}' ? '' : `: ${shown(built)}`}.`;
  if (kind === 'lost') return `The build lacks ${place}${wanted === undefined ? '' : `: ${shown(wanted)}`}.`;
  return `The build has ${shown(built)} for ${place}, in place of ${shown(wanted)}.`;
}

export function describeDifferences(differences: readonly Difference[]): string[] {
  const restated = differences.filter(({ kind }) => kind === 'restated').map(({ path }) => placeOf(path));
  const others = differences.filter(({ kind }) => kind !== 'restated');
  return [
    ...others.filter(({ isHarmless }) => !isHarmless).map(sentenceOf),
    ...others.filter(({ isHarmless }) => isHarmless).map(sentenceOf),
    ...(restated.length > 0
      ? [`The build leaves out what only repeats the parent: ${restated.join(', ')}.`]
      : []),
  ];
}

/** Whether a JavaScript number, which is what SUSHI builds, has the same value as these digits. */
export function keepsValue(digits: string): boolean {
  const significant = (text: string): string => text.replace(/e.*|[-+.]/gi, '').replace(/^0+|0+$/g, '');
  return significant(digits) === significant(String(Number(digits)));
}

export function describeDigits(numbers: readonly (readonly [JsonPath, string])[]): string {
  const places = numbers.map(([path, digits]) => `${formatPath(path)} (${digits} as ${Number(digits)})`);
  return `The FSH keeps the digits of ${listed(places, 'and')}, but SUSHI writes numbers in their shortest form.`;
}
