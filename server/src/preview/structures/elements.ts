// The elements of a structure as its page shows them, and which of them each view has.
import type { Element } from '../../fhir/element';
import { codeOfType } from '../../fhir/element-json';
import { idOf, withIds } from '../../fhir/element-ids';
import { definitionOf } from '../../fhir/merge/definition';
import { layersOf } from '../../fhir/merge/history';
import { isPrimitive } from '../../fhir/primitives';
import { directSlices } from '../../fhir/relatives';
import type { ElementJson, StructureDefinitionJson } from '../../fhir/resources';
import { isPackaged } from '../core/catalog';
import { MOST_ROWS } from '../core/widgets';

export class Shown {
  readonly id: string;
  private definition?: ElementJson;

  constructor(
    readonly element: Element,
    /** Its entry in the structure's own differential. */
    readonly stated: ElementJson | undefined,
    /** The reader asked for its children, which no definition spells out. */
    readonly isOpened: boolean,
    /** Its children, and then its slices. */
    readonly parts: readonly Shown[],
    /** The same element in the view that has them all. */
    private readonly whole?: Shown,
  ) {
    this.id = element.id;
  }

  /** All that holds for it. This is the costly part, so it waits until the element is drawn. */
  get json(): ElementJson {
    return this.whole?.json ?? (this.definition ??= definitionOf(this.element));
  }

  withParts(parts: readonly Shown[]): Shown {
    return new Shown(this.element, this.stated, this.isOpened, parts, this);
  }
}

export function canUnfold({ element, json, isOpened }: Shown): boolean {
  if (element.isUnfolded || isOpened || json.max === '0' || !element.parent) return false;
  if (json.contentReference) return true;
  const isPlainList = element.isExtensionList && !element.sliced;
  return json.type?.length === 1 && !isPlainList && !isPrimitive(codeOfType(json.type[0]));
}

export function shownTree(
  root: Element,
  definition: StructureDefinitionJson,
  opened: ReadonlySet<string>,
): Shown {
  const stated = new Map(withIds(definition.differential?.element ?? []).map((json) => [idOf(json), json]));
  let count = 0;
  const shown = (element: Element): Shown => {
    const { id } = element;
    const isOpened = !element.isUnfolded && opened.has(id);
    // A table is cut there too, and says so.
    const isCut = ++count > MOST_ROWS;
    const children = (element.isUnfolded || isOpened) && !isCut ? element.children() : [];
    // A differential may say `valueString` for `value[x]:valueString`.
    const entry = stated.get(id) ?? stated.get(id.replace(/\w+\[x\]:/g, ''));
    return new Shown(
      element,
      entry,
      isOpened,
      [...children, ...(isCut ? [] : directSlices(element))].map(shown),
    );
  };
  return shown(root);
}

export function flattened(shown: Shown): Shown[] {
  return [shown, ...shown.parts.flatMap(flattened)];
}

/** With the elements that pass a test, and their ancestors. `isImplied` keeps one whose parent is kept. */
function pruned(root: Shown, isKept: (one: Shown) => boolean, isImplied?: (one: Shown) => boolean): Shown {
  const needed = new Set<Shown>();
  const visit = (one: Shown): boolean => {
    const isNeeded = one.parts.filter(visit).length > 0 || isKept(one) || one.isOpened;
    if (isNeeded) needed.add(one);
    return isNeeded;
  };
  visit(root);
  const copy = (one: Shown): Shown =>
    one.withParts(
      one.parts.filter((part) => one.isOpened || needed.has(part) || isImplied?.(part)).map(copy),
    );
  return copy(root);
}

/** A rule that is half typed or has an error leaves no entry, but the cursor or its finding needs a row. */
export function differentialOf(root: Shown, marked: ReadonlySet<string>): Shown {
  return pruned(root, ({ id, stated }) => stated !== undefined || marked.has(id));
}

/** What an implementer must know of: all that a profile constrains or supports, and what is required or modifies. */
export function keyElementsOf(root: Shown, marked: ReadonlySet<string>): Shown {
  const isProfiled = ({ element, id }: Shown): boolean =>
    layersOf(element.revision).some(({ origin }) => !isPackaged(origin.owner) && origin.elementId === id);
  return pruned(
    root,
    (one) =>
      one.stated !== undefined ||
      one.element.facts.mustSupport === true ||
      marked.has(one.id) ||
      isProfiled(one),
    ({ element: { facts, sliced, isExtensionList, revision } }) =>
      Boolean(facts.min || facts.isModifier || sliced) ||
      (facts.slicing !== undefined && !isExtensionList) ||
      facts.max !== (facts.isList ? Infinity : 1) ||
      layersOf(revision).some(({ json }) => (json.condition?.length ?? 0) > 1),
  );
}
