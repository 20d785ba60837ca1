// What bindings ask of a value: their own value sets, their maximums and their additional ones.
import type { BindingJson, ExtensionJson } from '../../fhir/resources';
import { listOf } from '../../terminology/lists';
import type { Bound } from '../core/scope';

const MAXIMUM = 'http://hl7.org/fhir/StructureDefinition/elementdefinition-maxValueSet';
const ADDITIONAL = /\/(additional-binding|extension-ElementDefinition\.binding\.additional)$/;

export interface Demand {
  readonly valueSet: string;
  /** `form` is a maximum beside a weak binding, of which only a grammar is enforced. */
  readonly strength: 'required' | 'extensible' | 'form';
  readonly bound: Bound;
}

function valueOf(extension: ExtensionJson | undefined): unknown {
  return Object.entries(extension ?? {}).find(([name]) => name.startsWith('value'))?.[1];
}

/** R4 has them as an extension. */
function additionalOf({ additional, extension }: BindingJson): NonNullable<BindingJson['additional']> {
  const extended = listOf(extension).filter(({ url }) => ADDITIONAL.test(url));
  return [
    ...listOf(additional),
    ...extended.map((each) => {
      const part = (name: string): unknown => valueOf(listOf(each.extension).find(({ url }) => url === name));
      return {
        purpose: String(part('purpose')),
        valueSet: String(part('valueSet')),
        any: part('any') === true,
        usage: part('usage') ? [{}] : undefined,
      };
    }),
  ];
}

export function demandsOf(bound: Bound, isPrimitive: boolean): Demand[] {
  const { binding } = bound;
  const { strength, valueSet } = binding;
  const demands: Demand[] = [];
  if (typeof valueSet === 'string' && (strength === 'required' || strength === 'extensible'))
    demands.push({ valueSet, strength, bound });
  if (!binding.extension && !binding.additional) return demands;
  const maximum = valueOf(listOf(binding.extension).find(({ url }) => url === MAXIMUM));
  if (typeof maximum === 'string')
    demands.push({ valueSet: maximum, strength: strength === 'extensible' ? 'required' : 'form', bound });
  for (const { purpose, valueSet, any, usage } of additionalOf(binding)) {
    // One that holds only in some uses, or for any one of a list's values, cannot be checked on this value.
    if (
      typeof valueSet !== 'string' ||
      any ||
      usage?.length ||
      (purpose !== 'required' && purpose !== 'maximum')
    )
      continue;
    demands.push({ valueSet, strength: isPrimitive ? 'form' : 'required', bound });
  }
  return demands;
}
