// Invariants, core's and the guide's.
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import type { Revision } from '../../fhir/revisions';
import { holdsWithout, lacksAll } from '../../fhirpath/evaluation/absent-children';
import { quote } from '../../wording/phrases';
import type { FailedInvariant } from '../core/faults';
import { ANYWHERE } from '../core/looks';
import type { Node } from '../core/node';
import type { Engine, Pass } from '../core/pass';
import type { Constraint, ElementRule } from '../core/rule';
import { say } from '../core/say';
import { isBroken } from '../definitions/expressions';
import { blame } from './blame';
import { expressionOf } from './core-invariants';

interface Invariant {
  readonly constraint: Constraint;
  readonly expression: string;
  /** Equal for the copies of one invariant in a profile and its bases. */
  readonly identity: string;
  readonly isCore: boolean;
  /** A value that has none of these children passes. The guide's own invariants are always evaluated, and counted. */
  readonly passesWithout: readonly string[] | undefined;
}

/** By the last step that added a constraint, which most elements of a profile share with the base's. */
const byHistory = new WeakMap<Revision, readonly Invariant[]>();
const NO_INVARIANTS: readonly Invariant[] = [];

function invariantsOf(rule: ElementRule): readonly Invariant[] {
  let { revision } = rule.element;
  while (revision && !addsConstraints(revision)) revision = revision.previous;
  if (!revision) return NO_INVARIANTS;
  let invariants = byHistory.get(revision);
  if (!invariants) byHistory.set(revision, (invariants = readInvariants(rule)));
  return invariants;
}

function addsConstraints({ step }: Revision): boolean {
  return 'json' in step && step.json.constraint !== undefined;
}

function readInvariants(rule: ElementRule): readonly Invariant[] {
  const all = rule.constraints.flatMap((constraint) => {
    const expression = expressionOf(constraint);
    const isCore =
      'source' in constraint.origin.owner &&
      constraint.origin.owner.url?.startsWith(CORE_STRUCTURES) === true;
    const identity = `${constraint.key} ${constraint.severity} ${expression}`;
    if (expression === undefined) return [];
    const passesWithout = isCore ? holdsWithout(expression) : undefined;
    return { constraint, expression, identity, isCore, passesWithout };
  });
  return all.filter(({ identity }, at) => all.findIndex((other) => other.identity === identity) === at);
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

function check(node: Node, rule: ElementRule, invariant: Invariant, pass: Pass): void {
  if (invariant.passesWithout && lacksAll(node, invariant.passesWithout)) return;
  const { engine } = pass;
  const { constraint, expression, isCore } = invariant;
  const { key, human, origin, severity } = constraint;
  const isHint = severity === 'warning';
  if (isHint && (pass.isTrial || isCheckedName(node, key, engine))) return;
  // A rule on `entry.resource` is the bundle's, so the bundle is its %resource.
  const place = rule.parent && node.isResource ? node.parent : node;
  if (place !== node && place?.resource === node.root && expression.includes('%'))
    engine.looks.note(ANYWHERE);
  const options = { place, profile: rule.element.tree.owner.url };
  const verdict = engine.evaluator.holds(expression, node, options);
  if (verdict === true && isCore) return;
  const resource = engine.types.structures.resourceOf(origin.owner);
  const isOwn = resource !== undefined && resource.origin !== 'package';
  // A faulty expression is reported in its profile, and says nothing of an example.
  if (verdict !== true && isOwn && isBroken(expression, rule.element, engine)) return pass.markUndecided();
  const error = typeof verdict === 'object' && verdict.kind === 'error' ? verdict.reason : undefined;
  // FHIR's own invariants meet an error only in malformed JSON, which is reported anyway.
  if (error && isCore) return pass.markUndecided();
  const holds = error ? false : engine.settle(verdict, node, `The invariant ${key}`);
  if (holds === undefined) return pass.markUndecided();
  if (isOwn && !pass.isTrial) engine.record('invariant', key, node, holds);
  if (holds) return;
  const culprits = error ? [] : engine.evaluator.culpritsOf(expression, node, options);
  const { marked, detail } = blame(node, culprits);
  const description =
    (typeof human === 'string' ? human.trim().replace(/\s+/g, ' ') : '') || quote(expression);
  const ending = error ? ` Its expression ends in an error here: ${error}.` : detail;
  const failed: FailedInvariant = {
    node: marked,
    code: 'failed-invariant',
    message: say`${node} breaks ${key}: ${description}${/[.!?]$/.test(description) ? '' : '.'}${ending}`,
    depth: marked.chain().indexOf(node),
    isOnHolder: place !== node,
    profile: options.profile,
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
  };
  pass.add(failed);
}

/** The first `inherited` rules are those whose invariants are checked elsewhere. */
export function checkInvariants(
  node: Node,
  rules: readonly ElementRule[],
  inherited: number,
  pass: Pass,
): void {
  let first: readonly Invariant[] | undefined;
  let seen: Set<string> | undefined;
  for (let at = 0; at < rules.length; at++) {
    const invariants = (rules[at].compiled.invariants ??= invariantsOf(rules[at])) as readonly Invariant[];
    if (invariants.length === 0 || invariants === first) continue;
    if (first) seen ??= new Set(first.map(({ identity }) => identity));
    first ??= invariants;
    for (const invariant of invariants) {
      if (seen?.has(invariant.identity)) continue;
      seen?.add(invariant.identity);
      if (at >= inherited) check(node, rules[at], invariant, pass);
    }
  }
}
