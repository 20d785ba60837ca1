// An element's types, and the properties that only some types can have.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { CANONICAL_INTERFACES, CORE_STRUCTURES, withoutVersion } from '../../fhir/canonicals';
import { rulesOf } from '../../fhir/without-prose';
import { listed } from '../../wording/phrases';
import type { Node } from '../core/node';
import { removal } from '../core/reading';
import type { Scope } from '../core/scope';
import type { Structure } from '../core/structures';
import { labelOf, type Entry } from './differential';

const TEXTS = ['string', 'uri'];
const ORDERED = ['integer', 'integer64', 'decimal', 'date', 'dateTime', 'instant', 'time'];
/** Each property, with the types that can have it. Their specializations can too. */
const HOLDERS: Readonly<Record<string, readonly string[]>> = {
  binding: [...TEXTS, 'Coding', 'CodeableConcept', 'CodeableReference', 'Quantity', 'Range', 'Extension'],
  maxLength: [...TEXTS, ...ORDERED],
  minValue: [...ORDERED, 'Quantity', 'Money'],
  maxValue: [...ORDERED, 'Quantity', 'Money'],
};
const POINTERS = ['Reference', 'CodeableReference', 'canonical'];

function nameOf({ resource, url }: Structure): string {
  return resource.summary.name ?? url;
}

function isLogical(structure: Structure, scope: Scope): boolean {
  return scope.types.find(structure.type)?.resource.summary.kind === 'logical';
}

/** A model, or one of its bases, may say by an extension that it has the elements of a canonical resource. */
function implementsCanonical({ lineage }: Structure, scope: Scope): boolean {
  return lineage
    .flatMap((url) => entriesOf(rulesOf(scope.types.find(url)?.resource)?.extension).filter(isObject))
    .some(
      ({ url, valueUri, valueCanonical }) =>
        url === `${CORE_STRUCTURES}structuredefinition-implements` &&
        CANONICAL_INTERFACES.some((name) => (valueUri ?? valueCanonical) === CORE_STRUCTURES + name),
    );
}

function checkProfile(profile: Node, code: string, { id }: Entry, scope: Scope): void {
  const structure = typeof profile.value === 'string' ? scope.types.find(profile.value) : undefined;
  // With an extension, it may name one element of a profile of anything.
  if (!structure?.isSound || profile.all('extension').length > 0 || !scope.types.find(code)) return;
  if (!structure.ancestry.includes(code) && !structure.lineage.includes(code)) {
    if (code.startsWith('http://hl7.org/fhirpath/')) return;
    const advice = code === 'Reference' ? ' To constrain the target of a reference, use targetProfile.' : '';
    return scope.report(
      profile,
      'no-snapshot',
      `${nameOf(structure)} is a profile of ${structure.type}, so it cannot constrain the type ${code} of ${labelOf(id)}.${advice}`,
    );
  }
  const list = /\.(extension|modifierExtension)(:[^.]*)?$/.exec(id)?.[1];
  const right = structure.root.element.facts.isModifier ? 'modifierExtension' : 'extension';
  if (code === 'Extension' && list !== undefined && list !== right)
    scope.report(
      profile,
      'invalid-constraint',
      `${nameOf(structure)} is ${right === 'extension' ? 'not a' : 'a'} modifier extension, so it belongs under ${right}.`,
    );
}

function checkTarget(target: Node, code: string, { id }: Entry, scope: Scope): void {
  const structure =
    typeof target.value === 'string' ? scope.types.find(withoutVersion(target.value)) : undefined;
  if (!POINTERS.includes(code))
    return scope.report(
      target,
      'invalid-constraint',
      `Only a ${listed(POINTERS)} can have a targetProfile, but this type is ${code}.`,
      { replaces: ['eld-17'] },
    );
  if (!structure?.isSound) return;
  const isModel = isLogical(structure, scope) && !structure.ancestry.includes('CanonicalResource');
  if (isModel && code === 'canonical' && implementsCanonical(structure, scope)) return;
  // One logical model may refer to another that can be a target.
  if (isModel && code !== 'canonical' && target.resource.text('kind') === 'logical') return;
  if (isModel || !structure.ancestry.includes('Resource'))
    return scope.report(
      target,
      'invalid-constraint',
      `${labelOf(id)} can only refer to a resource, and ${nameOf(structure)} is not one.`,
    );
  const base = scope.types.find(structure.type);
  if (
    code === 'canonical' &&
    base &&
    !base.root.child('url') &&
    !base.resource.summary.abstract &&
    structure.type !== 'NamingSystem'
  )
    scope.report(
      target,
      'invalid-constraint',
      `A canonical can only refer to a resource that has a url element, and ${structure.type} has none. Use Reference instead.`,
    );
}

export function checkElementTypes(definition: Node, entry: Entry, scope: Scope): void {
  const { node, id, element } = entry;
  for (const type of node.all('type')) {
    const code = type.text('code');
    if (code === undefined) continue;
    for (const profile of type.all('profile')) checkProfile(profile, code, entry, scope);
    for (const target of type.all('targetProfile')) checkTarget(target, code, entry, scope);
  }
  const stated = node.all('type').flatMap((type) => type.text('code') ?? []);
  const codes = id.includes('.')
    ? (element?.facts.types.map(({ code }) => code) ?? stated)
    : [definition.text('type') ?? ''];
  // A logical model says for itself what it can have.
  if (codes.length === 0 || codes.some((code) => code.includes(':') || !scope.types.find(code))) return;
  const subject = `${labelOf(id)} is of the type ${listed(codes)}`;
  for (const [property, holders] of Object.entries(HOLDERS)) {
    const child = node.child(property);
    if (child && !codes.some((code) => scope.types.ancestryOf(code).some((type) => holders.includes(type))))
      scope.report(child, 'invalid-constraint', `${subject}, which cannot have a ${property}.`, {
        remedies: [removal(child)],
        replaces: ['eld-11'],
      });
  }
  const value = node.child('fixed') ?? node.child('pattern') ?? node.child('defaultValue');
  // An id's type is a string in one release and an id in the next.
  if (
    value &&
    !codes.includes(value.type) &&
    !/\.(id|url)$/.test(id) &&
    !(element?.parent && element.name === 'value')
  )
    scope.report(
      value,
      'no-snapshot',
      `${subject}, so its ${value.name} value cannot be of the type ${value.type}.`,
    );
}
