// The caret rules for what an element has beyond its plain rules.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { lastPart } from '../../fhir/canonicals';
import { isSameJson } from '../../fhir/json-equality';
import type { Json, JsonObject } from '../../fhir/resources';
import type { ItemContext } from '../core/context';
import { canOverwrite } from '../core/differences';
import type { Line } from '../core/entry';
import { textOf } from '../core/source';
import { caretLines } from '../values/nodes';
import { ValueWriter } from '../values/value-writer';
import type { PlannedElement } from './elements';

/** A differential holds only the new entries of these. */
const ADDED_UP = ['constraint', 'mapping'];
/** The Publisher adds a differential's entries to the inherited ones, while SUSHI writes the whole list. */
const JOINED = ['alias', 'code', 'condition', 'example', 'extension'];

/** The whole list that rules must leave, where they cannot remove inherited entries. */
export function wholeList(
  wanted: Json | undefined,
  present: Json | undefined,
  isAddedUp: boolean,
): Json | undefined {
  if (!Array.isArray(wanted) || !Array.isArray(present) || (!isAddedUp && canOverwrite(present, wanted)))
    return wanted;
  return [...present, ...wanted.filter((entry) => !present.some((one) => isSameJson(one, entry)))];
}

function codesIn(json: Json | undefined): string[] {
  return entriesOf(json).flatMap((one) =>
    isObject(one) ? [...entriesOf(one.valueCode).map(String), ...codesIn(one.extension)] : [],
  );
}

/** The words for the name of a rule set that would hold a property's rules. */
function titleOf(property: string, value: Json | undefined): string {
  const [first] = entriesOf(value).filter(isObject);
  if (property === 'extension')
    return [lastPart(textOf(first?.url) ?? ''), ...new Set(codesIn(value))]
      .join(' ')
      .replace(/^(element|structure)definition-/, '');
  if (property !== 'slicing') return `shared ${property}`;
  const discriminators = entriesOf(first?.discriminator).filter(isObject);
  return `slice by ${discriminators.map(({ type, path }) => `${String(type)} of ${String(path)}`).join(' and ') || 'order'}`;
}

/** By property, in the differential's order. */
export function elementCarets(
  context: ItemContext,
  { json, path, at, element }: PlannedElement,
  present: JsonObject,
  skipped: readonly string[],
): Map<string, Line[]> {
  const shape = context.shapeOf('ElementDefinition');
  const writer = new ValueWriter(context);
  const properties = new Set(Object.keys(json).map((key) => key.replace(/^_/, '')));
  const carets = new Map<string, Line[]>();
  for (const property of shape ? properties : []) {
    if (property === 'id' || skipped.includes(property)) continue;
    const isAddedUp = ADDED_UP.includes(property);
    const isList = isAddedUp || JOINED.includes(property);
    const wanted = isList
      ? { ...json, [property]: wholeList(json[property], present[property], isAddedUp) }
      : json;
    const given = { ...present, path: json.path, sliceName: element.sliceName };
    const nodes = shape ? writer.members(shape, wanted, at, given, [property]) : [];
    const block = path === '.' ? undefined : { property, title: titleOf(property, json[property]) };
    if (nodes.length > 0) carets.set(property, caretLines(nodes, { path, block }));
  }
  return carets;
}
