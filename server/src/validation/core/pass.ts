// What the checks that hold for every resource need, beyond a scope.
import type { JsonPath } from '../../fhir/json-path';
import type { Evaluator, Verdict } from '../../fhirpath/evaluation/evaluator';
import type { ValidationCode } from './codes';
import type { Trial } from './finding';
import type { Looks } from './looks';
import type { Node } from './node';
import type { ElementRule } from './rule';
import type { Text } from './say';
import type { Details, Scope } from './scope';

export interface Fault extends Details {
  readonly node: Node;
  readonly code: ValidationCode;
  readonly message: Text;
  /** A value has one fault of its own, and one for each topic, such as a child that it lacks. */
  readonly topic?: string;
  /** The child that it lacks. */
  readonly lacks?: string;
}

/** How a value fares against a profile that it need not meet. */
export type Outcome = 'fits' | 'unknown' | Fault;

export interface Engine extends Scope {
  readonly evaluator: Evaluator;
  readonly looks: Looks;
  /** The name of the slice that the author wrote for this entry of a list. */
  sliceNameAt(path: JsonPath): string | undefined;
  add(fault: Fault): void;
  /** The Publisher changes this child before it validates, so invariants that name it prove nothing. */
  excuse(node: Node, child: string): void;
  /** Tries a value against a profile, for what the profile adds to its type. Nothing is reported. */
  tryOn(node: Node, rule: ElementRule): Outcome;
  /** Whether it is part of the resource that is validated, and not of one that a reference led to. */
  isValidated(node: Node): boolean;
  /** The type of a reference's target, which is known without building that. */
  typeOfTarget(reference: string, from: Node): string | undefined;
  isInValueSet(node: Node, valueSet: string): boolean | undefined;
  /** Reports an expression that is too costly or not supported. Undefined where it gave no result. */
  settle(verdict: Verdict, node: Node, what: string): boolean | undefined;
  record(kind: Trial['kind'], key: string, node: Node, passed?: boolean): void;
}

/** One walk over a value: the one that reports, or a trial. */
export interface Pass {
  readonly engine: Engine;
  readonly isTrial: boolean;
  add(fault: Fault): void;
  /** Something could not be judged. */
  markUndecided(): void;
}
