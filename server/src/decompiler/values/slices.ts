// Finds the slice that each entry of a list belongs to. The build shows whether a choice gives the right JSON.
import { entriesOf, isObject, matches } from '../../fhir/assigned-values';
import { withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { extensionUrlOf } from '../../fhir/relatives';
import type { Json, JsonObject } from '../../fhir/resources';
import type { ItemContext } from '../core/context';
import { isResource, textOf } from '../core/source';

const MISFIT = -Infinity;
const DEEPEST = 5;

export function profilesOf({ meta }: JsonObject): string[] {
  return entriesOf(isObject(meta) ? meta.profile : undefined).flatMap((url) => textOf(url) ?? []);
}

/** A resource of the profile counts for more than one that only has its type. */
function fitOfResource(
  { scratch }: ItemContext,
  allowed: readonly string[],
  type: string,
  resource?: JsonObject,
): number {
  const { definitions } = scratch.model;
  const ancestry = definitions.ancestryOf(type);
  const claimed = (resource ? profilesOf(resource) : []).flatMap((url) => {
    const profile = definitions.type(url);
    return profile ? definitions.lineage(profile).line : [];
  });
  const fits = allowed.map((url) => {
    const definition = definitions.type(url);
    const allowedType = definition && definitions.typeOf(definition);
    if (!definition || allowedType === undefined || ancestry.length === 0) return 0;
    if (!ancestry.includes(allowedType)) return MISFIT;
    return allowedType !== type ? 0 : definition.kind === 'profile' && claimed.includes(definition) ? 2 : 1;
  });
  return fits.length > 0 ? Math.max(...fits) : 0;
}

function fitOfReference(context: ItemContext, { onlyType }: Element, reference: string): number {
  const resource = context.targets.get(reference);
  const type = textOf(resource?.resourceType) ?? /(?:^|\/)([A-Z]\w+)\/[^/]+$/.exec(reference)?.[1];
  return type ? fitOfResource(context, onlyType?.targets ?? [], type, resource) : 0;
}

function fitOfChild(context: ItemContext, child: Element, holder: JsonObject, depth: number): number {
  const { min, max, types } = child.facts;
  const stem = child.name.slice(0, -'[x]'.length);
  const key = child.isChoice
    ? Object.keys(holder).find((one) => one.startsWith(stem) && /^[A-Z]/.test(one.slice(stem.length)))
    : child.name;
  const values = entriesOf(key === undefined ? undefined : holder[key]);
  if (values.length === 0) return min > 0 && !Object.keys(holder).some((one) => one[0] === '_') ? MISFIT : 0;
  if (values.length > max || (child.isChoice && !types.some((type) => child.typedName(type) === key)))
    return MISFIT;
  const own = Math.min(...values.map((value) => fitOf(context, child, value, depth)));
  const required = child.isChoice ? [] : child.slices().filter(({ facts }) => facts.min > 0);
  const ofSlices = required.map((slice) =>
    Math.max(...values.map((value) => fitOf(context, slice, value, depth))),
  );
  return ofSlices.reduce((sum, fit) => sum + fit, own + Number(child.isChoice && types.length === 1));
}

/** How many of the element's demands the value meets, or MISFIT if it breaks one. */
function fitOf(context: ItemContext, element: Element, value: Json, depth = 0): number {
  const { assigned, types } = element.facts;
  if (assigned && !matches(value, assigned.value)) return MISFIT;
  let fit = assigned ? 2 : 0;
  if (!isObject(value)) return fit;
  if (isResource(value)) {
    const allowed = types.flatMap(({ code, profiles }) => (profiles.length > 0 ? profiles : code));
    return fitOfResource(context, allowed, value.resourceType, value);
  }
  if (element.isExtensionList && element.sliced) {
    const url = extensionUrlOf(element) ?? element.child('url')?.facts.assigned?.value ?? element.sliceName;
    if (url !== withoutVersion(String(value.url))) return MISFIT;
    fit += 2;
  }
  if (typeof value.reference === 'string') fit += fitOfReference(context, element, value.reference);
  if (depth >= DEEPEST) return fit;
  for (const child of element.children()) {
    if (fit === MISFIT) break;
    fit += fitOfChild(context, child, value, depth + 1);
  }
  return fit;
}

/** One for each entry: its slice, if the entry fits it better than it fits the list and the other slices. */
export function slicesOf(
  context: ItemContext,
  list: Element,
  entries: readonly Json[],
): (Element | undefined)[] {
  const slices = list.slices().filter(({ facts }) => facts.max > 0);
  const counts = new Map<Element, number>();
  const countOf = (slice: Element): number => counts.get(slice) ?? 0;
  const isLacking = (slice: Element): boolean => countOf(slice) < slice.facts.min;
  const use = (slice: Element | undefined): Element | undefined => {
    for (let link = slice; link?.sliced; link = link.sliceParent) counts.set(link, countOf(link) + 1);
    return slice;
  };
  const fits = entries.map((entry) => slices.map((slice) => fitOf(context, slice, entry)));
  const chosen = entries.map((entry, at) => {
    const open = slices
      .map((slice, index) => ({ slice, fit: fits[at][index] }))
      .filter(({ slice }) => countOf(slice) < slice.facts.max);
    const most = Math.max(...open.map(({ fit }) => fit));
    if (most === MISFIT || most <= fitOf(context, list, entry)) return undefined;
    const best = open.filter(({ fit }) => fit === most).map(({ slice }) => slice);
    return use(best.find(isLacking) ?? (best.length === 1 || list.isExtensionList ? best[0] : undefined));
  });
  // A required slice may differ from the others by what cannot be seen here, such as a binding.
  return chosen.map(
    (slice, at) => slice ?? use(slices.find((one, index) => isLacking(one) && fits[at][index] !== MISFIT)),
  );
}
