// An instance's rules, gathered by path, and the order in which they and the implied values are written.
import type { Draft } from './draft';
import type { ImpliedValue } from './implied';
import { underlay } from './merging';
import type { Assignment, ValueNode } from './value-node';
import { Writer, type WriteListener } from './writer';
import { writeWith } from './writing';

/** A rule that names a path and gives it no value: a path rule, or one that failed. */
export interface Visit {
  readonly node: ValueNode;
  readonly assigned?: undefined;
  readonly hasFailed: boolean;
}

export type Write = Assignment | Visit;

export interface InstanceListener extends WriteListener {
  /** The rule that the other calls are about. */
  onWrite(write: Write): void;
}

/** Whether the path leads into an inline resource, where SUSHI creates no entries ahead of the rules. */
function isInInlineResource({ element, parent }: ValueNode): boolean {
  if (!parent) return false;
  const entersOne =
    element.tree !== parent.element.tree && !/^(id|meta|language|implicitRules)$/.test(element.name);
  return entersOne || isInInlineResource(parent);
}

export class InstanceWrites {
  private readonly writes: Write[] = [];
  private readonly parts = new Map<ValueNode, Map<string, number>>();
  private count = 0;

  /** For a core type, only paths through extensions have a say in the order of implied values. */
  constructor(readonly extensionsOnly: boolean) {}

  /** SUSHI keeps one value for a path: the last one, at the position of the first rule. */
  add(write: Write): void {
    const { node, assigned } = write;
    const part = assigned?.part;
    // SUSHI loses track of a path whose value is one half of a CodeableReference.
    if ((!this.extensionsOnly || node.isInExtension) && (part === undefined || part === 'resourceType'))
      node.noteRule(this.count++, assigned?.isInstance === true);
    if (!assigned && (write.hasFailed || node.slot >= 0)) {
      if (write.hasFailed) this.writes.push(write);
    } else if (part === undefined) {
      if (node.slot < 0) node.slot = this.writes.length;
      this.writes[node.slot] = write;
    } else {
      const slots = this.parts.get(node) ?? new Map<string, number>();
      this.parts.set(node, slots.set(part, slots.get(part) ?? this.writes.length));
      this.writes[slots.get(part) ?? 0] = write;
    }
  }

  /** `start` gives what the instance has before any rule. */
  assemble(
    start: () => Draft,
    implied: readonly ImpliedValue[],
    isOrderedByHand: boolean,
    listener: InstanceListener,
  ): Draft {
    const prepare = (): Draft => {
      const draft = start();
      const writer = new Writer(draft);
      if (isOrderedByHand) this.makeRoom(writer);
      for (const { address, assigned, source } of implied) writer.write(address, assigned, source);
      return draft;
    };
    const draft = prepare();
    const writer = new Writer(draft, listener);
    for (const write of this.writes) {
      listener.onWrite(write);
      if (write.assigned) {
        writeWith(writer, write);
      } else if (write.hasFailed) {
        const reached = writer.reach(write.node, undefined, true);
        if (reached) reached.isUncertain = true;
      }
    }
    if (writer.hasReplacedParts && (isOrderedByHand || implied.length > 0)) underlay(draft, prepare());
    return draft;
  }

  /** With manual slice ordering, the entries of lists are in the order of their rules, ahead of implied ones. */
  private makeRoom(writer: Writer): void {
    for (const write of this.writes) {
      const { node, assigned } = write;
      if (assigned?.part === 'resourceType' || isInInlineResource(node)) continue;
      const last = node.element.facts.isList ? node : node.parent;
      if (last) writer.reach(last, undefined, !assigned && write.hasFailed);
    }
  }
}
