// Invariants, core's and the guide's.
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import { quote } from '../../wording/phrases';
import { ANYWHERE } from '../core/looks';
import type { Node } from '../core/node';
import type { Engine, Pass } from '../core/pass';
import type { Constraint, Rule } from '../core/rule';
import { say } from '../core/say';
import { isBroken } from '../definitions/expressions';
import { expressionOf } from './core-invariants';

interface Invariant {
  readonly constraint: Constraint;
  readonly expression: string;
  /** Equal for the copies of one invariant in a profile and its bases. */
  readonly identity: string;
  readonly isCore: boolean;
}

function invariantsOf(rule: Rule): readonly Invariant[] {
  const all = rule.constraints.flatMap((constraint) => {
    const expression = expressionOf(constraint);
    const isCore =
      'source' in constraint.origin.owner &&
      constraint.origin.owner.url?.startsWith(CORE_STRUCTURES) === true;
    const identity = `${constraint.key} ${constraint.severity} ${expression}`;
    return expression === undefined ? [] : { constraint, expression, identity, isCore };
  });
  return all.filter(({ identity }, at) => all.findIndex((other) => other.identity === identity) === at);
}

/** Where all the entries of a list must pass a test, the first that fails it. */
function culpritOf(node: Node, { expression, isCore }: Invariant, { evaluator }: Engine): Node {
  const [, name, test] = /(?:^| implies )(\w+)\.all\((.*)\)$/s.exec(expression) ?? [];
  if (!name || test.includes('%context')) return node;
  return (
    node.all(name).find((entry) => evaluator.holds(test, entry, { isTrusted: isCore }) === false) ?? node
  );
}

/** The names of profiles, value sets and code systems are checked where they are declared. */
function isCheckedName(node: Node, key: string, { resource }: Engine): boolean {
  return (
    !node.parent &&
    resource.origin === 'built' &&
    resource.summary.kind !== 'instance' &&
    /^(sdf|vsd|csd|cnl)-0$/.test(key)
  );
}

function check(node: Node, rule: Rule, invariant: Invariant, pass: Pass): void {
  const { engine } = pass;
  const { constraint, expression, isCore } = invariant;
  const { key, human, origin, severity } = constraint;
  const isHint = severity === 'warning';
  if (isHint && (pass.isTrial || isCheckedName(node, key, engine))) return;
  // A rule on `entry.resource` is the bundle's, so the bundle is its %resource.
  const place = rule.parent && node.isResource ? node.parent : node;
  if (place !== node && place?.resource === node.root && expression.includes('%'))
    engine.looks.note(ANYWHERE);
  const verdict = engine.evaluator.holds(expression, node, {
    isTrusted: isCore,
    place,
    profile: rule.element.tree.owner.url,
  });
  if (verdict === true && isCore) return;
  const resource = engine.types.structures.resourceOf(origin.owner);
  const isOwn = resource !== undefined && resource.origin !== 'package';
  const holds = engine.settle(verdict, node, `The invariant ${key}`);
  // A faulty expression is reported in its profile, and says nothing of an example.
  if (holds === undefined || (!holds && isOwn && isBroken(expression, rule.element, engine)))
    return pass.doubt();
  if (isOwn && !pass.isTrial) engine.record('invariant', key, node, holds);
  if (holds) return;
  const culprit = culpritOf(node, invariant, engine);
  const description =
    (typeof human === 'string' ? human.trim().replace(/\s+/g, ' ') : '') || quote(expression);
  pass.add({
    node: culprit,
    code: 'failed-invariant',
    message: say`${culprit} breaks ${key}: ${description}${/[.!?]$/.test(description) ? '' : '.'}`,
    topic: `invariant ${key}`,
    expression,
    invariant: key,
    isHint,
    cause: resource && {
      resource,
      elementId: origin.elementId,
      invariant: key,
      message: `${key} applies here.`,
    },
  });
}

/** The first `inherited` rules are those whose invariants are checked elsewhere. */
export function checkInvariants(node: Node, rules: readonly Rule[], inherited: number, pass: Pass): void {
  let first: readonly Invariant[] | undefined;
  let seen: Set<string> | undefined;
  for (let at = 0; at < rules.length; at++) {
    const invariants = (rules[at].compiled.invariants ??= invariantsOf(rules[at])) as readonly Invariant[];
    if (invariants.length === 0) continue;
    if (first) seen ??= new Set(first.map(({ identity }) => identity));
    first ??= invariants;
    for (const invariant of invariants) {
      if (seen?.has(invariant.identity)) continue;
      seen?.add(invariant.identity);
      if (at >= inherited) check(node, rules[at], invariant, pass);
    }
  }
}
