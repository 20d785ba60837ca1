// Whether a slice says, at its list's discriminators, which entries are its own.
import { isObject } from '../../fhir/assigned-values';
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { typeNamed } from '../../fhir/facts';
import { extensionUrlOf } from '../../fhir/relatives';
import type { Json } from '../../fhir/resources';
import type { Expression } from '../../fhirpath/expression';
import { parseFhirPath } from '../../fhirpath/parse';
import { listed, quote, withArticle } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Scope } from '../core/scope';
import type { Structure } from '../core/structures';
import { discriminatorsOf, labelOf } from './differential';
import { isBroken } from './expressions';

interface DiscriminatorStep {
  readonly name: string;
  /** For a function: its parameter, or an empty string. */
  readonly parameter?: string;
}

/** Undefined for a path of a form that a discriminator cannot have. */
function stepsOf(node: Expression | undefined): DiscriminatorStep[] | undefined {
  if (node?.kind === 'this') return node.input ? undefined : [];
  if (node?.kind !== 'member' && node?.kind !== 'call') return undefined;
  const before = node.input ? stepsOf(node.input) : [];
  const given = node.kind === 'call' ? node.parameters[0] : undefined;
  const text = given?.kind === 'literal' ? given.text : given?.kind === 'member' ? given.name.text : '';
  return before && [...before, { name: node.name.text, parameter: node.kind === 'call' ? text : undefined }];
}

function holdsValueAt(value: Json | undefined, [step, ...rest]: readonly DiscriminatorStep[]): boolean {
  if (Array.isArray(value)) return value.some((one) => holdsValueAt(one, step ? [step, ...rest] : []));
  if (!step || step.parameter !== undefined) return value !== undefined;
  return (
    isObject(value) &&
    Object.keys(value).some((key) => key.startsWith(step.name) && holdsValueAt(value[key], rest))
  );
}

class Criteria {
  constructor(
    private readonly scope: Scope,
    private readonly isEnough: (element: Element, steps: readonly DiscriminatorStep[]) => boolean,
  ) {}

  /** True also where a definition on the way is not loaded. */
  areAt(element: Element, steps: readonly DiscriminatorStep[]): boolean {
    const { facts } = element;
    const profiles = facts.types.flatMap((type) => type.profiles);
    if (facts.max === 0 || facts.uncertain || this.isEnough(element, steps)) return true;
    if (this.areInAny(profiles, steps)) return true;
    const [step, ...rest] = steps;
    if (!step) return false;
    if (step.parameter === undefined) {
      const child = element.child(step.name) ?? element.child(`${step.name}[x]`);
      return !child || [child, ...child.slices()].some((one) => this.areAt(one, rest));
    }
    if (step.name === 'resolve')
      return this.areInAny(
        facts.types.flatMap(({ targets }) => targets),
        rest,
      );
    if (step.name !== 'extension') return this.areAt(element, rest);
    const slices = element.child('extension')?.slices() ?? [];
    return slices.some(
      (slice) => (extensionUrlOf(slice) ?? slice.sliceName) === step.parameter && this.areAt(slice, rest),
    );
  }

  private areInAny(urls: readonly string[], steps: readonly DiscriminatorStep[]): boolean {
    return urls.some((url) => {
      const structure = this.scope.types.find(url);
      if (!structure?.isSound) return true;
      return this.areAt(viewOf(structure, this.scope), steps);
    });
  }
}

function viewOf({ root: { element } }: Structure, { types }: Scope): Element {
  return element.overlay({ ...element.tree, types: types.structures, sealed: true });
}

/** The type on a path that lacks the next element, as a slice's Patient does for `resource.code`. */
function deadEndOf(
  element: Element | undefined,
  [step, ...rest]: readonly DiscriminatorStep[],
  scope: Scope,
): { type: string; name: string } | undefined {
  if (!element || !step || element.isUncertain || element.facts.max === 0) return undefined;
  const { name, parameter } = step;
  if (name === 'resolve') {
    const [url, other] = element.onlyType?.targets ?? [];
    const target = url === undefined || other !== undefined ? undefined : scope.types.find(url);
    return target?.isSound ? deadEndOf(viewOf(target, scope), rest, scope) : undefined;
  }
  // A capital starts the name of a type, and not of an element.
  if (parameter !== undefined || /^[A-Z]/.test(name) || element.choiceFor(name)) return undefined;
  const child = element.child(name) ?? element.child(`${name}[x]`);
  if (child) return deadEndOf(child, rest, scope);
  const type = element.parent ? element.onlyType : typeNamed(element.name);
  const isKnown = type && [type.code, ...type.profiles].every((url) => scope.types.find(url)?.isSound);
  return isKnown && type.profiles.length <= 1 ? { type: type.code, name } : undefined;
}

function isRequired({ facts }: Element, steps: readonly DiscriminatorStep[]): boolean {
  return steps.length === 0 && facts.min > 0;
}

function hasValue({ facts: { assigned, binding } }: Element, steps: readonly DiscriminatorStep[]): boolean {
  return (
    steps.length === 0 &&
    (assigned !== undefined || (binding?.strength === 'required' && binding.valueSet !== undefined))
  );
}

/** FHIR lets a pattern further up give the value. The Publisher does not look there. */
function hasValueAbove({ facts }: Element, steps: readonly DiscriminatorStep[]): boolean {
  return holdsValueAt(facts.assigned?.value, steps);
}

function checkTwin(name: Node, slice: Element, list: Element, scope: Scope): void {
  const url = extensionUrlOf(slice);
  const discriminator = discriminatorsOf(list.facts.slicing);
  if (url === undefined || url === `${CORE_STRUCTURES}Extension`) return;
  if (slice.sliceName?.includes('/') || discriminator.some(({ path }) => path !== 'url')) return;
  const twin = list.slices().find((other) => extensionUrlOf(other) === url && other.facts.max > 0);
  if (!twin || twin.sliceName === slice.sliceName) return;
  const message = `This extension is already the slice ${labelOf(twin.id)}, so each entry would match both slices. Constrain ${twin.sliceName} instead.`;
  // The QA rejects only the examples that have the extension. Where a slice is required, that is all of them.
  scope.report(name, 'indistinct-slice', message, { isHint: twin.facts.min + slice.facts.min === 0 });
}

/** The QA rejects only the examples that have an entry which does not fit the reslice. */
function checkExtensionReslice(name: Node, reslice: Element, list: Element, scope: Scope): void {
  const divided = reslice.sliceParent;
  const discriminators = discriminatorsOf(divided?.facts.slicing ?? list.facts.slicing);
  const url = extensionUrlOf(reslice);
  if (!divided?.sliced || url === undefined || url !== extensionUrlOf(divided)) return;
  if (discriminators.some(({ path }) => path !== 'url')) return;
  const message = `The slices of ${labelOf(list.id)} differ only by url, so every ${labelOf(divided.id)} is also ${labelOf(reslice.id)}. Add a discriminator that tells them apart, such as #value at "value".`;
  scope.report(name, 'indistinct-slice', message, { isHint: true });
}

export function checkDistinct(name: Node, slice: Element, list: Element, scope: Scope): void {
  if (slice.facts.max === 0) return;
  if (list.isExtensionList) checkExtensionReslice(name, slice, list, scope);
  if (list.isExtensionList) return checkTwin(name, slice, list, scope);
  const holders = slice.sliceParent?.sliced ? [slice, slice.sliceParent] : [slice];
  const meets = (test: typeof hasValue, steps: readonly DiscriminatorStep[]): boolean =>
    holders.some((holder) => new Criteria(scope, test).areAt(holder, steps));
  const discriminators = discriminatorsOf(list.facts.slicing);
  if (discriminators.length !== list.facts.slicing?.discriminator?.length) return;
  const unmet = new Map<string, DiscriminatorStep[]>();
  for (const { type, path } of discriminators) {
    const steps = stepsOf(parseFhirPath(path).tree);
    if (!steps || isBroken(path, list, scope)) return;
    const end = deadEndOf(slice, steps, scope);
    if (end) {
      const message = `The slices of ${labelOf(list.id)} differ by ${path}, but in ${slice.sliceName} that path reaches ${withArticle(end.type, 'a')}, which has no element ${quote(end.name)}. The IG Publisher then matches no entry. Narrow the path with ofType(), or tell the slices apart by #profile.`;
      return scope.report(name, 'indistinct-slice', message);
    }
    if (type === 'exists' && !meets(isRequired, steps)) {
      const message = `The slices of ${labelOf(list.id)} differ by whether ${path} exists. In ${slice.sliceName}, give it the cardinality 1.. or 0..0.`;
      return scope.report(name, 'indistinct-slice', message);
    }
    if ((type === 'value' || type === 'pattern') && !meets(hasValue, steps)) unmet.set(path, steps);
  }
  if (unmet.size === 0 || unmet.size < discriminators.length) return;
  const paths = [...unmet.keys()];
  const start = `The slices of ${labelOf(list.id)} differ by ${listed(paths, 'and')}, but ${slice.sliceName} has`;
  const place = unmet.has('$this') ? 'the slice itself, and not only a part of it,' : listed(paths);
  const advice = paths.every((path) => path.endsWith('resolve()'))
    ? 'To tell them apart by their targets, give the discriminator the type #profile or #type.'
    : `Give ${place} a value or a required binding.`;
  const message = [...unmet.values()].some((steps) => meets(hasValueAbove, steps))
    ? `${start} its value only in a pattern on a parent element, where the IG Publisher does not look. Give ${place} a value of its own, or move the discriminator to the pattern.`
    : `${start} no value there, so no entry can be matched. ${advice}`;
  scope.report(name, 'indistinct-slice', message);
}
