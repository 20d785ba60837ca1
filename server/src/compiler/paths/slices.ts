// What a name in brackets refers to: a slice, an extension or a reference's target.
import { decodeBrackets, isUri, lastPart, withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { chainOf, counterpartsOf, extensionUrlOf } from '../../fhir/relatives';
import type { Word } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import type { Definition } from '../core/definitions';
import { isIndex, type Step } from '../../source/expansion/expanded-rule';
import {
  checkResolved,
  mayBeInMissingPackage,
  nearestNames,
  peek,
  reportUnknown,
  type Resolved,
} from '../core/names';
import { adviceOnProfile } from '../core/undeclared-packages';
import { lineEndOf } from '../../source/places';
import type { PathMode } from '../core/record';
import { checkExtensionUse } from './extension-use';
import { didYouMean, listed, nearest, quote, replacements } from '../../source/suggestions';
import { label } from './label';
import { reportPathFault, warnIfAddedTooLate } from './unknown-element';
import { holdsValues } from './walk';
import type { Stop } from '../core/trail';

export type Entered = Pick<Stop, 'element' | 'target'>;

/** Where else slices of this element may be declared: outside the enclosing slices, or where it is referenced from. */
function lendersOf(list: Element): Element[] {
  const lenders = counterpartsOf(list);
  const chain = chainOf(list);
  const depth = chain.findIndex((link) => link.facts.contentReference);
  if (depth < 0) return lenders;
  const below = chain
    .slice(0, depth)
    .reverse()
    .map(({ name }) => `.${name}`);
  const referenced = list.find(
    (chain[depth].facts.contentReference?.split('#').at(-1) ?? '') + below.join(''),
  );
  return referenced && referenced !== list ? [...lenders, referenced] : lenders;
}

/** The slices that a name in this element's brackets can reach. A reslice's name starts with its slice's. */
export function reachableSlices(list: Element): Element[] {
  const lent = list.sliced && !list.isChoice ? [] : lendersOf(list).flatMap((lender) => lender.slices());
  return [...new Map([...lent, ...list.slices()].map((slice) => [slice.sliceName, slice])).values()];
}

function findSlice(list: Element, name: string): Element | undefined {
  const own = list.slice(name);
  if (own) return own;
  const plain = decodeBrackets(list.sliced && !list.isChoice ? `${list.sliceName}/${name}` : name);
  return adopted(
    list,
    reachableSlices(list).find((slice) => decodeBrackets(slice.sliceName ?? '') === plain),
  );
}

function adopted(list: Element, slice: Element | undefined): Element | undefined {
  return !slice || slice.sliced === (list.sliced ?? list) ? slice : list.adoptSlice(slice);
}

export function enterSlice(
  checker: Checker,
  scope: Element,
  step: Step,
  word: Word,
  mode: PathMode,
): Entered | undefined {
  const { site } = step;
  const known = checker.knownExtensions.get(scope)?.get(word.text);
  if (known) {
    const { element, alias, definition } = known;
    checker.mentions.push({ kind: 'slice', mode, site, word, scope, element, alias, definition });
    return known;
  }
  const problemCount = checker.problems.length;
  // SUSHI turns a soft index into its number wherever it is, and a slice may be named by a number.
  const isSoft = word.text === '+' || word.text === '=';
  const named = findSlice(scope, isSoft ? String(checker.indexes.get(step)) : word.text);
  if (named && isSoft) return { element: named };
  // An extension that an earlier rule of this instance brought in is no slice by that name.
  if (named && !(holdsValues(mode) && named.declared.owner === checker.definition)) {
    recordSliceName(checker, scope, named, step, word, mode);
    return { element: named };
  }
  const resolved = peek(checker.model, site, word, scope.isExtensionList ? 'extension' : 'target');
  const target = scope.facts.types
    .flatMap(({ targets }) => targets)
    .find((url) => lastPart(url) === word.text);
  const element = target
    ? scope
    : scope.isExtensionList
      ? extensionSlice(checker, scope, step, resolved, mode)
      : undefined;
  const { alias, definition } = resolved;
  checker.mentions.push({ kind: 'slice', mode, site, word, scope, element, alias, definition });
  // A name that drew a warning is looked up anew, so that each use of it gets one.
  if (element && !target && holdsValues(mode) && !checker.muted && checker.problems.length === problemCount) {
    checker.knownExtensions.set(
      scope,
      (checker.knownExtensions.get(scope) ?? new Map()).set(word.text, { element, alias, definition }),
    );
  }
  if (element) return { element, target };
  reportUnknownSlice(checker, scope, step, resolved, mode);
  return undefined;
}

/** `a/b` names two slices, and each can be renamed or looked up. */
function recordSliceName(
  checker: Checker,
  scope: Element,
  slice: Element,
  { site }: Step,
  word: Word,
  mode: PathMode,
): void {
  if (!word.text.includes('/')) {
    checker.mentions.push({
      kind: 'slice',
      mode,
      site,
      word,
      scope,
      element: slice,
      alias: undefined,
      definition: undefined,
    });
    return;
  }
  let element: Element | undefined = slice;
  let { end } = word;
  const parts = isUri(word.text) ? [word.text] : word.text.split('/');
  for (const [position, text] of [...parts.entries()].reverse()) {
    const outer: Element | undefined = element?.sliceParent;
    const part = { start: end - text.length, end, text };
    checker.mentions.push({
      kind: 'slice',
      mode,
      site,
      word: part,
      scope: (position > 0 && outer) || scope,
      element,
    });
    end = part.start - 1;
    element = outer;
  }
}

function extensionSlice(
  checker: Checker,
  list: Element,
  step: Step,
  resolved: Resolved,
  mode: PathMode,
): Element | undefined {
  const { definition, site, word } = resolved;
  const url = definition?.url;
  if (!definition || url === undefined) return undefined;
  const declared = adopted(
    list,
    reachableSlices(list).find((slice) => extensionUrlOf(slice) === url),
  );
  if (!declared && !holdsValues(mode)) return undefined;
  const problemCount = checker.problems.length;
  checkResolved(checker, resolved);
  if (declared) return declared;
  if (checker.problems.length === problemCount) warnOfDottedId(checker, step, resolved, definition);
  checkExtensionUse(checker, { list, step, site, word, definition });
  const origin = { ...checker.origin(list, site, word), owner: checker.definition ?? list.tree.owner };
  return list.addSlice(
    definition.id ?? url,
    { types: [{ code: 'Extension', profiles: [url], targets: [] }] },
    origin,
  );
}

/** SUSHI names the slice after the extension's id, and then takes a dot in that for the end of the name. */
function warnOfDottedId(
  checker: Checker,
  { site }: Step,
  { word, alias }: Resolved,
  { id = '', url }: Definition,
): void {
  if (!(alias || !isUri(word.text) ? word.text : id).includes('.')) return;
  const { model, home } = checker;
  const existing = model
    .declarations('Alias')
    .find(({ item, name }) => item.aliasValue?.text === url && !name.includes('.'));
  let name =
    existing?.name ??
    `$${lastPart(url ?? id)
      .replace(/^extension-/, '')
      .replace(/[^\w-]+/g, '-')}`;
  while (!existing && model.alias(name)) name += '2';
  const lineEnd = lineEndOf(home.run);
  const declaration = {
    run: home.run,
    start: 0,
    end: 0,
    text: `Alias: ${name} = ${url}${lineEnd}${lineEnd}`,
  };
  const edits = [...(existing ? [] : [declaration]), { start: word.start, end: word.end, text: name }];
  const message = `This is valid FSH, but SUSHI cannot resolve this path, because ${alias ? 'the alias' : "the extension's id"} contains a dot. Use an alias without one.`;
  checker.report('sushi-limitation', site, word, message, {
    repairs: [{ title: `Use the alias ${name}`, edits }],
  });
}

function reportUnknownSlice(
  checker: Checker,
  scope: Element,
  { site }: Step,
  resolved: Resolved,
  mode: PathMode,
): void {
  const { word, text, definition } = resolved;
  if (checker.muted || scope.isUncertain || checker.lostSlices.has(word.text) || checker.lostSlices.has(text))
    return;
  if (warnIfAddedTooLate(checker, scope, site, word)) return;
  const slices = reachableSlices(scope);
  const takesAnyExtension = scope.isExtensionList && holdsValues(mode);
  if (scope.isExtensionList && !definition && (takesAnyExtension || slices.length > 0)) {
    if (mayBeInMissingPackage(checker.model, text)) return;
  }
  if (resolved.isUnknownAlias && scope.isExtensionList) {
    // SUSHI reads an alias in brackets only when it applies the rule, so this is no fault of a rule set alone.
    const near = nearest(word.text, checker.model.namesOf('Alias'));
    const message = `No alias is named ${quote(word.text)}.${didYouMean(near)}`;
    reportPathFault(checker, 'unknown-slice', site, word, message, replacements(word, word.text, near));
    return;
  }
  if (takesAnyExtension && isUri(withoutVersion(text))) return reportUnknown(checker, resolved);
  if (/^-\d+$/.test(word.text))
    return reportPathFault(
      checker,
      'invalid-index',
      site,
      word,
      'An index counts from 0, so it cannot be negative.',
    );
  if (isIndex(word.text)) {
    const message = `In a definition, a rule applies to every ${scope.name}, so it takes no index. To constrain only some, use a slice.`;
    return reportPathFault(checker, 'invalid-index', site, word, message);
  }
  const prefix = scope.sliced && !scope.isChoice ? `${scope.sliceName}/` : '';
  const names = slices
    .filter(({ declared }) => !holdsValues(mode) || declared.owner !== checker.definition)
    .map(({ sliceName = '' }) => sliceName.slice(prefix.length));
  const nearSlices = nearest(word.text, names);
  if (nearSlices.length === 0 && checker.lostSlices.has('*')) return;
  const near =
    nearSlices.length === 0 && takesAnyExtension
      ? nearestNames(checker.model, word.text, 'extension')
      : nearSlices;
  const fault = `${label(scope)} has no slice ${quote(word.text)}${takesAnyExtension ? ', and no extension has that name' : ''}.`;
  const known = names.length > 0 ? ` Its slices are ${listed(names.map(quote), 'and')}.` : '';
  const advice =
    definition?.kind === 'extension' && scope.isExtensionList
      ? ` Add ${word.text} with a contains rule first.`
      : '';
  const blamed = adviceOnProfile(checker.model, scope);
  reportPathFault(
    checker,
    'unknown-slice',
    site,
    word,
    fault +
      didYouMean(near) +
      (near.length === names.length && nearSlices.length > 0 ? '' : known) +
      advice +
      blamed.advice,
    [...blamed.repairs, ...replacements(word, word.text, near)],
  );
}
