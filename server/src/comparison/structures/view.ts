// An element with all that holds for it. The rules of a sliced list also hold in each of its slices.
import type { Element } from '../../fhir/element';
import { factsOf } from '../../fhir/element-json';
import type { AssignedValue, ElementType, Facts } from '../../fhir/facts';
import { definitionOf } from '../../fhir/merge/definition';
import type { BindingJson, ConstraintJson, ElementJson, Json } from '../../fhir/resources';
import { rankOf } from '../terminology/bindings';
import { meaningOf, objectsIn } from '../core/values';

export class View {
  private knownJson?: ElementJson;
  private knownFacts?: Facts;

  /** `outer` is the sliced list, or for an element inside a slice, its counterpart in that list. */
  constructor(
    readonly element: Element,
    readonly parent?: View,
    private readonly outer?: View,
  ) {}

  get json(): ElementJson {
    return (this.knownJson ??= definitionOf(this.element));
  }

  /** Only what differentials say of it, and nothing that the merge brings. */
  get stated(): Partial<ElementJson> {
    let stated = {};
    for (let at = this.element.revision; at; at = at.previous)
      if (at.step.kind === 'differential') stated = { ...at.step.json, ...stated };
    return stated;
  }

  /** With what the merge implies, such as the maximum of an extension. */
  private get facts(): Facts {
    return (this.knownFacts ??= { ...this.element.facts, ...factsOf(this.json, '') });
  }

  /** How many entries its slices ask for. */
  get slicesMin(): number {
    const own = this.element
      .slices()
      .filter((slice) => slice.sliceParent?.sliceName === this.element.sliceName);
    return own.reduce((sum, { facts }) => sum + facts.min, 0);
  }

  get min(): number {
    return Math.max(this.facts.min, this.slicesMin, this.element.sliced ? 0 : (this.outer?.min ?? 0));
  }

  get max(): number {
    return Math.min(this.facts.max, this.outer?.max ?? Infinity);
  }

  /** A choice's slices may rule types out. */
  get types(): readonly ElementType[] {
    const { element, facts, outer } = this;
    const sliceOf = (type: ElementType): Element | undefined => this.sliceFor(type);
    if (element.sliced && element.isChoice && element.onlyType && facts.types.length > 1)
      return [element.onlyType];
    if (!element.isChoice || element.sliced || !element.hasSlices) {
      const shared = facts.types.filter(({ code }) => outer?.types.some((type) => type.code === code));
      return shared.length > 0 ? shared : facts.types;
    }
    const required = facts.types.filter((type) => (sliceOf(type)?.facts.min ?? 0) > 0);
    const isClosed = element.facts.slicing?.rules === 'closed';
    const isAllowed = (type: ElementType): boolean => (sliceOf(type)?.facts.max ?? Number(!isClosed)) > 0;
    return required.length > 0 ? required : facts.types.filter(isAllowed);
  }

  get assigned(): AssignedValue | undefined {
    return this.facts.assigned ?? this.outer?.assigned;
  }

  /** What its own fixed or pattern value asks for, or else that of an element above it. */
  get impliedValue(): Json | undefined {
    if (this.assigned || !this.parent) return this.assigned?.value;
    const [only, second] = objectsIn(this.parent.impliedValue);
    // A pattern is met by one entry of a list, and says nothing of the others.
    const isEachEntry = this.parent.assigned !== undefined || this.parent.max <= 1;
    return second || !isEachEntry ? undefined : only?.[this.element.name];
  }

  /** The roots of its types and of their profiles. Some snapshots repeat their rules, and others do not. */
  private get typeRoots(): Element[] {
    const { tree, parent } = this.element;
    const names = parent ? this.facts.types.flatMap(({ code, profiles }) => [code, ...profiles]) : [];
    return names.flatMap((name) => tree.types?.rootOf(name) ?? []);
  }

  /** The keys of the invariants that come with its types. */
  get typeInvariants(): string[] {
    return this.typeRoots.flatMap(({ facts }) => facts.invariants);
  }

  /** Not the one that comes with its type. */
  get binding(): BindingJson | undefined {
    const { binding } = this.json;
    const isOfType = ({ facts }: Element): boolean =>
      rankOf(facts.binding) === rankOf(binding) &&
      meaningOf(facts.binding?.valueSet) === meaningOf(binding?.valueSet);
    const own = binding && this.typeRoots.some(isOfType) ? undefined : binding;
    const outer = this.outer?.binding;
    const isOwnStated = this.element.facts.binding !== undefined && rankOf(own) >= rankOf(outer);
    return isOwnStated || !outer ? own : outer;
  }

  get constraints(): readonly ConstraintJson[] {
    // A content reference brings its target's invariants, whether or not they are spelt out.
    const [type, id] = this.element.facts.contentReference?.split('#') ?? [];
    const target = id === undefined ? undefined : this.element.tree.types?.rootOf(type)?.find(id);
    const all = [
      target && definitionOf(target).constraint,
      this.outer?.constraints,
      this.json.constraint,
    ].flatMap((some) => some ?? []);
    return [...new Map(all.map((one) => [one.key, one])).values()];
  }

  children(): Map<string, View> {
    const outer = this.outer?.isUnfolded ? this.outer.children() : undefined;
    return new Map(
      this.element.children().map((one) => [one.name, new View(one, this, outer?.get(one.name))]),
    );
  }

  get isUnfolded(): boolean {
    return this.element.isUnfolded || (this.outer?.isUnfolded ?? false);
  }

  /** With the reslices. */
  slices(): View[] {
    return this.element.slices().map((one) => new View(one, this.parent, this));
  }

  /** The choice as it holds for one of its types: its own rules, with those of the type's slice laid over them. */
  forType(type: ElementType): View {
    const slice = this.sliceFor(type);
    if (!slice) return this.blankSlice(this.element.typedName(type), [type]);
    const view = new View(slice, this.parent, this);
    const stated = new Set<string>();
    for (let at = slice.revision; at && at.step.kind !== 'sliced'; at = at.previous)
      if ('json' in at.step) for (const key in at.step.json) stated.add(key);
    const own = Object.entries(view.json).filter(
      ([key]) => stated.has(key) || /^(type|constraint)$/.test(key),
    );
    view.knownJson = { ...this.json, ...Object.fromEntries(own) };
    return view;
  }

  sliceFor({ code }: ElementType): Element | undefined {
    return this.element.slices().find(({ onlyType }) => onlyType?.code === code);
  }

  /** A slice of this list that says nothing, for the entries that only the other release has a slice for. */
  blankSlice(name: string, types = this.element.facts.types): View {
    const slice = this.element.sealedView().addSlice(name, { types }, this.element.declared);
    const view = new View(slice, this.parent, this);
    view.knownFacts = { ...this.facts, min: 0, types };
    return view;
  }
}
