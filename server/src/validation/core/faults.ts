// Gathers a resource's faults, and leaves one finding for each.
import type { Finding } from './finding';
import type { Node } from './node';
import type { Fault } from './pass';

/** The names that lead from a node down to a fault. */
type Trail = readonly string[];

/** Whether the expression names each step of the trail, so that it may well fail for that fault alone. */
function restsOn(expression: string, trail: Trail): boolean {
  const names = new Set(expression.match(/\w+/g));
  const steps = names.has('memberOf') ? trail.slice(0, 1) : trail;
  return steps.every((name) => names.has(name));
}

export class Faults {
  private readonly general = new Map<Node, Map<string, Fault>>();
  /** Those of the checks of codes and of particular types, which may say several things of one value. */
  private readonly particular: Fault[] = [];
  private readonly excuses: [Node, string][] = [];
  private readonly faulty = new Set<Node>();

  add(fault: Fault): void {
    const { node, topic = '' } = fault;
    let byTopic = this.general.get(node);
    if (!byTopic) this.general.set(node, (byTopic = new Map()));
    const earlier = byTopic.get(topic);
    if (!earlier || (earlier.isHint && !fault.isHint)) byTopic.set(topic, fault);
    if (topic === '' && !fault.isHint) this.faulty.add(node);
  }

  addParticular(fault: Fault): void {
    this.particular.push(fault);
    if (fault.node.isPrimitive && !fault.isHint) this.faulty.add(fault.node);
  }

  excuse(node: Node, child: string): void {
    this.excuses.push([node, child]);
  }

  isFaulty(node: Node): boolean {
    return this.faulty.has(node);
  }

  /** Without those that follow from another. */
  distinct(): Fault[] {
    const sharper = new Set(
      this.particular.flatMap(({ node, isHint }) => (node.isPrimitive && !isHint ? node : [])),
    );
    const general = [...this.general.values()].flatMap((byTopic) => [...byTopic.values()]);
    const all = [...general.filter(({ node, topic }) => topic || !sharper.has(node)), ...this.particular];
    const isFollowing = this.followers(all);
    return all.filter((fault) => !isFollowing.has(fault));
  }

  /** The invariants that fail for a fault which is reported anyway. */
  private followers(faults: readonly Fault[]): Set<Fault> {
    const open = new Map<Node, Set<Fault>>();
    for (const fault of faults)
      if (fault.invariant && fault.topic)
        open.set(fault.node, (open.get(fault.node) ?? new Set()).add(fault));
    const followers = new Set<Fault>();
    const explain = (start: Node, lacks?: string, cause?: Fault): void => {
      const trail = lacks === undefined ? [] : [lacks];
      for (const node of start.chain()) {
        for (const failed of open.get(node) ?? []) {
          const isReplaced = cause?.replaces?.includes(failed.invariant ?? '');
          const isMistaken = !cause?.isHint && (trail.length > 0 || start.isPrimitive);
          if (!isReplaced && !(isMistaken && restsOn(failed.expression ?? '', trail))) continue;
          if (failed === cause) continue;
          followers.add(failed);
          open.get(node)?.delete(failed);
        }
        trail.unshift(node.name);
      }
    };
    if (open.size === 0) return followers;
    for (const [node, child] of this.excuses) explain(node, child);
    for (const fault of faults) if (fault.expression === undefined) explain(fault.node, fault.lacks, fault);
    return followers;
  }
}

export function findingOf(fault: Fault): Finding {
  const { code, node, message, isHint, invariant, cause, remedies, within, isAboutItsPlace } = fault;
  // No rule sets a primitive that has only extensions.
  const { path } = (node.value === undefined && node.children()[0]) || node;
  return { code, path, message, isHint, invariant, cause, remedies, within, isAboutItsPlace };
}
