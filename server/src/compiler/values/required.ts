// Finds the required elements that a built instance lacks.
import type { Element } from '../../fhir/element';
import { entriesIn, type Draft, type Field } from './draft';
import { hasHiddenValues } from './implied';
import { jsonNameOf } from './value-node';

export interface Missing {
  readonly element: Element;
  /** The FSH path that would set it. */
  readonly path: string;
  readonly min: number;
  readonly count: number;
  /** When SUSHI lets it pass. `latent`: its profile's fixed values imply it, once they are unfolded. */
  readonly leniency?: 'always' | 'latent';
}

/** The way to a draft. Its text is made only for what is missing. */
interface Way {
  readonly parent: Way | undefined;
  readonly name: string;
  readonly entries: readonly (Draft | undefined)[];
  readonly index: number;
}

function segment(name: string, sliceName: string | undefined, index: number): string {
  const slices = sliceName === undefined ? '' : `[${sliceName.replaceAll('/', '][')}]`;
  return `${name}${slices}${index > 0 ? `[${index}]` : ''}`;
}

function prefixOf(way: Way | undefined): string {
  if (!way) return '';
  const { parent, name, entries, index } = way;
  const sliceName = entries[index]?.sliceName;
  const own =
    sliceName === undefined
      ? index
      : entries.slice(0, index).filter((one) => one?.sliceName === sliceName).length;
  return `${prefixOf(parent)}${segment(name, sliceName, own)}.`;
}

function isInSlice(entry: Draft | undefined, { sliceName }: Element): boolean {
  return entry?.sliceName === sliceName || (entry?.sliceName?.startsWith(`${sliceName}/`) ?? false);
}

function mayRequire(element: Element): boolean {
  return element.facts.min > 0 || element.hasSlices || element.isUnfolded;
}

class Search {
  readonly missing = new Map<string, Missing>();
  private readonly requiring = new Map<Element, readonly Element[]>();

  /** As in SUSHI, only what a snapshot or a rule has unfolded is looked into. */
  inObject(draft: Draft, element: Element, way: Way | undefined): void {
    const children = this.requiringChildren(element);
    if (children.length === 0 || element.facts.uncertain) return;
    draft.fields();
    if (draft.isUncertain) return;
    for (const child of children) {
      if (child.isChoice) this.inChoice(draft, child, way);
      // A primitive's own value is its `value` element.
      else if (child.name !== 'value' || draft.value === undefined)
        this.inList(draft.field(child.name), child, way);
    }
  }

  private requiringChildren(element: Element): readonly Element[] {
    let children = this.requiring.get(element);
    if (children) return children;
    children = element.unfoldedChildren(mayRequire);
    this.requiring.set(element, children);
    return children;
  }

  private inList(field: Field | undefined, element: Element, parent: Way | undefined): void {
    const entries = entriesIn(field);
    const slices = element.hasSlices ? element.slices() : [];
    const missingBefore = this.missing.size;
    for (const slice of slices) if (Array.isArray(field) || !field) this.inSlice(entries, slice, parent);
    const isExplained = this.missing.size > missingBefore;
    if (entries.length < element.facts.min && !isExplained) this.lack(element, entries.length, parent);
    if (!element.isUnfolded) return;
    entries.forEach((entry, index) => {
      if (entry && !(Array.isArray(field) && entry.isEmpty && entry.sliceName === undefined))
        this.inObject(entry, element, { parent, name: element.name, entries, index });
    });
    if (field && !Array.isArray(field))
      for (const slice of slices)
        this.inObject(field, slice, { parent, name: element.name, entries, index: 0 });
  }

  private inSlice(entries: readonly (Draft | undefined)[], slice: Element, parent: Way | undefined): void {
    if (slice.facts.min === 0 && !slice.isUnfolded) return;
    // SUSHI takes the first entry without a slice's name, unless it is a gap, for any slice that has none.
    const hasOwn = entries.some((entry) => entry?.sliceName === slice.sliceName);
    if (!hasOwn && entries.find((entry) => entry?.sliceName === undefined)) return;
    let count = 0;
    entries.forEach((entry, index) => {
      if (!entry || !isInSlice(entry, slice)) return;
      count++;
      this.inObject(entry, slice, { parent, name: slice.name, entries, index });
    });
    if (count < slice.facts.min) this.lack(slice, count, parent);
  }

  private inChoice(holder: Draft, choice: Element, parent: Way | undefined): void {
    const slices = choice.hasSlices ? choice.slices() : [];
    const required = slices.filter(({ facts }) => facts.min > 0);
    const stem = choice.name.slice(0, -'[x]'.length);
    const name = holder
      .keys()
      .find(
        (key) =>
          key === choice.name ||
          (key.startsWith(stem) && choice.facts.types.some((type) => choice.typedName(type) === key)),
      );
    if (name === undefined) {
      if (required.length > 0 || choice.facts.min > 0) this.lack(required[0] ?? choice, 0, parent);
      return;
    }
    // SUSHI takes a value of any type for the one that is required.
    for (const slice of required) {
      if (slice.sliceName === jsonNameOf(slice) && !holder.field(slice.sliceName))
        this.lack(slice, 0, parent, 'always');
    }
    const element = (!choice.onlyType && slices.find(({ sliceName }) => sliceName === name)) || choice;
    const entries = holder.entries(name);
    entries.forEach(
      (entry, index) => entry && this.inObject(entry, element, { parent, name, entries, index }),
    );
  }

  private lack(element: Element, count: number, way: Way | undefined, leniency?: 'always'): void {
    const { types, min } = element.facts;
    const own = element.isChoice
      ? types.length > 0
        ? element.typedName(types[0])
        : element.name
      : segment(element.name, element.sliceName, count);
    const path = prefixOf(way) + own;
    if (this.missing.has(path)) return;
    this.missing.set(path, {
      element,
      path,
      min,
      count,
      leniency: leniency ?? (hasHiddenValues(element) ? 'latent' : undefined),
    });
  }
}

export function findMissing(instance: Draft, root: Element): Missing[] {
  const search = new Search();
  search.inObject(instance, root, undefined);
  return [...search.missing.values()];
}
