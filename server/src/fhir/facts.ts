import type { Summary } from './library';
import type { Json, SlicingJson } from './resources';

export interface ElementType {
  readonly code: string;
  readonly profiles: readonly string[];
  /** Empty where any target will do. */
  readonly targets: readonly string[];
  /** How SUSHI writes it, where that differs: a logical model whose type is not its URL, and R5's Extension. */
  readonly written?: { readonly code: string; readonly profiles: readonly string[] };
}

export interface Binding {
  readonly strength?: string;
  readonly valueSet?: string;
}

/** A fixed or pattern value. */
export interface AssignedValue {
  /** The type's code. */
  readonly type: string;
  readonly value: Json;
  readonly exactly: boolean;
  /** The real value may hold more than is known here. */
  readonly partial?: boolean;
}

/** What holds for an element after all constraints. */
export interface Facts {
  readonly min: number;
  /** `*` is Infinity. */
  readonly max: number;
  /** The element repeats in its base definition, whatever a profile makes of it. */
  readonly isList: boolean;
  readonly types: readonly ElementType[];
  /** `type#id`, where the type is a core type's name or a URL. */
  readonly contentReference?: string;
  readonly binding?: Binding;
  readonly slicing?: SlicingJson;
  readonly assigned?: AssignedValue;
  readonly mustSupport?: boolean;
  readonly isModifier?: boolean;
  readonly isSummary?: boolean;
  readonly short?: string;
  readonly definition?: string;
  readonly invariants: readonly string[];
  /** Something that shapes it could not be resolved, so what it lacks proves nothing. */
  readonly uncertain?: boolean;
}

/** Who set a fact. For the project's own rules, the analysis adds the place. */
export interface Origin {
  readonly owner: Summary;
  readonly elementId: string;
}

/** The changes to an element, the latest first. */
export interface Change {
  readonly origin: Origin;
  readonly facts: readonly (keyof Facts)[];
  readonly previous?: Change;
}

/** Every fact is listed, so that all copies have one shape, which keeps copying and reading them fast. */
export function withFacts(facts: Facts, changes: Partial<Facts>, more?: Partial<Facts>): Facts {
  const { min, max, isList, types, contentReference, binding, slicing, assigned } = facts;
  const { mustSupport, isModifier, isSummary, short, definition, invariants, uncertain } = facts;
  const copy = {
    min,
    max,
    isList,
    types,
    contentReference,
    binding,
    slicing,
    assigned,
    mustSupport,
    isModifier,
    isSummary,
    short,
    definition,
    invariants,
    uncertain,
  };
  return Object.assign(copy satisfies Record<keyof Facts, unknown>, changes, more);
}

export const NO_FACTS = withFacts({ min: 0, max: Infinity, isList: false, types: [], invariants: [] }, {});

export function typeNamed(code: string): ElementType {
  return { code, profiles: [], targets: [] };
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function formatMax(max: number): string {
  return max === Infinity ? '*' : String(max);
}

export function formatCardinality({ min, max }: Pick<Facts, 'min' | 'max'>): string {
  return `${min}..${formatMax(max)}`;
}
