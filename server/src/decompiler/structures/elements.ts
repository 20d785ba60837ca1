// Lays a differential over its parent's tree, to learn the FSH path of each element and what it has without a rule.
import { replay } from '../../compiler/structures/element-history';
import { toJson } from '../../compiler/values/resource';
import { entriesOf, isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import { factsOf, propertyOfKey } from '../../fhir/element-json';
import { NO_FACTS, type Facts } from '../../fhir/facts';
import type { ElementJson, JsonObject } from '../../fhir/resources';
import type { Revision } from '../../fhir/revisions';
import { addTypeSlice } from '../../fhir/type-slices';
import type { ItemContext } from '../core/context';
import { pointerTo, type Pointer } from '../core/shortcuts';
import { textOf } from '../core/source';

/** How the element comes to exist. `typed` is a slice that a path such as `valueString` makes. */
export type Origin = 'inherited' | 'contains' | 'typed' | 'added';

export interface PlannedElement {
  readonly json: JsonObject;
  readonly element: Element;
  readonly path: string;
  readonly at: Pointer;
  readonly origin: Origin;
  /** What holds before its own rules. */
  readonly before: Facts;
  /** The same as JSON, for the properties that the differential has. */
  readonly inherited: JsonObject;
  /** The differential has no entry for it, but names something inside it. */
  readonly isUnlisted: boolean;
}

export function elementPointer(id: string): Pointer {
  return pointerTo('/differential', id);
}

export function differentialOf({ differential }: JsonObject): JsonObject[] {
  return entriesOf(isObject(differential) ? differential.element : undefined).filter(isObject);
}

/** These properties as they are after a step of an element's history. */
export function propertiesAt(revision: Revision | undefined, json: JsonObject): JsonObject {
  const wanted = new Set(Object.keys(json).map(propertyOfKey));
  return toJson(replay(revision, wanted, { baseline: revision }));
}

/** An element with no id belongs to the slices that were opened above it. */
function idsOf(elements: readonly JsonObject[]): string[] {
  let open: string[] = [];
  return elements.map(({ id, path, sliceName }) => {
    const names = String(path ?? '').split('.');
    const own = textOf(id)?.split('.');
    const isSound = own?.length === names.length || (own && path === undefined);
    const shared = names.findIndex((name, at) => at === names.length - 1 || open[at]?.split(':')[0] !== name);
    const last = textOf(sliceName) && names.length > 1 ? `:${String(sliceName)}` : '';
    open = isSound
      ? own
      : `${[...open.slice(0, shared), ...names.slice(shared)].join('.')}${last}`.split('.');
    return open.join('.');
  });
}

export class ElementPlan {
  readonly elements: PlannedElement[] = [];
  /** For each entry of the differential, the id that SUSHI gives it. */
  readonly ids: string[] = [];
  private readonly paths = new Map<Element, string>();

  constructor(
    private readonly context: ItemContext,
    private readonly root: Element,
    /** The parent is missing, so the tree is only that of its type. */
    readonly isBlind: boolean,
  ) {
    const differential = differentialOf(context.entry.json);
    idsOf(differential).forEach((id, at) => this.add(id, differential[at]));
  }

  pathOf(element: Element): string {
    return this.paths.get(element) ?? '.';
  }

  private add(id: string, json: JsonObject): void {
    const parts = id.split('.').slice(1);
    let [element, origin]: [Element, Origin] = [this.root, 'inherited'];
    for (const [depth, part] of parts.entries()) {
      const isLast = depth === parts.length - 1;
      [element, origin] = this.step(element, part, isLast ? json : undefined);
      if (!isLast && origin === 'contains') this.note(element, origin, {}, true);
    }
    this.ids.push(element.id);
    this.note(element, origin, json, false);
  }

  private note(element: Element, origin: Origin, json: JsonObject, isUnlisted: boolean): void {
    const { facts: before, revision } = element;
    const inherited = origin === 'added' ? {} : propertiesAt(revision, json);
    this.elements.push({
      json,
      element,
      path: this.pathOf(element),
      at: elementPointer(element.id),
      origin,
      before,
      inherited,
      isUnlisted,
    });
    const { min, max, types } = factsOf(json as Partial<ElementJson>, '');
    // An `only` rule keeps the profiles and targets that it does not replace.
    const narrowed = types?.length ? { types } : {};
    element.assume({ ...(min !== undefined && { min }), ...(max !== undefined && { max }), ...narrowed });
    if (origin === 'added') element.assume({ isList: (max ?? 0) > 1 });
    const original = origin === 'added' ? element.facts : before;
    this.originalTypes.set(element, this.originalTypes.get(element) ?? original.types);
  }

  /** A choice's types before this differential narrowed them. */
  private readonly originalTypes = new Map<Element, Facts['types']>();

  private step(parent: Element, part: string, json: JsonObject | undefined): [Element, Origin] {
    const cut = part.indexOf(':');
    const [name, sliceName] = cut < 0 ? [part] : [part.slice(0, cut), part.slice(cut + 1)];
    const prefix = parent.parent ? `${this.pathOf(parent)}.` : '';
    const { kind } = this.context.entry;
    const isNewType = kind === 'Logical' || kind === 'Resource';
    const declares = isNewType && json !== undefined && (json.type ?? json.contentReference) !== undefined;
    // A new child of an element takes the place of those that its type would give.
    const isNew =
      declares &&
      sliceName === undefined &&
      !parent.isUnfolded &&
      parent.parent !== undefined &&
      !/^(id|extension|modifierExtension)$/.test(name);
    const typed = isNew || parent.child(name) ? undefined : parent.choiceFor(name);
    if (typed) {
      const { choice } = typed;
      if (choice.onlyType && !choice.hasSlices)
        return [this.named(choice, prefix + choice.name), 'inherited'];
      return this.slice(this.named(choice, prefix + choice.name), name, prefix);
    }
    const known = isNew ? undefined : parent.child(name);
    const child = this.named(known ?? parent.addChild(name, NO_FACTS, parent.declared), prefix + name);
    if (sliceName !== undefined) return this.slice(child, sliceName, prefix);
    return [child, !known && declares ? 'added' : 'inherited'];
  }

  private slice(list: Element, sliceName: string, prefix: string): [Element, Origin] {
    const path = `${this.pathOf(list)}[${sliceName.replaceAll('/', '][')}]`;
    const types = this.originalTypes.get(list) ?? list.facts.types;
    const type = list.isChoice ? types.find((one) => list.typedName(one) === sliceName) : undefined;
    const known = list.slice(sliceName);
    if (known)
      return [
        this.paths.has(known) ? known : this.named(known, type ? prefix + sliceName : path),
        'inherited',
      ];
    const at = elementPointer(`${list.id}:${sliceName}`);
    if (type && (types.length > 1 || list.hasSlices) && this.context.shortcuts.take('plain', at))
      return [this.named(addTypeSlice(list, type, list.declared), prefix + sliceName), 'typed'];
    const cut = sliceName.lastIndexOf('/');
    const holder = (cut > 0 && list.slice(sliceName.slice(0, cut))) || list;
    const slice = holder.addSlice(holder === list ? sliceName : sliceName.slice(cut + 1), {}, list.declared);
    return [this.named(slice, path), 'contains'];
  }

  private named(element: Element, path: string): Element {
    this.paths.set(element, path);
    return element;
  }
}
