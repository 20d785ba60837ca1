// A profile may only narrow what it inherits. The Publisher checks that while it makes the snapshot.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { formatMax } from '../../fhir/facts';
import { isSameJson } from '../../fhir/json-equality';
import type { TypeJson } from '../../fhir/resources';
import { rulesOf } from '../../fhir/without-prose';
import type { Code } from '../../terminology/code';
import { terminologyOf } from '../../terminology/terminology';
import { listed } from '../../wording/phrases';
import type { Node } from '../core/node';
import { removal, textNode } from '../core/reading';
import { changeTo, type Scope } from '../core/scope';
import { inherited, isDeclaredHere, labelOf, maxOf, type Entry } from './differential';

/** The Publisher compares no longer lists. */
const MOST_COMPARED = 1000;

/** With the definition that sets it. A new slice for a defined extension starts from that extension's own maximum. */
function highestMax(element: Element, { types }: Scope): [max: string | undefined, source: string] {
  if (!element.sliced || !element.isExtensionList || !isDeclaredHere(element))
    return [inherited(element, 'max'), 'its base'];
  // The Publisher does not look at the extension where the base has already sliced the list.
  const [url, other] = inherited(element.sliced, 'slicing') ? [] : (element.onlyType?.profiles ?? []);
  const extension = url === undefined || other !== undefined ? undefined : types.find(url);
  const max = extension?.isSound ? formatMax(extension.root.max) : undefined;
  return [max, `the extension ${extension?.resource.summary.name ?? url}`];
}

function checkCardinality({ node, id }: Entry, element: Element, scope: Scope): void {
  const [min, max] = [node.child('min'), textNode(node, 'max')];
  const least = inherited(element, 'min');
  if (typeof min?.value === 'number' && least !== undefined && min.value < least && !element.sliced)
    scope.report(
      min,
      'invalid-constraint',
      `${labelOf(id)} has a minimum of ${least} in its base, which a profile cannot lower.`,
      { remedies: [changeTo(min, least)] },
    );
  if (!max || !/^(\d+|\*)$/.test(max.value)) return;
  const [most, source] = highestMax(element, scope);
  if (most !== undefined && maxOf(max.value) > maxOf(most))
    scope.report(
      max,
      'invalid-constraint',
      `${labelOf(id)} has a maximum of ${most} in ${source}, which a profile cannot raise.`,
      { remedies: [changeTo(max, most)] },
    );
}

function checkFlags({ node, id }: Entry, element: Element, scope: Scope): void {
  for (const flag of ['mustSupport', 'mustHaveValue'] as const) {
    const stated = node.child(flag);
    if (stated?.value === false && inherited(element, flag) === true)
      scope.report(
        stated,
        'invalid-constraint',
        `${labelOf(id)} has ${flag} in its base, so a profile cannot set it to false.`,
        { remedies: [removal(stated)] },
      );
  }
  const summary = node.child('isSummary');
  const wasSummary = inherited(element, 'isSummary');
  if (summary && wasSummary !== undefined && summary.value !== wasSummary) {
    const message = `${labelOf(id)} is ${wasSummary ? '' : 'not '}in the summary, and a profile cannot change that. The IG Publisher stops with an error. Remove this setting.`;
    scope.report(summary, 'no-snapshot', message, { remedies: [removal(summary)] });
  }
  const meaning = node.child('meaningWhenMissing');
  if (meaning && !/^Extension$|\.extension$/.test(node.text('path') ?? ''))
    scope.report(
      meaning,
      'invalid-constraint',
      'A profile cannot set meaningWhenMissing, except on an extension. Remove it.',
      { remedies: [removal(meaning)] },
    );
}

/** The codes of a value set that are certain not to be in another. */
export function codesOutside(valueSet: string | undefined, other: string, { store }: Scope): readonly Code[] {
  if (valueSet === undefined || withoutVersion(valueSet) === withoutVersion(other)) return [];
  const terminology = terminologyOf(store);
  const codes = terminology.expand(valueSet)?.codes ?? [];
  if (codes.length >= MOST_COMPARED) return [];
  // A misspelt system has its warning in the value set.
  return codes.filter(
    ({ system, code }) =>
      !terminology.intendedSystem(system) && terminology.contains(other, { system, code }) === false,
  );
}

function checkBinding({ node, id }: Entry, element: Element, scope: Scope): void {
  const binding = node.child('binding');
  const base = binding && inherited(element, 'binding');
  if (base?.strength !== 'required') return;
  const [strength, valueSet] = [textNode(binding, 'strength'), textNode(binding, 'valueSet')];
  if (strength && strength.value !== 'required' && !scope.isFaulty(strength))
    return scope.report(
      strength,
      'invalid-constraint',
      `The binding of ${labelOf(id)} is required in its base, and cannot be weakened.`,
      { remedies: [changeTo(strength, 'required')] },
    );
  if (!valueSet || base.valueSet === undefined) return;
  const terminology = terminologyOf(scope.store);
  const outside = codesOutside(valueSet.value, base.valueSet, scope);
  if (outside.length === 0) return;
  const message = `${labelOf(id)} has a required binding to ${terminology.valueSet(base.valueSet)?.name ?? base.valueSet}, which a profile can only narrow. This value set adds ${listed(
    outside.map(({ code }) => `#${code}`),
    'and',
  )}`;
  scope.report(
    valueSet,
    'invalid-constraint',
    `${message}, of ${listed([...new Set(outside.map(({ system }) => system))], 'and')}.`,
    // The QA only warns where it cannot list the base's codes.
    { isHint: terminology.expand(base.valueSet)?.isComplete !== true },
  );
}

/** A profile that complies with another, or imposes it, may be used in its place. */
function claimsAnother(url: string, scope: Scope): boolean {
  const extensions = entriesOf(rulesOf(scope.types.find(url)?.resource)?.extension);
  return extensions.some((one) => isObject(one) && /-(compliesWith|impose)Profile$/.test(String(one.url)));
}

function checkTargets(type: Node, base: TypeJson, id: string, scope: Scope): void {
  const allowed = base.targetProfile?.map(withoutVersion) ?? [];
  if (allowed.length === 0 || allowed.some((url) => !scope.types.find(url))) return;
  for (const target of type.all('targetProfile')) {
    const structure = typeof target.value === 'string' ? scope.types.find(target.value) : undefined;
    if (!structure?.isSound || scope.isFaulty(target)) continue;
    if (structure.lineage.some((url) => allowed.includes(url) || claimsAnother(url, scope))) continue;
    const names = allowed.map((url) => scope.types.find(url)?.resource.summary.name ?? url);
    scope.report(
      target,
      'invalid-constraint',
      `${labelOf(id)} refers to ${listed(names)} in its base, and ${structure.resource.summary.name} is not a profile of that.`,
    );
  }
}

function checkTypes({ node, id }: Entry, element: Element, scope: Scope): void {
  const bases = element.parent && node.child('type') ? inherited(element, 'type') : undefined;
  // An id or an extension's URL has one of FHIRPath's types, under several names.
  if (!bases?.length || bases.some(({ code }) => code === undefined || code.includes(':'))) return;
  for (const type of node.all('type')) {
    const code = textNode(type, 'code');
    const ancestry = code ? scope.types.ancestryOf(code.value) : [];
    if (!code || ancestry.length === 0) continue;
    const base =
      bases.find((one) => one.code === code.value) ?? bases.find((one) => ancestry.includes(one.code ?? ''));
    if (base) checkTargets(type, base, id, scope);
    else
      scope.report(
        code,
        'no-snapshot',
        `${labelOf(id)} is of the type ${listed(bases.map((one) => one.code ?? ''))} in its base, so it cannot be ${code.value} here.`,
      );
  }
}

function checkFixed({ node, id }: Entry, element: Element, scope: Scope): void {
  const fixed = node.child('fixed');
  const base = fixed && !id.includes(':') ? inherited(element, fixed.key as `fixed${string}`) : undefined;
  if (!fixed || base === undefined || isSameJson(base, fixed.value)) return;
  scope.report(
    fixed,
    'invalid-constraint',
    `${labelOf(id)} is fixed to ${JSON.stringify(base)} in its base, which a profile cannot change.`,
    { remedies: [removal(fixed)] },
  );
}

export function checkNarrowing(entry: Entry, element: Element, scope: Scope): void {
  for (const check of [checkCardinality, checkFlags, checkBinding, checkTypes, checkFixed])
    check(entry, element, scope);
}
