// Says in words how a built resource differs from the one that was imported.
import { withoutVersion } from '../fhir/canonicals';
import { formatPath, type JsonPath } from '../fhir/json-path';
import type { Json } from '../fhir/resources';
import { likelyPackageOf } from '../fhir/well-known-guides';
import { listed } from '../wording/phrases';
import type { ItemContext } from './core/context';
import type { Difference } from './core/differences';
import { heldBy, isStructure, type EntryKind } from './core/entry';
import type { SourceResource } from './core/source';
import type { Item } from './item';
import { parentOf } from './structures/structure';

export interface ImportedResource {
  readonly source: SourceResource;
  /** `equivalent`: the JSON differs only by what SUSHI fills in or leaves to the parent. */
  readonly result: 'equal' | 'equivalent' | 'different' | 'skipped';
  /** Absent where it was skipped. */
  readonly item?: { readonly kind: EntryKind; readonly name: string; readonly file: string };
  /** Each says what differs, or why it was skipped. */
  readonly problems: readonly string[];
  readonly notes: readonly string[];
}

type WrittenNumber = readonly [JsonPath, digits: string];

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

/** Harmless differences are many in a differential that SUSHI did not write, so each kind has one sentence. */
function describeDifferences(differences: readonly Difference[]): string[] {
  const kinds: readonly (readonly [Difference['kind'], string, (one: Difference) => string])[] = [
    [
      'added',
      'SUSHI adds',
      ({ path, built }) => `${placeOf(path)}${shown(built) === '{}' ? '' : ` (${shown(built)})`}`,
    ],
    ['joined', 'SUSHI lists the inherited entries too, in', ({ path }) => placeOf(path)],
    ['renamed', 'SUSHI writes', ({ path, wanted }) => `${String(wanted)} as ${path[1]}`],
    ['restated', 'SUSHI leaves out what only repeats the parent:', ({ path }) => placeOf(path)],
  ];
  const isGrouped = ({ kind, isHarmless }: Difference): boolean =>
    isHarmless === true && kinds.some(([one]) => one === kind);
  const grouped = kinds.flatMap(([kind, start, describe]) => {
    const all = differences.filter((one) => isGrouped(one) && one.kind === kind);
    return all.length > 0 ? `${start} ${all.map(describe).join(', ')}.` : [];
  });
  return [...differences.filter((one) => !isGrouped(one)).map(sentenceOf), ...grouped];
}

/** Whether a JavaScript number, which is what SUSHI builds, has the same value as these digits. */
function keepsValue(digits: string): boolean {
  const significant = (text: string): string => text.replace(/e.*|[-+.]/gi, '').replace(/^0+|0+$/g, '');
  return significant(digits) === significant(String(Number(digits)));
}

function describeDigits(numbers: readonly WrittenNumber[]): string {
  const places = numbers.map(([path, digits]) => `${formatPath(path)} (${digits} as ${Number(digits)})`);
  return `The FSH keeps the digits of ${listed(places, 'and')}, but SUSHI writes numbers in their shortest form.`;
}

function describeMissingParent({ entry, scratch: { model } }: ItemContext): string {
  const url = String(entry.json.baseDefinition);
  const parent = model.definitions.type(url);
  const lineage = parent && model.definitions.lineage(parent);
  const outcome = 'The FSH is written, but could not be checked.';
  if (lineage && lineage.end !== 'unknown')
    return `Its parent ${url} derives from itself, or has too many ancestors. ${outcome}`;
  const lacking = model.withoutAlias(lineage?.line.at(-1)?.baseDefinition ?? url);
  const { missing } = model.library;
  const likely = likelyPackageOf(withoutVersion(lacking));
  const unloaded = likely ? missing.filter((id) => id === likely) : missing;
  const advice =
    unloaded.length > 0
      ? `It may be in ${listed(unloaded)}, which could not be loaded.`
      : `Add ${likely ?? 'the package that defines it'} to the dependencies in sushi-config.yaml.`;
  return `Its ${lineage ? 'ancestor' : 'parent'} ${lacking} is not found. ${advice} ${outcome}`;
}

/** `numbers` are those that JSON.stringify would write with other digits. */
export function resultOf(
  source: SourceResource,
  item: Item,
  numbers: readonly WrittenNumber[],
): ImportedResource {
  const { entry, scratch } = item.context;
  const { kind, name, file } = entry;
  const shortened = numbers.filter(([, digits]) => keepsValue(digits));
  const common = {
    source,
    item: { kind, name, file },
    notes: shortened.length > 0 ? [describeDigits(shortened)] : [],
  };
  if (isStructure(entry) && !parentOf(item.context))
    return { ...common, result: 'different', problems: [describeMissingParent(item.context)] };
  const { isBuilt, differences } = item.check();
  const errors = [entry, ...heldBy(entry)].flatMap((one) => scratch.errorsOf(one));
  const rounded = numbers.filter(([, digits]) => !keepsValue(digits));
  const faults = [
    ...new Set(
      errors.map(({ declaration, message }) => `The FSH of ${declaration.name} has a problem: ${message}`),
    ),
    ...(isBuilt ? [] : ['Its FSH builds no resource, so it could not be compared.']),
    ...(rounded.length > 0 ? [describeDigits(rounded)] : []),
  ];
  const isSound = faults.length === 0 && differences.every(({ isHarmless }) => isHarmless);
  const result = !isSound ? 'different' : differences.length > 0 ? 'equivalent' : 'equal';
  return { ...common, result, problems: [...faults, ...describeDifferences(differences)] };
}
