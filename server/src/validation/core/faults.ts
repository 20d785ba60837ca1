// Gathers a resource's faults, and leaves one finding for each.
import type { Evaluator } from '../../fhirpath/evaluation/evaluator';
import type { Unknowns } from '../../fhirpath/evaluation/scope';
import type { Finding } from './finding';
import type { Node } from './node';
import type { Fault } from './pass';

/** It holds no node but the marked one, since a bundle's entry keeps its faults from one validation to the next. */
export interface FailedInvariant extends Fault {
  readonly expression: string;
  /** How far above the marked node the invariant was evaluated. */
  readonly depth: number;
  /** The invariant is on an element that holds a resource, so `%resource` is the outer one. */
  readonly isOnHolder: boolean;
  readonly profile: string | undefined;
}

const isFailedInvariant = (fault: Fault): fault is FailedInvariant => 'depth' in fault;

/** What is likely to change when the author fixes the other faults, or when the Publisher fills values in. */
class PendingChanges implements Unknowns {
  private readonly values = new Set<Node>();
  private readonly children = new Map<Node, Set<string>>();

  addChild(node: Node, name: string): void {
    this.children.set(node, (this.children.get(node) ?? new Set<string>()).add(elementName(node, name)));
  }

  addValue(node: Node): void {
    // An unknown extension usually needs its package, and keeps its URL.
    if (node.name === 'url' && node.parent?.type === 'Extension') return;
    // A wrong display leaves the code what it is.
    for (const changed of node.name === 'display' ? [node] : node.chain()) this.values.add(changed);
  }

  hasValue(node: Node): boolean {
    return this.values.has(node);
  }

  hasChild(node: Node, name: string): boolean {
    return this.children.get(node)?.has(elementName(node, name)) === true;
  }
}

/** `valueString` is the element `value`. */
function elementName(node: Node, name: string): string {
  return node.layout?.members.get(name)?.rule.name ?? name;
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
  distinct(evaluator: Evaluator): Fault[] {
    const sharper = new Set(
      this.particular.flatMap(({ node, isHint }) => (node.isPrimitive && !isHint ? node : [])),
    );
    const general = [...this.general.values()].flatMap((byTopic) => [...byTopic.values()]);
    const all = [...general.filter(({ node, topic }) => topic || !sharper.has(node)), ...this.particular];
    const consequences = this.consequences(all, evaluator);
    return all.filter((fault) => !consequences.has(fault));
  }

  /** The failed invariants that another finding replaces, or that may pass after a pending change. */
  private consequences(faults: readonly Fault[], evaluator: Evaluator): Set<Fault> {
    const failed = faults.filter(isFailedInvariant);
    if (failed.length === 0) return new Set();
    const unknowns = new PendingChanges();
    const replaced = new Map<Node, Set<string>>();
    for (const [node, child] of this.excuses) unknowns.addChild(node, child);
    for (const fault of faults) {
      const { node, lacks, replaces = [], isHint } = fault;
      for (const key of replaces)
        for (const above of node.chain()) replaced.set(above, (replaced.get(above) ?? new Set()).add(key));
      if (isHint || isFailedInvariant(fault)) continue;
      if (lacks !== undefined) unknowns.addChild(node, lacks);
      if (!node.isResource) unknowns.addValue(node);
    }
    return new Set(
      failed.filter(({ node, depth, invariant = '', expression, isOnHolder, profile }) => {
        const context = node.chain()[depth];
        if (replaced.get(context)?.has(invariant)) return true;
        const place = isOnHolder ? context.parent : context;
        return !evaluator.failsAnyway(expression, context, { place, profile, unknowns });
      }),
    );
  }
}

export function findingOf(fault: Fault): Finding {
  const { code, node, message, isHint, invariant, cause, remedies, within, key, isAboutItsPlace } = fault;
  // No rule sets a primitive that has only extensions.
  const { path } = (node.value === undefined && node.children()[0]) || node;
  return { code, path, message, isHint, invariant, cause, remedies, within, key, isAboutItsPlace };
}
