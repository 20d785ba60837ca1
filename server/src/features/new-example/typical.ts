// What an example needs to know of FHIR's data types beyond their definitions.
import { isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import { isPrimitive } from '../../fhir/primitives';
import type { Json } from '../../fhir/resources';

/** The children without which a value of the type says little, or breaks the type's own invariants. */
const TYPICAL: Readonly<Partial<Record<string, readonly string[]>>> = {
  Attachment: ['contentType', 'data'],
  Coding: ['system', 'code'],
  ContactPoint: ['system', 'value'],
  Expression: ['language', 'expression'],
  Identifier: ['system', 'value'],
  Money: ['value', 'currency'],
  Quantity: ['value'],
  Range: ['low', 'high'],
  Ratio: ['numerator', 'denominator'],
};

/** Of any other type, the first of these that it has will do. */
const TELLING = [
  'value[x]',
  'resource',
  'text',
  'display',
  'value',
  'start',
  'concept',
  'event',
  'name',
  'description',
];

/** The children that a literal of the type sets. */
const COVERED: Readonly<Partial<Record<string, readonly string[]>>> = {
  CodeableConcept: ['coding'],
  CodeableReference: ['concept'],
  Coding: ['system', 'code', 'display'],
  Quantity: ['value', 'system', 'code'],
  Reference: ['reference'],
};

export function coveredBy(element: Element, type: string): readonly string[] | undefined {
  // Not every code has a display.
  return COVERED[type]?.filter((name) => name !== 'display' || element.child(name)?.facts.min === 0);
}

/** A rule for it would repeat what SUSHI, or the rule for a sibling, puts there. */
export function isGivenBySushi({ name, parent, facts }: Element): boolean {
  if (!parent) return false;
  if (name === 'url')
    return parent.isExtensionList
      ? parent.sliced !== undefined
      : parent.tree.owner.kind === 'extension' && !parent.parent;
  if (name === 'fullUrl') return (parent.child('resource')?.facts.max ?? 0) > 0;
  if (name === 'value') return isPrimitive(parent.onlyType?.code ?? '');
  return !parent.parent && (name === 'id' || (name === 'contained' && facts.min === 0));
}

/** What a kind of Bundle must have: elements of its own, and the type of its first resource. */
export const BUNDLE_NEEDS: Readonly<Partial<Record<string, { elements: string[]; first: string }>>> = {
  document: { elements: ['identifier', 'timestamp', 'entry'], first: 'Composition' },
  message: { elements: ['entry'], first: 'MessageHeader' },
};

/** What each entry of this kind of Bundle must have besides its resource. */
export function entryNeeds(bundle: Element): string[] {
  const type = bundle.child('type')?.facts.assigned?.value;
  if (typeof type !== 'string') return [];
  return [
    ...(/^(batch|transaction|history)$/.test(type) ? ['request'] : []),
    ...(/^history$|-response$/.test(type) ? ['response'] : []),
  ];
}

function isParameter({ root }: Element, children: readonly Element[]): boolean {
  const contents = children.filter(({ name }) => /^(value\[x\]|resource|part)$/.test(name));
  return root.name === 'Parameters' && contents.length > 0 && contents.every(({ facts }) => facts.min === 0);
}

/** The children to fill although nothing asks for them, so that the element is not empty. */
export function typicalChildren(
  element: Element,
  children: readonly Element[],
  given: Json | undefined,
): Element[] {
  const type = element.onlyType?.code ?? '';
  if (isPrimitive(type)) return [];
  if (element.name === 'entry' && element.parent?.name === 'Bundle') {
    const needs = ['resource', ...entryNeeds(element.parent)];
    return children.filter(({ name }) => needs.includes(name));
  }
  const named = TYPICAL[children.some(({ name }) => name === 'comparator') ? 'Quantity' : type];
  if (named) return children.filter(({ name }) => named.includes(name));
  // A component whose code is fixed is there for its value.
  const value = children.find(({ name }) => name === 'value[x]');
  if (value && type === 'BackboneElement' && children.every(({ facts }) => facts.min === 0 || facts.assigned))
    return [value];
  const isAsked = ({ facts, isChoice }: Element): boolean =>
    facts.min > 0 && !(isChoice && facts.types.length === 0);
  const hasContent = children.some(
    (child) => isAsked(child) && (!child.isExtensionList || type === 'Extension'),
  );
  // A parameter's name is required, and is nothing without a value.
  if ((hasContent && !isParameter(element, children)) || (isObject(given) && Object.keys(given).length > 0))
    return [];
  const subExtensions = children.find((child) => child.name === 'extension' && child.hasSlices);
  if (subExtensions && type === 'Extension') return [subExtensions];
  const coding =
    element.facts.binding?.strength === 'required'
      ? children.find(({ name }) => name === 'coding')
      : undefined;
  const telling = TELLING.map((name) => children.find((child) => child.name === name)).find(Boolean);
  const first = children.find(({ name, isExtensionList }) => name !== 'id' && !isExtensionList);
  const chosen = coding ?? telling ?? first ?? subExtensions;
  return chosen ? [chosen] : [];
}
