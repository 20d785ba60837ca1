import { capitalized, withFacts, type Change, type ElementType, type Facts, type Origin } from './facts';
import type { Summary } from './library';
import type { Revision, RevisionStep } from './revisions';
import { firstChildrenOf } from './unfolding';

export interface TypeSource {
  /** The root of a type, by its code, or of a profile, by its URL. */
  rootOf(codeOrUrl: string): Element | undefined;
  /** The codes of a type and of its ancestors, the nearest first. */
  ancestryOf(code: string): readonly string[];
  /** Whether the plain type is used in place of this profile, so that its absence leaves nothing uncertain. */
  ignoresProfile?(url: string): boolean;
}

/** What the elements of one tree have in common. */
export interface ElementTree {
  readonly owner: Summary;
  readonly types?: TypeSource;
  /** The root that its differential was merged with. */
  readonly base?: Element;
  /** Others may build on a sealed tree, so looking into it leaves no trace. */
  sealed: boolean;
  /** The ids of elements whose constraints in this tree also hold where a content reference repeats them. */
  selfProfiled?: Set<string>;
}

const SLICED: RevisionStep = { kind: 'sliced' };

/**
 * A node of a persistent tree. A copy shares its children and slices with its source, and makes each its own
 * when it is first asked for, so a profile costs only the paths that its rules walk.
 */
export class Element {
  readonly isChoice: boolean;
  change: Change | undefined = undefined;
  /** The latest step in its history. */
  revision: Revision | undefined = undefined;
  /** The step at which it came into this tree. A differential holds what has changed since. */
  baseline: Revision | undefined = undefined;
  /** It is a slice that was declared outside the slices which enclose it. */
  isAdopted = false;
  /** For a slice: the earlier state of its list that it starts from, where that is not the present one. */
  template: Element | undefined = undefined;
  private childList: Element[] | undefined = undefined;
  private sliceList: Element[] | undefined = undefined;
  private knownId: string | undefined = undefined;

  constructor(
    readonly tree: ElementTree,
    readonly parent: Element | undefined,
    /** With its `[x]`. */
    readonly name: string,
    public facts: Facts,
    /** Where the element, or the slice, was introduced. */
    public declared: Origin,
    /** A reslice is named `slice/reslice`, and hangs on the same sliced element as its slice. */
    readonly sliceName?: string,
    readonly sliced?: Element,
  ) {
    this.isChoice = name.endsWith('[x]');
  }

  /** The root of a new tree that starts as this element. */
  overlay(tree: ElementTree, name = this.name, declared = this.declared): Element {
    return this.shareWith(new Element(tree, undefined, name, this.facts, declared));
  }

  /** A copy with all that this tree has changed, to change further. */
  fork(tree: ElementTree, parent?: Element, sliced?: Element): Element {
    const copy = this.copyTo(tree, parent, sliced);
    copy.baseline = this.baseline;
    copy.isAdopted = this.isAdopted;
    copy.childList = this.childList?.map((child) => (child.parent === this ? child.fork(tree, copy) : child));
    copy.sliceList = this.sliceList?.map((slice) =>
      slice.sliced === this ? slice.fork(tree, parent, copy) : slice,
    );
    return copy;
  }

  /** Gives a function that puts this element, and all that its tree has below it, back as they are now. */
  remember(): () => void {
    const elements: Element[] = [this];
    for (const element of elements) {
      const { children, slices } = element.ownParts();
      elements.push(...children, ...slices);
    }
    const states = elements.map(({ facts, change, revision, childList, sliceList }) => {
      return { facts, change, revision, childList: childList?.slice(), sliceList: sliceList?.slice() };
    });
    return () =>
      states.forEach((state, at) => {
        const element = elements[at];
        element.facts = state.facts;
        element.change = state.change;
        element.revision = state.revision;
        element.childList = state.childList?.slice();
        element.sliceList = state.sliceList?.slice();
      });
  }

  /** The children, then the slices, that this tree has made its own. The others cannot have changed. */
  ownParts(): { children: Element[]; slices: Element[] } {
    return {
      children: this.childList?.filter(({ parent }) => parent === this) ?? [],
      slices: this.sliceList?.filter(({ sliced }) => sliced === this) ?? [],
    };
  }

  /** The same element, to look into without unfolding anything in its own tree. */
  sealedView(): Element {
    return this.copyTo({ ...this.tree, sealed: true }, this.parent, this.sliced);
  }

  get id(): string {
    const { parent, name, sliceName } = this;
    return (this.knownId ??= `${parent ? `${parent.id}.` : ''}${name}${sliceName === undefined ? '' : `:${sliceName}`}`);
  }

  get root(): Element {
    return this.parent?.root ?? this;
  }

  get isExtensionList(): boolean {
    return this.name === 'extension' || this.name === 'modifierExtension';
  }

  get onlyType(): ElementType | undefined {
    return this.facts.types.length === 1 ? this.facts.types[0] : undefined;
  }

  /** Whether a definition or a rule has spelt out its children. */
  get isUnfolded(): boolean {
    return this.childList !== undefined;
  }

  get isUncertain(): boolean {
    return this.facts.uncertain === true || (this.parent?.isUncertain ?? false);
  }

  /** `valueString`, for `value[x]` and `string`. */
  typedName(type: ElementType): string {
    return this.name.slice(0, -'[x]'.length) + capitalized(type.code);
  }

  children(): readonly Element[] {
    const list = this.unfold();
    return list.map((_, index) => this.ownChild(list, index));
  }

  child(name: string): Element | undefined {
    const list = this.unfold();
    for (let index = 0; index < list.length; index++)
      if (list[index].name === name) return this.ownChild(list, index);
    return undefined;
  }

  /** The choice element, and its type, that a name such as `valueString` stands for. */
  choiceFor(typedName: string): { choice: Element; type: ElementType } | undefined {
    const list = this.unfold();
    for (let index = 0; index < list.length; index++) {
      const child = list[index];
      if (!child.isChoice || !typedName.startsWith(child.name.slice(0, -'[x]'.length))) continue;
      const suffix = typedName.slice(child.name.length - '[x]'.length);
      const type = child.facts.types.find(
        ({ code }) => code.length === suffix.length && capitalized(code) === suffix,
      );
      if (type) return { choice: this.ownChild(list, index), type };
    }
    return undefined;
  }

  /** The children that pass a test: cheaper than `children` where few do. */
  childrenThat(test: (child: Element) => boolean): Element[] {
    const list = this.unfold();
    const found: Element[] = [];
    for (let index = 0; index < list.length; index++)
      if (test(list[index])) found.push(this.ownChild(list, index));
    return found;
  }

  /** The same, without unfolding. */
  unfoldedChildren(test: (child: Element) => boolean): Element[] {
    return this.childList ? this.childrenThat(test) : [];
  }

  get hasSlices(): boolean {
    return this.sliceList !== undefined;
  }

  /** The slices and reslices of a sliced element, or the reslices of a slice. */
  slices(): readonly Element[] {
    if (this.sliced)
      return this.sliced.slices().filter((slice) => slice.sliceName?.startsWith(`${this.sliceName}/`));
    return this.sliceList?.map((_, index) => this.ownSlice(index)) ?? [];
  }

  slice(name: string): Element | undefined {
    if (this.sliced) return this.sliced.slice(`${this.sliceName}/${name}`);
    const list = this.sliceList ?? [];
    for (let index = 0; index < list.length; index++)
      if (list[index].sliceName === name) return this.ownSlice(index);
    return undefined;
  }

  /** What a slice divides: the slice that it reslices, or else the sliced element. */
  get sliceParent(): Element | undefined {
    const cut = this.sliceName?.lastIndexOf('/') ?? -1;
    return (cut > 0 && this.sliced?.slice(this.sliceName?.slice(0, cut) ?? '')) || this.sliced;
  }

  addChild(name: string, facts: Facts, declared: Origin): Element {
    const child = new Element(this.tree, this, name, facts, declared);
    (this.childList ??= []).push(child);
    return child;
  }

  addSlice(name: string, facts: Partial<Facts>, declared: Origin, template?: Element): Element {
    const from = template ?? this;
    const sliced = this.sliced ?? this;
    const sliceName = this.sliced ? `${this.sliceName}/${name}` : name;
    const allFacts = withFacts(from.facts, { min: 0, slicing: undefined, mustSupport: undefined }, facts);
    const slice = new Element(this.tree, this.parent, this.name, allFacts, declared, sliceName, sliced);
    slice.template = template;
    slice.change = from.change;
    slice.baseline = slice.revision = { step: SLICED, origin: declared, previous: from.revision };
    slice.revise({ kind: 'facts', facts: { ...facts, min: allFacts.min, max: allFacts.max } }, declared);
    (sliced.sliceList ??= []).push(slice);
    return slice;
  }

  dropSlice(slice: Element): void {
    const left = this.sliceList?.filter((one) => one !== slice);
    this.sliceList = left?.length ? left : undefined;
  }

  /** Takes over a slice that was declared on this element's counterpart outside the enclosing slices. */
  adoptSlice(source: Element): Element {
    const sliced = this.sliced ?? this;
    const slice = source.copyTo(this.tree, this.parent, sliced);
    const { slicing } = source.sliced?.facts ?? {};
    if (slicing && !sliced.facts.slicing) sliced.imply({ slicing }, source.sliced?.originOf('slicing'));
    slice.baseline = source.baseline;
    slice.isAdopted = true;
    (sliced.sliceList ??= []).push(slice);
    return slice;
  }

  /** Where the facts tell only a part of what changed, the edit tells all of it. */
  constrain(facts: Partial<Facts>, origin: Origin, edit?: RevisionStep): void {
    const changed = Object.keys(facts) as (keyof Facts)[];
    if (changed.length > 0) this.facts = withFacts(this.facts, facts);
    this.change = { origin, facts: changed, previous: this.change };
    if (edit || changed.length > 0) this.revise(edit ?? { kind: 'facts', facts }, origin);
  }

  /** Sets facts that no rule states, but that the definition comes to hold. */
  imply(facts: Partial<Facts>, origin = this.declared): void {
    this.assume(facts);
    this.revise({ kind: 'facts', facts }, { ...origin, owner: this.tree.owner });
  }

  revise(step: RevisionStep, origin: Origin): void {
    this.revision = { step, origin, previous: this.revision };
  }

  /** Sets facts for the checks alone. The definition does not come to hold them. */
  assume(facts: Partial<Facts>): void {
    this.facts = withFacts(this.facts, facts);
  }

  /** Who last set one of these facts. */
  originOf(...facts: (keyof Facts)[]): Origin {
    for (let change = this.change; change; change = change.previous) {
      if (change.facts.some((fact) => facts.includes(fact))) return change.origin;
    }
    return this.declared;
  }

  /** The element of this tree with this id. Only the id's first part is not compared. */
  find(id: string): Element | undefined {
    return id
      .split('.')
      .slice(1)
      .reduce<Element | undefined>((element, part) => {
        const [name, sliceName] = part.split(':');
        const child = element?.child(name);
        return sliceName === undefined ? child : child?.slice(sliceName);
      }, this.root);
  }

  private ownChild(list: Element[], index: number): Element {
    if (list[index].parent === this) return list[index];
    const copy = list[index].copyTo(this.tree, this);
    if (!this.tree.sealed) list[index] = copy;
    return copy;
  }

  private ownSlice(index: number): Element {
    const list = this.sliceList ?? [];
    if (list[index].sliced === this) return list[index];
    const copy = list[index].copyTo(this.tree, this.parent, this);
    if (!this.tree.sealed) list[index] = copy;
    return copy;
  }

  private copyTo(tree: ElementTree, parent: Element | undefined, sliced?: Element): Element {
    return this.shareWith(
      new Element(tree, parent, this.name, this.facts, this.declared, this.sliceName, sliced),
    );
  }

  private shareWith(copy: Element): Element {
    copy.template = this.template;
    copy.change = this.change;
    copy.baseline = copy.revision = this.revision;
    copy.childList = this.childList?.slice();
    copy.sliceList = this.sliceList?.slice();
    return copy;
  }

  /** A copy that later rules on this element do not reach. What is still shared cannot change. */
  detachedCopy(parent: Element | undefined, repeats: boolean, sliced?: Element): Element {
    const copy = this.copyTo(this.tree, parent, sliced);
    // SUSHI repeats the extensions that a list's children have gained in each slice of that list.
    if (repeats && sliced && this.name === 'extension') copy.baseline = this.baseline;
    copy.childList = this.detachedChildren(copy, repeats);
    copy.sliceList = this.sliceList?.map((slice) =>
      slice.sliced === this ? slice.detachedCopy(parent, repeats, copy) : slice,
    );
    return copy;
  }

  /** Copies of its children for another parent. With `repeats`, new extensions among them stay new. */
  detachedChildren(parent: Element, repeats = true): Element[] | undefined {
    return this.childList?.map((child) =>
      child.parent === this ? child.detachedCopy(parent, repeats) : child,
    );
  }

  /** Its children as they are shared: for an element that starts from them. Others ask `children`. */
  sharedChildren(): readonly Element[] {
    return this.unfold();
  }

  private unfold(): Element[] {
    if (this.childList) return this.childList;
    const list = firstChildrenOf(this);
    if (!this.tree.sealed && list.length > 0) this.childList = list;
    return list;
  }
}
