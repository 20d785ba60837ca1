// Narrows an element's types.
import type { Element } from '../../fhir/element';
import type { ElementType, Origin } from '../../fhir/facts';
import { echoesOf } from '../../fhir/relatives';
import type { Span, TypeChoice } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { isConstraint, nameOf, type Definition } from '../core/definitions';
import { resolve, type Resolved } from '../core/names';
import { label } from '../paths/label';
import type { Stop } from '../core/trail';
import type { Site } from '../../source/places';
import { listed, replacement } from '../../source/suggestions';
import { checkExtensionUse } from '../paths/extension-use';
import { describeTypes, matchType } from './type-match';

export interface NamedType extends Resolved {
  readonly choice: TypeChoice;
}

/** SUSHI reads from the first wrapper's `(` to the last one's `)`, unless a space stands before a `)` on the way. */
function warnOfAdjacentWrappers(checker: Checker, site: Site, choices: readonly TypeChoice[]): void {
  for (const choice of choices.filter(({ wrapper }) => wrapper).slice(0, -1)) {
    const close = choice.end - 1;
    if (choice.names.at(-1)?.end !== close) continue;
    const repairs = [
      { title: 'Add a space before the )', edits: [{ start: close, end: close, text: ' ' }], certain: true },
    ];
    const message =
      'This is valid FSH, but SUSHI reads past this ")" into the next type. Put a space before it.';
    checker.report('sushi-limitation', site, choice, message, { repairs });
  }
}

export function resolveTypes(
  checker: Checker,
  site: Site,
  choices: readonly TypeChoice[],
  element?: Element,
): NamedType[] {
  warnOfAdjacentWrappers(checker, site, choices);
  return choices.flatMap((choice) =>
    choice.names.map((word) => {
      const { wrapper } = choice;
      return {
        ...resolve(checker, site, word, wrapper ? 'target' : 'type', {
          element,
          allowed: element?.facts.types,
          wrapper,
        }),
        choice,
      };
    }),
  );
}

/** Adds a target or a profile to the list's entry for a type. */
export function addType(
  checker: Checker,
  types: ElementType[],
  from: ElementType,
  definition: Definition,
  isTarget: boolean,
): void {
  const code = isTarget ? from.code : (checker.model.definitions.typeOf(definition) ?? from.code);
  const isProfile = !isTarget && isConstraint(definition) && definition.id !== 'Extension';
  const url = definition.url ?? '';
  const index = types.findIndex((type) => type.code === code);
  const before = types[index];
  // A plain type beside a profile of it allows all of that type.
  const profiles = isTarget
    ? (before ?? from).profiles
    : isProfile && before?.profiles.length !== 0
      ? [...(before?.profiles ?? []), url]
      : [];
  const targets = isTarget ? [...(before?.targets ?? []), url] : (before ?? from).targets;
  types[index < 0 ? types.length : index] = { code, profiles, targets };
}

function reportMismatch(
  checker: Checker,
  { site, word, choice }: NamedType,
  element: Element,
  allowed: readonly ElementType[],
  definition: Definition,
): void {
  const { model } = checker;
  const written = choice.wrapper ? `${choice.wrapper}(${word.text})` : word.text;
  const wrapper = choice.wrapper
    ? undefined
    : (['Reference', 'Canonical'] as const).find(
        (one) => matchType(model, allowed, definition, one).kind === 'narrows',
      );
  const message = `${label(element)} cannot be ${written}. It allows ${listed(describeTypes(model, allowed))}.`;
  checker.report('invalid-type', site, word, message, {
    repairs: wrapper ? [replacement(word, `${wrapper}(${word.text})`)] : [],
  });
}

/** The narrowed types, or undefined where one is at fault or unknown. */
function narrowedTypes(
  checker: Checker,
  stop: Stop,
  allowed: readonly ElementType[],
  named: readonly NamedType[],
): ElementType[] | undefined {
  const { element, step } = stop;
  const types: ElementType[] = [];
  let isSound = true;
  for (const one of named) {
    const { definition, choice, site, word } = one;
    const match = definition && matchType(checker.model, allowed, definition, choice.wrapper);
    isSound &&= match?.kind === 'narrows';
    if (!definition || !match || element.isUncertain) continue;
    if (match.kind === 'none') reportMismatch(checker, one, element, allowed, definition);
    if (match.kind === 'specializes') {
      const message = `${nameOf(definition)} is a type of its own, not a profile of ${match.type.code}, so it cannot narrow ${label(element)}.`;
      checker.report('invalid-type', site, word, message);
    }
    if (match.kind !== 'narrows') continue;
    addType(checker, types, match.type, definition, choice.wrapper !== undefined);
    if (choice.wrapper === 'Reference' && match.type.code === 'CodeableReference') {
      const repairs = [
        replacement(
          { start: choice.start, end: choice.start + 'Reference'.length },
          'CodeableReference',
          true,
        ),
      ];
      checker.report(
        'doubtful-type',
        site,
        choice,
        `${label(element)} is a CodeableReference, so write CodeableReference(…).`,
        { repairs },
      );
    }
    if (match.type.code === 'Extension' && definition.kind === 'extension' && element.isExtensionList) {
      checkExtensionUse(checker, { list: element, step, site, word, definition, checksContext: true });
    }
  }
  return isSound && !element.isUncertain ? types : undefined;
}

/** Whether this item has constrained the element or anything below it. */
function isConstrainedHere(checker: Checker, element: Element): boolean {
  // A copy in a slice remembers the rules on the list that it was copied from, which carry that element's id.
  const isOwn = (origin: Origin | undefined): boolean =>
    origin?.owner === checker.definition && origin?.elementId === element.id;
  return (
    isOwn(element.declared) ||
    isOwn(element.change?.origin) ||
    element
      .unfoldedChildren((child) => child.parent === element)
      .some((child) => isConstrainedHere(checker, child))
  );
}

function checkDependents(
  checker: Checker,
  site: Site,
  span: Span,
  element: Element,
  types: readonly ElementType[],
): void {
  const keeps = ({ code }: ElementType): boolean => {
    const ancestry = checker.model.definitions.ancestryOf(code);
    return types.some(
      (type) =>
        ancestry.includes(type.code) || checker.model.definitions.ancestryOf(type.code).includes(code),
    );
  };
  const dropped = element.facts.types.filter((type) => !keeps(type)).map((type) => element.typedName(type));
  const obsolete =
    element.isChoice && !element.sliced
      ? element
          .slices()
          .filter((slice) => dropped.includes(slice.sliceName ?? '') && isConstrainedHere(checker, slice))
      : [];
  if (obsolete.length > 0) {
    const names = listed(
      obsolete.map(({ sliceName = '' }) => sliceName),
      'and',
    );
    checker.report('invalid-type', site, span, `This removes ${names}, which a rule above constrains.`);
  }
  for (const echo of [...(element.isChoice ? [] : element.slices()), ...echoesOf(element)]) {
    if (echo.facts.types === element.facts.types && !echo.isUnfolded) {
      echo.constrain({ types }, checker.ruleOrigin(echo));
      continue;
    }
    const left = echo.facts.types.filter(keeps);
    if (left.length === echo.facts.types.length || echo.isUncertain) continue;
    if (left.length > 0) echo.constrain({ types: left }, checker.ruleOrigin(echo));
    else if (echo.facts.max > 0)
      checker.report(
        'invalid-type',
        site,
        span,
        `This leaves no type for ${label(echo)}, which is ${listed(describeTypes(checker.model, echo.facts.types))}.`,
      );
  }
}

export function applyOnly(
  checker: Checker,
  site: Site,
  stop: Stop | undefined,
  choices: readonly TypeChoice[],
): void {
  const named = resolveTypes(checker, site, choices, stop?.element);
  if (!stop || named.length === 0) return;
  const { element, target } = stop;
  const span = { start: choices[0].start, end: choices[choices.length - 1].end };
  const all = element.facts.types;
  if (element.name === 'reference' && element.parent?.onlyType?.code === 'CodeableReference') {
    checker.report(
      'invalid-type',
      site,
      span,
      `Narrow the targets on ${label(element.parent)} itself, with CodeableReference(…).`,
    );
    return;
  }
  if (all.length === 0 && element.facts.contentReference) {
    // SUSHI gives it a type once a rule has gone into it.
    if (!element.isUnfolded)
      checker.report(
        'invalid-type',
        site,
        span,
        `${label(element)} repeats the definition of ${element.facts.contentReference.split('#').at(-1)}, so it has no type to narrow.`,
      );
    return;
  }
  const aimed = all.find(({ targets }) => target !== undefined && targets.includes(target));
  const types = narrowedTypes(
    checker,
    stop,
    aimed && target ? [{ ...aimed, targets: [target] }] : all,
    named,
  );
  if (!types) {
    // Later rules may lean on the type that was meant.
    if (named.some(({ choice }) => !choice.wrapper)) element.assume({ uncertain: true });
    else if (all.length > 1) element.assume({ types: keepWrapped(all, named) });
    return;
  }
  const targets = aimed?.targets.flatMap((url) => (url === target ? types[0].targets : url));
  if (!aimed) checkDependents(checker, site, span, element, types);
  element.constrain(
    { types: aimed && targets ? all.map((type) => (type === aimed ? { ...type, targets } : type)) : types },
    checker.ruleOrigin(element),
  );
}

/** The types that the wrappers name, with the targets that they had. */
function keepWrapped(all: readonly ElementType[], named: readonly NamedType[]): readonly ElementType[] {
  const kept = all.filter(({ code }) =>
    named.some(({ choice }) => code.toLowerCase().endsWith(choice.wrapper?.toLowerCase() ?? '')),
  );
  return kept.length > 0 ? kept : all;
}
