// The whole ElementDefinition of any element of a merged tree, as the Publisher's snapshot has it.
import { CORE_STRUCTURES } from '../canonicals';
import type { Element } from '../element';
import { propertyOfKey } from '../element-json';
import type { Origin } from '../facts';
import type { PackageEntry } from '../library';
import type { BindingJson, ConstraintJson, ElementJson } from '../resources';
import { mergedHistory, type Surroundings } from './history';
import { inheritedExtensions, type Definition } from './properties';
import { withProse } from './prose';
import { withEntryAndType, withTypeInvariants } from './type-roots';

const PROPERTY_ORDER = new Map(
  `id extension modifierExtension path representation sliceName sliceIsConstraining label code slicing short
  definition comment requirements alias min max base contentReference type defaultValue[x] meaningWhenMissing
  orderMeaning fixed[x] pattern[x] example minValue[x] maxValue[x] maxLength condition constraint mustHaveValue
  valueAlternatives mustSupport isModifier isModifierReason isSummary binding mapping`
    .split(/\s+/)
    .map((name, at) => [name, at]),
);

const VITAL_UNITS = 'http://hl7.org/fhir/ValueSet/ucum-vitals-common|4.0.1';

/** R4 asks for a vital sign's unit in a component of any type. HL7's tools ease that as they load it. */
export function easedBinding(
  binding: BindingJson | undefined,
  path: string,
  { owner }: Origin,
): BindingJson | undefined {
  const isTooStrict = binding?.valueSet === VITAL_UNITS && path.includes('.component');
  return isTooStrict && owner.url?.startsWith(CORE_STRUCTURES)
    ? { ...binding, strength: 'extensible' }
    : binding;
}

function withSources<Json extends Definition>(json: Json, { owner }: Origin): Json {
  if (!Array.isArray(json.constraint)) return json;
  return {
    ...json,
    constraint: json.constraint.map((one: ConstraintJson) => ({ ...one, source: one.source ?? owner.url })),
  };
}

function surroundingsOf(element: Element): Surroundings {
  const rootOf = (codeOrUrl: string): Definition | undefined => {
    const root = element.parent && element.tree.types?.rootOf(codeOrUrl);
    return root && definitionOf(root);
  };
  return {
    whole: (json, origin) => {
      const whole = withSources(withProse(json, origin), origin);
      if (origin.owner === element.tree.owner) return whole;
      // R4 and R4B have no Base of their own, and the Publisher's has no invariant.
      const isLentBase =
        json.path === 'Base' && (origin.owner as Partial<PackageEntry>).source?.role === 'lent';
      const { extension, constraint } = whole;
      const binding = easedBinding(whole.binding, whole.path, origin);
      return withTypeInvariants(rootOf, {
        ...whole,
        extension: inheritedExtensions(extension),
        binding: binding && { ...binding, extension: inheritedExtensions(binding.extension) },
        constraint: isLentBase ? undefined : constraint,
      });
    },
    apply: (old, entry, origin, slice) =>
      withEntryAndType(
        rootOf,
        element,
        old,
        withSources(entry, origin),
        slice,
        origin.owner === element.tree.owner,
      ),
  };
}

function pathOf({ parent, name }: Element): string {
  return parent ? `${pathOf(parent)}.${name}` : name;
}

function absoluteReference(element: Element): string | undefined {
  const reference = element.facts.contentReference;
  return reference && !/^[^#]*:/.test(reference) ? CORE_STRUCTURES + reference : reference;
}

/** With its properties in the specification's order. */
export function inOrder(definition: Definition): ElementJson {
  const rank = (key: string): number => PROPERTY_ORDER.get(propertyOfKey(key)) ?? PROPERTY_ORDER.size;
  const entries = Object.entries(definition).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.sort(([a], [b]) => rank(a) - rank(b))) as unknown as ElementJson;
}

/** It reads the profiles that the element's type names, so it is not remembered. `revision` gives an earlier state. */
export function definitionOf(element: Element, revision = element.revision): ElementJson {
  const merged = mergedHistory(revision, surroundingsOf(element));
  const { id, sliceName } = element;
  const contentReference = merged.contentReference && absoluteReference(element);
  return inOrder({ ...merged, id, path: pathOf(element), sliceName, contentReference });
}
