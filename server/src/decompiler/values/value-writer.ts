// Turns JSON into paths with values, along the element tree that says what it is.
import { entriesOf, isObject, matches } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import { isSameJson } from '../../fhir/json-equality';
import type { Json, JsonObject } from '../../fhir/resources';
import { printString } from '../../syntax/print-values';
import type { ItemContext } from '../core/context';
import { isStructure } from '../core/entry';
import { pointerTo, type Pointer } from '../core/shortcuts';
import { isResource, textOf } from '../core/source';
import { LeafValues } from './leaf-values';
import type { PathNode } from './nodes';
import { slicesOf } from './slices';

/** One value of an element: the only one, or an entry of its list. */
interface Slot {
  readonly element: Element;
  readonly type: string | undefined;
  readonly value: Json | undefined;
  /** What JSON keeps under `_name`. */
  readonly extras: Json | undefined;
  readonly digits: string | undefined;
  readonly at: Pointer;
  /** What is there without a rule. */
  readonly present: Json | undefined;
  readonly presentExtras: Json | undefined;
  /** The profile requires it, so what that fixes in it needs no rule. */
  readonly isRequired: boolean;
  /** Leaving out values has failed here. */
  readonly isExplicit: boolean;
}

type Content = Pick<PathNode, 'value' | 'children'>;

/** What an entry goes by: a slice, or an extension that the list has no slice for. */
interface EntryName {
  readonly element: Element;
  readonly brackets: string;
  readonly min: number;
}

export class ValueWriter {
  private readonly leaves: LeafValues;
  /** Whether a named extension can follow an unnamed one. Elsewhere SUSHI puts the named ones first. */
  private readonly keepsOrder: boolean;

  constructor(private readonly context: ItemContext) {
    const { entry, scratch } = context;
    this.leaves = new LeafValues(context);
    this.keepsOrder =
      entry.kind === 'Instance'
        ? scratch.model.settings.instanceOptions.manualSliceOrdering
        : isStructure(entry);
  }

  /** A member that the shape does not have gets no node. The comparison then names it as lost. */
  members(
    shape: Element,
    json: JsonObject,
    at: Pointer,
    present?: Json,
    keys = Object.keys(json),
    isExplicit = false,
  ): PathNode[] {
    const names = new Set(keys.map((key) => key.replace(/^_/, '')));
    return [...names].flatMap((name) =>
      this.member(shape, json, name, at, isObject(present) ? present : {}, isExplicit),
    );
  }

  private member(
    shape: Element,
    holder: JsonObject,
    name: string,
    holderAt: Pointer,
    present: JsonObject,
    isExplicit: boolean,
  ): PathNode[] {
    const found = this.childOf(shape, name);
    if (!found) return [];
    const { element, type, min } = found;
    const slot: Slot = {
      element,
      type,
      value: holder[name],
      extras: holder[`_${name}`],
      digits: this.leaves.digits(holder, name),
      at: pointerTo(holderAt, name),
      present: present[name],
      presentExtras: present[`_${name}`],
      isRequired: min > 0,
      isExplicit,
    };
    if (Array.isArray(slot.value ?? slot.extras)) return this.list(name, slot);
    const content = this.contentOf(slot);
    return content ? [{ first: name, again: name, at: slot.at, ...content }] : [];
  }

  private childOf(
    shape: Element,
    name: string,
  ): { element: Element; type?: string; min: number } | undefined {
    const child = name.endsWith('[x]') ? undefined : shape.child(name);
    if (child) return { element: child, type: child.onlyType?.code, min: child.facts.min };
    const { choice, type } = shape.choiceFor(name) ?? {};
    if (!choice || !type) return undefined;
    const own = choice.slice(name) ?? (choice.onlyType && choice);
    const element = own ?? this.context.shapeOf(type.code);
    return element && { element, type: type.code, min: own?.facts.min ?? 0 };
  }

  private list(name: string, list: Slot): PathNode[] {
    const [values, extras] = [entriesOf(list.value), entriesOf(list.extras)];
    const entries = Array.from(
      { length: Math.max(values.length, extras.length) },
      (_, at) => values[at] ?? null,
    );
    const names = this.entryNames(list, entries);
    const totals = new Map<string, number>();
    for (const { brackets } of names.filter((one) => one !== undefined))
      totals.set(brackets, (totals.get(brackets) ?? 0) + 1);
    const counts = new Map<string, number>();
    /** The index that each slice, or the list itself, had in the last rule. */
    const written = new Map<string, number>();
    return entries.flatMap((value, at) => {
      const {
        element = list.element,
        brackets = '',
        min = list.element.hasSlices ? 0 : list.element.facts.min,
      } = names[at] ?? {};
      const index = brackets ? (counts.get(brackets) ?? 0) : at;
      counts.set(brackets, index + 1);
      const slot: Slot = {
        ...list,
        element,
        value,
        extras: extras[at],
        digits: this.leaves.digits(values, at),
        at: pointerTo(list.at, at),
        present: entriesOf(list.present)[at],
        presentExtras: entriesOf(list.presentExtras)[at],
        isRequired: index < min,
      };
      const content = this.contentOf(slot, brackets !== '');
      if (!content) return [];
      const isOnly = (totals.get(brackets) ?? entries.length) === 1;
      const own = index > 0 && written.get(brackets) === index - 1 ? '+' : index;
      written.set(brackets, index);
      const [first, again] = [own, '='].map((text) => `${name}${brackets}${isOnly ? '' : `[${text}]`}`);
      return { first, again, at: slot.at, ...content };
    });
  }

  private entryNames(
    { element: list, at, present }: Slot,
    entries: readonly Json[],
  ): (EntryName | undefined)[] {
    if (!list.hasSlices && !list.isExtensionList) return [];
    const slices = list.hasSlices ? slicesOf(this.context, list, entries) : [];
    let followsUnnamed = false;
    const names = entries.map((entry, index): EntryName | undefined => {
      const slice = slices[index];
      const before = entriesOf(present)[index];
      const url = list.isExtensionList && isObject(entry) ? textOf(entry.url) : undefined;
      // Only an index reaches an inherited extension that this one replaces.
      const isBarred = list.isExtensionList && (followsUnnamed || (isObject(before) && before.url !== url));
      const name = isBarred
        ? undefined
        : slice
          ? { element: slice, brackets: `[${slice.sliceName?.replaceAll('/', '][')}]`, min: slice.facts.min }
          : this.extensionName(url);
      followsUnnamed ||= !name && !this.keepsOrder;
      return name;
    });
    return names.some(Boolean) && this.context.shortcuts.take('slices', at) ? names : [];
  }

  private extensionName(url: string | undefined): EntryName | undefined {
    const { names, shapeOf } = this.context;
    const definition = url && !url.includes('|') ? names.definitionAt(url, ['extension']) : undefined;
    const element = definition && shapeOf(definition);
    return url && element ? { element, brackets: `[${names.extension(url)}]`, min: 0 } : undefined;
  }

  /** Undefined where no rule is needed. */
  private contentOf(slot: Slot, isNamed = false): Content | undefined {
    const { element, value, at, isRequired } = slot;
    const assigned = element.facts.assigned?.value;
    const given = slot.present ?? (isRequired ? assigned : undefined);
    const mayOmit = (): boolean => !slot.isExplicit && this.context.shortcuts.take('omission', at);
    if (!isObject(value)) return this.primitiveContent(slot, isSameJson(value, given) && mayOmit());
    if (isSameJson(value, given))
      return mayOmit() ? undefined : this.objectContent({ ...slot, isExplicit: true }, undefined);
    if (isResource(value)) {
      const held = this.resourceContent(slot, value);
      if (held) return held;
    }
    const present =
      slot.present ??
      ((isNamed && element.isExtensionList) || (isNamed && !element.parent) ? { url: value.url } : assigned);
    const content = this.objectContent(slot, present);
    if (content || slot.present !== undefined || (isRequired && mayOmit())) return content;
    // An optional entry is there only if a rule names it.
    return this.objectContent({ ...slot, isExplicit: true }, undefined);
  }

  private primitiveContent(slot: Slot, isOmitted: boolean): Content | undefined {
    const { element, type, value, extras, at, digits, presentExtras, isExplicit } = slot;
    const hasValue = value !== undefined && typeof value !== 'object' && !isOmitted;
    const children = isObject(extras)
      ? this.members(element, extras, at, presentExtras, undefined, isExplicit)
      : [];
    if (hasValue) return { value: digits ?? this.leaves.primitive(type, value, at), children };
    return children.length > 0 ? { children } : undefined;
  }

  private objectContent(
    { element, type, value, at, isExplicit }: Slot,
    present: Json | undefined,
  ): Content | undefined {
    const json = value as JsonObject;
    const offered = this.leaves.complex(type, json, at);
    const part = offered && Object.fromEntries(offered.keys.map((key) => [key, json[key]]));
    // SUSHI refuses a literal that lacks a part of the pattern.
    const literal = part && matches(part, element.facts.assigned?.value) ? offered : undefined;
    const rest = literal
      ? Object.fromEntries([
          ...Object.entries(isObject(present) ? present : {}),
          ...Object.entries(part ?? {}),
        ])
      : present;
    const keys = Object.keys(json).filter((key) => !literal?.keys.includes(key));
    // An extension's url says what its other rules are about.
    if (type === 'Extension') keys.sort((a, b) => Number(b === 'url') - Number(a === 'url'));
    const children = this.members(element, json, at, rest, keys, isExplicit && !literal);
    return literal || children.length > 0 ? { value: literal?.text, children } : undefined;
  }

  /** An inline instance would get an id, so a resource that has none is written in place. */
  private resourceContent(
    { at, type }: Slot,
    json: JsonObject & { resourceType: string },
  ): Content | undefined {
    const { innerEntries, shapeOf, scratch } = this.context;
    if (type !== undefined && !scratch.model.definitions.ancestryOf(type).includes('Resource'))
      return undefined;
    const inner = innerEntries.get(json);
    if (inner) return { value: inner.name, children: [] };
    const shape = shapeOf(json.resourceType);
    const typeNode = {
      first: 'resourceType',
      again: 'resourceType',
      at,
      value: printString(json.resourceType),
      children: [],
    };
    return { children: [typeNode, ...(shape ? this.members(shape, json, at) : [])] };
  }
}
