// After an edit, a long profile's tree is grown again in place, and only the branches whose rules changed are redone.
import type { Element } from '../../fhir/element';
import { runningMemo, type Memo } from '../../incremental/memo';
import { Reads } from '../../incremental/reads';
import type { Declaration } from '../../source/declaration';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { Checker } from '../core/checker';
import type { Definition } from '../core/definitions';
import { resolveSoftIndexes } from '../paths/soft-indexes';
import { branchesOf, type Branch } from './branches';
import { KeptDifferential } from './differential';

/** A shorter profile is checked sooner than its branches are sorted out. */
const FEWEST_RULES = 100;

type ApplyRules = (checker: Checker, rules: readonly ExpandedRule[]) => void;

/** What applying a branch's rules gave, and all that went into it. */
interface GrownBranch {
  readonly rules: readonly ExpandedRule[];
  /** For a slice: its list's branch. */
  readonly list: GrownBranch | undefined;
  readonly lostSlices: string;
  readonly reads: Reads;
  readonly checker: Checker;
  /** They put the branch's elements back as its rules left them. */
  readonly restorers: readonly (() => void)[];
}

const kept = new WeakMap<Declaration, LongProfile>();

export function isLongProfile(
  { declaration }: Checker,
  root: Element,
  rules: readonly ExpandedRule[],
): boolean {
  return (
    declaration.kind === 'Profile' &&
    rules.length >= FEWEST_RULES &&
    // An extension's value and its sub-extensions depend on each other, and a value on the root holds in all branches.
    root.name !== 'Extension' &&
    !rules.some(({ rule, steps }) => steps.length === 0 && rule.kind !== 'insert' && setsValue(rule))
  );
}

function setsValue(rule: ExpandedRule['rule']): boolean {
  return (
    rule.kind === 'assignment' || (rule.kind === 'caret' && /^(fixed|pattern)/.test(rule.caretPath.text))
  );
}

function elementsOf({ child, sliceName }: Branch): Element[] {
  const top = sliceName === undefined ? child : child?.slice(sliceName);
  if (!top) return [];
  // Asking for the slices makes them this tree's own, so that each stays one object.
  const slices = top.slices();
  return top.sliced ? [top, ...slices] : [top];
}

export class LongProfile {
  readonly differential = new KeptDifferential();
  private branches = new Map<string, GrownBranch>();
  private readonly restoreStart: () => void;
  private readonly baseReads = new Reads();
  /** A rule has looked into another branch, so what it gave cannot be told from its own branch alone. */
  private isTangled = false;

  private constructor(
    readonly root: Element,
    private readonly parent: Definition,
    private readonly memo: Memo<unknown> | undefined,
    private readonly incomplete: boolean,
  ) {
    root.children();
    this.restoreStart = root.remember();
  }

  /** The profile as it was last grown, back at its start, if that is still the start which `fresh` is. */
  static resume(checker: Checker, parent: Definition, fresh: Element): LongProfile {
    const { declaration, incomplete, model } = checker;
    const last = kept.get(declaration);
    // It is kept again only if this check comes to its end.
    kept.delete(declaration);
    const memo = runningMemo();
    const isSame = last?.memo === memo && last?.parent === parent && last.incomplete === incomplete;
    if (isSame && last.root.tree.owner === fresh.tree.owner && last.baseReads.renew()) {
      last.restoreStart();
      last.root.tree.sealed = false;
      last.root.declared = fresh.declared;
      return last;
    }
    const profile = new LongProfile(fresh, parent, memo, incomplete);
    profile.baseReads.record(() => model.trees.sharedRoot(parent));
    return profile;
  }

  /** The rules about the root or the item are left to the item's own checker. */
  grow(checker: Checker, rules: readonly ExpandedRule[], apply: ApplyRules): void {
    const { trees } = checker.model;
    const selfReads = trees.readsOfGrowing;
    const before = this.branches;
    this.branches = new Map();
    apply(
      checker,
      rules.filter(({ steps }) => steps.length === 0),
    );
    let list: GrownBranch | undefined;
    for (const branch of branchesOf(
      this.root,
      rules.filter(({ steps }) => steps.length > 0),
    )) {
      const key = `${branch.name}:${branch.sliceName ?? ''}`;
      if (branch.sliceName === undefined) list = undefined;
      const lostSlices = [...checker.lostSlices].join(' ');
      const last = before.get(key);
      const holds =
        last?.lostSlices === lostSlices &&
        last.list === list &&
        last.rules.length === branch.rules.length &&
        last.rules.every((rule, at) => rule === branch.rules[at]) &&
        last.reads.renew();
      if (holds) for (const restore of last.restorers) restore();
      const grown = holds ? last : this.growBranch(checker, branch, apply, { list, lostSlices });
      // A problem's fixes may lie anywhere in the item, so they would not outlast an edit.
      if (grown.checker.problems.length === 0) this.branches.set(key, grown);
      takeOver(checker, grown.checker);
      list ??= grown;
    }
    this.isTangled ||= trees.readsOfGrowing !== selfReads || this.root.tree.selfProfiled !== undefined;
    // What is built inside a cycle depends on where the cycle was entered.
    if (this.memo && !this.memo.isInCycle && !this.isTangled) kept.set(checker.declaration, this);
  }

  private growBranch(
    outer: Checker,
    branch: Branch,
    apply: ApplyRules,
    start: Pick<GrownBranch, 'list' | 'lostSlices'>,
  ): GrownBranch {
    const { rules } = branch;
    const checker = new Checker(outer.model, outer.declaration);
    checker.incomplete = outer.incomplete;
    for (const name of outer.lostSlices) checker.lostSlices.add(name);
    resolveSoftIndexes(checker, rules);
    const reads = new Reads();
    reads.record(() => apply(checker, rules));
    // Below a content reference, slices are also looked for at the element that it refers to.
    this.isTangled ||= checker.mentions.some(
      (one) => one.kind === 'element' && one.scope.facts.contentReference,
    );
    return { ...start, rules, reads, checker, restorers: elementsOf(branch).map((one) => one.remember()) };
  }
}

function takeOver(checker: Checker, branch: Checker): void {
  for (const problem of branch.problems) checker.add(problem);
  for (const mention of branch.mentions) checker.mentions.push(mention);
  for (const check of branch.laterChecks) checker.laterChecks.push(check);
  for (const rule of branch.expressionRules) checker.expressionRules.push(rule);
  branch.indexes.forEach((index, step) => checker.indexes.set(step, index));
  for (const name of branch.lostSlices) checker.lostSlices.add(name);
}
