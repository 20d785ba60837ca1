// Writes caret rules into a definition. Unlike an instance's rules, each takes effect by itself.
import type { Element } from '../../fhir/element';
import type { Draft } from './draft';
import { impliedValues } from './implied';
import { inWritingOrder } from './implied-order';
import { ValueNode, type Assignment } from './value-node';
import { Writer, type WriteListener } from './writer';

function copyPath(root: ValueNode, { parent, element, index, url, reachedBy }: ValueNode): ValueNode {
  if (!parent) return root;
  const node = copyPath(root, parent).child(element, index);
  node.url = url;
  node.reachedBy = reachedBy;
  return node;
}

/** Writes what the paths imply, which in a definition is the content of the extensions that they name. */
export function imply(
  draft: Draft,
  root: Element,
  assignments: readonly Assignment[],
  seenDepth?: number,
): void {
  const naming = assignments.filter(({ node }) => node.isInExtension);
  if (naming.length === 0) return;
  const paths = new ValueNode(root, 0, undefined);
  naming.forEach(({ node, assigned }, at) => copyPath(paths, node).noteRule(at, assigned.item !== undefined));
  const writer = new Writer(draft);
  for (const { address, assigned, source } of inWritingOrder(impliedValues(paths), false, seenDepth))
    writer.write(address, assigned, source);
}

/** Gives the draft that holds the value. */
export function write(draft: Draft, assignment: Assignment, listener?: WriteListener): Draft | undefined {
  return writeWith(new Writer(draft, listener), assignment);
}

export function writeWith(writer: Writer, { node, assigned, source }: Assignment): Draft | undefined {
  const { item } = assigned;
  const { site, span, value } = source;
  return writer.write(
    node,
    assigned,
    item ? { kind: 'inline', site, span: value ?? span, item, path: [] } : source,
  );
}
