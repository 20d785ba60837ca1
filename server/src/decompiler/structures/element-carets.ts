// The caret rules for what an element has beyond its plain rules.
import { isObject } from '../../fhir/assigned-values';
import { isSameJson } from '../../fhir/json-equality';
import type { Json, JsonObject } from '../../fhir/resources';
import type { ItemContext } from '../core/context';
import { canOverwrite } from '../core/differences';
import type { Line } from '../core/entry';
import { pointerTo, type Pointer } from '../core/shortcuts';
import { objectsIn } from '../core/source';
import { caretLines } from '../values/nodes';
import { ValueWriter } from '../values/value-writer';
import type { PlannedElement } from './elements';

/** A differential holds only the new entries of these. */
const ADDED_UP = ['constraint', 'mapping'];
/** The Publisher adds a differential's entries to the inherited ones, while SUSHI writes the whole list. */
const JOINED = ['alias', 'code', 'condition', 'example', 'extension'];

/** The whole list that rules must leave, since they cannot remove inherited entries. */
export function wholeList(
  { shortcuts }: ItemContext,
  property: string,
  wanted: Json | undefined,
  present: Json | undefined,
  at: Pointer,
): Json | undefined {
  if (!Array.isArray(wanted) || !Array.isArray(present)) return wanted;
  if (!ADDED_UP.includes(property) && canOverwrite(present, wanted)) {
    // Rules that turn one extension into another are hard to read, so they are the last resort.
    const replacesExtension =
      property === 'extension' &&
      objectsIn(present).some(({ url }, index) => url !== objectsIn(wanted)[index]?.url);
    if (!replacesExtension || !shortcuts.take('plain', pointerTo(at, property))) return wanted;
  }
  return [...present, ...wanted.filter((entry) => !present.some((one) => isSameJson(one, entry)))];
}

/** The words for the name of a rule set that would hold these rules. */
function titleOf(property: string, value: Json | undefined, lines: readonly Line[]): string {
  if (property === 'slicing') {
    const discriminators = objectsIn(isObject(value) ? value.discriminator : undefined);
    return `slice by ${discriminators.map(({ type, path }) => `${String(type)} of ${String(path)}`).join(' and ') || 'order'}`;
  }
  const carets = lines.flatMap(({ rule }) => (rule.kind === 'caret' ? rule : []));
  const extension = carets.flatMap(
    ({ caretPath }) => /extension\[\$?([^\]\d+=][^\]]*)/.exec(caretPath)?.[1] ?? [],
  )[0];
  const codes = carets.flatMap(({ value: text }) =>
    typeof text === 'string' && text.startsWith('#') ? text.toLowerCase() : [],
  );
  return [extension?.replace(/^(element|structure)definition-/, '') ?? `shared ${property}`, ...codes].join(
    ' ',
  );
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
    const isList = ADDED_UP.includes(property) || JOINED.includes(property);
    const wanted = isList
      ? { ...json, [property]: wholeList(context, property, json[property], present[property], at) }
      : json;
    const given = { ...present, path: json.path, sliceName: element.sliceName };
    const nodes = shape ? writer.members(shape, wanted, at, given, [property]) : [];
    const lines = caretLines(nodes, { path });
    if (lines.length === 0) continue;
    const block = path === '.' ? undefined : { property, title: titleOf(property, json[property], lines) };
    carets.set(
      property,
      lines.map((line) => ({ ...line, block })),
    );
  }
  return carets;
}
