// What follows a structure's table: its bindings, its invariants, and each element's details.
import type { ConstraintJson, ElementJson } from '../../fhir/resources';
import { NO_MARKS, type Drawing } from '../core/drawing';
import { h, separated, type Content } from '../core/html';
import { prose } from '../core/prose';
import { table, type Row } from '../core/table';
import { textOf } from '../core/values';
import { breakable, code, dim, facts, type Fact } from '../core/widgets';
import type { Shown } from './elements';
import * as phrases from './phrases';
import { isUniversal } from './rows';

const path = (id: string): Content => breakable(id, /(?=[.:])/);

export function bindingsTable({ links }: Drawing, elements: readonly Shown[]): Content {
  const rows = elements.flatMap(({ id, json: { binding, max } }): Row[] => {
    if (!binding || max === '0') return [];
    const more = phrases
      .additionalBindings(binding)
      .map(({ purpose, valueSet }) => ({ strength: purpose, valueSet }));
    return [binding, ...more].map(({ strength, valueSet }) => ({
      key: id,
      cells: [
        path(id),
        strength,
        valueSet ? [links.toTitled(valueSet), h('div', 'dim url', breakable(valueSet))] : binding.description,
      ],
    }));
  });
  return table(NO_MARKS, { columns: ['Path', 'Strength', 'Value Set'] }, rows);
}

export function invariantsTable(elements: readonly Shown[]): Content {
  const byKey = new Map<string | undefined, { invariant: ConstraintJson; ids: string[] }>();
  for (const { id, json, stated } of elements)
    for (const invariant of [
      ...(stated?.constraint ?? []),
      ...(json.constraint ?? []).filter((one) => !isUniversal(one)),
    ]) {
      const known = byKey.get(invariant.key) ?? { invariant, ids: [] };
      if (known.ids.at(-1) !== id) known.ids.push(id);
      byKey.set(invariant.key, known);
    }
  const own = new Set(elements.flatMap(({ stated }) => stated?.constraint ?? []).map(({ key }) => key));
  // The structure's own come first, and last those that every resource has.
  const rank = ({ key }: ConstraintJson): number => (own.has(key) ? 0 : key?.startsWith('dom-') ? 2 : 1);
  const ordered = [...byKey.values()].sort((a, b) => rank(a.invariant) - rank(b.invariant));
  const rows = ordered.map(({ invariant: { key, severity, human, expression }, ids }) => ({
    key: ids[0],
    cells: [
      h('span', 'key', key),
      severity,
      ids.map((id) => h('div', '', path(id))),
      [human, expression && h('div', '', code(expression))],
    ],
  }));
  return table(NO_MARKS, { columns: ['Id', 'Grade', 'Path', 'Description & Expression'] }, rows);
}

/** Left out are those that only repeat: a plain `id` or list of extensions, and what a slice takes over from its list. */
export function hasDetails({ element, id, stated }: Shown, keyElements: ReadonlySet<string>): boolean {
  if (stated || element.sliced) return true;
  if (element.name === 'id' || element.isExtensionList)
    return element.name === 'id' && !element.parent?.parent;
  return keyElements.has(id) || !id.includes(':');
}

function detailsOf({ links }: Drawing, json: ElementJson): Fact[] {
  const { min, max, binding, slicing, constraint = [] } = json;
  const other = json as ElementJson &
    Partial<Record<'isModifierReason' | 'meaningWhenMissing' | 'orderMeaning' | 'label', string>>;
  const invariants = constraint.filter((one) => !isUniversal(one));
  const flags = [
    json.mustSupport && 'Must support',
    json.isSummary && 'Summary',
    json.mustHaveValue && 'Must have a value',
  ];
  return [
    ['Short', json.short],
    ['Definition', json.definition !== json.short && prose(links, json.definition)],
    ['Cardinality', min !== undefined && `${min}..${max}`],
    ['Type', phrases.typesText(links, json.type)],
    ['Flags', separated(flags)],
    ['Modifier', json.isModifier && (other.isModifierReason ?? 'Yes')],
    [
      'Slicing',
      slicing &&
        separated(
          [phrases.slicingText(slicing), textOf((slicing as { description?: string }).description)],
          '. ',
        ),
    ],
    [
      'Binding',
      binding && [phrases.bindingText(links, binding), binding.valueSet && prose(links, binding.description)],
    ],
    ['Additional Bindings', phrases.additionalText(links, binding)],
    ...phrases.valueFacts(links, json).map(([, label, value]): Fact => [label, value]),
    ['Obligations', phrases.obligationsText(links, json)],
    ['Requirements', prose(links, json.requirements)],
    ['Comments', prose(links, json.comment)],
    ['When Missing', prose(links, other.meaningWhenMissing)],
    ['Order', other.orderMeaning],
    ['Label', other.label],
    ['Alternate Names', json.alias?.join(', ')],
    ['Example', phrases.examplesText(links, json)],
    ['Invariants', invariants.map(({ key, human }) => h('div', '', h('b', '', key), ': ', human))],
  ];
}

export function elementDetails(drawing: Drawing, elements: readonly Shown[]): Content {
  return elements.map(({ id, json, stated }) => {
    const mappings = stated?.mapping?.map(({ identity, map }) => h('div', '', dim(`${identity}: `), map));
    return h(
      'div',
      'detail',
      h('h3', { id, 'data-row': id }, id),
      facts([...detailsOf(drawing, json), ['Mappings', mappings]]),
    );
  });
}
