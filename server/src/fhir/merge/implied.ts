// What the Publisher writes into a sliced element and its slices, though the differential does not state it.
import type { Element } from '../element';
import { codeOfType } from '../element-json';
import { formatMax } from '../facts';
import type { ElementJson, SlicingJson, TypeJson } from '../resources';
import type { Implied, Revision } from '../revisions';
import { mergedHistory } from './history';
import type { Outline } from './outline';

const BY_URL: SlicingJson = {
  discriminator: [{ type: 'value', path: 'url' }],
  ordered: false,
  rules: 'open',
};

function byType(rules: string): SlicingJson {
  return { discriminator: [{ type: 'type', path: '$this' }], ordered: false, rules };
}

function slicesIn(list: Element, outline: Outline): Element[] {
  return [...outline.slices.keys()].flatMap((name) => list.slice(name) ?? []);
}

/** How the latest differential that sliced this choice left its slices. */
export function typeSlicesOf(latest: Revision | undefined): Implied['typeSlices'] {
  for (let revision = latest; revision && revision.step.kind !== 'sliced'; revision = revision.previous)
    if (revision.step.kind === 'implied' && revision.step.typeSlices) return revision.step.typeSlices;
  return undefined;
}

function impliedByChoice(choice: Element, outline: Outline, before: Revision | undefined): Implied {
  const wasSliced = mergedHistory(before).slicing !== undefined;
  const slices = slicesIn(choice, outline);
  const { type = [] } = mergedHistory(choice.revision);
  const sliceOf = (one: TypeJson, among: readonly Element[] = slices): Element | undefined =>
    among.find(({ onlyType }) => onlyType?.code === codeOfType(one));
  const required = type.filter((one) => (sliceOf(one)?.facts.min ?? 0) > 0);
  const isShortForm = outline.entries.length === 0;
  const isExtensionValue = /(^E|\.e|\.modifierE)xtension(:[^.]*)?\.value\[x\]$/.test(choice.id);
  const named = isShortForm ? type.filter((one) => sliceOf(one)) : type;
  const left = required.length > 0 ? required : isExtensionValue && !wasSliced ? named : type;
  const allowed = left.filter((one) => sliceOf(one)?.facts.max !== 0);
  const isClosed =
    choice.facts.slicing?.rules === 'closed' || left.every((one) => sliceOf(one, choice.slices()));
  const earlier = typeSlicesOf(before);
  return {
    kind: 'implied',
    json: {
      slicing: byType(isClosed || choice.facts.max === 0 ? 'closed' : 'open'),
      ...(allowed.length > 0 && allowed.length < type.length && { type: allowed }),
      ...(required.length > 0 && !wasSliced && { min: 1 }),
    },
    typeSlices: {
      order: [...new Set([...outline.slices.keys(), ...(earlier?.order ?? [])])],
      codes: named.map(codeOfType).filter((code) => earlier?.codes.includes(code) ?? true),
      from: before,
    },
  };
}

/** `before` is the list's history without this differential. */
export function impliedByList(
  list: Element,
  outline: Outline,
  before: Revision | undefined,
): Implied | undefined {
  if (list.sliced) return undefined;
  if (list.isChoice) return impliedByChoice(list, outline, before);
  const needsSlicing = list.isExtensionList && !mergedHistory(list.revision).slicing;
  if (!needsSlicing && outline.entries.length > 0) return undefined;
  const direct = list.slices().filter(({ sliceName }) => !sliceName?.includes('/'));
  const min = direct.reduce((sum, { facts }) => sum + facts.min, 0);
  return {
    kind: 'implied',
    json: { ...(needsSlicing && { slicing: BY_URL }), ...(min > list.facts.min && { min }) },
  };
}

/** For a new slice. */
export function impliedBySlice(
  slice: Element,
  list: Element,
  outline: Outline,
  before?: Revision,
): Partial<ElementJson> {
  const own = outline.slices.get(slice.sliceName ?? '')?.entries ?? [];
  const { type = [], max } = mergedHistory(slice.revision);
  const named = list.isChoice && !own.some((entry) => entry.type) ? slice.onlyType?.code : undefined;
  const isCapped = mergedHistory(before).slicing === undefined && max !== formatMax(list.facts.max);
  return {
    ...(named && { type: type.filter((one) => codeOfType(one) === named) }),
    ...(isCapped && slice.facts.max >= list.facts.max && { max: formatMax(list.facts.max) }),
  };
}
