// Narrows an element's types.
import type { Element } from '../../fhir/element';
import type { ElementType } from '../../fhir/facts';
import type { TypeChoice, Word } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { nameOf, type Definition } from '../core/definitions';
import { peek, resolve, type Resolved } from '../core/names';
import { adviceOnAncestor } from '../core/undeclared-packages';
import { label } from '../paths/label';
import type { Stop } from '../core/trail';
import { joinsTypes } from '../../syntax/wrappers';
import { runOf, type Site } from '../../source/places';
import { listed, replacement } from '../../source/suggestions';
import { checkExtensionUse } from '../paths/extension-use';
import { requireCharacteristic } from './characteristics';
import { narrowedTypes, type Narrowing } from './narrowed-types';
import { narrowDependents } from './only-dependents';
import { describeTypes, matchType } from './type-match';

export interface NamedType extends Resolved {
  readonly choice: TypeChoice;
}

function warnOfAdjacentWrappers(checker: Checker, site: Site, choices: readonly TypeChoice[]): void {
  const wrapped = choices.filter(({ wrapper }) => wrapper);
  for (const [at, choice] of wrapped.slice(0, -1).entries()) {
    const close = choice.end - 1;
    if (!joinsTypes(runOf(site).text, choice, wrapped[at + 1])) continue;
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
      const use = { element, allowed: element?.facts.types, wrapper };
      const resolved = resolve(checker, site, word, wrapper ? 'target' : 'type', use);
      if (resolved.definition?.kind === 'logical' && wrapper && wrapper !== 'Canonical')
        requireCharacteristic(checker, site, word, [resolved.definition], 'can-be-target');
      return { ...resolved, choice };
    }),
  );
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
  const { advice, repairs: declarations } = adviceOnAncestor(model, definition);
  const base = model.definitions.baseOf(definition);
  // The package is to blame only where the profile would fit with all of its ancestors.
  const mayFit = allowed
    .flatMap(({ profiles, targets }) => (choice.wrapper ? targets : profiles))
    .some((url) => [base?.type, undefined].includes(model.definitions.type(url)?.type));
  if (advice && base && (mayFit || matchType(model, allowed, base, choice.wrapper).kind === 'narrows')) {
    const message = `SUSHI cannot tell that ${label(element)} allows ${written}.${advice}`;
    return checker.report('invalid-type', site, word, message, { repairs: declarations });
  }
  const wrapper = choice.wrapper
    ? undefined
    : (['Reference', 'Canonical'] as const).find(
        (one) => matchType(model, allowed, definition, one).kind === 'narrows',
      );
  const message = `${label(element)} cannot be ${written}. It allows ${listed(describeTypes(model, allowed))}.`;
  const fitsBare = (name: Word): boolean => {
    const named = peek(model, site, name, 'type').definition;
    return named !== undefined && matchType(model, allowed, named, undefined).kind === 'narrows';
  };
  const repairs = wrapper
    ? [replacement(word, `${wrapper}(${word.text})`)]
    : choice.wrapper && choice.names.every(fitsBare)
      ? [replacement(choice, choice.names.map(({ text }) => text).join(' or '))]
      : [];
  checker.report('invalid-type', site, word, message, { repairs });
}

/** The narrowed types, or undefined where one is at fault or unknown. */
function checkedTypes(
  checker: Checker,
  stop: Stop,
  allowed: readonly ElementType[],
  named: readonly NamedType[],
): ElementType[] | undefined {
  const { element, step } = stop;
  const narrowings: Narrowing[] = [];
  let isSound = true;
  for (const one of named) {
    const { definition, choice, site, word, text } = one;
    const match = definition && matchType(checker.model, allowed, definition, choice.wrapper);
    isSound &&= match?.kind === 'narrows';
    if (!definition || !match || element.isUncertain) continue;
    if (match.kind === 'none') reportMismatch(checker, one, element, allowed, definition);
    if (match.kind === 'specializes') {
      const message = `${nameOf(definition)} is a separate type, not a profile of ${match.type.code}, so it cannot narrow ${label(element)}.`;
      checker.report('invalid-type', site, word, message);
    }
    if (match.kind !== 'narrows') continue;
    narrowings.push({ from: match.type, definition, text, isTarget: choice.wrapper !== undefined });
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
  return isSound && !element.isUncertain ? narrowedTypes(checker, allowed, narrowings) : undefined;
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
        `${label(element)} is a content reference to ${element.facts.contentReference.split('#').at(-1)}, so it has no type to narrow.`,
      );
    return;
  }
  const aimed = all.find(({ targets }) => target !== undefined && targets.includes(target));
  const types = checkedTypes(checker, stop, aimed && target ? [{ ...aimed, targets: [target] }] : all, named);
  if (!types) {
    // Later rules may lean on the type that was meant.
    if (named.some(({ choice }) => !choice.wrapper)) element.assume({ uncertain: true });
    else if (all.length > 1) element.assume({ types: keepWrapped(all, named) });
    return;
  }
  const targets = aimed?.targets.flatMap((url) => (url === target ? types[0].targets : url));
  if (!aimed) narrowDependents(checker, site, span, element, types);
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
