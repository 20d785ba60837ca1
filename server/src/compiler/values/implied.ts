// The fixed and pattern values that go into a resource without a rule: those of each element that must be there.
import type { Element } from '../../fhir/element';
import type { AssignedValue } from '../../fhir/facts';
import { isPrimitive } from '../../fhir/primitives';
import { directSlices, echoesOf, extensionUrlOf } from '../../fhir/relatives';
import type { ImpliedSource } from '../core/built-resource';
import { isLocal } from '../core/definitions';
import type { Address, ValueNode } from './value-node';
import { LONGEST_GAP } from './writer';

/** Minimums multiply with depth, and a definition may require itself. */
const MOST_PLACES = 200_000;
const DEEPEST_UNNAMED = 16;
const DEEPEST_PROBE = 8;
const NO_COUNTS: ReadonlyMap<Element, number> = new Map();

/** An occurrence of an element that the resource will have. */
export class Place implements Address {
  readonly depth: number;
  /** How many of the last steps to it no rule names. */
  readonly unnamedDepth: number;
  readonly url: string | undefined;
  /** The nearest optional place on the way here: the one that a rule brought into being. */
  cause: Place | undefined = undefined;
  /** It represents a sliced element whose slices fill it, so nothing is written there. */
  isGhost = false;

  constructor(
    readonly parent: Place | undefined,
    readonly element: Element,
    readonly index: number,
    /** Present where a rule names it. */
    readonly node: ValueNode | undefined,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.unnamedDepth = node || !parent ? 0 : parent.unnamedDepth + 1;
    this.url = node?.url;
  }

  at(element: Element, index: number): Place {
    return new Place(this, element, index, this.node?.find(element, index));
  }
}

export interface ImpliedValue {
  readonly address: Place;
  readonly cause: Place | undefined;
  readonly assigned: AssignedValue;
  readonly source: ImpliedSource;
}

export interface ImpliedOptions {
  /** Where only extensions can imply anything, the other paths need no visit. */
  readonly extensionsOnly?: boolean;
  /** Whether to look into an element that nothing has unfolded here. */
  readonly isSpeltOutElsewhere?: (element: Element) => boolean;
  /** An element inside a slice took a value or a minimum from its counterpart outside. */
  readonly onPassedOn?: () => void;
}

function mayMatter({ facts, hasSlices }: Element): boolean {
  return facts.min > 0 || facts.assigned !== undefined || hasSlices;
}

function isSimple({ onlyType }: Element): boolean {
  return onlyType !== undefined && onlyType.profiles.length === 0 && isPrimitive(onlyType.code);
}

function impliesValues(element: Element, depth: number): boolean {
  if (depth > 0 && element.facts.assigned) return true;
  if (depth > DEEPEST_PROBE) return false;
  const children = depth === 0 ? element.children().filter(mayMatter) : element.unfoldedChildren(mayMatter);
  return children.some((child) =>
    [child, ...child.slices()].some((one) => one.facts.min > 0 && impliesValues(one, depth + 1)),
  );
}

/** Its profile has values for it, which SUSHI sees only once a snapshot or a rule has unfolded its children. */
export function hasHiddenValues(element: Element): boolean {
  if (element.isUnfolded || !(element.onlyType?.profiles.length === 1 || element.sliced?.isUnfolded))
    return false;
  return impliesValues(element.sealedView(), 0);
}

function urlInDifferential(extension: Element): string | undefined {
  const { owner } = extension.declared;
  const url = extensionUrlOf(extension);
  // SUSHI takes the URL from the extension's definition, so it sets none where it cannot find that.
  if (url !== undefined) return extension.tree.types?.ignoresProfile?.(url) ? undefined : url;
  return owner.kind === 'extension' && !isLocal(owner) ? extension.sliceName : undefined;
}

/** A choice that still has several types has no name in JSON. */
function isWritable({ element, parent }: Place): boolean {
  return !parent || (!(element.isChoice && !element.onlyType) && isWritable(parent));
}

function highestCounts(node: ValueNode | undefined): ReadonlyMap<Element, number> {
  let counts: Map<Element, number> | undefined;
  for (const { element, index } of node?.children ?? []) {
    if (!element.facts.isList || index > (node?.children.length ?? 0) + LONGEST_GAP) continue;
    counts ??= new Map();
    counts.set(element, Math.max(index + 1, counts.get(element) ?? 0));
  }
  return counts ?? NO_COUNTS;
}

/** The entries that an element needs besides those of its slices. */
function ownCount(element: Element, named: ReadonlyMap<Element, number>): number {
  let open = element.facts.min;
  if (open > 0 && (element.hasSlices || element.sliced))
    for (const slice of directSlices(element)) open -= totalCount(slice, named);
  return Math.min(Math.max(open, named.get(element) ?? 0), LONGEST_GAP * 10);
}

function totalCount(slice: Element, named: ReadonlyMap<Element, number>): number {
  return directSlices(slice).reduce((sum, one) => sum + totalCount(one, named), ownCount(slice, named));
}

class Search {
  readonly found: ImpliedValue[] = [];
  /** Breadth first. `isByRuleOnly`: no minimum or index counts the place, so it is the cause of its optional children. */
  private readonly queue: { place: Place; isByRuleOnly: boolean }[] = [];
  private readonly children = new Map<Element, readonly Element[]>();
  private readonly visited = new Set<Element>();
  /** For a slice, or an element inside one: the counterpart outside whose value it takes. */
  private readonly lenders = new Map<Element, Element>();

  constructor(private readonly options: ImpliedOptions) {}

  run(root: ValueNode): void {
    const { queue } = this;
    queue.push({ place: new Place(undefined, root.element, 0, root), isByRuleOnly: false });
    for (let at = 0; at < queue.length && at < MOST_PLACES; at++) {
      const { place, isByRuleOnly } = queue[at];
      if (place.unnamedDepth > DEEPEST_UNNAMED) continue;
      const named = highestCounts(place.node);
      for (const child of this.childrenOf(place.element)) {
        const node = place.node?.find(child, 0);
        const isNamed = node !== undefined || named.has(child);
        if (!isNamed && !mayMatter(child) && !this.lenders.has(child)) continue;
        const isOptional = child.facts.min === 0;
        const first = new Place(place, child, 0, node);
        const cause = !place.parent
          ? isOptional
            ? first
            : undefined
          : isByRuleOnly && isOptional
            ? place
            : place.cause;
        this.visit(first, cause, named);
      }
    }
  }

  private childrenOf(element: Element): readonly Element[] {
    let list = this.children.get(element);
    if (!list) {
      // A child that is still shared was reached by no rule, and takes nothing from a counterpart.
      const own = element.childrenThat((child) => child.parent === element || mayMatter(child));
      list = own.some(({ hasSlices }) => hasSlices)
        ? own.flatMap((child) => (child.hasSlices ? [child, ...child.slices()] : child))
        : own;
      this.children.set(element, list);
    }
    return list;
  }

  private visit(first: Place, cause: Place | undefined, named: ReadonlyMap<Element, number>): void {
    const { element, node } = first;
    const parent = first.parent as Place;
    if (mayMatter(element) && !this.visited.has(element)) this.passOnToSlices(element);
    const { min } = element.facts;
    const count = ownCount(element, named);
    const isRuled = node !== undefined && node.firstRule >= 0;
    if (count === 0) {
      if (isRuled && !parent.isGhost) this.imply(first, cause);
      if (!isRuled && min === 0) return;
      const staysFolded = isSimple(element) || (isRuled && node.startsAsInstance);
      if (!element.isUnfolded && staysFolded) return;
      first.cause = cause;
      first.isGhost = !isRuled;
      this.queue.push({ place: first, isByRuleOnly: true });
      return;
    }
    // The entries that rules give to slices come first in the list.
    const offset =
      count < min && !element.sliced
        ? directSlices(element).reduce((sum, slice) => sum + (named.get(slice) ?? 0), 0)
        : 0;
    const hasValue = !parent.isGhost && this.valueOf(element) !== undefined;
    const isOpen = element.isUnfolded || this.isOpenedElsewhere(element);
    for (let index = 0; index < count && (hasValue || isOpen); index++) {
      if (hasValue) this.imply(index === 0 ? first : parent.at(element, index), cause);
      if (!isOpen) continue;
      const place = parent.at(element, index + offset);
      if (
        this.options.extensionsOnly &&
        !element.sliced &&
        !place.node?.isInExtension &&
        (place.node?.firstRule ?? -1) < 0 &&
        index >= min
      )
        continue;
      place.cause = index < min ? cause : place;
      place.isGhost = parent.isGhost;
      this.queue.push({ place, isByRuleOnly: false });
    }
  }

  private isOpenedElsewhere(element: Element): boolean {
    const { isSpeltOutElsewhere } = this.options;
    return isSpeltOutElsewhere !== undefined && hasHiddenValues(element) && isSpeltOutElsewhere(element);
  }

  /** A sliced element's value and minimum hold in its slices too. */
  private passOnToSlices(element: Element): void {
    this.visited.add(element);
    const { min, assigned } = element.facts;
    if (min === 0 && !assigned) return;
    const echoes = echoesOf(element);
    if (assigned) for (const other of [...element.slices(), ...echoes]) this.lenders.set(other, element);
    for (const echo of echoes) {
      if (echo.parent) this.children.delete(echo.parent);
      if ((assigned && !echo.facts.assigned) || echo.facts.min < min) this.options.onPassedOn?.();
      if (echo.facts.min >= min || echo.facts.max < min) continue;
      echo.assume({ min });
      echo.children();
    }
  }

  private valueOf(element: Element): [holder: Element, assigned: AssignedValue] | undefined {
    const holder = element.facts.assigned ? element : this.lenders.get(element);
    if (holder?.facts.assigned) return [holder, holder.facts.assigned];
    // A differential may leave it to whoever makes the snapshot to fix an extension's URL.
    const { parent, name } = element;
    const url = name === 'url' && parent?.isExtensionList ? urlInDifferential(parent) : undefined;
    return parent && url !== undefined && !parent.facts.uncertain
      ? [parent, { type: 'uri', value: url, exactly: true }]
      : undefined;
  }

  private imply(address: Place, cause: Place | undefined): void {
    const [holder, assigned] = this.valueOf(address.element) ?? [];
    if (!holder || !assigned || !isWritable(address)) return;
    const source: ImpliedSource = { kind: 'implied', origin: holder.originOf('assigned') };
    this.found.push({ address, cause, assigned, source });
  }
}

/** `paths` holds what the rules name. The values come level by level. */
export function impliedValues(paths: ValueNode, options: ImpliedOptions = {}): ImpliedValue[] {
  const search = new Search(options);
  search.run(paths);
  return search.found;
}
