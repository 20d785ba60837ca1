// How many values an element or a slice has.
import { formatCardinality } from '../../fhir/facts';
import type { Node } from '../core/node';
import type { Pass } from '../core/pass';
import { filledIn } from '../core/publisher';
import type { Rule } from '../core/rule';
import { definedBy, say } from '../core/say';

/** As FSH names it: `value[x]`, `valueQuantity` or `identifier[card]`. */
export function labelOf({ element, types }: Rule): string {
  if (element.isChoice && types.length === 1) return element.typedName(types[0]);
  return (
    element.name +
    (element.sliceName
      ?.split('/')
      .map((name) => `[${name}]`)
      .join('') ?? '')
  );
}

export function topicOf({ name, element }: Rule): string {
  return element.sliceName === undefined ? name : `${name}:${element.sliceName}`;
}

export function reportTooFew(parent: Node, rule: Rule, count: number, pass: Pass): void {
  if (count === 0 && filledIn(parent, pass.engine).includes(rule.name)) return;
  const by = definedBy(rule.originOf('min'));
  const wanted = rule.min === 1 ? `which ${by} requires` : `but ${by} requires ${rule.min}`;
  const value = rule.assigned?.value;
  const isPlain =
    value !== undefined && typeof value !== 'object' && !rule.element.facts.isList && !parent.isPrimitive;
  const mend = { kind: 'add', path: [...parent.path, labelOf(rule)], value: value ?? '' } as const;
  pass.add({
    node: parent,
    code: 'incomplete-instance',
    message: say`${parent} has ${count === 0 ? 'no' : `only ${count}`} ${labelOf(rule)}, ${wanted}.`,
    topic: topicOf(rule),
    lacks: rule.name,
    cause: pass.engine.causeOf(rule, 'min'),
    remedies: isPlain ? [{ title: `Set ${labelOf(rule)} to ${value}`, mends: [mend] }] : undefined,
  });
}

/** It stands on the first value too many. */
export function reportTooMany(parent: Node, rule: Rule, entries: readonly Node[], pass: Pass): void {
  const by = definedBy(rule.originOf('max'));
  const node = entries[rule.max];
  const message =
    rule.max === 0
      ? say`${by} does not allow ${rule.sliced ? say`${labelOf(rule)}, which ${node} is` : node}.`
      : say`${parent} has ${entries.length} of ${labelOf(rule)}, but ${by} allows ${formatCardinality(rule)}.`;
  pass.add({
    node,
    code: 'too-many-values',
    message,
    isAboutItsPlace: true,
    cause: pass.engine.causeOf(rule, 'max'),
  });
}
