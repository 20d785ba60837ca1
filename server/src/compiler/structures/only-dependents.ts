// What an "only" rule does to the element's slices, and to the same element inside slices.
import type { Element } from '../../fhir/element';
import type { ElementType, Origin } from '../../fhir/facts';
import { echoesOf } from '../../fhir/relatives';
import type { Site } from '../../source/places';
import { listed } from '../../source/suggestions';
import type { Span, TypeChoice } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { linkTo } from '../core/record';
import type { Queries } from '../core/queries';
import { label } from '../paths/label';
import { describeTypes, matchType } from './type-match';

/** Whether this item has constrained the element or anything below it. */
function isConstrainedHere(checker: Checker, element: Element): boolean {
  // A copy in a slice remembers the rules on the list that it was copied from, which carry that element's id.
  const isOwn = (origin: Origin | undefined): boolean =>
    origin?.owner === checker.definition && origin?.elementId === element.id;
  const { children, slices } = element.ownParts();
  return (
    isOwn(element.declared) ||
    isOwn(element.change?.origin) ||
    [...children, ...slices].some((child) => isConstrainedHere(checker, child))
  );
}

function isAllowed(
  model: Queries,
  types: readonly ElementType[],
  codeOrUrl: string,
  wrapper?: TypeChoice['wrapper'],
): boolean {
  const definition = model.definitions.type(codeOrUrl);
  const kind = definition && matchType(model, types, definition, wrapper).kind;
  return kind !== 'none' && kind !== 'specializes';
}

/** SUSHI gives a slice each new type that fits it, whole: the targets that the slice had are not kept. */
function typesPassedOn(model: Queries, types: readonly ElementType[], echo: Element): ElementType[] {
  const had = echo.facts.types;
  return types.flatMap((type) => {
    if (type.profiles.length === 0) return isAllowed(model, had, type.code) ? type : [];
    const profiles = type.profiles.filter((url) => isAllowed(model, had, url));
    return profiles.length > 0 ? { ...type, profiles } : [];
  });
}

function widens(model: Queries, types: readonly ElementType[], echo: Element): boolean {
  return types.some(({ code, targets }) =>
    targets.some(
      (url) => !isAllowed(model, echo.facts.types, url, code === 'canonical' ? 'Canonical' : 'Reference'),
    ),
  );
}

function areRelated({ definitions }: Queries, types: readonly ElementType[], { code }: ElementType): boolean {
  const ancestry = definitions.ancestryOf(code);
  return types.some(
    (type) => ancestry.includes(type.code) || definitions.ancestryOf(type.code).includes(code),
  );
}

function reportObsoleteChoices(
  checker: Checker,
  site: Site,
  span: Span,
  choice: Element,
  types: readonly ElementType[],
): void {
  const dropped = choice.facts.types
    .filter((type) => !types.some(({ code }) => code === type.code))
    .map((type) => choice.typedName(type));
  const obsolete = choice
    .slices()
    .filter((slice) => dropped.includes(slice.sliceName ?? '') && isConstrainedHere(checker, slice))
    .map(({ sliceName = '' }) => sliceName);
  if (obsolete.length === 0) return;
  const message = `This removes ${listed(obsolete, 'and')}, which a rule above constrains.`;
  checker.report('invalid-type', site, span, message);
}

function narrowEcho(
  checker: Checker,
  site: Site,
  span: Span,
  echo: Element,
  types: readonly ElementType[],
): void {
  const { model } = checker;
  const had = (): string => listed(describeTypes(model, echo.facts.types));
  const details = { related: linkTo(echo.originOf('types'), 'Set here') };
  const passed = typesPassedOn(model, types, echo);
  if (passed.length > 0) {
    if (widens(model, passed, echo)) {
      const message = `SUSHI gives these targets to ${label(echo)} too, which loses its own: ${had()}. Constrain its targets again below this rule, or move this rule up.`;
      warnUnlessNarrowedAgain(checker, site, span, echo, message, details);
    }
    return echo.constrain({ types: passed }, checker.ruleOrigin(echo));
  }
  if (echo.facts.max === 0) return;
  const left = echo.facts.types.filter((type) => areRelated(model, types, type));
  if (left.length === 0) {
    const message = `This leaves no type for ${label(echo)}, which is ${had()}.`;
    return checker.report('invalid-type', site, span, message, details);
  }
  const message = `This is valid FSH, but SUSHI refuses it, because ${label(echo)} is already narrower: ${had()}. Move this rule above the one that narrows it.`;
  checker.report('sushi-limitation', site, span, message, details);
}

function warnUnlessNarrowedAgain(
  checker: Checker,
  site: Site,
  span: Span,
  echo: Element,
  message: string,
  details: Parameters<Checker['report']>[4],
): void {
  const rule = checker.rule?.rule;
  checker.later((finishing) => {
    const origin = echo.originOf('types');
    if ('span' in origin && origin.span === rule)
      finishing.report('doubtful-type', site, span, message, details);
  });
}

export function narrowDependents(
  checker: Checker,
  site: Site,
  span: Span,
  element: Element,
  types: readonly ElementType[],
): void {
  // The slices of a choice are its types, and each of those keeps its own.
  if (element.isChoice && element.sliced) return;
  if (element.isChoice) reportObsoleteChoices(checker, site, span, element, types);
  const slices = element.isChoice ? [] : element.slices().filter(({ facts }) => facts.max > 0);
  for (const echo of [...slices, ...echoesOf(element)]) {
    if (echo.facts.types === element.facts.types) echo.constrain({ types }, checker.ruleOrigin(echo));
    else if (!echo.isUncertain) narrowEcho(checker, site, span, echo, types);
  }
}
