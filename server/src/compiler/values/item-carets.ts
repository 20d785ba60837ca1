import type { JsonObject } from '../../fhir/resources';
import { isIndex, isItemCaret, type ExpandedRule } from '../../source/expansion/expanded-rule';
import type { Checker } from '../core/checker';
import { needsWatching, type EntryWatch } from './caret-entries';
import { Draft } from './draft';
import { toJson } from './resource';
import type { Assignment, ValueNode } from './value-node';
import { ValueTree } from './value-tree';
import { imply, write } from './writing';

/** Writes what all the paths imply, and then the values. */
export function writeCarets(
  draft: Draft,
  tree: ValueTree | undefined,
  assignments: readonly Assignment[],
  watch?: EntryWatch,
): void {
  if (tree) imply(draft, tree, assignments);
  for (const assignment of assignments) writeWatched(draft, assignment, watch);
}

function writeWatched(draft: Draft, assignment: Assignment, watch: EntryWatch | undefined): void {
  if (watch) watch.watch(draft, assignment, () => write(draft, assignment));
  else write(draft, assignment);
}

/**
 * In a structure SUSHI compares a rule's path as it is written with the paths that it makes itself, which have no
 * `[0]` and no URL. From the first such bracket on they differ, and that changes the order of implied keys.
 */
function seenDepthOf({ stops }: Assignment): number {
  const at = stops.findIndex(({ step, index }) =>
    step.segment.brackets.some(({ text }) => (isIndex(text) ? index === 0 : text.includes('/'))),
  );
  return at < 0 ? Infinity : at;
}

/** Writes one rule of a structure or an invariant, with what its path implies. */
export function writeCaret(
  draft: Draft,
  tree: ValueTree | undefined,
  assignment: Assignment,
  watch?: EntryWatch,
): void {
  if (tree && assignment.node.isInExtension) imply(draft, tree, [assignment], seenDepthOf(assignment));
  writeWatched(draft, assignment, watch);
}

/** The caret rules that set properties of the resource which an item is exported as. */
export class ItemCarets {
  readonly tree?: ValueTree;
  readonly assignments: Assignment[] = [];
  /** The paths that an instance is assigned to. */
  private readonly instances = new Set<ValueNode>();

  constructor(
    private readonly checker: Checker,
    resourceType: string,
    rules: readonly ExpandedRule[],
  ) {
    const carets = rules.filter(isItemCaret);
    const root = carets.length > 0 ? checker.model.trees.openType(resourceType) : undefined;
    this.tree = root && new ValueTree(checker, root, 'caret', { rules: carets });
  }

  get needsWatching(): boolean {
    return this.assignments.some(needsWatching);
  }

  /** `keeps` may refuse a rule that is sound as a value. */
  apply({ rule, site, caretSteps }: ExpandedRule, keeps?: (assignment: Assignment) => boolean): void {
    const assignment = rule.kind === 'caret' ? this.tree?.apply(caretSteps, site, rule.value) : undefined;
    if (!assignment || keeps?.(assignment) === false) return;
    this.assignments.push(assignment);
    if (!assignment.assigned.item) return;
    if (!this.instances.has(assignment.node)) this.checkRulesAbove(assignment);
    this.instances.add(assignment.node);
  }

  /** Gives the values that the rules assign, without the instances among them. */
  finish(): () => JsonObject {
    this.tree?.finish();
    if (this.tree) this.tree.root.element.tree.sealed = true;
    let json: JsonObject | undefined;
    return () => {
      if (json) return json;
      const draft = Draft.of({});
      for (const one of this.assignments) if (!this.isInInstance(one)) write(draft, one);
      return (json = toJson(draft));
    };
  }

  /** As in a value set or a code system. */
  writeAll(draft: Draft, watch?: EntryWatch): void {
    writeCarets(draft, this.tree, this.assignments, watch);
  }

  /** In a structure each rule takes effect by itself, and those that put in or change an instance come last. */
  writeEach(draft: Draft, part: 'values' | 'instances', watch?: EntryWatch): void {
    for (const one of this.assignments)
      if (this.isInInstance(one) === (part === 'instances')) writeCaret(draft, this.tree, one, watch);
  }

  /** Until a resource is there, SUSHI knows only the elements that every resource has. */
  private checkRulesAbove({ node }: Assignment): void {
    if (
      node.element.onlyType?.code !== 'Resource' ||
      node.children.some(({ element }) => element.name === 'resourceType')
    )
      return;
    for (const { node: earlier, stops } of this.assignments) {
      let inner: ValueNode | undefined = earlier;
      while (inner && inner.parent !== node) inner = inner.parent;
      const step = inner && stops[inner.depth - 1]?.step;
      if (!step || node.element.child(step.segment.name.text)) continue;
      const message = `A later rule puts the resource into ${node.element.name}, so it has no ${step.segment.name.text} yet. Move this rule below that one.`;
      this.checker.report('misplaced-rule', step.site, step.segment, message);
    }
  }

  private isInInstance({ node }: Assignment): boolean {
    for (let link: ValueNode | undefined = node; link; link = link.parent)
      if (this.instances.has(link)) return true;
    return false;
  }
}
