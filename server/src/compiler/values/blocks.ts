// Spares a long instance most of its check after an edit. A block is a stretch of rules that alone fills one entry
// of a list. Where it was found faultless, and has not changed, only its first rule is applied again.
import type { Element } from '../../fhir/element';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { shownAt, type Place } from '../../source/places';
import type { Rule, Run } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import type { Mention } from '../core/record';
import { takesEffect } from '../paths/soft-indexes';
import type { ImpliedValue } from './implied';
import { isResourceType } from './inline-resources';
import { isPlainEntry, isPlainValue, leadsToSameEntry } from './plain-blocks';
import type { ValueNode } from './value-node';
import { applyValueRule } from './value-rules';
import type { ValueTree } from './value-tree';

/** What a faultless block left behind. */
interface KeptBlock {
  rules: readonly ExpandedRule[];
  /** They all take the way to the entry from the first one, or from its context. */
  readonly isNested: boolean;
  /** The list's element, and the definition of the resource that it is in. */
  readonly elementId: string;
  readonly owner: object;
  /** The ids of the elements that its rules name. */
  readonly named: readonly string[];
  /** Those of the rules after the first. */
  readonly mentions: readonly Mention[];
  readonly pointsElsewhere: boolean;
}

/** By their first rule, the outermost first. */
export type KeptBlocks = WeakMap<Rule, KeptBlock[]>;

/** A block of the check that is running. */
export interface Block {
  readonly node: ValueNode;
  readonly outer: Block | undefined;
  readonly start: number;
  readonly firstMention: number;
  readonly named: Set<string>;
  /** Both are exclusive, and -1 while it is open. */
  end: number;
  lastMention: number;
  isReused: boolean;
  /** Its verdict may depend on something outside it. */
  isSpoilt: boolean;
  /** A rule after it reaches into its entry. */
  isEntered: boolean;
  /** It has a reference or a canonical, which may mean a contained resource. */
  pointsElsewhere: boolean;
}

function spoil(block: Block | undefined): void {
  for (let link = block; link && !link.isSpoilt; link = link.outer) link.isSpoilt = true;
}

function isWithin(node: ValueNode | undefined, outer: ValueNode): boolean {
  while (node && node.depth > outer.depth) node = node.parent;
  return node === outer;
}

export class Blocks {
  private readonly all: Block[] = [];
  private readonly byNode = new Map<ValueNode, Block>();
  private readonly applied: { rule: ExpandedRule; node: ValueNode; block: Block }[] = [];
  /** A first walk to an element spells it out and checks its use, so a block that would be the first is applied. */
  private readonly walked = new Map<Element['tree'], Set<string>>();
  private open: Block | undefined;
  private mentionCount = 0;

  constructor(
    private readonly checker: Checker,
    private readonly tree: ValueTree,
    private readonly rules: readonly ExpandedRule[],
    private readonly kept: KeptBlocks,
  ) {}

  get hasReused(): boolean {
    return this.all.some(({ isReused }) => isReused);
  }

  /** Whether the blocks that were skipped are still independent, now that all other rules are known. */
  get wasReuseSound(): boolean {
    return this.all.every(({ isReused, isEntered, node }) => !isReused || (!isEntered && isPlainEntry(node)));
  }

  applyRules(): void {
    const { checker, rules, tree } = this;
    for (let at = 0; at < rules.length; at++) {
      const expanded = rules[at];
      const mentionCount = checker.mentions.length;
      checker.rule = expanded;
      checker.muted = expanded.muted;
      applyValueRule(checker, tree, expanded);
      const node = tree.lastNode;
      while (this.open && !isWithin(node, this.open.node)) this.close(at, mentionCount);
      this.openBlocks(node, at);
      this.note(expanded, node);
      at += this.reuse(node, at);
    }
    checker.rule = undefined;
    checker.muted = false;
    this.mentionCount = checker.mentions.length;
    while (this.open) this.close(rules.length, this.mentionCount);
    tree.finish();
  }

  /** For a check that looked for missing elements and found none. */
  keepFaultless(implied: readonly ImpliedValue[]): void {
    const { checker, rules, kept } = this;
    for (const { address, assigned } of implied) {
      // Whether such a value is there, and is complete, depends on what other rules have unfolded.
      if (typeof assigned.value !== 'object' && address.parent?.node) continue;
      for (let place = address.parent; place; place = place.parent)
        spoil(place.node && this.byNode.get(place.node));
    }
    const marked = new Map<Run, Place[]>();
    const laterMentions = checker.mentions
      .slice(this.mentionCount)
      .map(({ site, word }) => shownAt(site, word));
    for (const place of [...checker.problems.map((problem) => problem.place), ...laterMentions])
      (marked.get(place.run) ?? marked.set(place.run, []).get(place.run))?.push(place);
    for (const { rule: expanded, node, block } of this.applied) {
      const { run, start, end } = shownAt(expanded.site, expanded.rule);
      const isMarked = marked.get(run)?.some((place) => place.start <= end && start <= place.end);
      if (isMarked || !(this.byNode.get(node)?.isReused || isPlainValue(node))) spoil(block);
    }
    for (const block of this.all) if (block.isEntered) spoil(block);
    for (const block of this.all) {
      const { node, start, end, pointsElsewhere } = block;
      if (block.isSpoilt || block.isReused || end - start < 2 || !isPlainEntry(node, true)) continue;
      if (pointsElsewhere && this.tree.hasContained) continue;
      const { id: elementId, tree } = node.element;
      const others = kept.get(rules[start].rule)?.filter((one) => one.elementId !== elementId) ?? [];
      const mentions = checker.mentions.slice(block.firstMention, block.lastMention);
      const named = [...block.named];
      const own = rules.slice(start, end);
      const isNested = own.every(({ steps }) => steps[node.depth - 1] === own[0].steps[node.depth - 1]);
      kept.set(rules[start].rule, [
        ...others,
        { rules: own, isNested, elementId, owner: tree.owner, named, mentions, pointsElsewhere },
      ]);
    }
  }

  private openBlocks(node: ValueNode, at: number): void {
    const { parent } = node;
    if (!parent || node === this.open?.node) return;
    this.openBlocks(parent, at);
    if (!node.element.facts.isList) return;
    const { rule, site } = this.rules[at];
    const known = this.byNode.get(node);
    if (known) known.isEntered = true;
    if (known || site.insert || node.reachedBy?.span !== rule) return;
    this.open = {
      node,
      outer: this.open,
      start: at,
      firstMention: this.checker.mentions.length,
      named: new Set(),
      end: -1,
      lastMention: -1,
      isReused: false,
      isSpoilt: false,
      isEntered: false,
      pointsElsewhere: false,
    };
    this.all.push(this.open);
    this.byNode.set(node, this.open);
  }

  private note(expanded: ExpandedRule, node: ValueNode): void {
    const { open, checker } = this;
    const { element } = node;
    this.walkedIn(element).add(element.id);
    if (!open) return;
    const { rule, steps } = expanded;
    const kind = rule.kind === 'assignment' ? rule.value?.kind : undefined;
    // An inline resource has a tree of its own, which is nothing to the rules outside it.
    if (element.tree === open.node.element.tree) open.named.add(element.id);
    open.pointsElsewhere ||= kind === 'reference' || kind === 'canonical';
    this.applied.push({ rule: expanded, node, block: open });
    const isWhole = node.depth === steps.length - (isResourceType(steps) ? 1 : 0);
    if (!isWhole || (!takesEffect(checker, expanded) && rule.kind !== 'insert')) spoil(open);
  }

  private walkedIn({ tree }: Element): Set<string> {
    let ids = this.walked.get(tree);
    if (!ids) this.walked.set(tree, (ids = new Set()));
    return ids;
  }

  private close(end: number, lastMention: number): void {
    const block = this.open;
    if (!block) return;
    block.end = end;
    block.lastMention = lastMention;
    const outer = (this.open = block.outer);
    if (!outer) return;
    if (block.node.element.tree === outer.node.element.tree)
      for (const id of block.named) outer.named.add(id);
    outer.pointsElsewhere ||= block.pointsElsewhere;
  }

  /** Gives the number of rules that need not be applied. */
  private reuse(head: ValueNode, at: number): number {
    const { checker, rules, tree } = this;
    const candidates = this.open?.start === at ? this.kept.get(rules[at].rule) : undefined;
    for (const kept of candidates ?? []) {
      let block = this.open;
      while (block?.start === at && block.node.element.id !== kept.elementId) block = block.outer;
      if (block?.start !== at || head.opaque || !this.fits(kept, block)) continue;
      while (this.open !== block) this.close(at + 1, checker.mentions.length);
      if (kept.rules[0] !== rules[at]) kept.rules = rules.slice(at, at + kept.rules.length);
      for (const mention of kept.mentions) checker.mentions.push(mention);
      for (const id of kept.named) block.named.add(id);
      block.pointsElsewhere = kept.pointsElsewhere;
      block.isReused = true;
      tree.trust(block.node);
      this.close(at + kept.rules.length, checker.mentions.length);
      return kept.rules.length - 1;
    }
    return 0;
  }

  private fits(kept: KeptBlock, { node, start }: Block): boolean {
    const { checker, rules } = this;
    if (node.element.tree.owner !== kept.owner || (kept.pointsElsewhere && this.tree.hasContained))
      return false;
    // What a contained resource is called is learnt from applying its rules.
    if (node.element.name === 'contained' && this.tree.hasCanonicals) return false;
    const walked = this.walkedIn(node.element);
    if (!kept.named.every((id) => walked.has(id)) || !isPlainEntry(node)) return false;
    const head = rules[start];
    const isSame = kept.rules.every((before, at) => {
      const now = rules[start + at] as ExpandedRule | undefined;
      if (now === before && kept.isNested) return true;
      return now !== undefined && !now.muted && leadsToSameEntry(checker, now, before, head, node.depth);
    });
    // The block may have grown.
    const next = rules[start + kept.rules.length] as ExpandedRule | undefined;
    return isSame && !(next && leadsToSameEntry(checker, next, next, head, node.depth));
  }
}
