// A merged tree as the list of elements that the Publisher writes.
import type { Element } from '../element';
import { codeOfType } from '../element-json';
import { typeNamed } from '../facts';
import type { ElementJson, Json, JsonObject } from '../resources';
import { definitionOf, inOrder } from './definition';
import { typeSlicesOf } from './implied';
import { withEntry } from './properties';

export interface MergedElement {
  readonly element: Element;
  readonly json: ElementJson;
}

const IMPLIED_SLICE = {
  url: 'http://hl7.org/fhir/tools/StructureDefinition/implied-type-slice',
  valueBoolean: true,
};

function slicesInOrder(list: Element): readonly Element[] {
  if (list.sliced) return [];
  const order = list.isChoice ? typeSlicesOf(list.revision)?.order : undefined;
  if (!order) return list.slices();
  const rank = ({ sliceName = '' }: Element): number =>
    order.includes(sliceName) ? order.indexOf(sliceName) : order.length;
  return list.slices().toSorted((a, b) => rank(a) - rank(b));
}

function partsOf(element: Element): Element[] {
  return [...(element.isUnfolded ? element.children() : []), ...slicesInOrder(element)];
}

/** Each element is followed by its children, where a definition has spelt them out, and then by its slices. */
export function snapshotElements(root: Element): MergedElement[] {
  return [{ element: root, json: definitionOf(root) }, ...partsOf(root).flatMap(snapshotElements)];
}

/** The Publisher names a slice of a choice after its type, whatever the differential calls it. */
function withTypedName(part: Element, written: ElementJson[]): ElementJson[] {
  const { sliced, onlyType, id } = part;
  if (!sliced?.isChoice || !onlyType) return written;
  const sliceName = sliced.typedName(onlyType);
  const isAlone = sliced.slices().filter((slice) => slice.onlyType?.code === onlyType.code).length === 1;
  if (sliceName === part.sliceName || !isAlone) return written;
  const renamed = (json: ElementJson): ElementJson => ({
    ...json,
    id: `${sliced.id}:${sliceName}${json.id?.slice(id.length)}`,
  });
  return written.map((json, at) => renamed(at === 0 ? { ...json, sliceName } : json));
}

/** The Publisher closes a slicing by type, and gives each type that has no slice one that says nothing. */
function writtenElements(element: Element): ElementJson[] {
  const json = definitionOf(element);
  const below = partsOf(element).flatMap((part) => withTypedName(part, writtenElements(part)));
  const typeSlices = element.isChoice && json.slicing?.rules !== 'closed' && typeSlicesOf(element.revision);
  if (!typeSlices) return [json, ...below];
  const sliced = new Set(element.slices().map(({ onlyType }) => onlyType?.code));
  const others = (json.type ?? []).filter((type) => !sliced.has(codeOfType(type)));
  const start = definitionOf(element, typeSlices.from);
  const implied = others
    .filter((type) => typeSlices.codes.includes(codeOfType(type)))
    .map((type) => {
      const sliceName = element.typedName(typeNamed(codeOfType(type)));
      const stated = {
        id: `${element.id}:${sliceName}`,
        extension: [IMPLIED_SLICE],
        sliceName,
        min: 0,
        type: [type],
      };
      return inOrder(withEntry({ ...start, slicing: undefined }, stated));
    });
  const rules = implied.length === others.length ? 'closed' : 'open';
  return [{ ...json, slicing: { ...json.slicing, rules } }, ...below, ...implied];
}

/** A copy of a StructureDefinition, with the snapshot of its tree before its differential. */
export function snapshotJson(definition: JsonObject, root: Element): JsonObject {
  const { differential, ...rest } = definition;
  const element = writtenElements(root) as unknown as Json[];
  return { ...rest, snapshot: { element }, ...(differential !== undefined && { differential }) };
}
