// Tries a value against a profile that it need not meet: to find its slice, or which of several profiles it has.
import { lastPart, withoutVersion } from '../../fhir/canonicals';
import type { Node } from '../core/node';
import type { Engine, Fault, Outcome } from '../core/pass';
import type { Rule } from '../core/rule';
import { definedBy, say } from '../core/say';
import { checkTargetType } from '../links/targets';
import { Walk, type Visitor } from './walk';

/** A chain of references can be as long as a bundle, and each link is a call. */
const DEEPEST = 40;

class Trial implements Visitor {
  readonly isTrial = true;
  fault: Fault | undefined;
  isDoubtful = false;

  constructor(readonly engine: Engine) {}

  add(fault: Fault): void {
    if (!fault.isHint) this.fault ??= fault;
  }

  doubt(): void {
    this.isDoubtful = true;
  }

  enter(): void {}

  leave(node: Node, rules: readonly Rule[]): void {
    if (node.value === undefined) return;
    const ofType = node.member?.rule.element.facts.binding;
    for (const rule of rules) {
      if (rule === node.member?.rule) continue;
      const { strength, valueSet } = rule.binding ?? {};
      const isSame =
        ofType?.strength === strength &&
        withoutVersion(ofType?.valueSet ?? '') === withoutVersion(valueSet ?? '');
      if (strength === 'required' && valueSet && !isSame) this.checkBinding(node, rule, valueSet);
      const reference = node.type === 'Reference' ? node.text('reference') : undefined;
      const type = reference && this.engine.typeOfTarget(reference, node);
      if (type) checkTargetType(node, type, rule, this);
    }
  }

  private checkBinding(node: Node, rule: Rule, valueSet: string): void {
    if (!['code', 'Coding', 'CodeableConcept', 'Quantity'].some((type) => node.isA(type))) return;
    const isMember = this.engine.isInValueSet(node, valueSet);
    if (isMember === undefined) this.doubt();
    if (isMember !== false) return;
    const message = say`${node} is not in ${lastPart(valueSet)}, which ${definedBy(rule.originOf('binding'))} requires.`;
    this.add({ node, code: 'differs-from-profile', message, cause: this.engine.causeOf(rule, 'binding') });
  }
}

export class Trials {
  private readonly outcomes = new Map<Node, Map<Rule, Outcome>>();
  private depth = 0;

  constructor(private readonly engine: Engine) {}

  tryOn(node: Node, rule: Rule): Outcome {
    let byRule = this.outcomes.get(node);
    if (!byRule) this.outcomes.set(node, (byRule = new Map()));
    const known = byRule.get(rule);
    if (known || this.depth >= DEEPEST) return known ?? 'unknown';
    // A circle of references that comes back here finds nothing against it.
    byRule.set(rule, 'fits');
    const trial = new Trial(this.engine);
    const walk = new Walk(node, [rule], trial);
    this.depth++;
    try {
      while (!trial.fault && walk.step());
    } finally {
      this.depth--;
    }
    const outcome = trial.fault ?? (trial.isDoubtful ? 'unknown' : 'fits');
    byRule.set(rule, outcome);
    return outcome;
  }
}
