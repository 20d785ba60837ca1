// Compares two structures element by element, and tells what is lost from what SUSHI only writes in another way.
import { entriesOf, matches } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import { valueAtPath } from '../../fhir/json-path';
import type { Json, JsonObject } from '../../fhir/resources';
import { differencesOf, type Difference } from '../core/differences';
import { without } from '../core/source';
import { differentialOf, propertiesAt } from './elements';

const NAMING = ['id', 'path', 'sliceName'];
/** A snapshot has the same entries, whether or not a differential repeats the inherited ones. */
const JOINED = ['constraint', 'mapping', 'alias', 'code', 'condition', 'example', 'extension'];

function holdsAll(list: Json | undefined, entries: Json | undefined): boolean {
  return entriesOf(entries).every((entry) => entriesOf(list).some((one) => matches(one, entry)));
}

/** `whole` is what the element has, inherited or not. */
function isRestated(
  property: string,
  built: Json | undefined,
  wanted: Json | undefined,
  whole: Json | undefined,
): boolean {
  if (wanted === undefined) return false;
  if (!JOINED.includes(property)) return built === undefined && matches(whole, wanted);
  // A Mapping item's entries are in the built JSON only.
  const all = [...entriesOf(whole), ...entriesOf(built)];
  return entriesOf(wanted).length > entriesOf(built).length && holdsAll(all, wanted);
}

function elementDifferences(
  built: JsonObject | undefined,
  wanted: JsonObject,
  id: string,
  element: Element | undefined,
): Difference[] {
  const at = ['differential', id];
  const names = Object.fromEntries(NAMING.map((key) => [key, wanted[key]]));
  const found = differencesOf(built ?? names, wanted, at);
  if (found.length === 0)
    return built ? [] : [{ kind: element ? 'restated' : 'lost', path: at, isHarmless: !!element }];
  const whole = element ? propertiesAt(element.revision, wanted) : {};
  const properties = new Set(found.map(({ path }) => String(path[2])));
  const isRenamed = NAMING.some((key) => properties.has(key));
  const renamed: Difference[] = isRenamed
    ? [{ kind: 'renamed', path: at, wanted: wanted.id ?? wanted.path, isHarmless: true }]
    : [];
  const others = [...properties].flatMap((property): Difference[] => {
    const [ours, theirs] = [built?.[property], wanted[property]];
    const path = [...at, property];
    if (NAMING.includes(property)) return [];
    if (isRestated(property, ours, theirs, whole[property]))
      return [{ kind: 'restated', path, isHarmless: true }];
    const isFilledIn = JOINED.includes(property) ? holdsAll(ours, theirs) : matches(ours, theirs);
    if (
      isFilledIn &&
      JOINED.includes(property) &&
      theirs &&
      entriesOf(ours).length > entriesOf(theirs).length
    )
      return [{ kind: 'joined', path, isHarmless: true }];
    return found.filter((one) => one.path[2] === property).map((one) => ({ ...one, isHarmless: isFilledIn }));
  });
  return [...renamed, ...others];
}

/** `ids` has the id that SUSHI gives each wanted element. `root` is the tree that the FSH builds. */
export function structureDifferences(
  built: JsonObject,
  wanted: JsonObject,
  ids: readonly string[],
  root: Element | undefined,
  inherited: JsonObject,
): Difference[] {
  const [ours, theirs] = [built, wanted].map((json) => without(json, 'differential', 'snapshot'));
  const header = differencesOf(ours, theirs);
  const restatesMappings =
    header.some(({ path }) => path[0] === 'mapping') &&
    entriesOf(theirs.mapping).length > entriesOf(ours.mapping).length &&
    holdsAll([...entriesOf(inherited.mapping), ...entriesOf(ours.mapping)], theirs.mapping);
  const found: Difference[] = header.flatMap((difference) => {
    if (restatesMappings && difference.path[0] === 'mapping') return [];
    return { ...difference, isHarmless: difference.kind === 'added' };
  });
  if (restatesMappings) found.push({ kind: 'restated', path: ['mapping'], isHarmless: true });
  for (const key of ['id', 'extension']) {
    const path = ['differential', key];
    if (valueAtPath(wanted, path) !== undefined)
      found.push({ kind: 'lost', path, wanted: valueAtPath(wanted, path) });
  }
  const byId = new Map(differentialOf(built).map((json) => [String(json.id), json]));
  differentialOf(wanted).forEach((json, at) => {
    // An element whose id a caret rule sets has that id in the JSON.
    const own = byId.get(ids[at]) ?? byId.get(String(json.id));
    found.push(...elementDifferences(own, json, ids[at], root?.find(ids[at])));
  });
  const listed = new Set(ids);
  for (const [id, json] of byId)
    if (!listed.has(id))
      found.push({
        kind: 'added',
        path: ['differential', id],
        built: without(json, ...NAMING),
        isHarmless: true,
      });
  const order = [...byId.keys()].filter((id) => listed.has(id));
  if (order.join() !== [...listed].filter((id) => byId.has(id)).join())
    found.push({ kind: 'reordered', path: ['differential'], isHarmless: true });
  return found;
}
