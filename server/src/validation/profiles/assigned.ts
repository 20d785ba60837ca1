// Fixed values and patterns.
import { entriesOf, isObject, matches } from '../../fhir/assigned-values';
import type { Json } from '../../fhir/resources';
import type { Node } from '../core/node';
import type { Fault, Pass } from '../core/pass';
import { isReplacedByGuide } from '../core/publisher';
import type { ElementRule } from '../core/rule';
import { definedBy, say, shown, type Text } from '../core/say';
import { changeTo } from '../core/scope';

/** The innermost value that differs. */
export interface Difference {
  readonly node: Node;
  /** Undefined where the node should not be there. */
  readonly expected: Json | undefined;
  /** The child that it lacks. `expected` is then that child's value. */
  readonly lacks?: string;
}

function listDifference(
  node: Node,
  key: string,
  expected: readonly Json[],
  exactly: boolean,
): Difference | undefined {
  const entries = node.all(key);
  for (const [at, wanted] of expected.entries()) {
    const candidates = exactly ? entries.slice(at, at + 1) : entries;
    const differences = candidates.map((entry) => differenceOf(entry, wanted, exactly));
    if (differences.includes(undefined)) continue;
    if (differences.length === 1) return differences[0];
    // Of several codings, the one that has the right code is the one that was meant.
    const nearly = differences.find((one) => (one?.lacks ?? one?.node.name) === 'display');
    return nearly ?? { node, expected: wanted, lacks: key };
  }
  return exactly && entries.length > expected.length
    ? { node: entries[expected.length], expected: undefined }
    : undefined;
}

export function differenceOf(node: Node, expected: Json, exactly: boolean): Difference | undefined {
  if (!isObject(expected)) return node.value === expected ? undefined : { node, expected };
  // Another code is another concept, whatever else differs.
  const keys = Object.keys(expected).sort((a, b) => Number(b === 'code') - Number(a === 'code'));
  for (const key of keys) {
    if (key.startsWith('_') || key === 'id') continue;
    const difference = listDifference(node, key, entriesOf(expected[key]), exactly);
    if (!difference) continue;
    const hasOtherSystem =
      key === 'code' && node.type === 'Coding' && expected.system !== node.text('system');
    return hasOtherSystem && expected.system !== undefined ? { node, expected } : difference;
  }
  const extra =
    exactly &&
    node.children().find(({ key }) => key !== 'id' && !(key in expected) && !(`_${key}` in expected));
  return extra ? { node: extra, expected: undefined } : undefined;
}

/** A clause, such as `code.text is "a", but P requires "b"`. */
export function describe({ node, expected, lacks }: Difference, by: string): Text {
  if (lacks !== undefined) return say`${node} has no ${lacks} ${shown(expected)}, which ${by} requires`;
  if (expected === undefined) return say`${node} is not allowed, since ${by} fixes the value exactly`;
  const actual = node.value === undefined ? 'has no value' : `is ${shown(node.value, node.type)}`;
  return say`${node} ${actual}, but ${by} requires ${shown(expected, node.type)}`;
}

export function remediesFor({ node, expected, lacks }: Difference): Fault['remedies'] {
  if (expected === undefined) return [{ title: 'Remove it', mends: [{ kind: 'remove', path: node.path }] }];
  if (typeof expected === 'object') return undefined;
  if (lacks === undefined) return node.value === undefined ? undefined : [changeTo(node, expected)];
  if (node.layout?.members.get(lacks)?.rule.element.facts.isList !== false) return undefined;
  return [
    {
      title: `Set ${lacks} to ${expected}`,
      mends: [{ kind: 'add', path: [...node.path, lacks], value: expected }],
    },
  ];
}

export function checkAssigned(node: Node, rule: ElementRule, pass: Pass): void {
  const { assigned } = rule;
  if (!assigned) return;
  // On a choice, a pattern holds only for values of its own type.
  if (rule.types.length > 1 && !node.isA(assigned.type)) return;
  if (!assigned.exactly && matches(node.value, assigned.value)) return;
  const difference = differenceOf(node, assigned.value, assigned.exactly);
  if (!difference) return;
  if (isReplacedByGuide(node, pass.engine)) return pass.markUndecided();
  const property = assigned.exactly ? 'fixed' : 'pattern';
  pass.add({
    node: difference.node,
    code: 'differs-from-profile',
    message: say`${describe(difference, definedBy(rule.originOf(property)))}.`,
    topic: difference.lacks,
    lacks: difference.lacks,
    cause: pass.engine.causeOf(rule, property),
    remedies: remediesFor(difference),
  });
}
