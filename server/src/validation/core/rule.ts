// An element's definition, compiled once for all the values that are checked against it.
import type { Element } from '../../fhir/element';
import type { AssignedValue, ElementType, Origin } from '../../fhir/facts';
import { easedBinding } from '../../fhir/merge/definition';
import { layersOf, mergedHistory, type Layer } from '../../fhir/merge/history';
import type { BindingJson, ConstraintJson, ElementJson, Json, TypeJson } from '../../fhir/resources';

/** One JSON key that a value of some type may have. */
export interface Member {
  readonly rule: ElementRule;
  readonly key: string;
  readonly type: string;
  /** For a primitive, the key of its id and extensions. */
  readonly extraKey: string | undefined;
}

export interface Constraint extends ConstraintJson {
  readonly key: string;
  readonly expression: string;
  readonly origin: Origin;
}

const roots = new WeakMap<Element, ElementRule>();
const NO_RULES: readonly ElementRule[] = [];

export function isPrimitiveType(code: string): boolean {
  return code >= 'a' && !code.includes(':');
}

const nameOf = ({ name, isChoice }: Element): string => (isChoice ? name.slice(0, -'[x]'.length) : name);

function memberOf(rule: ElementRule, key: string, type: string): Member {
  return { rule, key, type, extraKey: isPrimitiveType(type) ? `_${key}` : undefined };
}

/** It holds nothing of other definitions, so it stays true for as long as its tree does. */
export class ElementRule {
  /** Without `[x]`. */
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly types: readonly ElementType[];
  readonly assigned: AssignedValue | undefined;
  /** What the checks of limits and of invariants have compiled from it. A map for these would cost a look-up a value. */
  readonly compiled: { limits: unknown; invariants: unknown } = { limits: undefined, invariants: undefined };
  private childRules: readonly ElementRule[] | undefined = undefined;
  /** The names that were asked for. A profile has many children that no value needs. */
  private childByName: Map<string, ElementRule | null> | undefined = undefined;
  private demandingRules: readonly ElementRule[] | undefined = undefined;
  private sliceRules: readonly ElementRule[] | undefined = undefined;
  private memberByKey: Map<string, Member> | undefined = undefined;
  private knownBinding: BindingJson | undefined | null = null;
  private origins: Map<string, Origin> | undefined = undefined;
  private merged: Partial<ElementJson> | undefined = undefined;
  private knownLayers: Layer[] | undefined = undefined;

  private constructor(
    readonly element: Element,
    readonly parent?: ElementRule,
    /** For a slice, the list or the slice that it divides. */
    readonly sliced?: ElementRule,
  ) {
    this.name = nameOf(element);
    ({ min: this.min, max: this.max, types: this.types, assigned: this.assigned } = element.facts);
  }

  static of(root: Element): ElementRule {
    let rule = roots.get(root);
    if (!rule) roots.set(root, (rule = new ElementRule(root)));
    return rule;
  }

  /** Only those that the definition spells out. The others are its type's. */
  get children(): readonly ElementRule[] {
    return (this.childRules ??= this.childrenThat(() => true));
  }

  child(name: string): ElementRule | undefined {
    if (!this.element.isUnfolded) return undefined;
    const byName = (this.childByName ??= new Map<string, ElementRule | null>());
    let rule = byName.get(name);
    if (rule === undefined) {
      const child = this.element.childrenThat((one) => nameOf(one) === name).at(0);
      byName.set(name, (rule = child ? new ElementRule(child, this) : null));
    }
    return rule ?? undefined;
  }

  /** The children that a value must have. */
  get required(): readonly ElementRule[] {
    return (this.demandingRules ??= this.childrenThat(
      ({ facts, hasSlices }) => facts.min > 0 || hasSlices,
    ).filter((child) => child.min > 0 || child.slices.some(({ min }) => min > 0)));
  }

  private childrenThat(test: (child: Element) => boolean): readonly ElementRule[] {
    if (!this.element.isUnfolded) return NO_RULES;
    const byName = (this.childByName ??= new Map<string, ElementRule | null>());
    return this.element.childrenThat(test).map((child) => {
      const known = byName.get(nameOf(child));
      if (known?.element.name === child.name) return known;
      const rule = new ElementRule(child, this);
      if (!known) byName.set(rule.name, rule);
      return rule;
    });
  }

  /** A list's slices, or a slice's reslices. */
  get slices(): readonly ElementRule[] {
    if (this.sliceRules) return this.sliceRules;
    const { element } = this;
    const all = element.hasSlices || element.sliced ? element.slices() : [];
    const direct = all.filter((slice) => slice.sliceParent?.sliceName === element.sliceName);
    return (this.sliceRules = direct.length
      ? direct.map((one) => new ElementRule(one, this.parent, this))
      : NO_RULES);
  }

  get members(): ReadonlyMap<string, Member> {
    if (this.memberByKey) return this.memberByKey;
    const members = new Map<string, Member>();
    for (const rule of this.children) {
      if (!rule.element.isChoice) {
        members.set(rule.name, memberOf(rule, rule.name, rule.types[0]?.code ?? 'BackboneElement'));
        continue;
      }
      for (const type of rule.types) {
        const key = rule.element.typedName(type);
        members.set(key, memberOf(rule, key, type.code));
      }
    }
    return (this.memberByKey = members);
  }

  /** The latest first. */
  get layers(): readonly Layer[] {
    return (this.knownLayers ??= layersOf(this.element.revision));
  }

  /** A property of the merged definition. */
  stated<Key extends keyof ElementJson>(property: Key): ElementJson[Key] | undefined {
    return (this.merged ??= mergedHistory(this.element.revision))[property];
  }

  /** Who last stated a property that starts so: `pattern` finds `patternCoding`. */
  originOf(property: string): Origin {
    const known = this.origins?.get(property);
    if (known) return known;
    const states = ({ json }: Layer): boolean => Object.keys(json).some((key) => key.startsWith(property));
    const exactly = this.layers.find(({ json }) => property in json);
    const origin = (exactly ?? this.layers.find(states))?.origin ?? this.element.declared;
    (this.origins ??= new Map()).set(property, origin);
    return origin;
  }

  get binding(): BindingJson | undefined {
    if (this.knownBinding !== null) return this.knownBinding;
    const binding = this.stated('binding');
    // `#id` names a value set that the profile contains, and means nothing in an instance.
    if (typeof binding?.valueSet === 'string' && binding.valueSet.startsWith('#'))
      return (this.knownBinding = {
        ...binding,
        valueSet: `${this.originOf('binding').owner.url}${binding.valueSet}`,
      });
    return (this.knownBinding = binding && easedBinding(binding, this.element.id, this.originOf('binding')));
  }

  typeJson(code: string): TypeJson | undefined {
    const types = this.stated('type');
    return types?.length === 1 ? types[0] : types?.find((type) => type.code === code);
  }

  /** The value of one of the element's own extensions. */
  extensionValue(url: string): Json | undefined {
    for (const { json } of this.layers) {
      const extension = json.extension?.find((one) => one?.url === url);
      const key = extension && Object.keys(extension).find((one) => one.startsWith('value'));
      if (key) return extension[key as `value${string}`];
    }
    return undefined;
  }

  /** Those of the bases first. One that has no expression cannot be checked. */
  get constraints(): readonly Constraint[] {
    return layersOf(this.element.revision)
      .reverse()
      .flatMap(({ json, origin }) =>
        (Array.isArray(json.constraint) ? (json.constraint as ConstraintJson[]) : []).flatMap((one) =>
          typeof one?.expression === 'string'
            ? { ...one, key: one.key ?? '', expression: one.expression, origin }
            : [],
        ),
      );
  }
}
