// The properties of an element in words, for its row and for its details.
import { codeOfType } from '../../fhir/element-json';
import { capitalized } from '../../fhir/facts';
import type { BindingJson, ElementJson, Json, JsonObject, SlicingJson, TypeJson } from '../../fhir/resources';
import { h, separated, type Content } from '../core/html';
import type { Links } from '../core/links';
import { choiceIn, extensionsIn, extensionTexts, objectsIn, textOf, valueInFull } from '../core/values';
import { code, dim, type Fact } from '../core/widgets';

const OBLIGATION = /^http:\/\/hl7\.org\/fhir\/(tools\/)?StructureDefinition\/obligation$/;
const ADDITIONAL_BINDING = /\/additional-binding$|extension-ElementDefinition\.binding\.additional$/;
const SUPPORTED_TYPE = /\/elementdefinition-type-must-support$/;

export const MUST_SUPPORT = h('abbr', { class: 'flag must', title: 'Must be supported' }, 'S');

const supportMark = (holder: object | undefined): Content =>
  holder && extensionTexts(holder, SUPPORTED_TYPE).includes('true') && [' ', MUST_SUPPORT];

export function typeText(links: Links, type: TypeJson): Content {
  const listed = (key: 'profile' | 'targetProfile'): Content[] => {
    const extras = (type as JsonObject)[`_${key}`] as readonly (JsonObject | null)[] | undefined;
    const each = (type[key] ?? []).map(
      (url, at) => url && [links.toCanonical(url), supportMark(extras?.[at] ?? undefined)],
    );
    return separated(each, ' | ');
  };
  const name = type.profile?.length ? listed('profile') : links.toType(codeOfType(type));
  const targets = type.targetProfile?.length ? ['(', h('wbr', ''), listed('targetProfile'), ')'] : undefined;
  return [name, targets, type.aggregation && dim(` {${type.aggregation.join(', ')}}`), supportMark(type)];
}

export function typesText(links: Links, types: readonly TypeJson[] = []): Content {
  return separated(
    types.map((type) => typeText(links, type)),
    ' | ',
  );
}

export function slicingText({ ordered, rules = 'open', discriminator = [] }: SlicingJson): string {
  const by = discriminator.map(({ type, path }) => `${type}:${path}`).join(', ');
  const openness = rules === 'openAtEnd' ? 'Open at end' : capitalized(rules);
  return `${ordered ? 'Ordered' : 'Unordered'}, ${openness}${by && ` by ${by}`}`;
}

export function bindingText(links: Links, { valueSet, strength, description }: BindingJson): Content {
  return [
    valueSet ? links.toTitled(valueSet) : description,
    strength && [' (', h('span', 'strength', strength), ')'],
  ];
}

/** Each with its purpose. R4 has them as extensions. */
export function additionalBindings(
  binding: BindingJson | undefined,
): { purpose?: string; valueSet: string }[] {
  if (!binding) return [];
  const all = [
    ...(binding.additional ?? []),
    ...extensionsIn(binding, ADDITIONAL_BINDING).map((one) => ({
      purpose: extensionTexts(one, 'purpose')[0],
      valueSet: extensionTexts(one, 'valueSet')[0],
    })),
    ...extensionTexts(binding, /-maxValueSet$/).map((valueSet) => ({ purpose: 'maximum', valueSet })),
    ...extensionTexts(binding, /-minValueSet$/).map((valueSet) => ({ purpose: 'minimum', valueSet })),
  ];
  return all.flatMap(({ purpose, valueSet }) => (valueSet ? { purpose, valueSet } : []));
}

export function additionalText(links: Links, binding: BindingJson | undefined): Content {
  return separated(
    additionalBindings(binding).map(({ purpose, valueSet }) =>
      bindingText(links, { valueSet, strength: purpose }),
    ),
  );
}

export const hasObligations = (holder: { extension?: unknown }): boolean =>
  extensionsIn(holder, OBLIGATION).length > 0;

export function obligationsText(links: Links, holder: { extension?: unknown }): Content {
  const byActor = new Map<string, Set<string>>();
  for (const obligation of extensionsIn(holder, OBLIGATION)) {
    const actors = extensionTexts(obligation, 'actor');
    const elements = extensionTexts(obligation, 'elementId').join(', ');
    for (const actor of actors.length > 0 ? actors : [''])
      for (const duty of extensionTexts(obligation, 'code'))
        byActor.set(actor, (byActor.get(actor) ?? new Set()).add(elements ? `${duty} (${elements})` : duty));
  }
  return [...byActor].map(([actor, duties]) =>
    h('div', 'duties', actor && [links.toTitled(actor), ' '], separated([...duties].map(code))),
  );
}

const VALUES = [
  ['fixed', 'Fixed Value'],
  ['pattern', 'Required Pattern'],
  ['defaultValue', 'Default Value'],
  ['minValue', 'Min Value'],
  ['maxValue', 'Max Value'],
] as const;
const HAS_VALUE = /^(fixed|pattern|(default|min|max)Value)/;

/** The values and limits that it sets, each with its key in the JSON. */
export function valueFacts(links: Links, json: ElementJson): [key: string, ...Fact][] {
  const found: [string, ...Fact][] = [];
  for (const [stem, label] of Object.keys(json).some((key) => HAS_VALUE.test(key)) ? VALUES : []) {
    const [key, value] = choiceIn(json, stem) ?? [];
    if (key)
      found.push([
        key,
        label,
        h(typeof value === 'object' ? 'span' : 'code', 'value', valueInFull(links, value)),
      ]);
  }
  if (json.maxLength !== undefined) found.push(['maxLength', 'Max Length', json.maxLength]);
  return found;
}

export function examplesText(links: Links, { example }: ElementJson): Content {
  const examples = objectsIn(example as Json | undefined).map((one) => [
    valueInFull(links, choiceIn(one, 'value')?.[1]),
    ' ',
    dim(`(${textOf(one.label) ?? 'example'})`),
  ]);
  return separated(examples, '; ');
}
