// Compares the invariants of an element.
import type { ConstraintJson, Json } from '../../fhir/resources';
import { breaking, breakingIf, compatible, editorial, undecided } from '../core/difference';
import type { Difference, Verdict } from '../core/difference';
import { relationOf } from '../core/expressions';
import { lacking, shown, wordsOf } from '../core/values';
import type { View } from './view';

/** FHIR's own, which one Publisher repeats on an element and another does not. */
const UNIVERSAL = /^(ele-1|ext-1|dom-\d|dom-r4b)$/;

const isError = ({ severity }: ConstraintJson): boolean => severity !== 'warning';

function valueOf(constraint: ConstraintJson | undefined): Json | undefined {
  const { key, severity, human, expression } = constraint ?? {};
  return constraint && { key, severity, human, expression };
}

function judge(old: ConstraintJson, now: ConstraintJson): [Verdict, key: string] | undefined {
  const name = `The ${isError(old) || isError(now) ? 'invariant' : 'warning'} ${now.key}`;
  const relation = relationOf(old.expression, now.expression);
  if (isError(old) !== isError(now)) {
    const says = `${name} is now ${isError(now) ? 'an error' : 'only a warning'}: ${shown(now.human)}.`;
    return [breakingIf(isError(now), says), 'severity'];
  }
  if (relation !== 'same') {
    const how = { wider: 'asks for less', narrower: 'asks for more', unknown: 'has another expression' }[
      relation
    ];
    const says = `${name} ${how}: ${shown(now.expression)}.`;
    if (!isError(now) || relation === 'wider') return [compatible(says), 'expression'];
    const reason = 'neither expression plainly follows from the other';
    return [relation === 'narrower' ? breaking(says) : undecided(says, reason), 'expression'];
  }
  if (old.key !== now.key) return [editorial(`The invariant ${old.key} is now named ${now.key}.`), 'key'];
  return wordsOf(old.human) === wordsOf(now.human) ? undefined : [editorial(`${name} is reworded.`), 'human'];
}

const constraintsOf = ({ constraints }: View): ConstraintJson[] =>
  constraints.filter(({ key = '' }) => !UNIVERSAL.test(key));

/** Without those of its types, which are told with the type or at its profile. */
export function compareInvariants(old: View, now: View): Difference[] {
  const all = [old, now].map(constraintsOf);
  if (all.every(({ length }) => length === 0)) return [];
  const ofTypes = new Set([...old.typeInvariants, ...now.typeInvariants]);
  const [before, after] = all.map((some) => some.filter(({ key = '' }) => !ofTypes.has(key)));
  return compareLists(before, after);
}

/** Those that come with the new type's profile. */
export function invariantsOfProfile(old: View, now: View): Difference[] {
  const keys = lacking(now.typeInvariants, old.typeInvariants);
  return compareLists(
    [],
    constraintsOf(now).filter(({ key = '' }) => keys.includes(key)),
  );
}

function compareLists(before: readonly ConstraintJson[], after: readonly ConstraintJson[]): Difference[] {
  const gone = new Set(before.filter(({ key }) => !after.some((one) => one.key === key)));
  const told = (verdict: Verdict, was?: ConstraintJson, is?: ConstraintJson, key?: string): Difference => ({
    ...verdict,
    property: 'constraint',
    old: valueOf(was),
    new: valueOf(is),
    invariant: (is ?? was)?.key,
    signature: verdict.says,
    path: key === undefined ? [] : [key],
  });
  const found = after.flatMap((is): Difference[] => {
    const was =
      before.find(({ key }) => key === is.key) ??
      [...gone].find(({ expression }) => expression && relationOf(expression, is.expression) === 'same');
    if (!was) {
      const says = `The ${isError(is) ? 'invariant' : 'warning'} ${is.key} is added: ${shown(is.human)}.`;
      return [told(breakingIf(isError(is), says), undefined, is)];
    }
    gone.delete(was);
    const judged = judge(was, is);
    return judged ? [told(judged[0], was, is, judged[1])] : [];
  });
  const removed = (was: ConstraintJson): Difference =>
    told(
      compatible(`The ${isError(was) ? 'invariant' : 'warning'} ${was.key} is removed: ${shown(was.human)}.`),
      was,
    );
  return [...found, ...[...gone].map(removed)];
}
