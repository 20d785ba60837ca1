// A profile's claim that whatever conforms to it also conforms to another profile.
import { matches } from '../../fhir/assigned-values';
import { CORE_STRUCTURES, lastPart } from '../../fhir/canonicals';
import { formatCardinality } from '../../fhir/facts';
import { extensionUrlOf } from '../../fhir/relatives';
import { terminologyOf } from '../../terminology/terminology';
import { listed } from '../../wording/phrases';
import type { Node } from '../core/node';
import { textNode } from '../core/reading';
import type { ElementRule } from '../core/rule';
import { shown } from '../core/say';
import type { Scope } from '../core/scope';
import type { Structure } from '../core/structures';
import { discriminatorsOf, labelOf } from './differential';
import { codesOutside } from './narrowing';

const COMPLIES_WITH = `${CORE_STRUCTURES}structuredefinition-compliesWithProfile`;

/** Says what the claimed profile asks of an element and this profile does not, as FSH where it can. */
type GapCheck = (own: ElementRule, claimed: ElementRule, scope: Scope) => string | undefined;

const pathOf = ({ element }: ElementRule): string => labelOf(element.id);

const valueGap: GapCheck = (own, { assigned }) => {
  if (!assigned) return undefined;
  const isMet = own.assigned && matches(own.assigned.value, assigned.value);
  if (isMet && (own.assigned.exactly || !assigned.exactly)) return undefined;
  return `${pathOf(own)} = ${shown(assigned.value, assigned.type)}${assigned.exactly ? ' (exactly)' : ''}`;
};

const typeGap: GapCheck = (own, claimed, { types }) => {
  const codes = claimed.types.map(({ code }) => code);
  const isAllowed = ({ code }: { code: string }): boolean =>
    [code, ...types.ancestryOf(code)].some((type) => codes.includes(type));
  // Slices may narrow a choice's types.
  return own.element.isChoice && own.slices.length === 0 && !own.types.every(isAllowed)
    ? `${pathOf(own)} only ${listed(codes)}`
    : undefined;
};

const lengthGap: GapCheck = (own, claimed) => {
  const longest = claimed.stated('maxLength') ?? Infinity;
  return (own.stated('maxLength') ?? 0) > longest ? `${pathOf(own)} ^maxLength = ${longest}` : undefined;
};

const invariantGap: GapCheck = (own, claimed) => {
  const errorsOf = ({ constraints }: ElementRule): ElementRule['constraints'] =>
    constraints.filter(({ severity }) => severity === 'error');
  const expressions = new Set(errorsOf(own).map(({ expression }) => expression));
  // A package may have been built on another edition of FHIR's own invariants.
  const coreKeys = new Set(
    errorsOf(own).flatMap(({ key, origin }) => (origin.owner.url?.startsWith(CORE_STRUCTURES) ? key : [])),
  );
  const missing = errorsOf(claimed).filter(
    ({ key, expression }) => !expressions.has(expression) && !coreKeys.has(key),
  );
  if (missing.length === 0) return undefined;
  const keys = [...new Set(missing.map(({ key }) => key))];
  return `${own.parent ? `${pathOf(own)} ` : ''}obeys ${keys.join(' and ')}`;
};

const bindingGap: GapCheck = (own, claimed, scope) => {
  const { strength, valueSet } = claimed.binding ?? {};
  if (valueSet === undefined || (strength !== 'required' && strength !== 'extensible')) return undefined;
  const { binding } = own;
  // Only an element that has been narrowed to a type without codes has lost its binding.
  if (!binding && own.element.isChoice) return undefined;
  const isStrongEnough = binding?.strength === 'required' || binding?.strength === strength;
  // The QA only warns of the other codes in an extensible binding.
  const isWider =
    binding?.strength === 'required' && codesOutside(binding.valueSet, valueSet, scope).length > 0;
  if (isStrongEnough && !isWider) return undefined;
  const name = terminologyOf(scope.store).valueSet(valueSet)?.name ?? lastPart(valueSet);
  return `${pathOf(own)} from ${name} (${strength})`;
};

/** What a slice has at a discriminator, as text. Undefined where it is neither a plain value nor a type. */
function keyAt(slice: ElementRule, { type, path }: { type: string; path: string }): string | undefined {
  const url = path === 'url' ? extensionUrlOf(slice.element) : undefined;
  if (url !== undefined) return url;
  const names = path === '$this' ? [] : path.split('.');
  const rule = names.reduce<ElementRule | undefined>((parent, name) => parent?.child(name), slice);
  if (type === 'type') return rule?.types.map(({ code }) => code).join();
  const value = type === 'value' || type === 'pattern' ? rule?.assigned?.value : undefined;
  return value === undefined ? undefined : shown(value);
}

function slicingGap(own: ElementRule, claimed: ElementRule): string | undefined {
  const [slicing, wanted] = [own.element.facts.slicing, claimed.element.facts.slicing];
  if (wanted?.rules !== undefined && wanted.rules !== 'open' && slicing?.rules !== wanted.rules)
    return `${pathOf(own)} ^slicing.rules = #${wanted.rules}`;
  if (own.slices.length === 0 || !slicing) return undefined;
  if (wanted?.ordered && !slicing.ordered) return `${pathOf(own)} ^slicing.ordered = true`;
  const stated = discriminatorsOf(slicing);
  const missing = discriminatorsOf(wanted).find(
    ({ type, path }) => !stated.some((one) => one.type === type && one.path === path),
  );
  return missing && `the discriminator #${missing.type} at "${missing.path}" on ${pathOf(own)}`;
}

/** Slices are paired by their values at the discriminators, whatever their names. */
function sliceGaps(own: ElementRule, claimed: ElementRule, scope: Scope): string[] {
  if (claimed.slices.length === 0 || own.element.isChoice || own.max === 0) return [];
  const gap = slicingGap(own, claimed);
  if (gap !== undefined) return [gap];
  const discriminators = discriminatorsOf(claimed.element.facts.slicing);
  const keyOf = (slice: ElementRule): string | undefined => {
    const keys = discriminators.map((discriminator) => keyAt(slice, discriminator));
    return keys.length === 0 || keys.includes(undefined) ? undefined : JSON.stringify(keys);
  };
  const ownSlices = new Map(own.slices.map((slice) => [keyOf(slice), slice]));
  const gaps = claimed.slices.flatMap((slice) => {
    const key = keyOf(slice);
    const counterpart = key === undefined ? undefined : ownSlices.get(key);
    if (counterpart) return elementGaps(counterpart, slice, scope);
    // Once a list has slices, the Publisher asks for the optional ones too.
    const isMissing =
      own.slices.length === 0 ? slice.min > 0 : key !== undefined && !ownSlices.has(undefined);
    return isMissing ? `the slice ${pathOf(slice)}` : [];
  });
  const claimedKeys = new Set(claimed.slices.map(keyOf));
  if (claimed.element.facts.slicing?.rules !== 'closed' || claimedKeys.has(undefined)) return gaps;
  const extra = [...ownSlices].filter(([key]) => key !== undefined && !claimedKeys.has(key));
  return [...gaps, ...extra.map(([, slice]) => `no slice ${pathOf(slice)}`)];
}

function elementGaps(own: ElementRule, claimed: ElementRule, scope: Scope): string[] {
  if (own.min < claimed.min || own.max > claimed.max) return [`${pathOf(own)} ${formatCardinality(claimed)}`];
  if (own.max === 0) return [];
  return [valueGap, typeGap, lengthGap, invariantGap, bindingGap].flatMap(
    (check) => check(own, claimed, scope) ?? [],
  );
}

/** Like the Publisher, this compares the root, the elements right below it, and their slices. */
function gapsBetween(own: ElementRule, claimed: ElementRule, scope: Scope): string[] {
  const inChildren = claimed.children.flatMap((rule) => {
    const counterpart = own.child(rule.name);
    if (!counterpart) return [];
    return [...elementGaps(counterpart, rule, scope), ...sliceGaps(counterpart, rule, scope)];
  });
  return [invariantGap(own, claimed, scope) ?? [], inChildren].flat();
}

export function checkCompliance(definition: Node, own: Structure, scope: Scope): void {
  for (const claim of definition.extensions(COMPLIES_WITH)) {
    const stated = textNode(claim, 'value');
    const claimed = stated && scope.types.find(stated.value);
    if (!stated || !claimed?.isSound) continue;
    const name = claimed.resource.summary.name ?? claimed.url;
    if (claimed.type !== own.type) {
      const message = `A profile of ${own.type} cannot comply with ${name}, which is a profile of ${claimed.type}.`;
      scope.report(stated, 'definition-mismatch', message);
      continue;
    }
    const gaps = gapsBetween(own.root, claimed.root, scope);
    if (gaps.length > 0)
      scope.report(
        stated,
        'definition-mismatch',
        `To comply with ${name}, this profile needs ${listed(gaps, 'and')}.`,
      );
  }
}
