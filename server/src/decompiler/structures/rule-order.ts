// The order of a structure's rules. It is that of the differential, except where SUSHI would then build another one.
import type { Element } from '../../fhir/element';
import { isSameJson } from '../../fhir/json-equality';
import { chainOf, counterpartsOf } from '../../fhir/relatives';
import type { SliceParts } from '../../syntax/print';
import type { Line } from '../core/entry';
import type { ElementPlan, PlannedElement } from './elements';

export interface ElementLines {
  readonly planned: PlannedElement;
  readonly slice?: SliceParts;
  readonly lines: readonly { readonly line: Line; readonly properties: readonly string[] }[];
}

/** A new slice starts without these, or is always written with them. */
const OWN_TO_A_SLICE = ['min', 'max', 'mustSupport'];
const NEVER_LATER = ['id', 'path', 'sliceName', 'slicing'];

/**
 * A slice starts as a copy of its list, and SUSHI writes only what changes. So where a slice repeats a value of its
 * list, the list's rule must come after the slice's. This gives, for such properties, the element that they follow.
 */
function laterProperties(elements: readonly PlannedElement[]): Map<Element, Map<string, number>> {
  const planned = new Map(elements.map((one) => [one.element, one]));
  const later = new Map<Element, Map<string, number>>();
  const postpone = (element: Element, property: string, after: number): void =>
    void later.set(element, (later.get(element) ?? new Map<string, number>()).set(property, after));
  elements.forEach(({ element, json, origin }, at) => {
    for (const link of chainOf(element))
      // A path such as `valueString` makes a slice only while the choice has several types.
      if (link.sliced?.onlyType && link.isChoice && (planned.get(link)?.origin ?? 'typed') === 'typed')
        postpone(link.sliced, 'type', at);
    for (const outer of counterpartsOf(element)) {
      const stated = planned.get(outer)?.json;
      if (!stated || (outer.sliced && element.sliced && outer.sliceName === element.sliceName)) continue;
      for (const [property, value] of Object.entries(json)) {
        const isOwn =
          origin !== 'inherited' &&
          (OWN_TO_A_SLICE.includes(property) || (element.isChoice && property === 'type'));
        if (!isOwn && !NEVER_LATER.includes(property) && isSameJson(value, stated[property]))
          postpone(outer, property.replace(/^_/, ''), at);
      }
    }
  });
  return later;
}

/**
 * The first rule inside a slice copies its list's children, and SUSHI writes each new slice among them again. So a new
 * slice that the differential has only in the list must come after those rules. This gives the element that it follows.
 */
function laterSlices(elements: readonly PlannedElement[]): Map<Element, number> {
  const ids = new Set(elements.map(({ element }) => element.id));
  const lastInside = new Map<Element, number>();
  elements.forEach(({ element }, at) => {
    for (const link of chainOf(element)) if (link !== element && link.sliced) lastInside.set(link, at);
  });
  const later = new Map<Element, number>();
  for (const { element } of elements.filter(({ origin }) => origin === 'contains'))
    for (const list of chainOf(element).filter((link) => link !== element && !link.sliced))
      for (const slice of list.hasSlices ? list.slices() : [])
        if (lastInside.has(slice) && !ids.has(slice.id + element.id.slice(list.id.length)))
          later.set(element, Math.max(later.get(element) ?? -1, lastInside.get(slice) ?? -1));
  return later;
}

export function inRuleOrder(plan: ElementPlan, all: readonly ElementLines[]): Line[] {
  const later = laterProperties(plan.elements);
  const lateSlices = laterSlices(plan.elements);
  const own = all.map((): Line[] => []);
  const postponed = all.map((): Line[] => []);
  /** Rules about an element's children need its type. */
  const typeTimeAbove = ({ parent }: Element): number =>
    parent ? Math.max(later.get(parent)?.get('type') ?? -1, typeTimeAbove(parent)) : -1;
  const open = new Map<Element | undefined, SliceParts[]>();
  const openedAfter = new Map<Element, number | undefined>();
  all.forEach(({ planned: { element, at: pointer }, slice, lines }, at) => {
    const earliest = Math.max(
      typeTimeAbove(element),
      ...chainOf(element).map((link) => lateSlices.get(link) ?? -1),
    );
    const place = (line: Line, after: number): void =>
      void (after > at ? postponed[after] : own[at]).push(line);
    const list = element.sliceParent;
    if (slice && list) {
      if (lateSlices.get(element) !== openedAfter.get(list)) open.delete(list);
      openedAfter.set(list, lateSlices.get(element));
      if (!open.get(list)?.push(slice)) {
        open.set(list, [slice]);
        place(
          { rule: { kind: 'contains', path: plan.pathOf(list), slices: open.get(list) ?? [] }, at: pointer },
          earliest,
        );
      }
      if ([...(later.get(list)?.values() ?? [])].includes(at)) open.delete(list);
    }
    const times = later.get(element);
    for (const { line, properties } of lines) {
      const needsType =
        line.rule.kind === 'assignment' || (properties.includes('type') && line.rule.kind === 'caret');
      const waits = [...properties, ...(needsType ? ['type'] : [])].map(
        (property) => times?.get(property) ?? -1,
      );
      place(line, Math.max(earliest, ...waits));
    }
  });
  return own.flatMap((lines, at) => [...lines, ...postponed[at]]);
}
