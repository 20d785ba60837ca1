import { CORE_STRUCTURES } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { formatCardinality, formatMax } from '../../fhir/facts';
import { directSlices, echoesOf } from '../../fhir/relatives';
import type { Cardinality, Flag, Span } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { nameOf } from '../core/definitions';
import { label } from '../paths/label';
import { textAt, type Site } from '../../source/places';
import { linkTo } from '../core/record';
import { Draft } from '../values/draft';
import type { ElementEdit } from './element-history';
import { listed } from '../../source/suggestions';

function sumOfMins(slices: readonly Element[]): number {
  return slices.reduce((sum, { facts }) => sum + facts.min, 0);
}

/** Why the element's slices, or the element that it slices, rule this cardinality out. */
function slicingFault(element: Element, min: number, max: number): string | undefined {
  const needed = element.facts.slicing ? sumOfMins(directSlices(element)) : 0;
  if (needed > max)
    return `The slices of ${label(element)} need ${needed} entries, so its maximum cannot be ${max}.`;
  const blocking = echoesOf(element).find(({ facts }) => min > facts.max || max < facts.min);
  if (blocking)
    return `${formatCardinality({ min, max })} contradicts ${label(blocking)}, which is ${formatCardinality(blocking.facts)}.`;
  const list = element.sliceParent;
  if (!list) return undefined;
  const total = sumOfMins(directSlices(list)) - element.facts.min + min;
  const full = [list, ...(total > list.facts.min ? echoesOf(list) : [])].find(
    ({ facts }) => total > facts.max,
  );
  return (
    full &&
    `The slices of ${label(list)} would need ${total} entries, but ${full === list ? 'it' : label(full)} allows only ${full.facts.max}.`
  );
}

/** Sets a cardinality, and what follows from it for slices and for the sliced element. */
export function narrow(checker: Checker, element: Element, min: number, max: number): void {
  const { facts } = element;
  const [newMin, newMax] = [Math.max(min, facts.min), Math.min(max, facts.max)];
  element.constrain({ min: newMin, max: newMax }, checker.ruleOrigin(element));
  for (const slice of element.slices()) {
    if (slice.facts.max <= newMax) continue;
    // SUSHI lowers the slices only of an element that has a slicing, which a slice has not.
    if (facts.slicing) slice.constrain({ max: newMax }, checker.ruleOrigin(slice));
    else slice.assume({ max: newMax });
  }
  for (const echo of echoesOf(element))
    if (echo.facts.min < newMin || echo.facts.max > newMax) narrow(checker, echo, newMin, newMax);
  const list = element.sliceParent;
  const total = list ? sumOfMins(directSlices(list)) : 0;
  if (list && total > list.facts.min && total <= list.facts.max) narrow(checker, list, total, Infinity);
}

export function applyCardinality(
  checker: Checker,
  site: Site,
  element: Element,
  cardinality: Cardinality,
): void {
  const { facts } = element;
  const { min = facts.min, max = facts.max } = cardinality;
  if (min > max && cardinality.min !== undefined && cardinality.max !== undefined) {
    return checker.report(
      'invalid-cardinality',
      site,
      cardinality,
      `The minimum ${min} is above the maximum ${formatMax(max)}.`,
    );
  }
  const fault = slicingFault(element, min, max);
  if (fault && max < facts.min && element.hasSlices)
    return checker.report('invalid-cardinality', site, cardinality, fault);
  if (min > max || min < facts.min || max > facts.max) {
    const isNewSlice = element.sliced && checker.rule?.rule.kind === 'contains';
    const limiting = isNewSlice ? (element.sliceParent ?? element) : element;
    const origin = limiting.originOf('min', 'max');
    const related = linkTo(origin, 'Set here');
    const limit = `${label(limiting)} is ${formatCardinality(limiting.facts)} in ${nameOf(origin.owner)}`;
    const message = `${limit}, so ${isNewSlice ? 'a slice of it' : 'it'} cannot be ${textAt(site, cardinality)} here: a cardinality can only be narrowed.`;
    return checker.report('invalid-cardinality', site, cardinality, message, { related });
  }
  if (fault) return checker.report('invalid-cardinality', site, cardinality, fault);
  const cut = facts.slicing ? element.slices().filter((slice) => slice.facts.max > max) : [];
  if (cut.length > 0 && max > 0) {
    const names = listed(
      cut.map(({ sliceName = '' }) => sliceName),
      'and',
    );
    checker.report(
      'doubtful-slicing',
      site,
      cardinality,
      `This also lowers the maximum of ${names} to ${max}.`,
    );
  }
  narrow(checker, element, min, max);
}

const STANDARDS_STATUS = `${CORE_STRUCTURES}structuredefinition-standards-status`;

/** It replaces the status that the element has. */
function statusEdit(site: Site, flag: Flag): ElementEdit {
  const valueCode = flag.text === 'TU' ? 'trial-use' : flag.text === 'N' ? 'normative' : 'draft';
  return {
    kind: 'edit',
    property: 'extension',
    applyTo(draft) {
      const list = draft.list('extension');
      const at = list.findIndex((entry) => entry?.child('url')?.value === STANDARDS_STATUS);
      const status = new Draft({ kind: 'written', site, span: flag });
      list[at < 0 ? list.length : at] = status.fill({ url: STANDARDS_STATUS, valueCode });
    },
  };
}

export function applyFlags(checker: Checker, site: Site, element: Element, flags: readonly Flag[]): void {
  if (flags.length === 0) return;
  const flag = (name: Flag['text']): Span | undefined => flags.find(({ text }) => text === name);
  const statuses = flags.filter(({ text }) => text === 'TU' || text === 'N' || text === 'D');
  const rival = statuses.find(({ text }) => text !== statuses[0].text);
  if (rival)
    return checker.report('invalid-flag', site, rival, 'An element has one standards status: TU, N or D.');
  const mustSupport = flag('MS');
  const { kind } = checker.declaration;
  if (mustSupport && (kind === 'Logical' || kind === 'Resource')) {
    const repairs = [
      { title: 'Remove MS', edits: [{ start: mustSupport.start - 1, end: mustSupport.end, text: '' }] },
    ];
    const message = `A ${kind} cannot mark an element as must-support. Set MS in a profile of it.`;
    return checker.report('invalid-flag', site, mustSupport, message, {
      repairs: checker.rule?.rule.kind === 'flag' ? [] : repairs,
    });
  }
  const ofSlicesToo = { ...(flag('SU') && { isSummary: true }), ...(flag('?!') && { isModifier: true }) };
  const facts = mustSupport ? { mustSupport: true, ...ofSlicesToo } : ofSlicesToo;
  if (flag('SU') || flag('?!')) {
    for (const slice of element.slices())
      if (slice.facts.max > 0) slice.constrain(ofSlicesToo, checker.ruleOrigin(slice));
  }
  for (const one of [element, ...echoesOf(element)]) one.constrain(facts, checker.ruleOrigin(one));
  if (statuses.length > 0) element.revise(statusEdit(site, statuses[0]), checker.ruleOrigin(element));
}
