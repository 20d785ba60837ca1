// How many values an element or a slice has.
import { formatCardinality } from '../../fhir/facts';
import type { Remedy } from '../core/finding';
import type { Node } from '../core/node';
import type { Pass } from '../core/pass';
import { filledIn } from '../core/publisher';
import type { ElementRule } from '../core/rule';
import { definedBy, say } from '../core/say';

const MOST_PLACEHOLDERS = 20;

/** As FSH names it: `value[x]`, `valueQuantity` or `identifier[card]`. */
export function labelOf({ element, types }: ElementRule): string {
  if (element.isChoice && types.length === 1) return element.typedName(types[0]);
  return (
    element.name +
    (element.sliceName
      ?.split('/')
      .map((name) => `[${name}]`)
      .join('') ?? '')
  );
}

export function topicOf({ name, element }: ElementRule): string {
  return element.sliceName === undefined ? name : `${name}:${element.sliceName}`;
}

function remediesForLack(parent: Node, rule: ElementRule, count: number): Remedy[] {
  const { element, types } = rule;
  // A choice holds one value, so the one that it has would have to go.
  if (element.isChoice && parent.has(rule.name)) return [];
  const label = element.isChoice && types.length > 0 ? element.typedName(types[0]) : labelOf(rule);
  const value = rule.assigned?.value;
  if (value !== undefined && typeof value !== 'object' && !element.facts.isList && !parent.isPrimitive)
    return [
      { title: `Set ${label} to ${value}`, mends: [{ kind: 'add', path: [...parent.path, label], value }] },
    ];
  if (parent.isPrimitive && rule.name === 'value') return [];
  const mends = Array.from({ length: Math.min(rule.min - count, MOST_PLACEHOLDERS) }, (_, at) => {
    const name = count + at > 0 ? `${label}[${count + at}]` : label;
    return { kind: 'placeholder', path: [...parent.path, name], element } as const;
  });
  return [{ title: `Add the missing required element ${label}`, mends }];
}

export function reportTooFew(parent: Node, rule: ElementRule, count: number, pass: Pass): void {
  if (count === 0 && filledIn(parent, pass.engine).includes(rule.name)) return;
  const by = definedBy(rule.originOf('min'));
  const wanted = rule.min === 1 ? `which ${by} requires` : `but ${by} requires ${rule.min}`;
  pass.add({
    node: parent,
    code: 'incomplete-instance',
    message: say`${parent} has ${count === 0 ? 'no' : `only ${count}`} ${labelOf(rule)}, ${wanted}.`,
    topic: topicOf(rule),
    lacks: rule.name,
    cause: pass.engine.causeOf(rule, 'min'),
    remedies: remediesForLack(parent, rule, count),
  });
}

/** It is shown on the first value too many. */
export function reportTooMany(parent: Node, rule: ElementRule, entries: readonly Node[], pass: Pass): void {
  const by = definedBy(rule.originOf('max'));
  const node = entries[rule.max];
  const message =
    rule.max === 0
      ? say`${by} does not allow ${rule.sliced ? say`the slice ${labelOf(rule)}, which ${node} matches` : node}. Remove it.`
      : say`${parent} has ${entries.length} values for ${labelOf(rule)}, but ${by} allows ${formatCardinality(rule)}.`;
  pass.add({
    node,
    code: 'too-many-values',
    message,
    isAboutItsPlace: true,
    cause: pass.engine.causeOf(rule, 'max'),
  });
}
