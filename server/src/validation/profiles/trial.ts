// Tries a value against a profile that it need not meet: to find its slice, or which of several profiles it has.
import { lastPart, withoutVersion } from '../../fhir/canonicals';
import type { Look } from '../core/looks';
import type { Node } from '../core/node';
import type { Engine, Fault, Outcome } from '../core/pass';
import type { ElementRule } from '../core/rule';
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

  markUndecided(): void {
    this.isDoubtful = true;
  }

  enter(): void {}

  leave(node: Node, rules: readonly ElementRule[]): void {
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

  private checkBinding(node: Node, rule: ElementRule, valueSet: string): void {
    if (!['code', 'Coding', 'CodeableConcept', 'Quantity'].some((type) => node.isA(type))) return;
    const isMember = this.engine.isInValueSet(node, valueSet);
    if (isMember === undefined) this.markUndecided();
    if (isMember !== false) return;
    const message = say`${node} is not in ${lastPart(valueSet)}, which ${definedBy(rule.originOf('binding'))} requires.`;
    this.add({ node, code: 'differs-from-profile', message, cause: this.engine.causeOf(rule, 'binding') });
  }
}

interface Known {
  readonly outcome: Outcome;
  /** Whoever is given the outcome rests on these too. */
  readonly looks: Iterable<Look>;
}

/** A circle of references that comes back to a trial finds nothing against it. */
const UNDER_WAY: Known = { outcome: 'fits', looks: [] };
const TOO_DEEP: Known = { outcome: 'unknown', looks: [] };

export class Trials {
  private readonly outcomes = new Map<Node, Map<ElementRule, Known>>();
  private depth = 0;

  constructor(private readonly engine: Engine) {}

  tryOn(node: Node, rule: ElementRule): Outcome {
    const { looks } = this.engine;
    let byRule = this.outcomes.get(node);
    if (!byRule) this.outcomes.set(node, (byRule = new Map()));
    let known = byRule.get(rule) ?? (this.depth >= DEEPEST ? TOO_DEEP : undefined);
    if (!known) {
      byRule.set(rule, UNDER_WAY);
      byRule.set(rule, (known = this.run(node, rule)));
    }
    if (known === UNDER_WAY || known === TOO_DEEP) looks.dependsOnOrder = true;
    if (looks.current) for (const look of known.looks) looks.note(look);
    return known.outcome;
  }

  private run(node: Node, rule: ElementRule): Known {
    const { looks } = this.engine;
    const outer = looks.current;
    const own = (looks.current = new Set<Look>());
    const trial = new Trial(this.engine);
    const walk = new Walk(node, [rule], trial);
    this.depth++;
    try {
      while (!trial.fault && walk.step());
    } finally {
      this.depth--;
      looks.current = outer;
    }
    return { outcome: trial.fault ?? (trial.isDoubtful ? 'unknown' : 'fits'), looks: own };
  }
}
