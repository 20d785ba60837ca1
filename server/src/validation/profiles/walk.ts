// Takes a value and all below it through the rules that hold for them. Each value is visited once, with the
// rules of its type and of all its profiles and slices together, so a fault that they share is found once.
import type { Node } from '../core/node';
import type { Pass } from '../core/pass';
import type { ElementRule } from '../core/rule';
import { applyType } from './applicable';
import { checkAssigned } from './assigned';
import { reportTooFew, reportTooMany } from './counts';
import { checkInvariants } from './invariants';
import { checkLimits } from './limits';
import { checkMistakenType } from './mistaken-type';
import { checkSlices, trialsAhead } from './slices';

/** What differs between the walk that reports and a trial. */
export interface Visitor extends Pass {
  /** Before a resource. Gives `done` where it needs no walk, or else what to do after its walk. */
  meet?(resource: Node, given: readonly ElementRule[]): 'done' | (() => void) | undefined;
  /** Before the rules are checked. It may add to them. */
  enter(node: Node, rules: ElementRule[]): void;
  /** With all the rules that hold for the value: its type's, then its profiles'. */
  leave(node: Node, rules: readonly ElementRule[]): void;
}

interface Visit {
  readonly node: Node;
  /** Those that profiles and slices give it. */
  given: readonly ElementRule[];
}

const NO_NODES: readonly Node[] = [];
const NO_RULES: readonly ElementRule[] = [];

/** Made in one step, since a list that grows takes room for many more entries, and this runs for each value. */
function rulesOfType({ member, layout }: Node): ElementRule[] {
  if (!member) return layout ? [layout] : [];
  return layout && layout !== member.rule ? [member.rule, layout] : [member.rule];
}

export class Walk {
  /** A stack of its own, so that depth costs no call stack and the walk can pause. */
  private readonly pending: (Visit | (() => void))[];

  constructor(
    node: Node,
    given: readonly ElementRule[],
    private readonly visitor: Visitor,
  ) {
    this.pending = [{ node, given }];
  }

  /** Does the next piece of work, which is mostly to visit one value. */
  step(): 'short' | 'long' | undefined {
    const next = this.pending.pop();
    if (!next) return undefined;
    if (typeof next === 'function') next();
    else this.visit(next);
    return typeof next === 'function' ? 'long' : 'short';
  }

  private visit({ node, given }: Visit): void {
    const { visitor } = this;
    const after = node.isResource ? visitor.meet?.(node, given) : undefined;
    if (after === 'done') return;
    if (after) this.pending.push(after);
    const rules = rulesOfType(node);
    // A trial asks only what a profile adds: a fault against the type itself is reported anyway.
    const first = visitor.isTrial ? rules.length : 0;
    for (const rule of given) if (!rules.includes(rule)) rules.push(rule);
    visitor.enter(node, rules);
    if (!node.layout) return visitor.markUndecided();
    for (let at = first; at < rules.length; at++) {
      const rule = rules[at];
      if (!applyType(node, rule, rules, visitor)) {
        rules.splice(at--, 1);
        continue;
      }
      checkAssigned(node, rule, visitor);
      checkLimits(node, rule, visitor);
      const ownValue = node.isPrimitive && rule !== node.layout ? rule.child('value') : undefined;
      if (ownValue) checkLimits(node, ownValue, visitor);
    }
    checkInvariants(node, rules, first, visitor);
    visitor.leave(node, rules);
    const trials = node.isResource && !visitor.isTrial ? trialsAhead(node, rules, visitor.engine) : undefined;
    if (trials?.length) {
      this.pending.push(() => this.descend(node, rules, first));
      for (const trial of trials) this.pending.push(trial);
      return;
    }
    // Most values are primitives with nothing below them.
    if (node.holder || node.value === undefined) this.descend(node, rules, first);
    else if (given.length > 0) this.checkRequired(node, rules, first);
  }

  private descend(node: Node, holders: readonly ElementRule[], first: number): void {
    const { pending } = this;
    const start = pending.length;
    for (const entries of node.groups) {
      const { name } = entries[0];
      let rules: ElementRule[] | undefined;
      for (let at = first; at < holders.length; at++) {
        const rule = holders[at].child(name);
        if (rule && rules) rules.push(rule);
        else if (rule) rules = [rule];
      }
      if (!rules) continue;
      const given = rules.length === 1 && rules[0] === entries[0].member?.rule ? NO_RULES : rules;
      const from = pending.length;
      for (const entry of entries) pending.push({ node: entry, given });
      for (const rule of rules) this.checkList(node, rule, entries, from);
    }
    // The stack gives the last first, and findings read better in the order of the text.
    for (let low = start, high = pending.length - 1; low < high; low++, high--) {
      const visit = pending[low];
      pending[low] = pending[high];
      pending[high] = visit;
    }
    this.checkRequired(node, holders, first);
  }

  private checkRequired(node: Node, holders: readonly ElementRule[], first: number): void {
    for (let at = first; at < holders.length; at++) {
      for (const rule of holders[at].required) {
        if (!node.isPrimitive || rule.name !== 'value') {
          if (!node.has(rule.name)) this.checkList(node, rule, NO_NODES, this.pending.length);
        } else if (node.value === undefined) reportTooFew(node, rule, 0, this.visitor);
      }
    }
  }

  /** The entries' visits are on the stack, from the place `from` on. */
  private checkList(parent: Node, rule: ElementRule, entries: readonly Node[], from: number): void {
    const { visitor } = this;
    const base = visitor.isTrial ? parent.layout?.child(rule.name) : undefined;
    let lacksSlice = false;
    if (rule.slices.length > 0) {
      if (rule.element.isChoice && entries.length > 0 && !visitor.isTrial)
        checkMistakenType(entries[0], rule, visitor);
      const byNode = new Map((this.pending.slice(from) as Visit[]).map((visit) => [visit.node, visit]));
      lacksSlice = checkSlices(parent, rule, entries, visitor, (entry, slice) => {
        const visit = byNode.get(entry) as Visit;
        visit.given = [...visit.given, slice];
      });
    }
    const count = entries.length;
    if (count < rule.min && !lacksSlice && count >= (base?.min ?? 0))
      reportTooFew(parent, rule, count, visitor);
    if (count > rule.max && count <= (base?.max ?? Infinity)) reportTooMany(parent, rule, entries, visitor);
  }
}
