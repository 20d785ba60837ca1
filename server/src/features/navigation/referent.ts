// What a word refers to, in a form that can be compared across items.
import type { Declaration } from '../../source/declaration';
import { isLocal, type Definition } from '../../compiler/core/definitions';
import { writtenAt, type Place } from '../../source/places';
import { isRuleOrigin } from '../../compiler/core/record';
import type { Element } from '../../fhir/element';
import type { PackageEntry, Summary } from '../../fhir/library';

export interface Referent {
  /** `unknown` is a word that resolved to nothing. */
  readonly kind: 'item' | 'slice' | 'element' | 'code' | 'parameter' | 'unknown';
  /** Equal for the same thing, until the project changes. */
  readonly key: string;
  readonly name: string;
  /** The item of the project that it is, or belongs to. */
  readonly declaration?: Declaration;
  /** The definition from a package that it is, or belongs to. */
  readonly entry?: PackageEntry;
}

type Owner = Pick<Referent, 'declaration' | 'entry'>;

const serials = new WeakMap<object, number>();
let lastSerial = 0;
const elementReferents = new WeakMap<Element, Referent>();

function serialOf(thing: object | undefined): number {
  if (!thing) return 0;
  let serial = serials.get(thing);
  if (serial === undefined) serials.set(thing, (serial = ++lastSerial));
  return serial;
}

export function placeKey({ run, start, end }: Place): string {
  return `${serialOf(run)}:${start}-${end}`;
}

export function ownerOf(definition: Summary): Owner {
  return isLocal(definition)
    ? { declaration: definition.declaration }
    : { entry: definition as PackageEntry };
}

function referent(kind: Referent['kind'], owner: Owner, name: string, detail = name): Referent {
  const { declaration, entry } = owner;
  return { kind, name, key: `${kind} ${serialOf(declaration ?? entry)} ${detail}`, declaration, entry };
}

export function itemReferent(declaration: Declaration): Referent {
  const { kind, name } = declaration;
  // Guides often declare the same alias in several files.
  if (kind === 'Alias') return { kind: 'item', name, key: `alias ${name}`, declaration };
  return referent('item', { declaration }, name);
}

export function definitionReferent(definition: Definition): Referent {
  if (isLocal(definition)) return itemReferent(definition.declaration);
  return referent('item', { entry: definition }, definition.name ?? definition.id ?? '');
}

export function codeReferent(owner: Owner, code: string): Referent {
  return referent('code', owner, code);
}

export function parameterReferent(declaration: Declaration, name: string): Referent {
  return referent('parameter', { declaration }, name);
}

export function unknownReferent(text: string): Referent {
  return referent('unknown', {}, text);
}

/** `valueString` is a way to write `value[x]`, and no slice that an author named. */
export function withoutTypeSlice(element: Element): Element {
  const { sliced, sliceName } = element;
  const isTyped =
    sliced && element.isChoice && element.facts.types.some((type) => element.typedName(type) === sliceName);
  return isTyped ? sliced : element;
}

export function elementReferent(element: Element): Referent {
  let known = elementReferents.get(element);
  if (!known) elementReferents.set(element, (known = identify(withoutTypeSlice(element))));
  return known;
}

function identify({ declared, sliceName, name: elementName }: Element): Referent {
  const kind = sliceName === undefined ? 'element' : 'slice';
  const name = sliceName?.slice(sliceName.lastIndexOf('/') + 1) ?? elementName.replace(/\[x\]$/, '');
  // One line of a rule set declares a different slice for each item, and for each name, that it is inserted with.
  const detail = isRuleOrigin(declared)
    ? `${name} ${placeKey(writtenAt(declared.site, declared.span))}`
    : declared.elementId;
  return referent(kind, ownerOf(declared.owner), name, detail);
}
